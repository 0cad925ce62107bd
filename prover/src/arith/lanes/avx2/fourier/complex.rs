//! A complex number in each of four lanes.

use std::arch::x86_64::{
    __m256d, _mm256_add_pd as add, _mm256_fmadd_pd as fmadd, _mm256_fnmadd_pd as fnmadd,
    _mm256_mul_pd as mul, _mm256_set1_pd as splat, _mm256_sub_pd as sub,
};

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Complex {
    pub re: __m256d,
    pub im: __m256d,
}

/// A linear map of the plane, by rows.
pub type Matrix = [[f64; 2]; 2];

impl Complex {
    // SAFETY: it is plain data, and bits of zero are the double 0.
    pub const ZERO: Self = unsafe { std::mem::zeroed() };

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
    pub fn mapped(self, [top, bottom]: Matrix) -> Self {
        let row = |[x, y]: [f64; 2]| fmadd(self.re, splat(x), mul(self.im, splat(y)));
        Self { re: row(top), im: row(bottom) }
    }
}
