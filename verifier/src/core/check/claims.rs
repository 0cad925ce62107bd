//! Checks one claim, given the primes that the pool has proved.

use primeseal_format::{
    Binary, Claim, Compositeness, Expr, Factorization, Number, PrimePower, Statement, Status,
    Unary, half_below,
};

use super::evaluate::{evaluate, exact};
use super::power::Modulus;
use super::{Failure, Pool, modular};
use crate::core::arith::{Integer, Rings};
use crate::core::rules::{Flaw, composite, require, symbol};

/// The primes of a factorization, with their exponents. Other claims have none.
pub type Primes = Vec<(Number, u64)>;

/// Succeeds only if the claim's statement is true.
pub fn check(claim: &Claim, pool: &Pool, rings: Rings) -> Result<Primes, Failure> {
    let evidence = claim.compositeness.as_ref();
    match &claim.statement {
        Statement::Prime(n) => pool.prime(&exact(n)?, Some(n))?,
        Statement::Composite(n) => composite::check(&exact(n)?, evidence, rings)?,
        Statement::Neither(n) => require(exact(n)? < 2, Flaw::NotBelowTwo)?,
        Statement::Divides { divisor, dividend, holds } => {
            let divisor = exact(divisor)?;
            require(divisor > 0, Flaw::DivisorNotPositive)?;
            let flaw = if *holds { Flaw::DoesNotDivide } else { Flaw::Divides };
            require(divides(Modulus { value: &divisor, rings }, dividend, pool)? == *holds, flaw)?;
        }
        Statement::Factorization(product) => return factorization(product, evidence, pool, rings),
        Statement::Symbol(claimed) => symbol::check(claimed)?,
        Statement::SafePrime(name) => {
            let p = exact(name)?;
            // The only even prime leaves 0 here, which is not prime.
            let half = pool.prime(&((&p - 1) / 2), Some(&half_below(name)));
            Failure::worst([pool.prime(&p, Some(name)), half].into_iter())?;
        }
        Statement::Modular(statement) => modular::check(statement, evidence, pool, rings)?,
        _ => return Err(Flaw::Unsupported.into()),
    }
    Ok(Primes::new())
}

/// Whether d divides the value. A step that shows that d divides F(m) has done that work already.
fn divides(d: Modulus, dividend: &Expr, pool: &Pool) -> Result<bool, Failure> {
    if let Expr::Unary(Unary::Fermat, m) = dividend
        && let Some(outcome) = pool.fermat_step(d.value, exact(m)?)
    {
        return outcome.map(|()| true);
    }
    Ok(match dividend {
        // Both sides are evaluated, since one that has no value leaves the gcd without one.
        Expr::Binary(Binary::Gcd, a, b) => divides(d, a, pool)? & divides(d, b, pool)?,
        _ => evaluate(dividend, Some(d))? == 0,
    })
}

/// Each listed prime is prime, their powers divide the number, and the rest is the stated cofactor.
fn factorization(
    claim: &Factorization,
    evidence: Option<&Compositeness>,
    pool: &Pool,
    rings: Rings,
) -> Result<Primes, Failure> {
    let mut rest = if claim.negative { -exact(&claim.number)? } else { exact(&claim.number)? };
    require(rest > 0, Flaw::ProductDiffers)?;
    let (mut primes, mut outcomes, mut powers) = (Primes::new(), Vec::new(), Vec::new());
    let mut least_bits = Integer::from(0);
    for PrimePower { prime: name, exponent } in &claim.primes {
        let p = exact(name)?;
        require(p > 1, Flaw::NotPrime)?;
        // A power that is too long to divide the number is never written out.
        least_bits = least_bits + Integer::from(p.bits() - 1) * *exponent;
        if least_bits >= rest.bits() {
            quotient(rest, &powers)?;
            return Err(Failure::Claim(Flaw::DoesNotDivide, Some(name.clone())));
        }
        powers.push((name, p.pow(*exponent)));
        outcomes.push(pool.prime(&p, Some(name)));
        primes.push(((&p).into(), *exponent));
    }
    rest = quotient(rest, &powers)?;
    require((rest == 1) == claim.cofactor.is_none(), Flaw::ProductDiffers)?;
    if let Some(cofactor) = claim.cofactor {
        require(has_digits(&rest, cofactor.digits), Flaw::WrongDigitCount)?;
        match cofactor.status {
            Status::Prime => {
                outcomes.push(pool.prime(&rest, None));
                primes.push(((&rest).into(), 1));
            }
            Status::Composite => composite::check(&rest, evidence, rings)?,
            Status::Unproved => {}
        }
    }
    Failure::worst(outcomes.into_iter()).map(|()| primes)
}

/// Whether 10^(digits−1) ≤ n < 10^digits.
pub fn has_digits(n: &Integer, digits: u64) -> bool {
    // No number has more digits than bits, so a false count cannot ask for a huge power.
    if !(1..=n.bits()).contains(&digits) {
        return false;
    }
    let least = Integer::from(10).pow(digits - 1);
    least <= *n && *n < least * 10
}

/// Divides by all the powers at once, and if that fails, finds the first one that is to blame.
fn quotient(number: Integer, powers: &[(&Expr, Integer)]) -> Result<Integer, Failure> {
    let (low, high) = powers.split_at(powers.len() / 2);
    match (number.div_exact(&product(powers)), powers) {
        (Some(quotient), _) => Ok(quotient),
        (None, [(name, _)]) => Err(Failure::Claim(Flaw::DoesNotDivide, Some((*name).clone()))),
        (None, _) => quotient(quotient(number, low)?, high),
    }
}

/// The product of the powers, by halves.
fn product(powers: &[(&Expr, Integer)]) -> Integer {
    match powers.split_at(powers.len() / 2) {
        ([], last) => last.first().map_or(1.into(), |(_, power)| power.clone()),
        (low, high) => product(low) * product(high),
    }
}
