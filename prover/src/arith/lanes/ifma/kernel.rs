//! The inner loops. Products add into columns that carry only when the result is taken.
//!
//! A product goes by blocks of up to eight rows, which stay in registers with a window of the
//! columns that they touch. A block then loads and stores one column for every 16 multiplications,
//! and its chains of dependent instructions are short enough to overlap.

use super::instructions::{
    __m512i, _mm512_add_epi64 as plus, _mm512_and_si512 as and, _mm512_cmplt_epi64_mask,
    _mm512_madd52hi_epu64 as plus_high, _mm512_madd52lo_epu64 as plus_low, _mm512_mask_add_epi64,
    _mm512_mask_mov_epi64, _mm512_permutexvar_epi64, _mm512_set1_epi64,
    _mm512_setzero_si512 as zero, _mm512_srai_epi64, _mm512_srli_epi64, _mm512_sub_epi64 as minus,
};
use super::limbs::{LIMB_BITS, Limbs};
use crate::arith::lanes::Mask;
use crate::arith::lanes::bits::bits_in;

/// Calls `$block::<ROWS>($arguments)` for each block of `$rows` rows; `$start` is its first row.
macro_rules! by_blocks {
    ($rows:expr, |$start:ident| $block:ident $arguments:tt) => {
        let mut $start = 0;
        while $start < $rows {
            // The last two blocks share evenly, as a thin one would wait on its latencies.
            let height = match $rows - $start {
                left @ ..=8 => left,
                left @ ..16 => left.div_ceil(2),
                _ => 8,
            };
            match height {
                1 => _ = $block::<1> $arguments,
                2 => _ = $block::<2> $arguments,
                3 => _ = $block::<3> $arguments,
                4 => _ = $block::<4> $arguments,
                5 => _ = $block::<5> $arguments,
                6 => _ = $block::<6> $arguments,
                7 => _ = $block::<7> $arguments,
                _ => _ = $block::<8> $arguments,
            }
            $start += height;
        }
    };
}

/// sum += a·b
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn add_product(sum: &mut Limbs, a: &Limbs, b: &Limbs) {
    by_blocks!(a.len(), |row| product_block(&mut sum[row..], &a[row..], b));
}

/// sum = a², doubled in some lanes. The sum must be zero.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn set_square(sum: &mut Limbs, a: &Limbs, doubled: Mask) {
    by_blocks!(a.len(), |row| cross_products_block(&mut sum[2 * row..], &a[row..]));
    for ([even, odd], &limb) in sum.as_chunks_mut().0.iter_mut().zip(a) {
        let low = plus_low(plus(*even, *even), limb, limb);
        let high = plus_high(plus(*odd, *odd), limb, limb);
        *even = _mm512_mask_add_epi64(low, doubled, low, low);
        *odd = _mm512_mask_add_epi64(high, doubled, high, high);
    }
}

/// Montgomery's reduction: out = sum/2^(52L) modulo N. The sum is left zero.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn reduce(out: &mut Limbs, sum: &mut Limbs, modulus: &Limbs, inverse: __m512i) {
    clear_columns(sum, modulus.len(), modulus, inverse);
    take(out, &mut sum[modulus.len()..]);
}

/// Adds the multiple of the modulus that clears so many of the lowest columns.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn clear_columns(sum: &mut Limbs, count: usize, modulus: &Limbs, inverse: __m512i) {
    by_blocks!(count, |row| reduction_block(&mut sum[row..], modulus, inverse));
}

/// Carries the columns, of which some may be negative, into limbs, and leaves them zero.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn take(out: &mut Limbs, columns: &mut Limbs) {
    let mut carry = zero();
    for (limb, column) in out.iter_mut().zip(columns) {
        (*limb, carry) = split_signed(plus(std::mem::replace(column, zero()), carry));
    }
}

#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn product_block<const ROWS: usize>(sum: &mut Limbs, a: &Limbs, b: &Limbs) {
    let rows: [__m512i; ROWS] = std::array::from_fn(|row| a[..ROWS][row]);
    sweep(sum, rows, b, [zero(); ROWS]);
}

/// Adds a[i]·a[j] for each i < ROWS and j > i.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn cross_products_block<const ROWS: usize>(sum: &mut Limbs, a: &Limbs) {
    let (block, rest) = a.split_at(ROWS);
    let rows: [__m512i; ROWS] = std::array::from_fn(|row| block[row]);
    let mut columns = [zero(); 16];
    for i in 0..ROWS {
        for j in 0..ROWS {
            if j > i {
                columns[i + j] = plus_low(columns[i + j], rows[i], rows[j]);
                columns[i + j + 1] = plus_high(columns[i + j + 1], rows[i], rows[j]);
            }
        }
    }
    let (finished, open) = sum.split_at_mut(ROWS);
    for i in 1..ROWS {
        finished[i] = plus(finished[i], columns[i]);
    }
    sweep(open, rows, rest, std::array::from_fn(|i| columns[ROWS + i]));
}

/// Adds the multiple of the modulus that clears the lowest ROWS columns, and gives its multiplier.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn reduction_block<const ROWS: usize>(
    sum: &mut Limbs,
    modulus: &Limbs,
    inverse: __m512i,
) -> [__m512i; ROWS] {
    let (cleared, open) = sum.split_at_mut(ROWS);
    let (low_limbs, rest) = modulus.split_at(ROWS);
    let mut window: [__m512i; ROWS] =
        std::array::from_fn(|i| std::mem::replace(&mut cleared[i], zero()));
    let mut rows = [zero(); ROWS];
    for row in &mut rows {
        *row = plus_low(zero(), window[0], inverse);
        let mut pending = rounded_carry(window[0]);
        for i in 1..ROWS {
            let high = plus_high(pending, *row, low_limbs[i - 1]);
            window[i - 1] = plus(plus_low(window[i], *row, low_limbs[i]), high);
            pending = zero();
        }
        window[ROWS - 1] = plus_high(pending, *row, low_limbs[ROWS - 1]);
    }
    sweep(open, rows, rest, window);
    rows
}

/// sum += rows·b + window
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn sweep<const ROWS: usize>(
    sum: &mut Limbs,
    rows: [__m512i; ROWS],
    b: &Limbs,
    mut window: [__m512i; ROWS],
) {
    let (body, tail) = sum[..b.len() + ROWS].split_at_mut(b.len());
    for (column, &limb) in body.iter_mut().zip(b) {
        *column = plus(*column, plus_low(window[0], rows[0], limb));
        for i in 1..ROWS {
            window[i - 1] = plus_low(plus_high(window[i], rows[i - 1], limb), rows[i], limb);
        }
        window[ROWS - 1] = plus_high(zero(), rows[ROWS - 1], limb);
    }
    for i in 0..ROWS {
        tail[i] = plus(tail[i], window[i]);
    }
}

/// sum = a + the limbs of a number from bit `start` up, in every lane. The sum must be zero.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn set_sum(sum: &mut Limbs, a: &Limbs, number: &[u64], start: u32) {
    for ((column, &a), bit) in sum.iter_mut().zip(a).zip((start..).step_by(LIMB_BITS as usize)) {
        *column = plus(a, _mm512_set1_epi64(bits_in(number, bit, LIMB_BITS) as i64));
    }
}

/// Brings every column below 2^52.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn carry(sum: &mut Limbs) {
    let mut carry = zero();
    for column in sum {
        (*column, carry) = split(plus(*column, carry));
    }
}

/// a = a + b modulo `bound`, for a and b below it.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn add(a: &mut Limbs, b: &Limbs, bound: &Limbs) {
    let mut borrow = zero();
    for ((a, &b), &bound) in a.iter_mut().zip(b).zip(bound) {
        (*a, borrow) = split_signed(plus(minus(plus(*a, b), bound), borrow));
    }
    restore(a, borrow, bound);
}

/// a = a − b modulo `bound`, for a and b below it.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn subtract(a: &mut Limbs, b: &Limbs, bound: &Limbs) {
    let mut borrow = zero();
    for (a, &b) in a.iter_mut().zip(b) {
        (*a, borrow) = split_signed(plus(minus(*a, b), borrow));
    }
    restore(a, borrow, bound);
}

/// Adds `bound` in the lanes that went below zero.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
fn restore(a: &mut Limbs, borrow: __m512i, bound: &Limbs) {
    let negative = _mm512_cmplt_epi64_mask(borrow, zero());
    let mut carry = zero();
    for (a, &bound) in a.iter_mut().zip(bound) {
        (*a, carry) = split(plus(_mm512_mask_add_epi64(*a, negative, *a, bound), carry));
    }
}

#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn copy_where(mask: Mask, out: &mut Limbs, a: &Limbs) {
    for (out, &a) in out.iter_mut().zip(a) {
        *out = _mm512_mask_mov_epi64(*out, mask, a);
    }
}

#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn broadcast(out: &mut Limbs, a: &Limbs, lane: usize) {
    for (out, &a) in out.iter_mut().zip(a) {
        *out = _mm512_permutexvar_epi64(_mm512_set1_epi64(lane as i64), a);
    }
}

/// The carry of a column that a reduction clears. That rounds it up to a multiple of 2^52, so the
/// carry need not wait for the product.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn rounded_carry(column: __m512i) -> __m512i {
    _mm512_srai_epi64::<LIMB_BITS>(plus(column, limb_mask()))
}

/// A column's limb and its carry.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
pub fn split(column: __m512i) -> (__m512i, __m512i) {
    (and(column, limb_mask()), _mm512_srli_epi64::<LIMB_BITS>(column))
}

#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
fn split_signed(column: __m512i) -> (__m512i, __m512i) {
    (and(column, limb_mask()), _mm512_srai_epi64::<LIMB_BITS>(column))
}

#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
fn limb_mask() -> __m512i {
    _mm512_set1_epi64((1 << LIMB_BITS) - 1)
}
