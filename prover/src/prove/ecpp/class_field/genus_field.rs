//! Integers of the genus field Q(√q₁, …, √q_k), where the qᵢ are the factors of the discriminant.

use rug::Integer;

use super::complex::Complex;
use super::genera::Genus;
use crate::job::sort;
use crate::prove::ecpp::discriminant::Discriminant;
use crate::prove::ecpp::prime_field::Field;

/// 2^−k·Σ a_S·√S over the subsets S of the factors, where √S is the product of their roots.
/// Bit i of an index says whether qᵢ is in S.
pub struct Element(Vec<Integer>);

/// Finds an element from its complex conjugates.
pub struct Recogniser {
    signs: Vec<usize>,
    /// For each S: 2/|√S|, and how many of its factors are negative.
    subsets: Vec<(Complex, u32)>,
}

impl Recogniser {
    pub fn new(discriminant: &Discriminant, genera: &[Genus], precision: u32) -> Self {
        let mut subsets = vec![(Complex::new(2, 0, precision), 0)];
        for &prime in discriminant.factors() {
            let scale = Complex::new(prime.abs().into(), 0, precision).square_root().reciprocal();
            for i in 0..subsets.len() {
                subsets.push((&subsets[i].0 * &scale, subsets[i].1 + u32::from(prime < 0)));
            }
        }
        Self { signs: genera.iter().map(|genus| genus.signs).collect(), subsets }
    }

    /// The element with one conjugate for each genus, or `None` if the precision was too low.
    pub fn element<'a>(&self, conjugates: impl Iterator<Item = &'a Complex>) -> Option<Element> {
        // The last sign follows from the others, so those index a Walsh-Hadamard transform. Its
        // entry S is (a_S·√S + a_T·√T)/2 for the complement T, and just one of the two is real.
        let half = self.signs.len();
        let mut ordered: Vec<_> =
            self.signs.iter().map(|signs| signs % half).zip(conjugates).collect();
        sort::by_key(&mut ordered, |&(place, _)| place);
        let mut sums: Vec<Complex> = ordered.into_iter().map(|(_, value)| value.clone()).collect();
        for span in (0..half.ilog2()).map(|bit| 1 << bit) {
            for block in sums.chunks_mut(2 * span) {
                let (low, high) = block.split_at_mut(span);
                for (low, high) in low.iter_mut().zip(high) {
                    let mut difference = low.clone();
                    difference -= &*high;
                    *low += &*high;
                    *high = difference;
                }
            }
        }
        let coordinate = |(subset, (scale, negatives)): (usize, &(Complex, u32))| {
            let sum = &sums[if subset < half { subset } else { 2 * half - 1 - subset }];
            let value = (sum * scale).integer_part(negatives % 2 == 1)?;
            Some(if negatives % 4 < 2 { value } else { -value })
        };
        self.subsets.iter().enumerate().map(coordinate).collect::<Option<_>>().map(Element)
    }
}

/// A map from the genus field's integers to the residues modulo N.
pub struct Embedding {
    /// The image of each 2^−k·√S.
    basis: Vec<Integer>,
}

impl Embedding {
    /// Any choice of the roots of the factors gives a homomorphism.
    pub fn new(roots: &[Integer], field: &Field) -> Option<Self> {
        let mut basis = vec![field.divide(1, &(Integer::from(1) << roots.len()))?];
        for root in roots {
            for i in 0..basis.len() {
                basis.push(field.reduce(&basis[i] * root));
            }
        }
        Some(Self { basis })
    }

    /// A number congruent to the element's image.
    pub fn image(&self, element: &Element) -> Integer {
        Integer::dot(element.0.iter().zip(&self.basis)).into()
    }
}
