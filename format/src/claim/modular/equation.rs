//! The equation of a curve, and how its terms give its form.

use std::fmt::{self, Display};

use crate::expr::Atom;
use crate::{Binary, Expr, Unary};

/// The equation of a curve in x and y.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Equation {
    /// B, A, a and b of B·y² = x³ + A·x² + a·x + b, which has Weierstrass's form and Montgomery's.
    Cubic(Box<[Expr; 4]>),
    /// a and d of a·x² + y² = 1 + d·x²·y², the twisted form of Edwards.
    Edwards(Box<[Expr; 2]>),
}

/// The exponents of x and of y in a term.
pub(super) type Degrees = [u8; 2];

/// One side of an equation: each term with its coefficient.
#[derive(Default)]
pub(super) struct Terms(Vec<(Degrees, Expr)>);

impl Terms {
    pub fn add(&mut self, degrees: Degrees, coefficient: Expr) {
        let sum = match (self.take(degrees), coefficient) {
            (None, coefficient) => coefficient,
            (Some(a), Expr::Unary(Unary::Negate, b)) => Expr::binary(Binary::Subtract, a, *b),
            (Some(a), b) => Expr::binary(Binary::Add, a, b),
        };
        self.0.push((degrees, sum));
    }

    fn take(&mut self, degrees: Degrees) -> Option<Expr> {
        let place = self.0.iter().position(|(own, _)| *own == degrees)?;
        Some(self.0.swap_remove(place).1)
    }
}

impl Equation {
    /// y² = x³ + a·x + b
    pub fn weierstrass(a: Expr, b: Expr) -> Self {
        Self::Cubic([1.into(), 0.into(), a, b].into())
    }

    /// b·y² = x³ + a·x² + x
    pub fn montgomery(a: Expr, b: Expr) -> Self {
        Self::Cubic([b, a, 1.into(), 0.into()].into())
    }

    /// The coefficients, in the order of the equation.
    pub fn coefficients(&self) -> &[Expr] {
        match self {
            Self::Cubic(all) => &all[..],
            Self::Edwards(all) => &all[..],
        }
    }

    pub(super) fn of(coefficients: &[Expr]) -> Option<Self> {
        let all = Box::<[Expr]>::from(coefficients);
        all.try_into()
            .map(Self::Cubic)
            .or_else(|all: Box<[_]>| all.try_into().map(Self::Edwards))
            .ok()
    }

    /// The equation with these sides, if it has one of the forms.
    pub(super) fn of_sides(mut left: Terms, mut right: Terms) -> Option<Self> {
        let one = Expr::from(1);
        let equation = if let Some(d) = right.take([2, 2]) {
            let is_monic = left.take([0, 2])? == one && right.take([0, 0])? == one;
            is_monic.then_some(Self::Edwards([left.take([2, 0])?, d].into()))?
        } else {
            let is_monic = right.take([3, 0])? == one;
            let [a2, a4, a6] = [2, 1, 0].map(|degree| right.take([degree, 0]).unwrap_or(0.into()));
            is_monic.then_some(Self::Cubic([left.take([0, 2])?, a2, a4, a6].into()))?
        };
        (left.0.is_empty() && right.0.is_empty()).then_some(equation)
    }
}

impl Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FIRST: [&str; 2] = ["", "-"];
        const LATER: [&str; 2] = [" + ", " - "];
        match self {
            Self::Cubic(all) => {
                write_term(f, FIRST, &all[0], "y^2")?;
                f.write_str(" = x^3")?;
                let terms = all[1..].iter().zip(["x^2", "x", ""]);
                terms
                    .filter(|(coefficient, _)| **coefficient != 0.into())
                    .try_for_each(|(coefficient, powers)| write_term(f, LATER, coefficient, powers))
            }
            Self::Edwards(all) => {
                write_term(f, FIRST, &all[0], "x^2")?;
                f.write_str(" + y^2 = 1")?;
                write_term(f, LATER, &all[1], "x^2*y^2")
            }
        }
    }
}

fn write_term(
    f: &mut fmt::Formatter<'_>,
    [plus, minus]: [&str; 2],
    coefficient: &Expr,
    powers: &str,
) -> fmt::Result {
    let (sign, size) = match coefficient {
        Expr::Unary(Unary::Negate, size) => (minus, &**size),
        _ => (plus, coefficient),
    };
    match powers {
        "" => write!(f, "{sign}{}", Atom(size)),
        _ if *size == 1.into() => write!(f, "{sign}{powers}"),
        _ => write!(f, "{sign}{}*{powers}", Atom(size)),
    }
}
