//! Products of complex polynomials modulo x^m − ζ, where ζ is a root of unity, in four lanes.
//!
//! x^2k − r² splits into x^k − r and x^k + r. The transform goes down that tree from node 1,
//! to leaves whose degree is the odd part of m.

use std::f64::consts::FRAC_PI_2;

use super::complex::Complex;
use crate::arith::lanes::passes::{Passes, depths, equal_parts};

/// The odd parts that a length may have.
pub const LEAVES: [usize; 2] = [1, 3];

pub struct Transform {
    /// The r of each node's x^k − r.
    roots: Vec<[f64; 2]>,
    /// For each node, a fourth root of its r, with the square and the cube of that.
    twiddles: Vec<[[f64; 2]; 3]>,
    leaf: usize,
}

impl Transform {
    /// Modulo x^`length` − ζ, for the first ζ of this order.
    pub fn new(length: usize, order: u64) -> Self {
        let leaves = 1 << length.trailing_zeros();
        let whole = order * leaves as u64;
        let mut angles = vec![0, leaves as u64];
        for node in 1..leaves {
            angles.extend([angles[node] / 2, (angles[node] + whole) / 2]);
        }
        let powers = |node: usize| [1, 2, 3].map(|k| unit(k * angles[4 * node], whole));
        Self {
            roots: angles.iter().map(|&angle| unit(angle, whole)).collect(),
            twiddles: (0..leaves / 2).map(powers).collect(),
            leaf: length / leaves,
        }
    }

    /// Going forward and back multiplies by this.
    pub fn leaves(&self) -> usize {
        self.roots.len() / 2
    }

    #[target_feature(enable = "avx2,fma")]
    pub fn forward(&self, points: &mut [Complex]) {
        let halve = |low: Complex, high: Complex, r| low.butterfly(high.times(r));
        self.run(points, true, halve, |[x0, x1, x2, x3], [r, square, cube]| {
            let [a, b] = x0.butterfly(x2.times(square));
            let [c, d] = x1.times(r).butterfly(x3.times(cube));
            let ([y0, y1], [y2, y3]) = (a.butterfly(c), b.turned_butterfly(d));
            [y0, y1, y2, y3]
        });
    }

    #[target_feature(enable = "avx2,fma")]
    pub fn back(&self, points: &mut [Complex]) {
        let join = |low: Complex, high, r| [low.plus(high), low.minus(high).times_conjugate(r)];
        self.run(points, false, join, |[y0, y1, y2, y3], [r, square, cube]| {
            let ([a, c], [b, d]) = (y0.butterfly(y1), y2.butterfly(y3));
            let ([x0, x2], [x3, x1]) = (a.butterfly(b), c.turned_butterfly(d));
            [x0, x1.times_conjugate(r), x2.times_conjugate(square), x3.times_conjugate(cube)]
        });
    }

    /// a *= b for two spectra. A `b` of `None` is `a` itself.
    #[target_feature(enable = "avx2,fma")]
    pub fn multiply(&self, a: &mut [Complex], b: Option<&[Complex]>) {
        match self.leaf {
            1 => self.multiply_leaves::<1>(a, b),
            _ => self.multiply_leaves::<3>(a, b),
        }
    }

    /// sum += a·b for three spectra.
    #[target_feature(enable = "avx2,fma")]
    pub fn add_product(&self, sum: &mut [Complex], a: &[Complex], b: &[Complex]) {
        match self.leaf {
            1 => self.add_leaves::<1>(sum, a, b),
            _ => self.add_leaves::<3>(sum, a, b),
        }
    }

    /// Goes through the tree, given what one level does to two points, and what two do to four.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn run(
        &self,
        points: &mut [Complex],
        is_forward: bool,
        two: impl Fn(Complex, Complex, Complex) -> [Complex; 2] + Sync,
        four: impl Fn([Complex; 4], [Complex; 3]) -> [Complex; 4] + Copy + Sync,
    ) {
        let one_level = |points: &mut [Complex], node: usize| {
            let ([low, high], root) = (equal_parts(points), Complex::splat(self.roots[2 * node]));
            low.iter_mut().zip(high).for_each(|(low, high)| [*low, *high] = two(*low, *high, root));
        };
        let two_levels = |points: &mut [Complex], node: usize, passes| {
            for depth in depths(passes, is_forward) {
                match points.len() >> (depth + 2) {
                    1 => self.level::<1>(points, node << depth, 1, four),
                    3 => self.level::<3>(points, node << depth, 3, four),
                    quarter => self.level::<0>(points, node << depth, quarter, four),
                }
            }
        };
        Passes { is_forward, may_share: false, one_level, two_levels }.run(points, 1);
    }

    /// Changes the four quarters of each node from `first` on. A `FIXED` above 0 is `quarter`, and
    /// gives the shortest blocks a loop of their own.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn level<const FIXED: usize>(
        &self,
        points: &mut [Complex],
        first: usize,
        quarter: usize,
        change: impl Fn([Complex; 4], [Complex; 3]) -> [Complex; 4],
    ) {
        let nodes = points.chunks_exact_mut(4 * if FIXED > 0 { FIXED } else { quarter });
        for (node, &[r, square, cube]) in nodes.zip(&self.twiddles[first..]) {
            let twiddles = [Complex::splat(r), Complex::splat(square), Complex::splat(cube)];
            let [a, b, c, d] = equal_parts(node);
            for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                [*a, *b, *c, *d] = change([*a, *b, *c, *d], twiddles);
            }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn multiply_leaves<const DEGREE: usize>(&self, a: &mut [Complex], b: Option<&[Complex]>) {
        let leaves = a.as_chunks_mut::<DEGREE>().0.iter_mut().zip(&self.roots[self.leaves()..]);
        match b {
            Some(b) => {
                leaves.zip(b.as_chunks().0).for_each(|((a, &root), b)| *a = product(a, b, root))
            }
            None => leaves.for_each(|(a, &root)| *a = product(a, a, root)),
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn add_leaves<const DEGREE: usize>(&self, sum: &mut [Complex], a: &[Complex], b: &[Complex]) {
        let sums = sum.as_chunks_mut::<DEGREE>().0.iter_mut().zip(&self.roots[self.leaves()..]);
        for ((sum, &root), (a, b)) in sums.zip(a.as_chunks().0.iter().zip(b.as_chunks().0)) {
            let product = product::<DEGREE>(a, b, root);
            (0..DEGREE).for_each(|i| sum[i] = sum[i].plus(product[i]));
        }
    }
}

/// a·b modulo x^DEGREE − root.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn product<const DEGREE: usize>(
    a: &[Complex; DEGREE],
    b: &[Complex; DEGREE],
    root: [f64; 2],
) -> [Complex; DEGREE] {
    let mut out = *a;
    for k in 0..DEGREE {
        out[k] = a[0].times(b[k]);
        for i in 1..=k {
            out[k] = out[k].plus_product(a[i], b[k - i]);
        }
        if k + 1 < DEGREE {
            let mut wrapped = a[k + 1].times(b[DEGREE - 1]);
            for i in k + 2..DEGREE {
                wrapped = wrapped.plus_product(a[i], b[DEGREE + k - i]);
            }
            out[k] = out[k].plus_product(wrapped, Complex::splat(root));
        }
    }
    out
}

/// The point of the unit circle at this part of a turn. Only a small angle is exact to the last place.
pub fn unit(part: u64, whole: u64) -> [f64; 2] {
    let quarters = (4 * part + whole / 2) / whole;
    let rest = (4 * part) as f64 - (quarters * whole) as f64;
    let (sine, cosine) = (FRAC_PI_2 * rest / whole as f64).sin_cos();
    [[cosine, sine], [-sine, cosine], [-cosine, -sine], [sine, -cosine]][quarters as usize % 4]
}
