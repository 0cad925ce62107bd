//! The order of an element of a group, by the lemma of `factored.rs`: if x^n = 1, and x^(n/q) ≠ 1 for
//! some primes q of n, then the product F of their full powers in n divides the order of x, which divides n.

use super::{Flaw, factored, require};
use crate::core::arith::{Integer, Residue, Rings};

/// Gives F, if the listed numbers are prime.
pub fn divisor<T>(
    x: &T,
    n: &Integer,
    primes: &[Integer],
    pow: &impl Fn(&T, &Integer) -> T,
    is_one: impl Fn(&T) -> bool,
) -> Result<Integer, Flaw> {
    // 1. n is positive, and each listed number is above 1 and divides what those before it leave of n.
    require(*n > 0, Flaw::OrderNotPositive)?;
    let remove = |rest: Integer, q: &Integer| if *q > 1 { rest.remove(q) } else { None };
    let rest = primes.iter().try_fold(n.clone(), remove).ok_or(Flaw::NotAPrimeOfOrder)?;
    let (whole, parts) = factored::powers(x, n, primes, pow);
    // 2. x^n = 1
    require(is_one(&whole), Flaw::OrderDoesNotDivide)?;
    // 3. x^(n/q) ≠ 1 for each q
    require(!parts.iter().any(is_one), Flaw::OrderIsSmaller)?;
    Ok(n / rest)
}

/// [`divisor`] for g under multiplication modulo m > 0.
pub fn of_residue(
    g: Integer,
    m: &Integer,
    n: &Integer,
    primes: &[Integer],
    rings: Rings,
) -> Result<Integer, Flaw> {
    let ring = rings.for_chain(m, n.bits());
    let one = ring.residue(1);
    divisor(&ring.residue(g), n, primes, &Residue::pow, |power| *power == one)
}

/// Succeeds only if the order is n, or with `holds` false only if it is not.
pub fn conclude(divisor: Result<Integer, Flaw>, n: &Integer, holds: bool) -> Result<(), Flaw> {
    match divisor {
        // 4. F = n
        Ok(f) if holds => require(f == *n, Flaw::OrderNotFactored),
        Ok(_) => Err(Flaw::NoContradiction),
        Err(Flaw::OrderDoesNotDivide | Flaw::OrderIsSmaller) if !holds => Ok(()),
        Err(flaw) => Err(flaw),
    }
}

/// A bound on the count φ(m) of the units modulo m > 0, if these numbers above 1 are prime. It takes the
/// part of m that they leave for a prime. An element of that order has all the units for its powers.
pub fn most_units(m: &Integer, primes: &[Integer]) -> Integer {
    let (mut count, mut rest) = (m.clone(), m.clone());
    for q in primes.iter().filter(|&q| *q > 1) {
        if let Some(less) = rest.clone().remove(q) {
            (count, rest) = (count / q * (q - 1), less);
        }
    }
    if rest > 1 { count / &rest * (rest - 1) } else { count }
}
