//! The integers modulo B^2m + 1, or B^2m + B^m + 1, as complex polynomials.
//!
//! There B^m is a root of unity ζ, of order 4 or 3. So a number with the halves l and h is the
//! polynomial l + ζh at x = B, and its products are those modulo x^m − ζ.

use std::arch::x86_64::{
    __m256d, _mm256_max_pd as max, _mm256_mul_pd as mul, _mm256_sub_pd as sub,
};

use super::complex::{Complex, Map, Matrix, composed};
use super::digits::{Base, round};
use super::quarters::Quarters;
use super::transform::Transform;

const IDENTITY: Matrix = [[1.0, 0.0], [0.0, 1.0]];

pub struct Ring {
    pub transform: Transform,
    /// Where the carries out of the halves go.
    pub wrap: Matrix,
    base: Base,
    quarters: Option<Quarters>,
    /// From the halves to the point, and back from the transform.
    inward: Map,
    outward: Map,
    /// Whether the halves are the point as they stand.
    is_direct: bool,
}

impl Ring {
    /// Modulo R = B^2m + 1, with `length` points in each lane.
    pub fn radix(length: usize, base: Base) -> Self {
        Self::new(length, base, 4, [[0.0, -1.0], [1.0, 0.0]], [IDENTITY; 2])
    }

    /// Modulo R + B^m. Its results come out divided by R, which is −ζ here.
    pub fn cofactor(length: usize, base: Base) -> Self {
        let root = 3f64.sqrt();
        let maps = [[[1.0, -0.5], [0.0, root / 2.0]], [[1.0, -1.0 / root], [1.0, 1.0 / root]]];
        Self::new(length, base, 3, [[0.0, -1.0], [1.0, -1.0]], maps)
    }

    fn new(length: usize, base: Base, order: u64, wrap: Matrix, maps: [Matrix; 2]) -> Self {
        let transform = Transform::new(length, order);
        let quarters = base.is_quartered.then(|| Quarters::new(length, order));
        let weight = |lane| Quarters::weight(if base.is_quartered { lane } else { 0 }, order);
        let growth = transform.leaves() as f64 * if base.is_quartered { 4.0 } else { 1.0 };
        let inward = Map::of(|lane| composed(weight(lane), maps[0]));
        let outward = Map::of(|lane| {
            let [[a, b], [c, d]] = weight(lane);
            composed(maps[1], [[a / growth, c / growth], [b / growth, d / growth]])
        });
        Self { transform, wrap, base, quarters, inward, outward, is_direct: maps[0] == IDENTITY }
    }

    /// Sets the points to the spectrum of some digits. `None` stands for the points themselves.
    #[target_feature(enable = "avx2,fma")]
    pub fn forward(&self, points: &mut [Complex], digits: Option<&[Complex]>) {
        let inward = self.inward;
        match &self.quarters {
            Some(quarters) => set(points, digits, |i, it| quarters.split(i, it.mapped(inward))),
            None if self.is_direct && digits.is_none() => {}
            None => set(points, digits, |_, it| it.mapped(inward)),
        }
        self.transform.forward(points);
    }

    /// Takes a spectrum to the digits of its number times a small factor. `worst` keeps the square of
    /// the furthest that a column has been from a whole number.
    #[target_feature(enable = "avx2,fma")]
    pub fn back(&self, points: &mut [Complex], factor: __m256d, worst: &mut __m256d) {
        self.transform.back(points);
        if let Some(quarters) = &self.quarters {
            set(points, None, |i, it| quarters.join(i, it));
        }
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

/// Sets each point to the change of its source, given its place. `None` stands for the points themselves.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn set(
    points: &mut [Complex],
    sources: Option<&[Complex]>,
    change: impl Fn(usize, Complex) -> Complex,
) {
    let points = points.iter_mut().enumerate();
    match sources {
        Some(sources) => points.zip(sources).for_each(|((i, out), &it)| *out = change(i, it)),
        None => points.for_each(|(i, point)| *point = change(i, *point)),
    }
}
