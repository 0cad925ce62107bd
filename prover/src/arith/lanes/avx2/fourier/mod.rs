//! Four lanes for long moduli, whose products go through a floating-point Fourier transform. A modulus
//! that has no others beside it takes all four, by [`quarters`].
//!
//! A residue x is kept as x·R mod N with R = B^2m + 1, anywhere from about −N to N. The reduction is
//! McLaughlin's (2004): modulo R it finds the q for which R divides a·b + q·N, and modulo a second
//! number it finds the quotient. No product is needed whole, so a square takes 7 transforms of m points.
//!
//! The digits are as wide as random numbers allow. Patterned ones can spoil the rounding, so every
//! column is watched, and a result counts only if [`Fourier::is_exact`].

mod complex;
mod digits;
mod quarters;
mod ring;
mod transform;

use std::arch::x86_64::{
    __m256d, _mm256_div_pd, _mm256_fmadd_pd, _mm256_mul_pd, _mm256_set1_pd as splat,
};

use rug::Integer;
use rug::ops::RemRounding;

use super::limbs::{broadcast, copy_where, lanes_of, register};
use crate::arith::lanes::{Factors, Lanes, Mask, Path, mask_of};
use complex::Complex;
use digits::{Base, NO_WRAP, round};
use ring::Ring;

/// With R ≥ 256N, a sum of 64 products reduces to less than N.
const HEADROOM_BITS: u32 = 8;

/// A column that is further than this from a whole number may have been nearer to another.
const MOST_ERROR: f64 = 0.4;

/// A value of this type shows that the processor has AVX2 and FMA.
pub struct Fourier {
    moduli: Vec<Integer>,
    radix: Integer,
    base: Base,
    /// Each modulus times the power of 2 that brings it to the full length.
    modulus: Vec<Complex>,
    /// Modulo R, with −1/N, and modulo the second number, with N.
    sides: [Side; 2],
    is_empty: bool,
    /// The sum of short products, and its size.
    short: (Vec<Complex>, __m256d),
    scratch: [Vec<Complex>; 2],
    /// The square of the largest error of rounding.
    worst: __m256d,
}

/// A ring, with the spectra of the sum of products and of the reduction's constant.
struct Side {
    ring: Ring,
    sum: Vec<Complex>,
    constant: Vec<Complex>,
}

impl Fourier {
    /// Longer moduli leave the caches.
    pub const MOST_BITS: u32 = 1 << 20;

    /// The seconds of a Zen 4 core for one modular square of this size in all the lanes.
    pub fn pack_seconds(bits: u32) -> f64 {
        let length = Self::length(bits) as f64;
        3.4e-9 * length * length.log2()
    }

    /// The same for one modulus alone.
    pub fn lone_seconds(bits: u32) -> f64 {
        0.32 * Self::pack_seconds(bits)
    }

    /// The points of a transform. With digits of the greatest width, 8 standard deviations of a
    /// column's error are [`MOST_ERROR`].
    fn length(bits: u32) -> usize {
        let holds = |&length: &usize| {
            let digit_bits = (24.65 - 0.29 * (length as f64).log2()) as usize;
            2 * length * digit_bits >= (bits + HEADROOM_BITS) as usize
        };
        let shortest = |leaf: usize| (5..).map(|levels| leaf << levels).find(holds);
        transform::LEAVES.into_iter().filter_map(shortest).min().unwrap_or(0)
    }

    /// Whether all results so far are right. From the start they are not, if a modulus shares a
    /// prime with R.
    pub fn is_exact(&self) -> bool {
        lanes_of(&self.worst).iter().all(|&square| square < MOST_ERROR * MOST_ERROR)
    }

    #[target_feature(enable = "avx2,fma")]
    fn prepare(moduli: Vec<Integer>) -> Self {
        let bits = moduli.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let length = Self::length(bits);
        let digit_bits = (bits + HEADROOM_BITS).div_ceil(2 * length as u32).max(16);
        let base = Base { bits: digit_bits, is_quartered: moduli.len() == 1 };
        let radix_bits = 2 * length as u32 * base.bits;
        let length = if base.is_quartered { length / 4 } else { length };
        let radix = (Integer::from(1) << radix_bits) + 1u32;
        let fill = |n: &Integer| (n << (radix_bits - HEADROOM_BITS - n.significant_bits())).into();
        let filled: Vec<Integer> = moduli.iter().map(fill).collect();
        let inverse = |n: &Integer| n.as_neg().invert_ref(&radix).map_or(0.into(), Integer::from);
        let inverses: Vec<Integer> = filled.iter().map(inverse).collect();
        let zero = vec![Complex::ZERO; length];
        let side = |ring: Ring, values: &[Integer]| {
            let mut constant = base.pack(values, length, ring.wrap);
            ring.forward(&mut constant, None);
            Side { ring, sum: zero.clone(), constant }
        };
        Self {
            sides: [
                side(Ring::radix(length, base), &inverses),
                side(Ring::cofactor(length, base), &filled),
            ],
            modulus: base.pack(&filled, length, NO_WRAP),
            is_empty: true,
            short: (zero.clone(), splat(0.0)),
            scratch: [zero.clone(), zero],
            worst: splat(f64::from(inverses.contains(&Integer::ZERO))),
            moduli,
            radix,
            base,
        }
    }

    /// Whose number this lane of the registers holds.
    fn owner(&self, lane: usize) -> usize {
        if self.base.is_quartered { 0 } else { lane }
    }

    /// out = the sum, doubled in some lanes.
    #[target_feature(enable = "avx2,fma")]
    fn take_sum(&mut self, out: &mut Vec<Complex>, doubled: Mask) {
        if std::mem::replace(&mut self.is_empty, true) {
            return out.fill(Complex::ZERO);
        }
        let factor = register(|lane| f64::from(1 + (doubled >> self.owner(lane) & 1)));
        let [Side { ring, sum: multiplier, constant: inverse }, second] = &mut self.sides;
        ring.back(multiplier, splat(1.0), &mut self.worst);
        ring.forward(multiplier, None);
        ring.transform.multiply(multiplier, Some(inverse));
        ring.back(multiplier, splat(1.0), &mut self.worst);
        let Side { ring, sum, constant: modulus } = second;
        ring.forward(multiplier, None);
        ring.transform.add_product(sum, multiplier, modulus);
        ring.back(sum, factor, &mut self.worst);
        std::mem::swap(out, sum);
    }

    /// Sets `out` to some columns, less the multiple of the modulus that is nearest to their size.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn settle(
        &self,
        out: &mut [Complex],
        size: __m256d,
        column: impl Fn(usize, Complex) -> Complex,
    ) {
        let quotient = _mm256_div_pd(size, self.base.size(&self.modulus));
        let less =
            self.base.plus_multiple(&self.modulus, round(_mm256_mul_pd(quotient, splat(-1.0))));
        self.base.carry(out, NO_WRAP, |place, old| less(place, column(place, old)));
    }

    /// a += sign·b
    #[target_feature(enable = "avx2,fma")]
    fn add_signed(&self, a: &mut [Complex], b: &[Complex], sign: f64) {
        let size = _mm256_fmadd_pd(self.base.size(b), splat(sign), self.base.size(a));
        self.settle(a, size, |place, a| a.plus_multiple(b[place], splat(sign)));
    }

    #[target_feature(enable = "avx2,fma")]
    fn add_multiple(&mut self, a: &[Complex], factors: &Factors) {
        let factor = register(|lane| factors[self.owner(lane)] as f64);
        let ((sum, size), plus) = (&mut self.short, self.base.plus_multiple(a, factor));
        sum.iter_mut().enumerate().for_each(|(place, column)| *column = plus(place, *column));
        *size = _mm256_fmadd_pd(self.base.size(a), factor, *size);
    }

    #[target_feature(enable = "avx2,fma")]
    fn take_multiples(&mut self, out: &mut Vec<Complex>) {
        std::mem::swap(out, &mut self.short.0);
        self.short.0.fill(Complex::ZERO);
        let size = std::mem::replace(&mut self.short.1, splat(0.0));
        self.settle(out, size, |_, column| column);
    }
}

impl Side {
    #[target_feature(enable = "avx2,fma")]
    fn add_product(
        &mut self,
        a: &[Complex],
        b: &[Complex],
        is_first: bool,
        scratch: &mut [Vec<Complex>; 2],
    ) {
        let ([left, right], Self { ring, sum, .. }) = (scratch, self);
        let other = (!std::ptr::eq(a, b)).then(|| {
            ring.forward(right, Some(b));
            &right[..]
        });
        if is_first {
            ring.forward(sum, Some(a));
            ring.transform.multiply(sum, other);
        } else {
            ring.forward(left, Some(a));
            ring.transform.add_product(sum, left, other.unwrap_or(left));
        }
    }
}

impl Lanes for Fourier {
    const WIDTH: usize = 4;
    const LIMB_BITS: u32 = 0;
    type Residue = Vec<Complex>;

    fn new<'a>(moduli: impl IntoIterator<Item = &'a Integer>) -> Self {
        assert!(Path::Avx2.is_available(), "this processor lacks AVX2 or FMA");
        // SAFETY: the instructions were just checked for.
        unsafe { Self::prepare(moduli.into_iter().cloned().collect()) }
    }

    fn load(&mut self, mut value: impl FnMut(usize) -> Integer) -> Self::Residue {
        let scale =
            |(lane, modulus): (usize, &Integer)| (value(lane) * &self.radix).rem_euc(modulus);
        let scaled: Vec<Integer> = self.moduli.iter().enumerate().map(scale).collect();
        // SAFETY: `new` checked for the instructions.
        unsafe { self.base.pack(&scaled, self.modulus.len(), NO_WRAP) }
    }

    fn load_up_to_a_unit(&mut self, number: &Integer) -> Self::Residue {
        self.load(|_| number.clone())
    }

    fn store(&mut self, a: &Self::Residue) -> Vec<Integer> {
        // SAFETY: `new` checked for the instructions.
        let mut plain = unsafe { self.base.pack(&[1.into()], a.len(), NO_WRAP) };
        self.multiply(&mut plain, a);
        let least =
            |(lane, modulus): (usize, &Integer)| self.base.unpack(&plain, lane).rem_euc(modulus);
        self.moduli.iter().enumerate().map(least).collect()
    }

    fn add_product(&mut self, a: &Self::Residue, b: &Self::Residue) {
        let is_first = std::mem::take(&mut self.is_empty);
        // The reduction starts modulo R, so that side goes last and stays in the cache.
        for side in self.sides.iter_mut().rev() {
            // SAFETY: `new` checked for the instructions.
            unsafe { side.add_product(a, b, is_first, &mut self.scratch) }
        }
    }

    fn reduce(&mut self, out: &mut Self::Residue) {
        // SAFETY: `new` checked for the instructions.
        unsafe { self.take_sum(out, 0) }
    }

    fn add_short_product(&mut self, a: &Self::Residue, factors: &Factors) {
        // SAFETY: `new` checked for the instructions.
        unsafe { self.add_multiple(a, factors) }
    }

    fn reduce_short(&mut self, out: &mut Self::Residue) {
        // SAFETY: `new` checked for the instructions.
        unsafe { self.take_multiples(out) }
    }

    fn set_square(&mut self, out: &mut Self::Residue, a: Option<&Self::Residue>, doubled: Mask) {
        let a = a.unwrap_or(out);
        self.add_product(a, a);
        // SAFETY: `new` checked for the instructions.
        unsafe { self.take_sum(out, doubled) }
    }

    fn add(&self, a: &mut Self::Residue, b: &Self::Residue) {
        // SAFETY: `new` checked for the instructions.
        unsafe { self.add_signed(a, b, 1.0) }
    }

    fn subtract(&self, a: &mut Self::Residue, b: &Self::Residue) {
        // SAFETY: `new` checked for the instructions.
        unsafe { self.add_signed(a, b, -1.0) }
    }

    fn broadcast(&self, out: &mut Self::Residue, a: &Self::Residue, lane: usize) {
        if self.base.is_quartered {
            return out.clone_from(a);
        }
        // SAFETY: `new` checked for the instructions, and a point is two registers.
        unsafe { broadcast(out.align_to_mut().1, a.align_to().1, lane) }
    }

    fn copy_where(&self, mask: Mask, out: &mut Self::Residue, a: &Self::Residue) {
        let mask = mask_of(&[0, 1, 2, 3], |&lane| mask >> self.owner(lane) & 1 == 1);
        // SAFETY: `new` checked for the instructions, and a point is two registers.
        unsafe { copy_where(mask, out.align_to_mut().1, a.align_to().1) }
    }
}
