//! Prints statements modulo a number so that they parse back to the same value.

use std::fmt::{self, Display};

use super::{Element, Equation, Modular, Relation};

/// The plane curve of Edwards is singular at infinity, so a count must say what it counts.
pub(super) const SMOOTH_MODEL: &str = "on its smooth model";

impl Display for Modular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = |holds: &bool| if *holds { "has" } else { "does not have" };
        let modulus = &self.modulus;
        match &self.relation {
            Relation::Congruent(a, b) => write!(f, "{a} = {b} (mod {modulus})"),
            Relation::PrimitiveRoot(g) => write!(f, "{g} is a primitive root mod {modulus}"),
            Relation::Order { element: Element::Residue(g), order, holds } => {
                write!(f, "{g} {} order {order} mod {modulus}", verb(holds))
            }
            Relation::Order { element: Element::Point(curve, [x, y]), order, holds } => {
                write!(f, "({x}, {y}) {} order {order} on {curve} mod {modulus}", verb(holds))
            }
            Relation::Points { curve, count, holds } => {
                write!(f, "{curve} mod {modulus} {} {count} points", verb(holds))?;
                match curve {
                    Equation::Edwards(_) => write!(f, " {SMOOTH_MODEL}"),
                    Equation::Cubic(_) => Ok(()),
                }
            }
        }
    }
}
