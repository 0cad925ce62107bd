//! Statements modulo a number: congruences, orders, and elliptic curves.

mod equation;
mod parse;
mod print;

pub use equation::Equation;
pub use parse::Syntax;

use crate::{Binary, Expr, Unary};

/// A relation that holds modulo a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Modular {
    /// m. A statement on a curve says that it is an odd prime.
    pub modulus: Expr,
    /// What holds modulo m.
    pub relation: Relation,
}

/// What a [`Modular`] statement says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `a = b (mod m)`
    Congruent(Expr, Expr),
    /// `g is a primitive root mod m`: its powers are all the residues that are coprime to m.
    PrimitiveRoot(Expr),
    /// `g has order n mod m`, or `(x, y) has order n on y^2 = x^3 + 7 mod p`
    Order {
        /// g, or the point.
        element: Element,
        /// n
        order: Expr,
        /// False for `does not have`.
        holds: bool,
    },
    /// `y^2 = x^3 + 7 mod p has n points`, with those at infinity.
    Points {
        /// An elliptic curve.
        curve: Equation,
        /// n
        count: Expr,
        /// False for `does not have`.
        holds: bool,
    },
}

/// What has an order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// A number, under multiplication.
    Residue(Expr),
    /// The point (x, y) of an elliptic curve.
    Point(Equation, [Expr; 2]),
}

impl Modular {
    /// The curve that it is about, if any.
    pub fn curve(&self) -> Option<&Equation> {
        match &self.relation {
            Relation::Order { element: Element::Point(curve, _), .. }
            | Relation::Points { curve, .. } => Some(curve),
            _ => None,
        }
    }

    /// The order or the count of points, if it states one.
    #[doc(hidden)]
    pub fn size(&self) -> Option<&Expr> {
        match &self.relation {
            Relation::Order { order: size, .. } | Relation::Points { count: size, .. } => {
                Some(size)
            }
            Relation::Congruent(..) | Relation::PrimitiveRoot(_) => None,
        }
    }

    /// The numbers of which only the residue matters, with a curve's coefficients first.
    #[doc(hidden)]
    pub fn residues(&self) -> Vec<&Expr> {
        match &self.relation {
            Relation::Congruent(a, b) => vec![a, b],
            Relation::PrimitiveRoot(g) | Relation::Order { element: Element::Residue(g), .. } => {
                vec![g]
            }
            Relation::Order { element: Element::Point(curve, point), .. } => {
                curve.coefficients().iter().chain(point).collect()
            }
            Relation::Points { curve, .. } => curve.coefficients().iter().collect(),
        }
    }

    /// The modulus, any size, and then the residues.
    #[doc(hidden)]
    pub fn numbers(&self) -> Vec<&Expr> {
        [&self.modulus].into_iter().chain(self.size()).chain(self.residues()).collect()
    }

    /// Its code in a certificate. With the count of its residues, that tells all but its numbers.
    #[doc(hidden)]
    pub fn code(&self) -> u64 {
        match self.relation {
            Relation::Congruent(..) => 0,
            Relation::PrimitiveRoot(_) => 1,
            Relation::Order { holds, .. } => 3 - u64::from(holds),
            Relation::Points { holds, .. } => 5 - u64::from(holds),
        }
    }

    /// The statement with this code and these [`numbers`](Self::numbers).
    pub(crate) fn from_parts(code: u64, numbers: &[Expr]) -> Option<Self> {
        let (modulus, rest) = numbers.split_first()?;
        let holds = code.is_multiple_of(2);
        let relation = match (code, rest) {
            (0, [a, b]) => Relation::Congruent(a.clone(), b.clone()),
            (1, [g]) => Relation::PrimitiveRoot(g.clone()),
            (2 | 3, [order, g]) => Relation::Order {
                element: Element::Residue(g.clone()),
                order: order.clone(),
                holds,
            },
            (2 | 3, [order, coefficients @ .., x, y]) => {
                let element = Element::Point(Equation::of(coefficients)?, [x.clone(), y.clone()]);
                Relation::Order { element, order: order.clone(), holds }
            }
            (4 | 5, [count, coefficients @ ..]) => {
                Relation::Points { curve: Equation::of(coefficients)?, count: count.clone(), holds }
            }
            _ => return None,
        };
        Some(Self { modulus: modulus.clone(), relation })
    }

    /// For a congruence, the difference of its sides, which the modulus is said to divide.
    #[doc(hidden)]
    pub fn difference(&self) -> Option<Expr> {
        let Relation::Congruent(a, b) = &self.relation else { return None };
        Some(match b {
            Expr::Unary(Unary::Negate, b) => Expr::binary(Binary::Add, a.clone(), (**b).clone()),
            _ if *b == 0.into() => a.clone(),
            _ => Expr::binary(Binary::Subtract, a.clone(), b.clone()),
        })
    }
}
