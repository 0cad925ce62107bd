//! The Hilbert class field of a discriminant, as a tower of small extensions of its genus field.
//!
//! The class polynomial is never written out. The genus field costs nothing modulo N, as the
//! descent has its square roots already. Above it, each level has a prime degree and is generated
//! by a sum of conjugates of the invariant, down to the invariant itself (Enge and Morain, "Fast
//! decomposition of polynomials with known Galois group", 2003).

mod complex;
mod eta;
mod form;
mod genera;
mod genus_field;
mod invariant;
#[cfg(test)]
mod tests;

use rug::Integer;

use complex::Complex;
use eta::Eta;
use genera::Genus;
pub use genus_field::Embedding;
use genus_field::{Element, Recogniser};
pub use invariant::Invariant;

use super::discriminant::Discriminant;
use super::polynomial::{Polynomial, evaluate};
use super::prime_field::Field;

/// Bits beyond the largest coefficient, for rounding errors and to make a wrong rounding plain.
const GUARD_BITS: u32 = 56;

pub struct Tower {
    /// The generator at the foot: the sum of the invariant over the principal genus.
    foot: Element,
    /// From the genus field up.
    levels: Vec<Level>,
}

/// The minimal polynomial of a generator over the field of the generator y before it.
///
/// If V is the polynomial of y over the genus field, each coefficient is W(y)/V′(y) for a W with
/// integral coefficients (Hecke's representation). The two leading ones are 1 and −y.
struct Level {
    /// V, less its constant term.
    minimal: Vec<Element>,
    numerators: Vec<Vec<Element>>,
}

impl Tower {
    pub fn new(discriminant: &Discriminant, invariant: Invariant) -> Option<Self> {
        let genera = genera::genera(discriminant)?;
        let height = |genus: &Genus| -> f64 {
            genus.forms.iter().map(|&form| invariant.log_size(form, discriminant.magnitude)).sum()
        };
        let bits = genera.iter().map(height).fold(0.0, f64::max) as u32 + GUARD_BITS;
        // GMP works in whole words, and the sum of two parts should fit them too.
        let precision = (bits + 1).next_multiple_of(64) - 1;
        [precision, 2 * precision]
            .into_iter()
            .find_map(|precision| Self::at_precision(discriminant, invariant, &genera, precision))
    }

    fn at_precision(
        discriminant: &Discriminant,
        invariant: Invariant,
        genera: &[Genus],
        precision: u32,
    ) -> Option<Self> {
        let recogniser = Recogniser::new(discriminant, genera, precision);
        let mut eta = Eta::new(discriminant.magnitude, precision);
        let mut generators: Vec<Vec<Complex>> = (genera.iter())
            .map(|genus| genus.forms.iter().map(|&form| invariant.value(form, &mut eta)).collect())
            .collect();
        let mut levels = Vec::new();
        for degree in discriminant.degrees().map(|degree| degree as usize) {
            let conjugates: Vec<Vec<Vec<Complex>>> =
                generators.iter_mut().map(|values| descend(values, degree, precision)).collect();
            let recognise = |polynomial: usize, from: usize| -> Option<Vec<Element>> {
                (from..conjugates[0][polynomial].len())
                    .map(|i| {
                        recogniser.element(conjugates.iter().map(|genus| &genus[polynomial][i]))
                    })
                    .collect()
            };
            let numerators = (1..degree).map(|i| recognise(i, 0)).collect::<Option<_>>()?;
            levels.push(Level { minimal: recognise(0, 1)?, numerators });
        }
        levels.reverse();
        let foot = recogniser.element(generators.iter().map(|values| &values[0]))?;
        Some(Self { foot, levels })
    }

    /// The first generator modulo N.
    pub fn foot(&self, embedding: &Embedding) -> Integer {
        embedding.image(&self.foot)
    }

    /// The number of levels. The root of the last one's polynomial is the invariant.
    pub fn height(&self) -> usize {
        self.levels.len()
    }

    /// The polynomial modulo N of a level, given the generator before it. `None` if that generator
    /// meets one of its conjugates.
    pub fn polynomial(
        &self,
        level: usize,
        generator: &Integer,
        embedding: &Embedding,
        field: &Field,
    ) -> Option<Polynomial> {
        let Level { minimal, numerators } = &self.levels[level];
        let derivative =
            minimal.iter().zip(1..minimal.len() + 1).map(|(c, i)| embedding.image(c) * i);
        let scale = field.divide(1, &evaluate(derivative, generator, field))?;
        let coefficient = |numerator: &Vec<Element>| {
            let images = numerator.iter().map(|element| embedding.image(element));
            field.reduce(evaluate(images, generator, field) * &scale)
        };
        let leading = [field.reduce(-generator), 1.into()];
        Some(Polynomial(numerators.iter().map(coefficient).chain(leading).collect()))
    }
}

/// Replaces each run of `degree` values with its sum. Returns V, whose roots are the sums, and
/// then the W of each coefficient of the runs' polynomials but the two leading ones.
fn descend(values: &mut Vec<Complex>, degree: usize, precision: u32) -> Vec<Vec<Complex>> {
    let one = Complex::new(1, 0, precision);
    let mut minimal = vec![one.clone()];
    let mut numerators = vec![Vec::new(); degree - 1];
    let mut sums = Vec::new();
    for run in values.chunks(degree) {
        let mut relative = vec![one.clone()];
        run.iter().for_each(|value| add_root(&mut relative, value));
        let sum = -relative[degree - 1].clone();
        // W/V is the sum over the runs of coefficient/(Y − sum).
        for (numerator, coefficient) in numerators.iter_mut().zip(&relative) {
            add_root(numerator, &sum);
            for (target, factor) in numerator.iter_mut().zip(&minimal) {
                *target += &(coefficient * factor);
            }
        }
        add_root(&mut minimal, &sum);
        sums.push(sum);
    }
    *values = sums;
    numerators.insert(0, minimal);
    numerators
}

/// Multiplies a polynomial, constant term first, by Y − root.
fn add_root(polynomial: &mut Vec<Complex>, root: &Complex) {
    polynomial.insert(0, Complex::new(0, 0, root.precision()));
    for i in 1..polynomial.len() {
        let product = root * &polynomial[i];
        polynomial[i - 1] -= &product;
    }
}
