//! The claims of a factoring job that writes out each factor, composite or not.

use primeseal_format::{Cofactor, Expr, Factorization, PrimePower, Statement, Status};
use rug::Integer;

use crate::evaluate;
use crate::tables::row::{Claims, Detail, product};

/// `number` is the product of the `primes` and the `composites`.
pub fn complete(number: Expr, primes: Vec<Expr>, composites: Vec<Expr>) -> Result<Claims, String> {
    let mut details = Vec::new();
    let mut cofactor = None;
    if !composites.is_empty() {
        let digits = evaluate::digits(&value(&product(&composites))?);
        cofactor = Some(Cofactor { status: Status::Composite, digits });
        let factors = primes.iter().chain(&composites).cloned().collect();
        details.push(Detail::Product { number: number.clone(), factors });
    }
    let primes = primes.into_iter().map(|prime| PrimePower { prime, exponent: 1 }).collect();
    let factorization = Factorization { number, negative: false, primes, cofactor };
    let mut claims = Claims::from(Statement::Factorization(factorization)).with(details);
    if composites.len() > 1 {
        claims.statements.extend(composites.into_iter().map(Statement::Composite));
    }
    Ok(claims)
}

/// The `primes` and the `composites` are some of the factors of `number`.
pub fn partial(number: Expr, primes: Vec<Expr>, composites: Vec<Expr>) -> Claims {
    let mut claims = Claims::divides(product(&[&primes[..], &composites].concat()), number);
    claims.statements.extend(primes.into_iter().map(Statement::Prime));
    claims.statements.extend(composites.into_iter().map(Statement::Composite));
    claims
}

pub fn value(number: &Expr) -> Result<Integer, String> {
    evaluate::exact(number).map_err(|error| error.to_string())
}
