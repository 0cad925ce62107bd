//! Montgomery's product for a long N, with R = 2^K + 1, where K = L·w (McLaughlin, 2004).
//!
//! With m ≡ −ab/N (mod R) and 0 ≤ m < 3R/2, the quotient u = (ab + mN)/R is whole, and below 2N. Modulo
//! 2^K − 1, R is 2, so ab + mN is 2u. Each product is wanted on one side of the transform only.

use std::iter::successors;

use super::modular::{Arithmetic, Layout, Multiplication};
use super::transform::{MINUS, PLUS, PRIMES, Spectrum, Transform};
use super::{Integer, limbs::to_digits, word::below};

/// Below this many bits, the product by columns is faster.
const LEAST_BITS: u64 = 12_000;

/// So many lengths are tried for an R that is coprime to N. Its primes are 1 modulo 64, so few N need a second.
const LENGTHS: usize = 4;

pub struct McLaughlin {
    transform: Transform,
    /// −1/N modulo R on the one side, and N on the other.
    inverse: Spectrum,
    n: Spectrum,
}

impl McLaughlin {
    /// The arithmetic modulo an N that is long, and coprime to an R > 4N, if so many products repay 1/N.
    pub fn of(n: &Integer, products: u64) -> Option<Multiplication> {
        let pays = (LEAST_BITS..products.saturating_mul(512)).contains(&n.bits());
        let capacity = |it: &Transform| it.length as u64 * it.width;
        let shortest = pays.then(|| Transform::new(n.bits() + 2))?;
        let longer = successors(shortest, |it| Transform::new(capacity(it) + 1));
        let (inverse, r, transform) = longer.take(LENGTHS).find_map(|transform| {
            let r = Integer::power_of_two(capacity(&transform)) + 1;
            Some((-n.inverse(&r)? % &r, r, transform))
        })?;
        let Transform { length, width, .. } = transform;
        let inverse = to_digits(inverse.limbs(), length, width);
        let layout = Layout::new(n, length, width, r);
        let (inverse, n) =
            (transform.forward(inverse, PLUS), transform.forward(layout.n.clone(), MINUS));
        Some((layout, Box::new(Self { transform, inverse, n })))
    }

    /// The digits of a number modulo 2^K − `wrap`, which is ±1. Modulo 2^K + 1, the top
    /// one may be 2^w, since −1 has no other form.
    fn wrapped(&self, coefficients: impl Iterator<Item = i128>, wrap: i128) -> Vec<u64> {
        let (mut digits, mut carry) = self.transform.carry(coefficients, 0);
        let (width, mut place) = (self.transform.width, 0);
        while carry != 0 {
            let sum = i128::from(digits[place]) + if place == 0 { wrap * carry } else { carry };
            (digits[place], carry) = (sum as u64 & ((1 << width) - 1), sum >> width);
            if (place + 1, carry, wrap) == (digits.len(), 1, -1) {
                (digits[place], carry) = (sum as u64, 0);
            }
            place = (place + 1) % digits.len();
        }
        digits
    }
}

impl Arithmetic for McLaughlin {
    fn mul(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let transform = &self.transform;
        let ab = self.wrapped(transform.inverse(transform.convolve(a, b, PLUS), PLUS), -1);
        let m = transform.times(transform.forward(ab, PLUS), Some(&self.inverse), PLUS);
        let m = self.wrapped(transform.inverse(m, PLUS), -1);
        let mn = transform.times(transform.forward(m, MINUS), Some(&self.n), MINUS);
        let mut sum = transform.convolve(a, b, MINUS);
        for ((sum, mn), p) in sum.iter_mut().zip(mn).zip(PRIMES) {
            sum.iter_mut().zip(mn).for_each(|(x, y)| *x = below(*x + y, 2 * p));
        }
        let twice = self.wrapped(transform.inverse(sum, MINUS), 1);
        for (place, digit) in out.iter_mut().enumerate() {
            let above = twice.get(place + 1).map_or(0, |next| next % 2);
            *digit = twice[place] / 2 + (above << (transform.width - 1));
        }
    }
}
