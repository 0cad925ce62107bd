//! Complex floating point on GMP's integers, with the few functions that class invariants need.
//!
//! Both parts share an exponent, and results are cut off and not rounded. So an error is a few units in
//! the last place of the larger part, which the tower's guard bits allow for.

use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, SubAssign};

use rug::Integer;
use rug::ops::NegAssign;

/// From this precision, three products and their sums are quicker than four products.
const LEAST_KARATSUBA_BITS: u32 = 1024;

/// (real + i·imaginary)·2^exponent. An operation has the precision of its left operand.
#[derive(Clone)]
pub struct Complex {
    real: Integer,
    imaginary: Integer,
    exponent: i32,
    /// The most bits of a part.
    precision: u32,
}

impl Complex {
    pub fn new(real: i64, imaginary: i64, precision: u32) -> Self {
        Self { real: real.into(), imaginary: imaginary.into(), exponent: 0, precision }
    }

    /// By Gauss's arithmetic-geometric mean, in fixed point.
    pub fn pi(precision: u32) -> Self {
        let point = precision + 32;
        let mut a = Integer::from(1) << point;
        let mut b = (Integer::from(1) << (2 * point - 1)).sqrt();
        let mut t = Integer::from(1) << (point - 2);
        // The first step gives 8 bits, and each doubles them.
        for step in 0..point.ilog2() {
            let mean = Integer::from(&a + &b) >> 1u32;
            b = (b * &a).sqrt();
            t -= (a - &mean).square() >> (point - step);
            a = mean;
        }
        let real = a.square() / t;
        Self { real, imaginary: Integer::new(), exponent: -(point as i32), precision }.cut()
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    pub fn set_precision(&mut self, precision: u32) {
        self.precision = precision;
        self.cut_off();
    }

    pub fn conjugate(mut self) -> Self {
        self.imaginary.neg_assign();
        self
    }

    /// The angle in radians.
    pub fn argument(&self) -> f64 {
        let excess = self.bits().saturating_sub(64);
        let leading = |part: &Integer| Integer::from(part >> excess).to_f64();
        leading(&self.imaginary).atan2(leading(&self.real))
    }

    /// The real part, or the imaginary one, if it is plainly an integer: within 2^−24, with bits
    /// enough to show it.
    pub fn integer_part(&self, is_imaginary: bool) -> Option<Integer> {
        let part = if is_imaginary { &self.imaginary } else { &self.real };
        let nearest = (Integer::from(part << (self.exponent + 24)) + 1u32) >> 1u32;
        let has_fraction_bits = self.size() + 32 <= self.precision as i32;
        (has_fraction_bits && nearest.is_divisible_2pow(23)).then(|| nearest >> 23u32)
    }

    pub fn square(mut self) -> Self {
        let sum = Integer::from(&self.real + &self.imaginary);
        let difference = Integer::from(&self.real - &self.imaginary);
        self.imaginary *= &self.real;
        self.imaginary <<= 1u32;
        (self.real, self.exponent) = (sum * difference, 2 * self.exponent);
        self.cut()
    }

    /// For an exponent above 0.
    pub fn power(&self, exponent: u32) -> Self {
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| match exponent >> bit & 1 {
            0 => power.square(),
            _ => power.square() * self,
        })
    }

    /// For a number that is not 0.
    pub fn reciprocal(self) -> Self {
        let shift = self.precision + 2 * self.bits();
        let real = (Integer::from(1) << shift) / self.norm();
        let exponent = -(shift as i32) - 2 * self.exponent;
        Self { real, imaginary: Integer::new(), exponent, precision: self.precision }
            * &self.conjugate()
    }

    /// One of the roots of a number that is not 0. That of a positive number is positive.
    pub fn square_root(mut self) -> Self {
        let half = self.precision / 2 + 1;
        self.lower_exponent_to((self.size() - 2 * half as i32) & !1);
        // The root's longer part is √((|z| + |x|)/2), and its other is y over twice that.
        let longer = ((self.norm().sqrt() + &*self.real.as_abs()) << (2 * half - 1)).sqrt();
        let other = (self.imaginary << (2 * half - 1)) / &longer;
        let (real, imaginary) = if self.real < 0 { (other, longer) } else { (longer, other) };
        Self { real, imaginary, exponent: self.exponent / 2 - half as i32, ..self }.cut()
    }

    /// e^z, by Taylor's series for z/2^k in Paterson and Stockmeyer's order, and k squarings.
    pub fn exp(mut self) -> Self {
        let precision = self.precision;
        let smallness = 1 << (precision.ilog2() / 3 + 1);
        let halvings = (self.size() + smallness + 1).max(0);
        self.exponent -= halvings;
        self.precision += halvings as u32 + 8;
        let mut term_bits = 0;
        let reaches_the_sum = |n: &u32| {
            term_bits += smallness as u32 + n.ilog2();
            term_bits < self.precision
        };
        let terms = (1..).take_while(reaches_the_sum).count() + 1;

        let width = terms.isqrt();
        let mut powers = vec![Self::new(1, 0, self.precision)];
        for n in 1..=width {
            let power = match n % 2 {
                0 => powers[n / 2].clone().square(),
                _ => &powers[n - 1] * &self,
            };
            powers.push(power);
        }
        let mut sum = Self::new(0, 0, self.precision);
        for n in (1..=terms).rev() {
            if n % width == 0 {
                sum *= &powers[width];
            }
            sum = sum / n as i64 + &powers[(n - 1) % width];
        }
        Self { precision, ..(0..halvings).fold(sum, |power, _| power.square()) }.cut()
    }

    fn bits(&self) -> u32 {
        self.real.significant_bits().max(self.imaginary.significant_bits())
    }

    /// Both parts are below 2 to this power.
    fn size(&self) -> i32 {
        self.bits() as i32 + self.exponent
    }

    fn norm(&self) -> Integer {
        Integer::from(self.real.square_ref()) + self.imaginary.square_ref()
    }

    fn lower_exponent_to(&mut self, exponent: i32) {
        self.real <<= self.exponent - exponent;
        self.imaginary <<= self.exponent - exponent;
        self.exponent = exponent;
    }

    fn cut_off(&mut self) {
        if let excess @ 1.. = self.bits().saturating_sub(self.precision) {
            self.real >>= excess;
            self.imaginary >>= excess;
            self.exponent += excess as i32;
        }
    }

    fn cut(mut self) -> Self {
        self.cut_off();
        self
    }
}

impl AddAssign<&Self> for Complex {
    fn add_assign(&mut self, other: &Self) {
        if self.exponent >= other.exponent {
            self.lower_exponent_to(other.exponent);
            self.real += &other.real;
            self.imaginary += &other.imaginary;
        } else {
            let shift = other.exponent - self.exponent;
            self.real += Integer::from(&other.real << shift);
            self.imaginary += Integer::from(&other.imaginary << shift);
        }
        self.cut_off();
    }
}

impl SubAssign<&Self> for Complex {
    fn sub_assign(&mut self, other: &Self) {
        self.neg_assign();
        self.add_assign(other);
        self.neg_assign();
    }
}

impl Mul for &Complex {
    type Output = Complex;

    fn mul(self, other: Self) -> Complex {
        let (a, b, c, d) = (&self.real, &self.imaginary, &other.real, &other.imaginary);
        let (real, imaginary) =
            if self.precision < LEAST_KARATSUBA_BITS || b.is_zero() || d.is_zero() {
                (Integer::from(a * c) - b * d, Integer::from(a * d) + b * c)
            } else {
                let shared = Integer::from(a + b) * c;
                (&shared - Integer::from(c + d) * b, Integer::from(d - c) * a + &shared)
            };
        Complex { real, imaginary, exponent: self.exponent + other.exponent, ..*self }.cut()
    }
}

impl MulAssign<&Self> for Complex {
    fn mul_assign(&mut self, other: &Self) {
        *self = &*self * other;
    }
}

impl NegAssign for Complex {
    fn neg_assign(&mut self) {
        self.real.neg_assign();
        self.imaginary.neg_assign();
    }
}

impl Neg for Complex {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.neg_assign();
        self
    }
}

impl Add<&Self> for Complex {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        self += other;
        self
    }
}

impl Mul<&Self> for Complex {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        &self * other
    }
}

impl Div<i64> for Complex {
    type Output = Self;

    fn div(mut self, divisor: i64) -> Self {
        let length = self.precision + divisor.unsigned_abs().ilog2();
        self.lower_exponent_to(self.size() - length as i32);
        self.real /= divisor;
        self.imaginary /= divisor;
        self.cut()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PRECISIONS: [u32; 4] = [63, 255, 1023, 9001];

    /// Whether the two differ by under 2^12 units in the last place.
    fn agree(mut a: Complex, b: &Complex) -> bool {
        a -= b;
        a.bits() == 0 || a.size() < b.size() - b.precision as i32 + 12
    }

    #[test]
    fn the_exponential_has_the_period_of_pi_and_gives_ramanujans_constant() {
        for precision in PRECISIONS {
            let whole = |real, imaginary| Complex::new(real, imaginary, precision);
            let sixth_of_a_turn = (Complex::pi(precision) * &whole(0, 7) / 3).exp();
            let expected = (whole(3, 0).square_root() * &whole(0, 1) + &whole(1, 0)) / 2;
            assert!(agree(sixth_of_a_turn, &expected), "{precision}");
        }
        // It is 640320³ + 744, less 7.5·10^−13.
        let constant = (Complex::pi(127) * &Complex::new(163, 0, 127).square_root()).exp();
        assert_eq!(constant.integer_part(false), Some((640_320u64.pow(3) + 744).into()));
    }

    #[test]
    fn roots_and_reciprocals_undo_squares_and_products_in_every_quadrant() {
        for precision in PRECISIONS {
            for (real, imaginary) in [(5, 0), (-5, 0), (0, 3), (-7, 1), (1 << 60, -3), (-2, -9)] {
                let z = Complex::new(real, imaginary, precision) / 1001;
                assert!(agree(z.clone().square_root().square(), &z), "{real} {imaginary}");
                assert!(agree(z.power(5) * &z.power(4).reciprocal(), &z), "{real} {imaginary}");
            }
        }
    }

    #[test]
    fn only_what_is_plainly_an_integer_is_taken_for_one() {
        let near = |offset, denominator: i64, precision| {
            Complex::new(0, -9 * denominator + offset, precision) / denominator
        };
        for offset in [-1, 0, 1] {
            assert_eq!(near(offset, 1 << 26, 63).integer_part(true), Some((-9).into()));
            assert_eq!(near(offset, 1 << 26, 63).integer_part(false), Some(0.into()));
            assert_eq!(near(offset, 1 << 26, 35).integer_part(true), None);
            assert_eq!(near(offset, 1 << 22, 63).integer_part(true).is_some(), offset == 0);
        }
    }
}
