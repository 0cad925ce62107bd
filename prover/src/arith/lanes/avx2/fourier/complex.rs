//! A complex number in each of four lanes.

use std::arch::x86_64::{
    __m256d, _mm256_add_pd as add, _mm256_fmadd_pd as fmadd, _mm256_fnmadd_pd as fnmadd,
    _mm256_mul_pd as mul, _mm256_set1_pd as splat, _mm256_sub_pd as sub,
};

use crate::arith::lanes::avx2::limbs::register;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Complex {
    pub re: __m256d,
    pub im: __m256d,
}

/// A linear map of the plane, by rows.
pub type Matrix = [[f64; 2]; 2];

/// Such a map for each lane, as the images of 1 and i.
#[derive(Clone, Copy)]
pub struct Map([Complex; 2]);

impl Map {
    pub fn of(lane: impl Fn(usize) -> Matrix) -> Self {
        Self([0, 1].map(|column| Complex::of(|i| lane(i).map(|row| row[column]))))
    }
}

/// First b, then a.
pub fn composed(a: Matrix, b: Matrix) -> Matrix {
    a.map(|[x, y]| [0, 1].map(|column| x * b[0][column] + y * b[1][column]))
}

impl Complex {
    // SAFETY: it is plain data, and bits of zero are the double 0.
    pub const ZERO: Self = unsafe { std::mem::zeroed() };

    pub fn of(lane: impl Fn(usize) -> [f64; 2]) -> Self {
        let values: [_; 4] = std::array::from_fn(lane);
        Self { re: register(|i| values[i][0]), im: register(|i| values[i][1]) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn splat([re, im]: [f64; 2]) -> Self {
        Self { re: splat(re), im: splat(im) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn plus(self, other: Self) -> Self {
        Self { re: add(self.re, other.re), im: add(self.im, other.im) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn minus(self, other: Self) -> Self {
        Self { re: sub(self.re, other.re), im: sub(self.im, other.im) }
    }

    /// self ± other
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn butterfly(self, other: Self) -> [Self; 2] {
        [self.plus(other), self.minus(other)]
    }

    /// self ± i·other
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn turned_butterfly(self, other: Self) -> [Self; 2] {
        [
            Self { re: sub(self.re, other.im), im: add(self.im, other.re) },
            Self { re: add(self.re, other.im), im: sub(self.im, other.re) },
        ]
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: fnmadd(self.im, other.im, mul(self.re, other.re)),
            im: fmadd(self.re, other.im, mul(self.im, other.re)),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn times_conjugate(self, other: Self) -> Self {
        Self {
            re: fmadd(self.im, other.im, mul(self.re, other.re)),
            im: fnmadd(self.re, other.im, mul(self.im, other.re)),
        }
    }

    /// self + a·b
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: fnmadd(a.im, b.im, fmadd(a.re, b.re, self.re)),
            im: fmadd(a.re, b.im, fmadd(a.im, b.re, self.im)),
        }
    }

    /// self + a·factor, for a real factor in each lane.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn plus_multiple(self, a: Self, factor: __m256d) -> Self {
        Self { re: fmadd(a.re, factor, self.re), im: fmadd(a.im, factor, self.im) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn mapped(self, Map([one, i]): Map) -> Self {
        Self { re: mul(self.im, i.re), im: mul(self.im, i.im) }.plus_multiple(one, self.re)
    }
}
