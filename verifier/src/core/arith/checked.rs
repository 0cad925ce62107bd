//! Takes products from a multiplier that is not trusted, and checks them in linear time.
//!
//! Its q and r are right if r < N and ab − qN − r is 0. If that is not 0, it is 0 modulo three
//! random primes of 62 bits with a chance below 2^−93, as docs/trust.md shows.

use std::hash::{BuildHasher, RandomState};

use super::multiply::Column;
use super::{limbs, word::times};
use crate::core::rules::small::is_prime;

/// Given a and b in 0..N, it is to write the quotient and the remainder of a·b by N. All four have
/// as many limbs as N. For a square, a and b are one slice.
pub type Multiplier = Box<dyn FnMut(&[u64], &[u64], &mut [u64], &mut [u64])>;

/// A multiplier, with the secret primes by which its answers are checked.
pub struct CheckedMultiplier {
    multiplier: Multiplier,
    quotient: Vec<u64>,
    /// Each prime, N modulo it, and the powers of 2^64 modulo it from the highest down.
    primes: Vec<(u64, u64, Vec<u64>)>,
}

impl CheckedMultiplier {
    pub fn new(n: &[u64], multiplier: Multiplier) -> Self {
        // The operating system gives the key of this hash.
        let key = RandomState::new();
        let drawn = (0u64..).map(|count| key.hash_one(count) / 8 + (1 << 61));
        let primes = drawn.filter(|&p| is_prime(p)).take(3).map(|p| {
            let mut powers = vec![1; n.len()];
            (1..n.len()).rev().for_each(|i| powers[i - 1] = times(powers[i], p.wrapping_neg(), p));
            (p, residue(n, &powers, p), powers)
        });
        Self { multiplier, quotient: vec![0; n.len()], primes: primes.collect() }
    }

    /// Whether the multiplier has written a·b mod N to `out`.
    pub fn mul(&mut self, out: &mut [u64], a: &[u64], b: &[u64], n: &[u64]) -> bool {
        (self.multiplier)(a, b, &mut self.quotient, out);
        let holds = |(p, n, powers): &(u64, u64, Vec<u64>)| {
            let [x, q, r] = [a, &self.quotient, out].map(|it| residue(it, powers, *p));
            let y = if std::ptr::eq(a, b) { x } else { residue(b, powers, *p) };
            times(x, y, *p) == (times(q, *n, *p) + r) % p
        };
        limbs::compare(out, n).is_lt() && self.primes.iter().all(holds)
    }
}

/// a modulo p, given the powers of 2^64 modulo p from the highest down.
fn residue(a: &[u64], powers: &[u64], p: u64) -> u64 {
    let mut sum = Column::default();
    sum.add_products(a, powers);
    let [low, middle, high] = [sum.shift(), sum.shift(), sum.shift()].map(u128::from);
    let p = u128::from(p);
    ((((high << 64 | middle) % p) << 64 | low) % p) as u64
}
