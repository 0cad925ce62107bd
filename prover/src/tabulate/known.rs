//! The factors that a statement names.

use std::time::Duration;

use primeseal_format::{Expr, Factorization, Statement, half_below};
use rug::Integer;

use crate::arith::evaluate;

/// The time that the check of one factor may take.
const QUICK: Duration = Duration::from_millis(20);

/// The numbers that a statement names as divisors, once each is seen to divide, and a complaint for
/// each that does not. What would take long to check is passed on unchecked.
pub fn divisors_in(statement: &Statement) -> Vec<Result<Integer, String>> {
    let value = |expr: &Expr| match evaluate::exact_cost(expr) {
        Ok(time) if time > QUICK => Err(format!("{expr} is too large to be a factor")),
        _ => evaluate::exact(expr).map_err(|error| error.to_string()),
    };
    let checked = |divisor: &Expr, dividend: &Expr| {
        let found = value(divisor)?;
        let is_quick =
            evaluate::modulo_cost(dividend, &found).map_err(|error| error.to_string())? < QUICK;
        if is_quick && evaluate::modulo(dividend, &found).map_err(|error| error.to_string())? != 0 {
            return Err(format!("{divisor} does not divide {dividend}"));
        }
        Ok(found)
    };
    match statement {
        Statement::Prime(prime) | Statement::ProbablePrime(prime) => vec![value(prime)],
        Statement::SafePrime(prime) => vec![value(prime), value(&half_below(prime))],
        Statement::Divides { divisor, dividend, holds: true } => vec![checked(divisor, dividend)],
        Statement::Factorization(Factorization { number, primes, cofactor, .. })
        | Statement::ProbableFactorization(Factorization { number, primes, cofactor, .. }) => {
            let mut divisors: Vec<_> =
                primes.iter().map(|power| checked(&power.prime, number)).collect();
            let whole = cofactor.and_then(|_| value(number).ok());
            if let Some(mut rest) = whole.filter(|whole| *whole != 0) {
                for prime in divisors.iter().flatten().filter(|&prime| *prime > 1) {
                    rest.remove_factor_mut(prime);
                }
                divisors.push(Ok(rest.abs()));
            }
            divisors
        }
        _ => Vec::new(),
    }
}
