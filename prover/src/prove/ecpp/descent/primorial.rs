//! Products of all the primes in a range, each computed once in a run, or read from an earlier one.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rug::{Assign, Integer};
use serde::{Deserialize, Serialize};

use crate::arith::lanes::long;
use crate::cluster::naturals;
use crate::job::stages::timed;
use crate::job::{Cache, TableFiles};

const STAGE: &str = "primorials";

/// Primes are multiplied in a word at a time up to this length, before the tree takes over.
const SHORT_BITS: usize = 1500;

/// The products of narrower ranges than this are not worth keeping.
const SEGMENT: u64 = 1 << 16;

/// The widths whose products go to a file. A narrower one is built in a moment, and a wider one serves
/// only proofs that take far longer than it does.
const FILED_WIDTHS: RangeInclusive<u64> = 1 << 21..=1 << 28;

/// One of `count` equal shares of the primes, a power of 2, by their residues. A slice below a lower
/// bound is a part of the same slice, so a rank's table serves it for the whole descent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slice {
    pub index: u64,
    pub count: u64,
}

/// The product of the slice's primes among `width` integers from `start`.
pub fn prime_product(slice: Slice, start: u64, width: u64) -> Arc<Integer> {
    static FILED: Cache<(Slice, u64, u64), Arc<Integer>> = Cache::new();
    let is_filed = [width / slice.count, start + width].iter().all(|it| FILED_WIDTHS.contains(it));
    let Some(files) = is_filed.then(TableFiles::in_use).flatten() else {
        return built_product(slice, start, width);
    };
    let key = (slice, start, width);
    let name = format!("primes-{start}-{}-slice-{}-of-{}", start + width, slice.index, slice.count);
    let read = || {
        let product = naturals::from_bytes(&files.read(&name)?);
        (product > 0).then(|| FILED.get_or_compute(key, || product.into()))
    };
    let product = FILED.get(key).or_else(|| timed(STAGE, read)).unwrap_or_else(|| {
        let product = built_product(slice, start, width);
        FILED.get_or_compute(key, || {
            timed(STAGE, || files.write(&name, &naturals::to_bytes(&product)).ok());
            product
        })
    });
    Arc::clone(&product)
}

fn built_product(slice: Slice, start: u64, width: u64) -> Arc<Integer> {
    static PRODUCTS: Cache<(Slice, u64, u64), Integer> = Cache::new();
    if let Some(product) = PRODUCTS.get((slice, start, width)) {
        return product;
    }
    // The descent goes on to smaller bounds, whose pieces are among the lower halves.
    let product = timed(STAGE, || {
        if start >= 2 * width || width <= SEGMENT {
            return long::product_of(&short_products(slice, start, width));
        }
        let half = |start| built_product(slice, start, width / 2);
        let (low, high) = rayon::join(|| half(start), || half(start + width / 2));
        long::product(&low, &high)
    });
    PRODUCTS.get_or_compute((slice, start, width), || product)
}

/// Numbers of some words each, whose product is that of `prime_product`.
fn short_products(slice: Slice, start: u64, width: u64) -> Vec<Integer> {
    static SIEVES: Cache<u64, primal::Sieve> = Cache::new();
    let end = (start + width).next_power_of_two();
    let sieve = SIEVES.get_or_compute(end, || primal::Sieve::new(end as usize));
    let primes = (sieve.primes_from(start as usize).map(|prime| prime as u64))
        .take_while(|&prime| prime < start + width)
        .filter(|prime| (prime >> 1) & (slice.count - 1) == slice.index);
    let (mut products, mut word) = (Vec::new(), 1u64);
    let mut product = Integer::with_capacity(SHORT_BITS + 64) + 1u32;
    for prime in primes {
        word = word.checked_mul(prime).unwrap_or_else(|| {
            product *= word;
            prime
        });
        if product.significant_bits() as usize >= SHORT_BITS {
            products.push(product.clone());
            product.assign(1);
        }
    }
    products.push(product * word);
    products
}
