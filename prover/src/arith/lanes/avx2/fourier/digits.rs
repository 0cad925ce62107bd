//! Numbers of 2m digits from about −B/2 to B/2. Point i has digit i as its real part, and digit
//! m + i as its imaginary part. A lane has the points of one number, or a quarter of them.

use std::arch::x86_64::{
    __m256d, _MM_FROUND_NO_EXC, _mm256_add_pd as add, _mm256_fmadd_pd as fmadd,
    _mm256_fnmadd_pd as fnmadd, _mm256_mul_pd as mul, _mm256_round_pd, _mm256_set1_pd as splat,
    _mm256_sub_pd as sub,
};

use rug::Integer;

use super::complex::{Complex, Map, Matrix};
use super::quarters;
use crate::arith::lanes::avx2::limbs::{UNITS, lanes_of, register};
use crate::arith::lanes::bits::{bits_at, from_limbs};

/// Adding this rounds a number of less than 51 bits.
const ROUNDER: f64 = 1.5 * UNITS;

/// So many digits hold any carry, and all the bits of a double.
const DOUBLE_DIGITS: usize = 4;

/// The carry of the lower half goes to the upper, and that of the upper is lost.
pub const NO_WRAP: Matrix = [[0.0, 0.0], [1.0, 0.0]];

/// The base B, a power of 2 from 2^16 up.
#[derive(Clone, Copy)]
pub struct Base {
    pub bits: u32,
    /// Whether one number has all the lanes.
    pub is_quartered: bool,
}

impl Base {
    fn value(self) -> f64 {
        f64::from(1u32 << self.bits)
    }

    /// Numbers from 0 to B^2m − 1. Lanes without one have the first again. `wrap` is that of `carry`.
    #[target_feature(enable = "avx2,fma")]
    pub fn pack(self, values: &[Integer], length: usize, wrap: Matrix) -> Vec<Complex> {
        let digit = |place: usize| {
            register(|lane| {
                let place = place + if self.is_quartered { lane * length } else { 0 };
                let value = values.get(lane).unwrap_or(&values[0]);
                bits_at(value, place as u32 * self.bits, self.bits) as f64
            })
        };
        let half = if self.is_quartered { 4 * length } else { length };
        let mut points = vec![Complex::ZERO; length];
        self.carry(&mut points, wrap, |i, _| Complex { re: digit(i), im: digit(half + i) });
        points
    }

    pub fn unpack(self, points: &[Complex], lane: usize) -> Integer {
        let lanes = if self.is_quartered { 0..4 } else { lane..lane + 1 };
        let half = |part: fn(&Complex) -> &__m256d| {
            lanes
                .clone()
                .flat_map(move |lane| points.iter().map(move |it| lanes_of(part(it))[lane]))
        };
        let digits = Vec::from_iter(half(|it| &it.re).chain(half(|it| &it.im)));
        // The cast takes a digit of the other sign to zero.
        let part = |sign: f64| from_limbs(digits.iter().map(|d| (sign * d) as u64), self.bits);
        part(1.0) - part(-1.0)
    }

    /// Sets the points to the digits of some whole columns, which `column` makes from a place and its
    /// old point. `wrap` takes the carries out of the two halves to what they add at the two starts.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn carry(
        self,
        points: &mut [Complex],
        wrap: Matrix,
        mut column: impl FnMut(usize, Complex) -> Complex,
    ) {
        let (rounder, base, share) =
            (splat(ROUNDER), splat(self.value()), splat(self.value().recip()));
        // A carry keeps its rounder, which takes one subtraction out of the chain.
        let digit = |carry: &mut __m256d, column| {
            let total = add(sub(column, rounder), *carry);
            *carry = fmadd(total, share, rounder);
            fnmadd(sub(*carry, rounder), base, total)
        };
        let digits = |carry: &mut Complex, Complex { re, im }| Complex {
            re: digit(&mut carry.re, re),
            im: digit(&mut carry.im, im),
        };
        let none = Complex { re: rounder, im: rounder };
        let mut carry = none;
        for (place, point) in points.iter_mut().enumerate() {
            *point = digits(&mut carry, column(place, *point));
        }
        carry = self.passed_on(carry.minus(none), wrap).plus(none);
        for point in &mut points[..DOUBLE_DIGITS] {
            *point = digits(&mut carry, *point);
        }
        points[DOUBLE_DIGITS] = points[DOUBLE_DIGITS].plus(carry.minus(none));
    }

    /// What stands past the last point, as it adds to the first.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn passed_on(self, carry: Complex, wrap: Matrix) -> Complex {
        let wrapped = carry.mapped(Map::of(|_| wrap));
        if self.is_quartered { quarters::moved_up(carry, wrapped) } else { wrapped }
    }

    /// The number over B^(2m−1), as a double.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn size(self, points: &[Complex]) -> __m256d {
        let (top, share) = (&points[points.len() - DOUBLE_DIGITS..], splat(self.value().recip()));
        let size = top.iter().fold(splat(0.0), |lower, point| fmadd(lower, share, point.im));
        if self.is_quartered { quarters::last_lane(size) } else { size }
    }

    /// A function from a place and a column to that column plus its part of a·factor, modulo B^2m.
    /// The factor is whole, and below 2^50.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn plus_multiple(
        self,
        a: &[Complex],
        factor: __m256d,
    ) -> impl Fn(usize, Complex) -> Complex {
        let high = round(mul(factor, splat(self.value().recip())));
        let low = fnmadd(high, splat(self.value()), factor);
        let below_first = self.passed_on(a[a.len() - 1], NO_WRAP);
        move |place, column| {
            let below = a.get(place.wrapping_sub(1)).unwrap_or(&below_first);
            column.plus_multiple(a[place], low).plus_multiple(*below, high)
        }
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn round(value: __m256d) -> __m256d {
    _mm256_round_pd::<_MM_FROUND_NO_EXC>(value)
}
