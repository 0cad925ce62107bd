//! One number in all four lanes, for a chain that has no others beside it.
//!
//! Lane l holds the l-th quarter of the points: P = Σ Pₗ·x^lq, modulo x^4q − ζ. That splits into the four
//! x^q − r with r⁴ = ζ, by a transform across the lanes. A change of variable in each lane then takes its
//! x^q − r to y^q − ζ, so that the rest is as for four numbers of q points.

use std::arch::x86_64::{
    __m256d, _mm256_blend_pd as blend, _mm256_fmadd_pd as fmadd, _mm256_permute_pd as permute,
    _mm256_permute2f128_pd as permute_halves, _mm256_permute4x64_pd as permute_all,
    _mm256_set1_pd as splat, _mm256_setr_pd as lanes, _mm256_xor_pd as xor,
};

use super::complex::{Complex, Matrix};
use super::transform::unit;

const LAST_LANE: i32 = 0b1000;

/// Between the quarters of a polynomial and its four remainders.
pub struct Quarters {
    /// For each point, that power of each lane's change of variable.
    twists: Vec<Complex>,
}

impl Quarters {
    /// For quarters of `length` points, and the first ζ of this order.
    pub fn new(length: usize, order: u64) -> Self {
        let whole = 4 * order * length as u64;
        // Lane l gets the r that is so many right angles from the first. Its twist is a q-th root of r/ζ.
        let angles = [0, 2, 1, 3].map(|right_angles| whole + right_angles * order - 3);
        let twist = |place: u64| Complex::of(|lane| unit(angles[lane] * place % whole, whole));
        Self { twists: (0..length as u64).map(twist).collect() }
    }

    /// What a lane is multiplied by before `split`: its power of the first r.
    pub fn weight(lane: usize, order: u64) -> Matrix {
        let [re, im] = unit(lane as u64, 4 * order);
        [[re, -im], [im, re]]
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn split(&self, place: usize, point: Complex) -> Complex {
        let (re, im) = (far_butterflies(point.re), far_butterflies(point.im));
        let (re, im) = (blend::<LAST_LANE>(re, xor(im, splat(-0.0))), blend::<LAST_LANE>(im, re));
        Complex { re: near_butterflies(re), im: near_butterflies(im) }.times(self.twists[place])
    }

    /// Gives four times what `split` took.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn join(&self, place: usize, point: Complex) -> Complex {
        let point = point.times_conjugate(self.twists[place]);
        let (re, im) = (near_butterflies(point.re), near_butterflies(point.im));
        let (re, im) = (blend::<LAST_LANE>(re, im), blend::<LAST_LANE>(im, xor(re, splat(-0.0))));
        Complex { re: far_butterflies(re), im: far_butterflies(im) }
    }
}

/// Moves each lane up by one. The last goes to the first, and there takes the value that it has in `wrapped`.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn moved_up(point: Complex, wrapped: Complex) -> Complex {
    let up = |own, wrapped| permute_all::<0b10_01_00_11>(blend::<LAST_LANE>(own, wrapped));
    Complex { re: up(point.re, wrapped.re), im: up(point.im, wrapped.im) }
}

/// The last lane, in all of them.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn last_lane(register: __m256d) -> __m256d {
    permute_all::<0b11_11_11_11>(register)
}

/// a + c, b + d, a − c, b − d
#[inline]
#[target_feature(enable = "avx2,fma")]
fn far_butterflies(abcd: __m256d) -> __m256d {
    fmadd(abcd, lanes(1.0, 1.0, -1.0, -1.0), permute_halves::<1>(abcd, abcd))
}

/// a + b, a − b, c + d, c − d
#[inline]
#[target_feature(enable = "avx2,fma")]
fn near_butterflies(abcd: __m256d) -> __m256d {
    fmadd(abcd, lanes(1.0, -1.0, 1.0, -1.0), permute::<0b0101>(abcd))
}
