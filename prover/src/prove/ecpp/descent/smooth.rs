//! Strips the small primes from many numbers at once, with a remainder tree (Franke, Kleinjung,
//! Morain and Wirth, 2004): the primorial is divided once, by the product of all of them.

use std::sync::Arc;

use rayon::prelude::*;
use rug::Integer;

use crate::prove::ecpp::cache::Cache;
use crate::stages::timed;

const STAGE: &str = "small factors";

/// Below this many bits, a subtree is not worth handing to another thread.
const SHARED_BITS: u32 = 20_000;

/// Splits each number into the part whose primes are below the bound, and the rest.
pub fn strip(numbers: &[Integer], bound: u32) -> Vec<(Integer, Integer)> {
    let Some(largest) = numbers.iter().map(Integer::significant_bits).max() else {
        return Vec::new();
    };
    // A product much longer than the primorial would gain nothing.
    let in_tree = (bound / largest).max(1) as usize;
    let in_tree = numbers.len().div_ceil(numbers.len().div_ceil(in_tree));
    let strip_some = |numbers: &[Integer]| {
        let tree = Tree::new(numbers);
        tree.strip(&primorial_modulo(bound, &tree.product))
    };
    numbers.par_chunks(in_tree).flat_map_iter(strip_some).collect()
}

/// A number congruent to the product of the primes below the bound.
fn primorial_modulo(bound: u32, modulus: &Integer) -> Integer {
    // Each piece costs one more product, so it must be several times as long as the modulus.
    let most_pieces = (bound / (2 * modulus.significant_bits())).max(1);
    let pieces = 1 << most_pieces.min(rayon::current_num_threads() as u32).ilog2();
    let width = bound / pieces;
    let piece =
        |i: u32| timed(STAGE, || Integer::from(&*prime_product(i * width, width) % modulus));
    let product = |a: Integer, b: Integer| timed(STAGE, || a % modulus * (b % modulus));
    (0..pieces).into_par_iter().map(piece).reduce_with(product).unwrap_or_default()
}

/// The product of the primes in `width` numbers from `start`.
fn prime_product(start: u32, width: u32) -> Arc<Integer> {
    static PRODUCTS: Cache<(u32, u32), Integer> = Cache::new();
    fn product(primes: &[usize]) -> Integer {
        match primes.split_at(primes.len() / 2) {
            _ if primes.len() <= 32 => primes.iter().product(),
            (low, high) => product(low) * product(high),
        }
    }
    PRODUCTS.get_or_compute((start, width), || {
        // Halves are kept as well, since the descent goes on to smaller bounds.
        if start == 0 && width > 1 << 12 {
            let half = width / 2;
            return Integer::from(&*prime_product(0, half) * &*prime_product(half, half));
        }
        let (start, end) = (start as usize, start as usize + width as usize);
        let sieve = primal::Sieve::new(end);
        product(&sieve.primes_from(start).take_while(|&prime| prime < end).collect::<Vec<_>>())
    })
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
        let multiply = || Integer::from(&halves.0.product * &halves.1.product);
        Self { product: timed(STAGE, multiply), halves: Some(Box::new(halves)) }
    }

    fn strip(&self, primorial: &Integer) -> Vec<(Integer, Integer)> {
        let bits = self.product.significant_bits();
        let remainder = timed(STAGE, || Integer::from(primorial % &self.product));
        let Some((left, right)) = self.halves.as_deref() else {
            return vec![strip_one(&self.product, remainder)];
        };
        let (mut parts, more) = both(bits, || left.strip(&remainder), || right.strip(&remainder));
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
