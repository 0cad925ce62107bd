//! The value of an expression: exact, or modulo a number, so that it is never written out.

use primeseal_format::limits::NUMBER_BITS;
use primeseal_format::{Binary, Expr, Number, Unary};

use super::cyclotomic;
use crate::arith::{Integer, Ring};
use crate::rules::{Flaw, require, small};

/// The value itself.
pub fn exact(expr: &Expr) -> Result<Integer, Flaw> {
    evaluate(expr, None)
}

/// The value, reduced into 0..modulus if there is a modulus, which is positive.
pub fn evaluate(expr: &Expr, modulus: Option<&Integer>) -> Result<Integer, Flaw> {
    let value = match expr {
        Expr::Number(number) => number.into(),
        Expr::Unary(Unary::Negate, a) => -evaluate(a, modulus)?,
        Expr::Unary(function, n) => unary(*function, &natural(n)?, modulus)?,
        Expr::Binary(operation, a, b) => binary(*operation, a, b, modulus)?,
    };
    reduced(value, modulus)
}

/// What F(n), M(n), W(n) and R(n) stand for.
pub fn definition(function: Unary, n: Number) -> Option<Expr> {
    use Binary::{Add, Divide, Power, Subtract};
    let (join, power) = (Expr::binary, |base: u64| Expr::binary(Power, base, n));
    Some(match function {
        Unary::Fermat => join(Add, Expr::binary(Power, 2, power(2)), 1),
        Unary::Mersenne => join(Subtract, power(2), 1),
        Unary::Wagstaff => join(Divide, join(Add, power(2), 1), 3),
        Unary::Repunit => join(Divide, join(Subtract, power(10), 1), 9),
        _ => return None,
    })
}

fn unary(function: Unary, n: &Integer, modulus: Option<&Integer>) -> Result<Integer, Flaw> {
    let end = n.to_u64().filter(|&n| n <= NUMBER_BITS).map(|n| n + 1).ok_or(Flaw::TooLarge);
    match function {
        Unary::Factorial => product(1, end?, &|_| true, modulus),
        Unary::Primorial => {
            let mut prime = vec![true; end? as usize];
            for p in 2..=prime.len().isqrt() {
                if prime[p] {
                    prime.iter_mut().skip(p * p).step_by(p).for_each(|flag| *flag = false);
                }
            }
            product(1, end?, &|k| prime[k as usize], modulus)
        }
        _ => evaluate(&definition(function, n.into()).ok_or(Flaw::Unsupported)?, modulus),
    }
}

fn binary(operation: Binary, a: &Expr, b: &Expr, m: Option<&Integer>) -> Result<Integer, Flaw> {
    Ok(match operation {
        Binary::Add => evaluate(a, m)? + evaluate(b, m)?,
        Binary::Subtract => evaluate(a, m)? - evaluate(b, m)?,
        Binary::Multiply => evaluate(a, m)? * evaluate(b, m)?,
        Binary::Divide => {
            // A modulo m·B tells both whether B divides A, and A/B modulo m.
            let divisor = exact(b)?;
            require(divisor != 0, Flaw::InexactDivision)?;
            let wider = m.map(|m| reduced(m * divisor.abs(), None)).transpose()?;
            evaluate(a, wider.as_ref())?.div_exact(&divisor).ok_or(Flaw::InexactDivision)?
        }
        Binary::Power => power(&evaluate(a, m)?, &natural(b)?, m)?,
        Binary::Cyclotomic => cyclotomic::value(&exact(a)?, &exact(b)?, m)?,
        Binary::Gcd => exact(a)?.gcd(&exact(b)?),
        _ => return Err(Flaw::Unsupported),
    })
}

/// base^exponent, for exponent ≥ 0.
pub fn power(base: &Integer, exponent: &Integer, m: Option<&Integer>) -> Result<Integer, Flaw> {
    if let Some(m) = m {
        // To set up a ring costs more than a whole power of words.
        return Ok(match [base, exponent, m].map(Integer::to_u64) {
            [Some(base), Some(exponent), Some(m)] => small::power(base, exponent, m).into(),
            _ => Ring::new(m).residue(base.clone()).pow(exponent).value(),
        });
    }
    if base.bits() <= 1 && *exponent > 0 {
        // The powers of 0, 1 and −1 repeat.
        return Ok(base.pow(2 - exponent.low() % 2));
    }
    require(exponent * base.bits() - exponent < NUMBER_BITS, Flaw::TooLarge)?;
    Ok(base.pow(exponent.low()))
}

/// The product of those k in from..end that are kept, by halves.
fn product(
    from: u64,
    end: u64,
    keep: &impl Fn(u64) -> bool,
    modulus: Option<&Integer>,
) -> Result<Integer, Flaw> {
    if end - from <= 32 {
        return Ok((from..end).filter(|&k| keep(k)).fold(1.into(), |all: Integer, k| all * k));
    }
    let middle = from.midpoint(end);
    reduced(product(from, middle, keep, modulus)? * product(middle, end, keep, modulus)?, modulus)
}

fn natural(expr: &Expr) -> Result<Integer, Flaw> {
    exact(expr).and_then(|n| require(n >= 0, Flaw::OutOfDomain).map(|()| n))
}

/// The value modulo the modulus. With none, the value itself, if it is within the limit.
pub fn reduced(value: Integer, modulus: Option<&Integer>) -> Result<Integer, Flaw> {
    match modulus {
        Some(modulus) => Ok(value % modulus),
        None => require(value.bits() <= NUMBER_BITS, Flaw::TooLarge).map(|()| value),
    }
}
