//! Estimates the work to check a statement modulo a number.

use primeseal_format::{Modular, Relation, Support};

use super::operations;
use super::size::{Size, Work};

/// A doubling and half an addition by the formulas for any two points, in squarings.
const SQUARINGS_PER_CURVE_BIT: f64 = 38.0;

/// The products of integers that make a curve and put a point on it, as so many of the modulus.
const CURVE_PRODUCTS: f64 = 100.0;

/// To take a high power out of a number, in divisions of it by one half as long.
const HALVING_DIVISIONS: f64 = 8.0;

/// The work apart from the proofs of its primes.
pub fn work(statement: &Modular, support: Option<&Support>) -> Work {
    let (mut work, m, n) = numbers(statement);
    if matches!(statement.relation, Relation::Congruent(..)) {
        return work;
    }
    let primes = support.map_or(&[][..], Support::primes);
    let (count, longest) = (primes.len() as f64, m.high.max(n));
    let listed: f64 = primes.iter().map(|prime| prime.bits() as f64).sum();
    // A prime's full power is taken out by its repeated squares, from the order and perhaps from m.
    let removal = |bits: u64| {
        let squares = 2.0 * (longest / (bits as f64).max(1.0)).max(2.0).log2();
        squares * operations::division(longest, bits as f64)
            + operations::product(longest, bits as f64)
    };
    work.seconds += primes.iter().map(|prime| 2.0 * removal(prime.bits())).sum::<f64>();
    // Their full powers together are no longer than that number, and the longest squares cost the most.
    if !primes.is_empty() {
        work.seconds += HALVING_DIVISIONS * operations::division(longest, longest / 2.0);
    }
    work.seconds += count * operations::SMALL_PRIME + operations::product(m.high, m.high);
    let exponent = n + listed.min(n) * count.max(1.0).log2().ceil();
    let squarings = match statement.curve() {
        Some(_) => {
            let set_up = CURVE_PRODUCTS * operations::division(2.0 * m.high, m.high);
            work.seconds += set_up + operations::euclid(2.0 * m.high, m.high);
            work.seconds += operations::product(n, n);
            exponent * SQUARINGS_PER_CURVE_BIT
        }
        None => exponent,
    };
    work.seconds += m.power(squarings) + 2.0 * count * m.power(0.0);
    work
}

/// The work for its numbers alone, the size of its modulus, and the bits of its order or count.
pub fn numbers(statement: &Modular) -> (Work, Size, f64) {
    let mut work = Work::default();
    let m = work.exact(&statement.modulus);
    let n = statement.size().map_or(m.high, |size| work.exact(size).high);
    for number in statement.residues() {
        work.evaluate(number, Some(m));
    }
    (work, m, n)
}
