//! Products of all the primes in a range, each computed once in a run.

use std::sync::Arc;

use rug::Integer;

use crate::lanes::long;
use crate::prove::ecpp::cache::Cache;
use crate::stages::timed;

/// A range up to this wide is one task.
const SEGMENT: u32 = 1 << 16;

/// The product of the primes among `width` integers from `start`.
pub fn prime_product(start: u32, width: u32) -> Arc<Integer> {
    static PRODUCTS: Cache<(u32, u32), Integer> = Cache::new();
    if let Some(product) = PRODUCTS.get((start, width)) {
        return product;
    }
    // The descent goes on to smaller bounds, whose pieces are among the lower halves.
    if start < 2 * width && width > SEGMENT {
        let half = |start| prime_product(start, width / 2);
        let (low, high) = rayon::join(|| half(start), || half(start + width / 2));
        return PRODUCTS
            .get_or_compute((start, width), || timed("primorials", || long::product(&low, &high)));
    }
    PRODUCTS.get_or_compute((start, width), || {
        timed("primorials", || product(&packed_primes(start, width)))
    })
}

/// Words whose product is that of the primes among `width` integers from `start`.
fn packed_primes(start: u32, width: u32) -> Vec<u64> {
    static SIEVES: Cache<u32, primal::Sieve> = Cache::new();
    let end = (start + width).next_power_of_two();
    let sieve = SIEVES.get_or_compute(end, || primal::Sieve::new(end as usize));
    let primes =
        sieve.primes_from(start as usize).take_while(|&prime| prime < (start + width) as usize);
    let mut words = vec![1u64];
    for prime in primes.map(|prime| prime as u64) {
        match words.last_mut() {
            Some(word) if word.checked_mul(prime).is_some() => *word *= prime,
            _ => words.push(prime),
        }
    }
    words
}

fn product(words: &[u64]) -> Integer {
    match words.split_at(words.len() / 2) {
        _ if words.len() <= 16 => words.iter().product(),
        (low, high) => long::product(&product(low), &product(high)),
    }
}
