//! Compares numbers, which may be too large to write out.

use primeseal_format::{Binary, Expr, Unary};

use crate::core::arith::Integer;
use crate::core::check::evaluate::definition;
use crate::cost::{evaluation_seconds, value_within};

/// A number that takes longer than this to write out is compared by its structure.
const VALUE_SECONDS: f64 = 1.0;

/// Statements are sorted by the residues of their numbers modulo this prime, and then compared in
/// full. It is a safe prime, so that powers of a small base do not repeat.
const SORTING_PRIME: u64 = 0xffff_ffff_ffff_fa43;

pub fn value(expr: &Expr) -> Option<Integer> {
    value_within(expr, None, VALUE_SECONDS)
}

pub fn residue(expr: &Expr) -> Option<u64> {
    value_within(expr, Some(&SORTING_PRIME.into()), VALUE_SECONDS)?.to_u64()
}

/// What `residue` spends on a number.
pub fn residue_seconds(expr: &Expr) -> f64 {
    evaluation_seconds(expr, Some(64), VALUE_SECONDS).unwrap_or(0.0)
}

/// What it takes to write out a number once, or those of its parts that can be written.
pub fn value_seconds(expr: &Expr) -> f64 {
    evaluation_seconds(expr, None, VALUE_SECONDS).unwrap_or_else(|| match expr {
        Expr::Unary(_, n) => value_seconds(n),
        Expr::Binary(_, a, b) => value_seconds(a) + value_seconds(b),
        Expr::Number(_) => 0.0,
    })
}

/// Whether two numbers are equal. The second is part of a proved claim, so it has a value.
pub fn same(a: &Expr, b: &Expr) -> bool {
    if a == b {
        return true;
    }
    if let Some((a, b)) = value(a).and_then(|a| Some((a, value(b)?))) {
        return a == b;
    }
    let defined = |function, n| definition(function, (&value(n).filter(|n| *n >= 0)?).into());
    match (a, b) {
        (Expr::Unary(f, x), Expr::Unary(g, y)) if f == g => same(x, y),
        (Expr::Binary(f, x, u), Expr::Binary(g, y, v)) => f == g && same(x, y) && same(u, v),
        (Expr::Binary(Binary::Multifactorial, x, k), Expr::Unary(Unary::Factorial, y))
        | (Expr::Unary(Unary::Factorial, x), Expr::Binary(Binary::Multifactorial, y, k)) => {
            same(x, y) && value(k).is_some_and(|k| k == 1)
        }
        (Expr::Unary(function, n), other) | (other, Expr::Unary(function, n)) => {
            defined(*function, n).is_some_and(|spelled_out| same(&spelled_out, other))
        }
        _ => false,
    }
}

/// Whether two numbers are congruent modulo m > 0.
pub fn same_residue(a: &Expr, b: &Expr, m: &Integer) -> bool {
    let residue = |expr| value_within(expr, Some(m), VALUE_SECONDS);
    a == b || residue(a).is_some_and(|a| residue(b) == Some(a))
}

/// Whether 1 < D < E, given that D divides E. It is enough that E ≥ 0, and is neither 0 nor D.
pub fn is_proper_divisor(divisor: &Expr, dividend: &Expr) -> bool {
    value(divisor).filter(|d| *d > 1).is_some_and(|d| match value(dividend) {
        Some(e) => d < e,
        None => {
            is_natural(dividend)
                && residue(dividend).is_some_and(|e| e != 0 && d % SORTING_PRIME != e)
        }
    })
}

/// Whether its form shows that an expression with a value is not negative.
fn is_natural(expr: &Expr) -> bool {
    use Binary::{Add, Cyclotomic, Divide, Gcd, Multifactorial, Multiply, Power, Subtract};
    use Unary::{Factorial, Fermat, Fibonacci, Lucas, Mersenne, Primorial, Repunit, Wagstaff};
    match expr {
        Expr::Number(_)
        | Expr::Unary(Fermat | Mersenne | Wagstaff | Repunit, _)
        | Expr::Unary(Factorial | Primorial | Fibonacci | Lucas, _)
        | Expr::Binary(Cyclotomic | Gcd | Multifactorial, ..) => true,
        Expr::Binary(Add | Multiply | Divide, a, b) => is_natural(a) && is_natural(b),
        Expr::Binary(Power, base, _) => is_natural(base),
        // A natural number is at least its residue.
        Expr::Binary(Subtract, a, b) => {
            is_natural(a) && residue(a).zip(value(b)).is_some_and(|(a, b)| b <= a)
        }
        _ => false,
    }
}
