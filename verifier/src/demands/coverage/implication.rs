//! Whether a wanted statement follows from a true one.

use primeseal_format::{Binary, Expr, Factorization, Statement, Status, Symbol};

use super::modular::{agree, as_division};
use super::numbers::{same, value};
use super::product::{Kind, Product, listed_primes};

/// The number that a statement is about.
pub fn subject(statement: &Statement) -> Option<&Expr> {
    match statement {
        Statement::Prime(n) | Statement::Composite(n) | Statement::Neither(n) => Some(n),
        Statement::ProbablePrime(n) | Statement::Divides { dividend: n, .. } => Some(n),
        Statement::Factorization(row) | Statement::ProbableFactorization(row) => Some(&row.number),
        Statement::SafePrime(n) => Some(n),
        Statement::Modular(modular) => Some(&modular.modulus),
        _ => None,
    }
}

/// A and B, for A/B.
pub fn numerator(number: &Expr) -> Option<(&Expr, &Expr)> {
    match number {
        Expr::Binary(Binary::Divide, a, b) => Some((a, b)),
        _ => None,
    }
}

/// For two statements that differ. `product` gives what `proved` says of the factors of its subject.
pub fn follows<'a>(
    wanted: &Statement,
    proved: &Statement,
    product: impl FnOnce() -> Option<&'a Product>,
) -> bool {
    use Statement::{Divides, Neither, ProbablePrime, SafePrime};
    let division = as_division(wanted);
    let wanted = division.as_ref().unwrap_or(wanted);
    match (wanted, proved) {
        (Neither(a), Neither(b))
        | (ProbablePrime(a), ProbablePrime(b))
        | (SafePrime(a), SafePrime(b)) => same(a, b),
        (Statement::Modular(wanted), Statement::Modular(proved)) => agree(wanted, proved),
        (
            Divides { divisor: d, dividend: e, holds },
            Divides { divisor, dividend, holds: proved_holds },
        ) => holds == proved_holds && same(d, divisor) && same(e, dividend),
        // Every symbol of one modulus proves the same congruence.
        (Statement::Symbol(wanted), Statement::Symbol(proved)) => {
            wanted.start == 1.into() && *wanted == Symbol { start: 1.into(), ..proved.clone() }
        }
        _ => (subject(wanted).zip(subject(proved)))
            .and_then(|(number, whole)| shows(&part(number, whole, product()?)?, wanted))
            .unwrap_or(false),
    }
}

/// The factors of a number that is `whole`, or its quotient by some of its primes.
fn part(number: &Expr, whole: &Expr, product: &Product) -> Option<Product> {
    if same(number, whole) {
        return Some(product.clone());
    }
    let (a, b) = numerator(number)?;
    part(a, whole, product)?.divided_by(value(b)?)
}

/// Whether the factors of its subject show a statement.
fn shows(product: &Product, wanted: &Statement) -> Option<bool> {
    Some(match wanted {
        Statement::Prime(_) => !product.negative && product.is(Kind::Prime),
        Statement::ProbablePrime(_) => !product.negative && product.is(Kind::Probable),
        Statement::Composite(_) => !product.negative && product.is(Kind::Composite),
        Statement::Neither(_) => product.negative || product.is_unit(),
        Statement::Divides { divisor, holds, .. } => {
            product.is_multiple_of(&value(divisor)?)? == *holds
        }
        Statement::Factorization(row) => {
            let kind = row.cofactor.map(|cofactor| match cofactor.status {
                Status::Prime => Kind::Prime,
                Status::Composite => Kind::Composite,
                Status::Unproved => Kind::AboveOne,
            });
            shows_row(product, row, kind)?
        }
        Statement::ProbableFactorization(row) => shows_row(product, row, Some(Kind::Probable))?,
        _ => false,
    })
}

/// Whether the product has the row's primes, and they leave a cofactor of its digits and this kind.
fn shows_row(product: &Product, row: &Factorization, kind: Option<Kind>) -> Option<bool> {
    let left = product.clone().without(&listed_primes(row)?)?;
    let has_cofactor = match (row.cofactor, kind) {
        (Some(cofactor), Some(kind)) => left.is(kind) && left.has_digits(cofactor.digits),
        (None, None) => left.is_unit(),
        _ => false,
    };
    Some(row.negative == product.negative && has_cofactor)
}
