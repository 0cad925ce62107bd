//! Products of limbs, summed into integer columns that carry only when the result is taken.
//!
//! Two fused multiply-adds give both halves of a product (Emmart, Zheng and Weems, 2018). The first
//! adds it to a number so large that the low half is rounded away, and the second finds what was lost.
//! Here that number also sums the high halves of four rows, which is what limbs of 50 bits leave room
//! for. A product then takes two multiplications and two additions: one for each pipe of a Zen 3.

use std::arch::x86_64::{
    __m256d, _mm256_add_epi64 as plus, _mm256_add_pd, _mm256_castpd_si256 as pattern,
    _mm256_fmadd_pd, _mm256_set1_epi64x as splat, _mm256_set1_pd, _mm256_setzero_pd,
    _mm256_sllv_epi64, _mm256_srli_epi64, _mm256_sub_epi64 as minus, _mm256_sub_pd,
};

use super::limbs::{Column, LIMB_BITS, Limb, UNITS, spread};
use crate::arith::lanes::Mask;
use crate::arith::lanes::unroll::unrolled;

/// The rows of a full block.
pub const ROWS: usize = 4;

/// A loop over a block's rows that stays in registers in a lightly optimised build too, as the tests' is.
macro_rules! each_row {
    ($row:ident < $height:expr, $body:block) => {
        unrolled!($row < $height, $body, 0 1 2 3)
    };
}
pub(super) use each_row;

/// Where the sums of the low halves, which have signs, and of the high halves start.
const LOW_START: f64 = 1.5 * UNITS;
const HIGH_START: f64 = UNITS * (1u64 << LIMB_BITS) as f64;

/// The sum of up to [`ROWS`] products in one column.
#[derive(Clone, Copy)]
struct Partial {
    low: __m256d,
    high: __m256d,
}

impl Partial {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn empty() -> Self {
        Self { low: _mm256_set1_pd(LOW_START), high: _mm256_set1_pd(HIGH_START) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn of(a: Limb, b: Limb) -> Self {
        let high = _mm256_fmadd_pd(a, b, _mm256_set1_pd(HIGH_START));
        let rest = _mm256_sub_pd(_mm256_set1_pd(HIGH_START + LOW_START), high);
        Self { low: _mm256_fmadd_pd(a, b, rest), high }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn plus(self, a: Limb, b: Limb) -> Self {
        let high = _mm256_fmadd_pd(a, b, self.high);
        let lost = _mm256_fmadd_pd(a, b, _mm256_sub_pd(self.high, high));
        Self { low: _mm256_add_pd(self.low, lost), high }
    }
}

/// A block of rows on its way along the other factor, with the columns that it has not finished.
pub struct Sweep<const HEIGHT: usize> {
    rows: [Limb; HEIGHT],
    open: [Partial; HEIGHT],
    /// The high half of the column that was finished last.
    high: __m256d,
}

impl<const HEIGHT: usize> Sweep<HEIGHT> {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn new(rows: [Limb; HEIGHT]) -> Self {
        Self { rows, open: [Partial::empty(); HEIGHT], high: Partial::empty().high }
    }

    /// Multiplies the first `active` rows by a limb, and finishes a column.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn step(&mut self, column: &mut Column, limb: Limb, active: usize) {
        let mut sums = self.open;
        each_row!(row < HEIGHT, {
            if row + 1 == active {
                sums[row] = Partial::of(self.rows[row], limb);
            } else if row < active {
                sums[row] = sums[row].plus(self.rows[row], limb);
            }
        });
        let starts = splat(LOW_START.to_bits().wrapping_add(HIGH_START.to_bits()) as i64);
        *column = plus(plus(*column, minus(pattern(self.high), starts)), pattern(sums[0].low));
        self.high = sums[0].high;
        each_row!(row < HEIGHT, {
            self.open[row] = sums.get(row + 1).copied().unwrap_or(Partial::empty());
        });
    }

    /// sum += rows·b
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn finish(mut self, sum: &mut [Column], b: &[Limb]) {
        let (body, tail) = sum[..b.len() + HEIGHT].split_at_mut(b.len());
        for (column, &limb) in body.iter_mut().zip(b) {
            self.step(column, limb, HEIGHT);
        }
        for column in &mut tail[..HEIGHT] {
            self.step(column, _mm256_setzero_pd(), 0);
        }
    }
}

/// Calls `$block::<HEIGHT>($arguments)` for a height from 1 to [`ROWS`].
macro_rules! with_height {
    ($height:expr, $block:ident $arguments:tt) => {
        match $height {
            0 => {}
            1 => $block::<1> $arguments,
            2 => $block::<2> $arguments,
            3 => $block::<3> $arguments,
            _ => $block::<4> $arguments,
        }
    };
}
pub(super) use with_height;

#[inline]
fn first<const HEIGHT: usize>(limbs: &[Limb]) -> [Limb; HEIGHT] {
    *limbs.first_chunk().expect("a block lies within its factor")
}

/// sum += a·b
#[target_feature(enable = "avx2,fma")]
pub fn add_product(sum: &mut [Column], a: &[Limb], b: &[Limb]) {
    let whole = a.len() / ROWS * ROWS;
    for row in (0..whole).step_by(ROWS) {
        product_block::<ROWS>(&mut sum[row..], &a[row..], b);
    }
    with_height!(a.len() % ROWS, product_block(&mut sum[whole..], &a[whole..], b));
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn product_block<const HEIGHT: usize>(sum: &mut [Column], a: &[Limb], b: &[Limb]) {
    Sweep::<HEIGHT>::new(first(a)).finish(sum, b);
}

/// sum = a², doubled in some lanes. The sum must be zero.
#[target_feature(enable = "avx2,fma")]
pub fn set_square(sum: &mut [Column], a: &[Limb], doubled: Mask) {
    let shifts = _mm256_srli_epi64::<63>(spread(doubled));
    let whole = a.len() / ROWS * ROWS;
    for row in (0..whole).step_by(ROWS) {
        cross_products_block::<ROWS>(&mut sum[2 * row..], &a[row..]);
    }
    with_height!(a.len() % ROWS, cross_products_block(&mut sum[2 * whole..], &a[whole..]));
    for ([even, odd], &limb) in sum.as_chunks_mut().0.iter_mut().zip(a) {
        let (square, empty) = (Partial::of(limb, limb), Partial::empty());
        let low = minus(pattern(square.low), pattern(empty.low));
        let high = minus(pattern(square.high), pattern(empty.high));
        *even = _mm256_sllv_epi64(plus(plus(*even, *even), low), shifts);
        *odd = _mm256_sllv_epi64(plus(plus(*odd, *odd), high), shifts);
    }
}

/// Adds a[i]·a[j] for each i < HEIGHT and j > i.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn cross_products_block<const HEIGHT: usize>(sum: &mut [Column], a: &[Limb]) {
    let ((block, rest), (lowest, others)) = (a.split_at(HEIGHT), sum.split_at_mut(HEIGHT));
    let mut sweep = Sweep::<HEIGHT>::new(first(block));
    for j in 1..HEIGHT {
        sweep.step(&mut lowest[j], block[j], j);
    }
    sweep.finish(others, rest);
}
