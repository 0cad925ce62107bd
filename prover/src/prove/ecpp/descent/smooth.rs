//! Strips the small primes from many numbers at once (Franke, Kleinjung, Morain and Wirth, 2004).
//!
//! The primorial is divided once, by the product of all the numbers. The fractional part of that
//! quotient gives the one for each half of them by a multiplication alone: Bernstein's scaled
//! remainder tree.

use std::sync::Arc;

use rayon::prelude::*;
use rug::Integer;

use crate::lanes::long;
use crate::prove::ecpp::cache::Cache;
use crate::stages::timed;

const STAGE: &str = "small factors";

/// Each level of the tree may double the error of a fraction and add 2 to it.
const GUARD_BITS: u32 = 40;

/// Below this many bits, a subtree is not worth handing to another thread.
const SHARED_BITS: u32 = 20_000;

/// The primorial is built from segments of at most this many integers, which threads can share.
const SEGMENT: u32 = 1 << 16;

/// Splits each number into the part whose primes are below the bound, a power of 2, and the rest.
pub fn strip(numbers: &[Integer], bound: u32) -> Vec<(Integer, Integer)> {
    if numbers.is_empty() {
        return Vec::new();
    }
    let tree = Tree::new(numbers);
    // One piece for each thread, while a piece is several times as long as the modulus.
    let most_pieces = (bound / tree.product.significant_bits() / 2).max(1);
    let width = bound >> most_pieces.min(rayon::current_num_threads() as u32).ilog2();
    let starts = (0..bound / width).into_par_iter().map(|piece| piece * width);
    let pieces: Vec<Arc<Integer>> = starts.map(|start| prime_product(start, width)).collect();
    let pieces: Vec<&Integer> = pieces.iter().map(Arc::as_ref).collect();
    tree.strip(&timed(STAGE, || long::fraction(&pieces, &tree.product, tree.precision())))
}

/// The product of the primes among `width` integers from `start`.
fn prime_product(start: u32, width: u32) -> Arc<Integer> {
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

struct Tree {
    product: Integer,
    halves: Option<Box<(Tree, Tree)>>,
}

impl Tree {
    fn new(numbers: &[Integer]) -> Self {
        if let [number] = numbers {
            return Self { product: number.clone(), halves: None };
        }
        let bits = numbers[0].significant_bits() * numbers.len() as u32;
        let (left, right) = numbers.split_at(numbers.len() / 2);
        let halves = both(bits, || Self::new(left), || Self::new(right));
        let product = timed(STAGE, || long::product(&halves.0.product, &halves.1.product));
        Self { product, halves: Some(Box::new(halves)) }
    }

    fn precision(&self) -> u32 {
        self.product.significant_bits() + GUARD_BITS
    }

    /// `fraction` is the fractional part of primorial/product, to this node's precision.
    fn strip(&self, fraction: &Integer) -> Vec<(Integer, Integer)> {
        let precision = self.precision();
        let Some((left, right)) = self.halves.as_deref() else {
            let remainder =
                || (Integer::from(fraction * &self.product) >> (precision - 1)) + 1u32 >> 1;
            return vec![timed(STAGE, || strip_one(&self.product, remainder()))];
        };
        let descend = |half: &Self, other: &Self| {
            let window = precision - half.precision()..precision;
            half.strip(&timed(STAGE, || long::product_window(fraction, &other.product, window)))
        };
        let (mut parts, more) = both(precision, || descend(left, right), || descend(right, left));
        parts.extend(more);
        parts
    }
}

fn strip_one(number: &Integer, primorial: Integer) -> (Integer, Integer) {
    let (mut smooth, mut rest, mut shared) = (Integer::from(1), number.clone(), primorial);
    loop {
        shared.gcd_mut(&rest);
        if shared == 1 {
            return (smooth, rest);
        }
        rest.div_exact_mut(&shared);
        smooth *= &shared;
    }
}

/// Runs the two halves of a node of this size.
fn both<T: Send>(
    bits: u32,
    left: impl FnOnce() -> T + Send,
    right: impl FnOnce() -> T + Send,
) -> (T, T) {
    if bits < SHARED_BITS { timed(STAGE, || (left(), right())) } else { rayon::join(left, right) }
}

#[cfg(test)]
mod tests {
    use rug::rand::RandState;

    use super::*;

    #[test]
    fn agrees_with_trial_division() {
        let mut random = RandState::new();
        for (bound, bits, count) in [(128, 70, 9), (1 << 13, 300, 1), (1 << 17, 900, 40)] {
            let planted = Integer::from(127 * 127 * 131 * 8191_u64) * 131071;
            let numbers: Vec<Integer> = (0..count)
                .map(|i| (Integer::from(Integer::random_bits(bits, &mut random)) * &planted) << i)
                .collect();
            for (number, (smooth, rest)) in numbers.iter().zip(strip(&numbers, bound)) {
                let mut expected = number.clone();
                for prime in primal::Primes::all().take_while(|&prime| prime < bound as usize) {
                    expected.remove_factor_mut(&prime.into());
                }
                assert_eq!((smooth * &rest, rest), (number.clone(), expected));
            }
        }
    }
}
