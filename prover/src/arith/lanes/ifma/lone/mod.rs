//! Products modulo one number, with neighbouring limbs side by side in the lanes.
//!
//! The reduction is Barrett's, since that gives the quotient by which the verifier checks a product.

mod columns;
mod recut;

use std::array::from_fn;

use primeseal_verify::internal::Multiplier;
use rug::Integer;

use super::limbs::LIMB_BITS;
use crate::arith::lanes::Path;
use columns::{BLOCK, Padded, add, add_columns, columns, square_columns};
use recut::{join, split};

/// The limbs below the units that keep the estimate of a quotient within 1.
const GUARD: usize = 2;

/// For a modulus of 3 to 2,000 limbs. More would overflow a column.
pub fn multiplier(modulus: &Integer) -> Multiplier {
    assert!(Path::Ifma.is_available());
    let mut barrett = Barrett::new(modulus);
    // SAFETY: the instructions are there.
    Box::new(move |a, b, quotient, rest| unsafe { barrett.multiply(a, b, quotient, rest) })
}

/// With B = 2^52, for an N of n limbs.
struct Barrett {
    modulus: Padded,
    /// B^(n+1) − N, so that adding subtracts N from n + 1 limbs.
    complement: Padded,
    /// Just under B^(2n+1)/N.
    reciprocal: Padded,
    factors: [Padded; 2],
    product: Vec<u64>,
    /// Of the quotient.
    estimate: Vec<u64>,
    room: Vec<u64>,
}

impl Barrett {
    fn new(modulus: &Integer) -> Self {
        let length = modulus.significant_bits().div_ceil(LIMB_BITS) as usize;
        let power = |limbs: usize| Integer::from(1) << (limbs as u32 * LIMB_BITS);
        Self {
            modulus: Padded::new(modulus, length + 1),
            complement: Padded::new(&(power(length + 1) - modulus), length + 1),
            reciprocal: Padded::new(&((power(2 * length + 1) - 1) / modulus), length + GUARD),
            factors: from_fn(|_| Padded::new(&Integer::ZERO, length)),
            product: vec![0; 2 * (length + BLOCK)],
            estimate: vec![0; length + 2 * BLOCK],
            room: vec![0; length + BLOCK],
        }
    }

    /// Divides the product of two residues by N. All four have as many words as N.
    #[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
    fn multiply(&mut self, a: &[u64], b: &[u64], quotient: &mut [u64], remainder: &mut [u64]) {
        let Self { factors: [x, y], product, estimate, room, .. } = self;
        let length = x.limbs().len();
        product.fill(0);
        estimate.fill(0);
        split(x.limbs_mut(), a, room);
        if std::ptr::eq(a, b) {
            add_columns(product, 2 * length, |first| square_columns(x, first));
        } else {
            split(y.limbs_mut(), b, room);
            add_columns(product, 2 * length, |first| columns(x, y.limbs(), first));
        }
        let top = &product[length - GUARD..2 * length];
        let upper = |first| columns(&self.reciprocal, top, length + 1 + first);
        add_columns(estimate, GUARD + length, upper);
        let estimate = &mut estimate[GUARD..];
        let lower = |first| columns(&self.complement, &estimate[..length], first);
        add_columns(product, length + 1, lower);
        if product[..=length].iter().rev().ge(self.modulus.limbs().iter().rev()) {
            add(product, self.complement.limbs());
            add(estimate, &[1]);
        }
        product[length..].fill(0);
        join(quotient, estimate, room);
        join(remainder, product, room);
    }
}

#[cfg(test)]
mod tests {
    use rug::rand::RandState;

    use super::*;

    /// Ones fill the columns and carry far. A remainder of 1 makes the estimate fall short.
    #[test]
    fn quotients_and_remainders_agree_with_gmp_at_each_length_in_a_block() {
        let mut random = RandState::new();
        let lengths = (3..=52).chain([424]).filter(|_| Path::Ifma.is_available());
        for bits in lengths.flat_map(|limbs| [51, 20, 0].map(|spare| limbs * LIMB_BITS - spare)) {
            let least = Integer::from(1) << (bits - 1);
            let dense = least.clone().random_below(&mut random) + &least;
            for modulus in [least.clone() * 2 - 1, least, dense] {
                let (last, zero) = (modulus.clone() - 1, Integer::new());
                let [a, b] = [(); 2].map(|()| modulus.clone().random_below(&mut random));
                let padded = |number: &Integer| {
                    let mut words = number.as_limbs().to_vec();
                    words.resize(modulus.as_limbs().len(), 0);
                    words
                };
                let mut multiply = multiplier(&modulus);
                for (x, y) in [(&a, &b), (&a, &a), (&last, &last), (&last, &b), (&zero, &last)] {
                    let (quotient, remainder) = Integer::from(x * y).div_rem(modulus.clone());
                    let [left, right, mut q, mut r] = [x, y, &last, &last].map(padded);
                    multiply(&left, if x == y { &left } else { &right }, &mut q, &mut r);
                    assert!([q, r] == [&quotient, &remainder].map(padded), "{bits} bits");
                }
            }
        }
    }
}
