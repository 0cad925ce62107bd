//! The integers modulo B^2m + 1, or B^2m + B^m + 1, as complex polynomials.
//!
//! There B^m is a root of unity ζ, of order 4 or 3. So a number with the halves l and h is the
//! polynomial l + ζh at x = B, and its products are those modulo x^m − ζ.

use std::arch::x86_64::{
    __m256d, _mm256_max_pd as max, _mm256_mul_pd as mul, _mm256_sub_pd as sub,
};

use super::complex::{Complex, Matrix};
use super::digits::{Base, round};
use super::transform::Transform;

pub struct Ring {
    pub transform: Transform,
    /// Where the carries out of the halves go.
    pub wrap: Matrix,
    base: Base,
    /// From the halves to the point, and back from the transform.
    inward: Matrix,
    outward: Matrix,
}

impl Ring {
    /// Modulo R = B^2m + 1.
    pub fn radix(length: usize, base: Base) -> Self {
        let transform = Transform::new(length, 4);
        let scale = (transform.leaves() as f64).recip();
        let (inward, outward) = ([[1.0, 0.0], [0.0, 1.0]], [[scale, 0.0], [0.0, scale]]);
        Self { transform, wrap: [[0.0, -1.0], [1.0, 0.0]], base, inward, outward }
    }

    /// Modulo R + B^m. Its results come out divided by R, which is −ζ here.
    pub fn cofactor(length: usize, base: Base) -> Self {
        let transform = Transform::new(length, 3);
        let (scale, root) = ((transform.leaves() as f64).recip(), 3f64.sqrt());
        let inward = [[1.0, -0.5], [0.0, root / 2.0]];
        let outward = [[scale, -scale / root], [scale, scale / root]];
        Self { transform, wrap: [[0.0, -1.0], [1.0, -1.0]], base, inward, outward }
    }

    /// Sets the points to the spectrum of some digits. `None` stands for the points themselves.
    #[target_feature(enable = "avx2,fma")]
    pub fn forward(&self, points: &mut [Complex], digits: Option<&[Complex]>) {
        match digits {
            Some(digits) => {
                points.iter_mut().zip(digits).for_each(|(out, it)| *out = it.mapped(self.inward))
            }
            None => points.iter_mut().for_each(|point| *point = point.mapped(self.inward)),
        }
        self.transform.forward(points);
    }

    /// Takes a spectrum to the digits of its number times a small factor. `worst` keeps the square of
    /// the furthest that a column has been from a whole number.
    #[target_feature(enable = "avx2,fma")]
    pub fn back(&self, points: &mut [Complex], factor: __m256d, worst: &mut __m256d) {
        self.transform.back(points);
        let (outward, mut error) = (self.outward, *worst);
        self.base.carry(points, self.wrap, |_, point| {
            let Complex { re, im } = point.mapped(outward);
            let (low, high) = (round(re), round(im));
            let (re, im) = (sub(re, low), sub(im, high));
            error = max(error, max(mul(re, re), mul(im, im)));
            Complex { re: mul(low, factor), im: mul(high, factor) }
        });
        *worst = error;
    }
}
