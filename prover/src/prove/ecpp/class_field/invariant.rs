//! Class invariants that are smaller than j: the eta quotients t = (η(τ)/η(lτ))^(24/(l−1)).
//!
//! For these levels l, t generates the functions on the modular curve X₀(l), so j is a rational
//! function of t and takes no root finding. Where the field has a primitive ideal of norm l, the
//! values of t at the Heegner points are conjugate integers of the Hilbert class field, and their
//! height is that of j over the index of Γ₀(l). Level 1 stands for j itself.

use std::sync::LazyLock;

use rug::Integer;
use rug::ops::Pow;
use serde::{Deserialize, Serialize};

use super::complex::Complex;
use super::eta::{self, Eta};
use super::form::Form;
use crate::prove::ecpp::discriminant::Discriminant;
use crate::prove::ecpp::polynomial::evaluate;
use crate::prove::ecpp::prime_field::Field;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Invariant {
    pub level: i64,
    prime: i64,
    /// A square root of D modulo 4l, which picks the ideal.
    pub residue: i64,
}

/// Each level with its prime, by falling index.
const LEVELS: [(i64, i64); 8] = [(25, 5), (13, 13), (9, 3), (7, 7), (5, 5), (4, 2), (3, 3), (2, 2)];

impl Invariant {
    /// The shortest that serves the discriminant.
    pub fn best_for(discriminant: &Discriminant) -> Self {
        Self::all_for(discriminant).next().unwrap_or(Self { level: 1, prime: 1, residue: 0 })
    }

    /// The quotients that serve the discriminant, the shortest first.
    pub fn all_for(discriminant: &Discriminant) -> impl Iterator<Item = Self> {
        // For each level, the least square root of each residue modulo 4l.
        static ROOTS: LazyLock<[Vec<Option<i64>>; 8]> = LazyLock::new(|| {
            let root = |level, square| (0..=level).find(|b| b * b % (4 * level) == square);
            LEVELS.map(|(level, _)| (0..4 * level).map(|square| root(level, square)).collect())
        });
        let at_level = |((level, prime), roots): ((i64, i64), &Vec<Option<i64>>)| {
            let residue = roots[discriminant.value().rem_euclid(4 * level) as usize]?;
            Some(Self { level, prime, residue })
        };
        LEVELS.into_iter().zip(&*ROOTS).filter_map(at_level)
    }

    /// How many times shorter than j it is.
    pub fn index(self) -> u32 {
        if self.level == 1 { 1 } else { (self.level + self.level / self.prime) as u32 }
    }

    /// The conjugate that belongs to the class.
    pub fn value(self, class: Form, eta: &mut Eta) -> Complex {
        if self.level == 1 {
            return eta.j(class);
        }
        let (above, below, exponent) = self.quotient(class);
        eta.quotient(above, below).power(exponent)
    }

    /// About log₂(1 + |value|), from above.
    pub fn log_size(self, class: Form, magnitude: u32) -> f64 {
        if self.level == 1 {
            // |j − 1/q| < 2^11.1 at a reduced form.
            return eta::bits_in_q(class, f64::from(magnitude).sqrt()).max(11.1) + 1.0;
        }
        let (above, below, exponent) = self.quotient(class);
        let quotient = eta::log_size(above, magnitude) - eta::log_size(below, magnitude);
        (f64::from(exponent) * quotient).max(0.0) + 1.0
    }

    /// The forms of τ and lτ, the second in the class, and the exponent.
    fn quotient(self, class: Form) -> (Form, Form, u32) {
        let class = class.coprime_to(self.prime);
        let discriminant = class.b * class.b - 4 * class.a * class.c;
        let mut b = class.b;
        while (b - self.residue) % (2 * self.level) != 0 {
            b += 2 * class.a;
        }
        let form = |a| Form::new(a, b, discriminant);
        (form(class.a * self.level), form(class.a), 24 / (self.level as u32 - 1))
    }

    /// j modulo N, from the invariant modulo N.
    pub fn j(self, t: &Integer, field: &Field) -> Option<Integer> {
        let at_t =
            |coefficients: &[i32]| evaluate(coefficients.iter().map(|&c| c.into()), t, field);
        let (plain, cubed): (&[i32], &[i32]) = match self.level {
            1 => return Some(t.clone()),
            2 => (&[1], &[16, 1]),
            3 => (&[27, 1], &[3, 1]),
            5 => (&[1], &[5, 10, 1]),
            7 => (&[49, 13, 1], &[1, 5, 1]),
            13 => (&[13, 5, 1], &[1, 19, 20, 7, 1]),
            square => {
                let lower = match square {
                    4 => at_t(&[0, 16, 1]),
                    9 => at_t(&[0, 27, 9, 1]),
                    _ => at_t(&[0, 25, 25, 15, 5, 1]),
                };
                return Self { level: self.prime, ..self }.j(&lower, field);
            }
        };
        field.divide(at_t(plain) * at_t(cubed).pow(3), t)
    }
}
