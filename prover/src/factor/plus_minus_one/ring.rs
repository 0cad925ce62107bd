//! The ring that α lies in, and products of polynomials over it by Kronecker's substitution.

use rug::Integer;
use rug::integer::Order;

use super::stage1::Side;
use crate::arith::chain::Modulus;
use crate::arith::lanes::long::Multiplier;
use crate::arith::lanes::path;
use crate::factor::Deadline;
use crate::job::control::Stop;
use crate::job::spread;

/// Room in a slot for a sum of products, one for each term and coordinate.
const SUM_BITS: u32 = 24;

/// A residue a as `[a]`, or a + b√Δ as `[a, b]`. Its real part is a.
pub type Element = Vec<Integer>;

/// A polynomial as one long number for each coordinate, with its terms in slots of whole words.
pub struct Packed(Vec<Integer>);

pub struct Ring<'a> {
    number: &'a Integer,
    modulus: Modulus,
    discriminant: Integer,
    multiplier: Multiplier,
    deadline: &'a Deadline<'a>,
}

pub fn slot_words(number: &Integer) -> usize {
    (2 * number.significant_bits() + SUM_BITS).div_ceil(64) as usize
}

impl<'a> Ring<'a> {
    /// The ring, α and 1/α, from what stage 1 has left. `None` if that is no unit.
    pub fn of(
        number: &'a Integer,
        side: Side,
        power: &Integer,
        deadline: &'a Deadline<'a>,
    ) -> Option<(Self, [Element; 2])> {
        let (mut modulus, mut discriminant) = (Modulus::new(number), Integer::new());
        let pair = match side {
            Side::Minus => [vec![power.clone()], vec![power.invert_ref(number)?.into()]],
            Side::Plus => {
                // The roots of X² − 2aX + 1 are a ± √(a² − 1).
                let real: Integer = (number * Integer::from(power.is_odd()) + power) >> 1;
                discriminant = real.clone().square() - 1u32;
                modulus.reduce(&mut discriminant);
                [vec![real.clone(), 1.into()], vec![real, Integer::from(number - 1u32)]]
            }
        };
        let multiplier = Multiplier::new(path());
        Some((Self { number, modulus, discriminant, multiplier, deadline }, pair))
    }

    pub fn minus_one(&self) -> Integer {
        (self.number - 1u32).into()
    }

    pub fn product(&mut self, x: &[Integer], y: &[Integer]) -> Result<Element, Stop> {
        self.deadline.check()?;
        let mut times = |a: &Integer, b: &Integer| {
            let mut product = a.clone();
            self.modulus.multiply(&mut product, b);
            product
        };
        let sum = |a: Integer, b: Integer| match a + b {
            sum if sum >= *self.number => sum - self.number,
            sum => sum,
        };
        Ok(match (x, y) {
            ([a, b], [c, d]) => {
                let bd = times(b, d);
                let real = sum(times(a, c), times(&bd, &self.discriminant));
                vec![real, sum(times(a, d), times(b, c))]
            }
            ([real], other) | (other, [real]) => other.iter().map(|it| times(it, real)).collect(),
            _ => Vec::new(),
        })
    }

    pub fn power(&mut self, base: &Element, exponent: u64) -> Result<Element, Stop> {
        let mut power = vec![1.into()];
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, base)?;
            }
        }
        Ok(power)
    }

    pub fn pack(&self, terms: &[Element]) -> Packed {
        let slot = slot_words(self.number);
        let coordinate = |axis: usize| {
            let mut words = vec![0u64; terms.len() * slot];
            for (words, term) in words.chunks_mut(slot).zip(terms) {
                term.get(axis).iter().for_each(|value| value.write_digits(words, Order::Lsf));
            }
            Integer::from_digits(&words, Order::Lsf)
        };
        Packed((0..terms.iter().map(Vec::len).max().unwrap_or(0)).map(coordinate).collect())
    }

    /// The polynomial from its last term down, and with each b as bΔ, for `add_real_part`.
    pub fn pack_reversed(&mut self, mut terms: Vec<Element>) -> Result<Packed, Stop> {
        for b in terms.iter_mut().filter_map(|term| term.get_mut(1)) {
            self.deadline.check()?;
            self.modulus.multiply(b, &self.discriminant);
        }
        terms.reverse();
        Ok(self.pack(&terms))
    }

    /// Adds the real part of the product of two polynomials to the slots of `sum`.
    pub fn add_real_part(
        &mut self,
        sum: &mut Integer,
        packed: &Packed,
        reversed: &Packed,
    ) -> Result<(), Stop> {
        let mut product = Integer::new();
        for (a, b) in packed.0.iter().zip(&reversed.0) {
            self.deadline.check()?;
            spread::alone(|| self.multiplier.multiply(&mut product, a, b));
            *sum += &product;
        }
        Ok(())
    }

    /// Takes the lowest slots off a sum, and returns their residues.
    pub fn take_terms(&mut self, sum: &mut Integer, count: usize) -> Result<Vec<Element>, Stop> {
        let slot = slot_words(self.number);
        let (low, high) = sum.as_limbs().split_at(sum.as_limbs().len().min(count * slot));
        let mut terms = vec![vec![Integer::new()]; count];
        for (term, words) in terms.iter_mut().zip(low.chunks(slot)) {
            self.deadline.check()?;
            term[0].assign_digits(words, Order::Lsf);
            self.modulus.reduce(&mut term[0]);
        }
        *sum = Integer::from_digits(high, Order::Lsf);
        Ok(terms)
    }
}
