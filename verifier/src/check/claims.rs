//! Checks one claim, given the primes that the pool has proved.

use primeseal_format::{
    Binary, Claim, Compositeness, Expr, Factorization, Number, PrimePower, Statement, Status, Unary,
};

use super::evaluate::{evaluate, exact};
use super::{Failure, Pool};
use crate::arith::Integer;
use crate::rules::{Flaw, composite, require, symbol};

/// The primes of a factorization, with their exponents. Other claims have none.
pub type Primes = Vec<(Number, u64)>;

/// Succeeds only if the claim's statement is true.
pub fn check(claim: &Claim, pool: &Pool) -> Result<Primes, Failure> {
    let evidence = claim.compositeness.as_ref();
    match &claim.statement {
        Statement::Prime(n) => pool.prime(&exact(n)?, Some(n))?,
        Statement::Composite(n) => composite::check(&exact(n)?, evidence)?,
        Statement::Neither(n) => require(exact(n)? < 2, Flaw::NotBelowTwo)?,
        Statement::Divides { divisor, dividend, holds } => {
            let divisor = exact(divisor)?;
            require(divisor > 0, Flaw::DivisorNotPositive)?;
            let flaw = if *holds { Flaw::DoesNotDivide } else { Flaw::Divides };
            require(divides(&divisor, dividend, pool)? == *holds, flaw)?;
        }
        Statement::Factorization(product) => return factorization(product, evidence, pool),
        Statement::Symbol(claimed) => symbol::check(claimed)?,
        _ => return Err(Flaw::Unsupported.into()),
    }
    Ok(Primes::new())
}

fn divides(d: &Integer, dividend: &Expr, pool: &Pool) -> Result<bool, Failure> {
    if let Expr::Unary(Unary::Fermat, m) = dividend
        && let Some(outcome) = pool.fermat_step(d, exact(m)?)
    {
        return outcome.map(|()| true);
    }
    Ok(match dividend {
        // Both sides are evaluated, since one that has no value leaves the gcd without one.
        Expr::Binary(Binary::Gcd, a, b) => divides(d, a, pool)? & divides(d, b, pool)?,
        _ => evaluate(dividend, Some(d))? == 0,
    })
}

fn factorization(
    claim: &Factorization,
    evidence: Option<&Compositeness>,
    pool: &Pool,
) -> Result<Primes, Failure> {
    let mut rest = if claim.negative { -exact(&claim.number)? } else { exact(&claim.number)? };
    require(rest > 0, Flaw::ProductDiffers)?;
    let (mut primes, mut outcomes) = (Primes::new(), Vec::new());
    for PrimePower { prime: name, exponent } in &claim.primes {
        let p = exact(name)?;
        require(p > 1, Flaw::NotPrime)?;
        let fits = Integer::from(p.bits() - 1) * *exponent < rest.bits();
        let quotient = if fits { rest.div_exact(&p.pow(*exponent)) } else { None };
        rest = quotient.ok_or_else(|| Failure::Claim(Flaw::DoesNotDivide, Some(name.clone())))?;
        outcomes.push(pool.prime(&p, Some(name)));
        primes.push(((&p).into(), *exponent));
    }
    require((rest == 1) == claim.cofactor.is_none(), Flaw::ProductDiffers)?;
    if let Some(cofactor) = claim.cofactor {
        require((1..=rest.bits()).contains(&cofactor.digits), Flaw::WrongDigitCount)?;
        let least = Integer::from(10).pow(cofactor.digits - 1);
        require(least <= rest && rest < least * 10, Flaw::WrongDigitCount)?;
        match cofactor.status {
            Status::Prime => {
                outcomes.push(pool.prime(&rest, None));
                primes.push(((&rest).into(), 1));
            }
            Status::Composite => composite::check(&rest, evidence)?,
            Status::Unproved => {}
        }
    }
    Failure::worst(outcomes.into_iter()).map(|()| primes)
}
