//! The combined rule, for parts F₁ of N−1 and F₂ of N+1 that together pass a quarter of N's digits.
//!
//! With the witnesses of Pocklington and Morrison, each divisor of N is 1 or r = N mod F modulo
//! F = lcm(F₁, F₂). So a composite N has a divisor d ≡ 1 (mod F), perhaps negative, with |d| ≥ F − 1:
//! one of at most √N if r ≡ ±1, and else one below N/F, unless r itself divides N. Cuts exclude those,
//! range by range.

use primeseal_format::limits::{CUT_BITS, CUT_HINTS};
use primeseal_format::{CombinedStep, Cut, Signed};

use super::{Flaw, cut, factored, morrison, pocklington, require};
use crate::core::arith::{Integer, Rings};

/// Gives the primes of F, ascending. If they are prime, then so is N.
pub fn check(n: &Integer, step: &CombinedStep, rings: Rings) -> Result<Vec<Integer>, Flaw> {
    let CombinedStep { below, discriminant, above, cuts } = step;
    let (primes_below, f1) = factored::part(&(n - 1), below.iter().map(|entry| &entry.prime))?;
    let (primes_above, f2) = factored::part(&(n + 1), above.iter().map(|entry| &entry.prime))?;
    // Both may be even, so their product will not do.
    let f = &f1 * &f2 / f1.gcd(&f2);
    require(f > 1, Flaw::FactoredPartTooSmall)?;
    cuts.iter().try_for_each(|cut| bound_work(n, &f, cut))?;

    // 1. The primes of N−1 have their bases.
    pocklington::check_witnesses(n, below, &primes_below, rings)?;

    // 2. The primes of N+1 have their sequences.
    let d = Integer::from(discriminant);
    if above.is_empty() {
        require(d == 0, Flaw::NeedlessDiscriminant)?;
    } else {
        morrison::check_witnesses(n, &d, above, &primes_above, rings)?;
    }

    // 3. The least number that is N modulo F is no proper divisor.
    let r = n % &f;
    require(r == 1 || r == *n || n % &r != 0, Flaw::ResidueDivides)?;

    // 4. No divisor d ≡ 1 (mod F) has F − 1 ≤ |d| < A.
    let a = cuts.iter().try_fold(&f - 1, |a, cut| {
        rings.allow_stop();
        cut::check(n, &f, &a, cut)
    })?;

    // 5. A composite N would have one.
    let is_plus_or_minus_one = r == 1 || r == &f - 1;
    require(&a * if is_plus_or_minus_one { &a } else { &f } > *n, Flaw::RangeNotCovered)?;

    let mut primes = [primes_below, primes_above].concat();
    primes.sort();
    primes.dedup();
    Ok(primes)
}

/// Requires m ≤ k, and keeps a cut's time and memory within its price.
fn bound_work(n: &Integer, f: &Integer, cut: &Cut) -> Result<(), Flaw> {
    let count = cut.hints.len() as u64;
    require(cut.hints.len() <= CUT_HINTS && count * count * n.bits() <= CUT_BITS, Flaw::TooLarge)?;
    require((f - 1).pow(2) <= *n, Flaw::NeedlessCut)?;
    require(u64::from(cut.shift) < count && cut.end_bits <= n.bits(), Flaw::CutOutOfRange)?;
    let is_short = |hint: &Signed| hint.magnitude().bits() <= (count - 1) * f.bits();
    require(cut.hints.iter().all(is_short), Flaw::CutOutOfRange)
}
