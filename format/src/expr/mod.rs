//! Numbers as expressions, so that F(6909) can be named without being written out.

mod parse;
mod print;

pub(crate) use parse::{expression, operand, power};
pub(crate) use print::Atom;

use crate::Number;

/// An expression with an integer value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A literal.
    Number(Number),
    /// An operation on one expression.
    Unary(Unary, Box<Expr>),
    /// An operation on two expressions.
    Binary(Binary, Box<Expr>, Box<Expr>),
}

/// An operation on one integer n. All but `Negate` need n ≥ 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// `-n`
    Negate,
    /// `n!`
    Factorial,
    /// `n#`, the product of the primes up to n.
    Primorial,
    /// `F(n)` = 2^(2^n) + 1
    Fermat,
    /// `M(n)` = 2^n − 1
    Mersenne,
    /// `W(n)` = (2^n + 1)/3, for odd n.
    Wagstaff,
    /// `R(n)` = (10^n − 1)/9
    Repunit,
    /// `fibonacci(n)`: 0, 1, 1, 2, 3, 5, …
    Fibonacci,
    /// `lucas(n)`: 2, 1, 3, 4, 7, 11, …
    Lucas,
}

/// An operation on two integers a and b.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Binary {
    /// `a+b`
    Add,
    /// `a-b`
    Subtract,
    /// `a*b`
    Multiply,
    /// `a/b`, where b is not zero and divides a.
    Divide,
    /// `a^b`, for b ≥ 0. 0^0 is 1.
    Power,
    /// `Phi(a,b)`, the a-th cyclotomic polynomial at b, for a ≥ 1 and b ≥ 2.
    Cyclotomic,
    /// `gcd(a,b)`, which is never negative.
    Gcd,
    /// `a!b`, the product of the positive ones among a, a−b, a−2b, …, for a ≥ 0 and b ≥ 1.
    Multifactorial,
}

impl Expr {
    /// The operation applied to one operand.
    pub fn unary(operation: Unary, operand: impl Into<Expr>) -> Self {
        Self::Unary(operation, Box::new(operand.into()))
    }

    /// The operation applied to two operands.
    pub fn binary(operation: Binary, left: impl Into<Expr>, right: impl Into<Expr>) -> Self {
        Self::Binary(operation, Box::new(left.into()), Box::new(right.into()))
    }

    /// The most operations on a path from the root.
    #[doc(hidden)]
    pub fn height(&self) -> usize {
        match self {
            Self::Number(_) => 0,
            Self::Unary(_, operand) => 1 + operand.height(),
            Self::Binary(_, left, right) => 1 + left.height().max(right.height()),
        }
    }
}

impl From<Number> for Expr {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<u64> for Expr {
    fn from(value: u64) -> Self {
        Self::Number(value.into())
    }
}
