//! The first half of Euclid's algorithm, by Lehmer's method with two-word leading parts.
//!
//! The quotients of about 60 bits are found from the leading 128 bits alone, and only their
//! combined matrix touches the whole numbers.

use rug::Integer;
use rug::integer::Order;

/// Working space, kept from one call to the next.
#[derive(Default)]
pub struct HalfGcd {
    a: Vec<u64>,
    b: Vec<u64>,
    larger: Integer,
}

/// Takes (a, b) to (p·a − q·b, s·b − r·a). Neither result is negative.
#[derive(Clone, Copy, PartialEq)]
struct Matrix {
    p: u64,
    q: u64,
    r: u64,
    s: u64,
}

impl HalfGcd {
    /// Sets `out` to the first of the remainders of a and b, b itself included, that is at most
    /// `limit`. Needs a > b ≥ 0, and a > `limit`.
    pub fn first_remainder_within(
        &mut self,
        a: &Integer,
        b: &Integer,
        limit: &Integer,
        out: &mut Integer,
    ) {
        let floor = limit.significant_bits();
        self.larger.clone_from(a);
        out.clone_from(b);
        while *out > *limit {
            if out.significant_bits() > floor + 8 {
                self.leap(out, floor);
            }
            // An exact division passes a quotient too large for a leap, and makes the last steps.
            self.larger %= &*out;
            std::mem::swap(&mut self.larger, out);
        }
    }

    /// Runs Euclid's algorithm on `larger` and `smaller` while both stay above 2^floor.
    fn leap(&mut self, smaller: &mut Integer, floor: u32) {
        let (a, b) = (&mut self.a, &mut self.b);
        self.larger.as_limbs().clone_into(a);
        smaller.as_limbs().clone_into(b);
        a.resize(a.len().max(2), 0);
        b.resize(a.len(), 0);
        let mut length = a.len();
        loop {
            while length > 2 && a[length - 1] | b[length - 1] == 0 {
                length -= 1;
            }
            let (a, b) = (&mut a[..length], &mut b[..length]);
            let unused = (a[length - 1] | b[length - 1]).leading_zeros();
            let dropped = (64 * (length as u32 - 2)).saturating_sub(unused);
            let leading = |number| leading_part(number, dropped);
            let matrix =
                Matrix::of_two_words(leading(a), leading(b), floor.saturating_sub(dropped));
            if matrix == Matrix::IDENTITY {
                break;
            }
            matrix.apply(a, b);
        }
        self.larger.assign_digits(a, Order::Lsf);
        smaller.assign_digits(b, Order::Lsf);
        if self.larger < *smaller {
            std::mem::swap(&mut self.larger, smaller);
        }
    }
}

/// The 128 bits above the `dropped` lowest.
fn leading_part(number: &[u64], dropped: u32) -> u128 {
    let (start, shift) = (dropped as usize / 64, dropped % 64);
    let limb = |i: usize| u128::from(number.get(start + i).copied().unwrap_or(0));
    (limb(0) | limb(1) << 64) >> shift | (limb(2) << 64) << (64 - shift)
}

impl Matrix {
    const IDENTITY: Self = Self { p: 1, q: 0, r: 0, s: 1 };

    /// The steps that hold for any numbers with these leading parts, and keep both above 2^floor.
    fn of_two_words(mut a: u128, mut b: u128, floor: u32) -> Self {
        let mut total = Self::IDENTITY;
        // Remainders that keep more than half of the bits are larger than the entries, and so than
        // the error that the dropped bits can make.
        let floor = floor.max(64 - (a | b).leading_zeros() / 2) + 2;
        for _ in 0..2 {
            let shift = 64u32.saturating_sub((a | b).leading_zeros());
            let step = Self::of_one_word(
                (a >> shift) as u64,
                (b >> shift) as u64,
                floor.saturating_sub(shift),
            );
            let times = |entry: u64, value: u128| value.wrapping_mul(entry.into());
            (a, b) = (
                times(step.p, a).wrapping_sub(times(step.q, b)),
                times(step.s, b).wrapping_sub(times(step.r, a)),
            );
            total = Self {
                p: step.p * total.p + step.q * total.r,
                q: step.p * total.q + step.q * total.s,
                r: step.r * total.p + step.s * total.r,
                s: step.r * total.q + step.s * total.s,
            };
        }
        total
    }

    fn of_one_word(mut a: u64, mut b: u64, floor: u32) -> Self {
        let mut matrix = Self::IDENTITY;
        let floor = floor.max(32 - (a | b).leading_zeros() / 2) + 1;
        let Some(least) = 1u64.checked_shl(floor).filter(|&least| a.min(b) >= least) else {
            return matrix;
        };
        loop {
            let (quotient, remainder) = (a / b, a % b);
            if remainder < least {
                return matrix;
            }
            a = remainder;
            matrix.p += quotient * matrix.r;
            matrix.q += quotient * matrix.s;
            let (quotient, remainder) = (b / a, b % a);
            if remainder < least {
                return matrix;
            }
            b = remainder;
            matrix.r += quotient * matrix.p;
            matrix.s += quotient * matrix.q;
        }
    }

    fn apply(self, a: &mut [u64], b: &mut [u64]) {
        // The entries are below 2^62, so no sum leaves an i128.
        let times = |entry: u64, limb: u64| (u128::from(entry) * u128::from(limb)) as i128;
        let (mut carry_a, mut carry_b) = (0i128, 0i128);
        for (a, b) in a.iter_mut().zip(b) {
            carry_a += times(self.p, *a) - times(self.q, *b);
            carry_b += times(self.s, *b) - times(self.r, *a);
            (*a, *b) = (carry_a as u64, carry_b as u64);
            (carry_a, carry_b) = (carry_a >> 64, carry_b >> 64);
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::rand::RandState;

    use super::*;

    #[test]
    fn agrees_with_one_division_at_a_time() {
        let mut random = RandState::new();
        let mut euclid = HalfGcd::default();
        for bits in (20..700).chain([3322; 20]) {
            let mut draw = |bits| Integer::from(Integer::random_bits(bits, &mut random));
            let a = draw(bits) + (Integer::from(1) << bits);
            let limit = a.clone().sqrt();
            // Besides a random b: one with a giant first quotient, and ones with a giant later one.
            for b in [draw(bits), draw(bits * 2 / 3), a.clone() - 1, a.clone() / 7 + draw(bits / 2)]
            {
                let (mut larger, mut expected) = (a.clone(), b.clone());
                while expected > limit {
                    (larger, expected) = (expected.clone(), larger % &expected);
                }
                let mut found = Integer::new();
                euclid.first_remainder_within(&a, &b, &limit, &mut found);
                assert_eq!(found, expected, "{a} and {b}");
            }
        }
    }
}
