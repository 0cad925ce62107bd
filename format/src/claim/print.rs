//! Prints statements so that they parse back to the same value.

use std::fmt::{self, Display};

use crate::expr::Atom;
use crate::{Cofactor, Expr, Factorization, PrimePower, Statement, Status};

impl Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Prime(number) => write!(f, "{number} is prime"),
            Self::Composite(number) => write!(f, "{number} is composite"),
            Self::Neither(number) => write!(f, "{number} is neither prime nor composite"),
            Self::Divides { divisor, dividend, holds } => {
                let verb = if *holds { "divides" } else { "does not divide" };
                write!(f, "{divisor} {verb} {dividend}")
            }
            Self::Factorization(factorization) => factorization.fmt(f),
            Self::Symbol(symbol) => symbol.fmt(f),
            Self::Search(search) => search.fmt(f),
            Self::ProbablePrime(number) => write!(f, "{number} is a probable prime"),
            Self::SafePrime(number) => write!(f, "{number} is a safe prime"),
            Self::Modular(modular) => modular.fmt(f),
            Self::ProbableFactorization(product) => {
                let cofactor = product.cofactor.map(|cofactor| format!("PRP{}", cofactor.digits));
                write_product(f, product, cofactor)
            }
        }
    }
}

impl Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_product(f, self, self.cofactor)
    }
}

fn write_product(
    f: &mut fmt::Formatter<'_>,
    product: &Factorization,
    cofactor: Option<impl Display>,
) -> fmt::Result {
    let sign = product.negative.then_some(&"-1" as &dyn Display);
    let primes = product.primes.iter().map(|power| power as &dyn Display);
    let cofactor = cofactor.as_ref().map(|cofactor| cofactor as &dyn Display);
    let mut factors = sign.into_iter().chain(primes).chain(cofactor);
    write!(f, "{} = {}", product.number, factors.next().unwrap_or(&"1"))?;
    factors.try_for_each(|factor| write!(f, " * {factor}"))
}

/// What is claimed to be prime stands out: `(3^2)` is not `3^2`, nor `(1)` the empty product.
impl Display for PrimePower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.prime {
            Expr::Number(number) if number.to_u64() == Some(1) => f.write_str("(1)")?,
            prime => write!(f, "{}", Atom(prime))?,
        }
        if self.exponent == 1 { Ok(()) } else { write!(f, "^{}", self.exponent) }
    }
}

impl Display for Cofactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.status {
            Status::Prime => 'P',
            Status::Composite => 'C',
            Status::Unproved => 'U',
        };
        write!(f, "{letter}{}", self.digits)
    }
}
