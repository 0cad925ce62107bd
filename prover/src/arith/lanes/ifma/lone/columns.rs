//! The columns of one product, sixteen at a time.

use rug::Integer;

use crate::arith::lanes::bits::{Register, bits_at};
use crate::arith::lanes::ifma::instructions::*;
use crate::arith::lanes::ifma::limbs::{LIMB_BITS, words};

/// The columns that are summed together, in two registers.
pub const BLOCK: usize = 16;

const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// Limbs between two blocks of zeros, so that a block may be read from any place that overlaps them.
pub struct Padded(Vec<u64>);

impl Padded {
    pub fn new(number: &Integer, length: usize) -> Self {
        let limbs = (0..length as u32).map(|place| bits_at(number, place * LIMB_BITS, LIMB_BITS));
        Self([0; BLOCK].into_iter().chain(limbs).chain([0; BLOCK]).collect())
    }

    pub fn limbs(&self) -> &[u64] {
        &self.0[BLOCK..self.0.len() - BLOCK]
    }

    /// The limbs, and the block after them, which must stay zero.
    pub fn limbs_mut(&mut self) -> &mut [u64] {
        &mut self.0[BLOCK..]
    }
}

/// The lower and the upper halves of the products in a block of columns.
#[derive(Clone, Copy)]
pub struct Sums {
    low: [__m512i; 2],
    high: [__m512i; 2],
}

impl Sums {
    #[inline]
    #[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
    fn add(&mut self, a: [__m512i; 2], b: [__m512i; 2]) {
        for half in 0..2 {
            self.low[half] = _mm512_madd52lo_epu64(self.low[half], a[half], b[half]);
            self.high[half] = _mm512_madd52hi_epu64(self.high[half], a[half], b[half]);
        }
    }
}

#[inline(always)]
pub fn load(limbs: &[u64]) -> [__m512i; 2] {
    let limbs = &limbs[..BLOCK];
    [__m512i::of(|lane| limbs[lane]), __m512i::of(|lane| limbs[8 + lane])]
}

/// The block of columns of a·b from this one up.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn columns(a: &Padded, b: &[u64], first: usize) -> Sums {
    let zeros = [_mm512_setzero_si512(); 2];
    let mut sums = Sums { low: zeros, high: zeros };
    let end = b.len().min(first + BLOCK);
    let start = (first + 1).saturating_sub(a.limbs().len()).min(end);
    let windows = a.0.get(first + BLOCK + 1 - end..).unwrap_or_default().windows(BLOCK);
    for (window, &limb) in windows.zip(b[start..end].iter().rev()) {
        sums.add(load(window), [_mm512_set1_epi64(limb as i64); 2]);
    }
    sums
}

/// The block of columns of a² from this even one up: twice each aᵢaⱼ with i > j, and once each aⱼ².
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn square_columns(a: &Padded, first: usize) -> Sums {
    let middle = first / 2;
    let only = |lanes: u16, [low, high]: [__m512i; 2]| {
        let keep = |mask, half| _mm512_mask_mov_epi64(_mm512_setzero_si512(), mask, half);
        [keep(lanes as u8, low), keep((lanes >> 8) as u8, high)]
    };
    let mut sums = columns(a, &a.limbs()[..middle], first);
    let around = &a.0[middle..][..2 * BLOCK];
    for j in 0..BLOCK / 2 {
        let above = only(0xfffe << (2 * j), load(&around[BLOCK - j..]));
        sums.add(above, [_mm512_set1_epi64(around[BLOCK + j] as i64); 2]);
    }
    let twice = |[a, b]: [__m512i; 2]| [_mm512_add_epi64(a, a), _mm512_add_epi64(b, b)];
    let mut sums = Sums { low: twice(sums.low), high: twice(sums.high) };
    let [centre, _] = load(&around[BLOCK..]);
    let spread =
        |from| _mm512_permutexvar_epi64(__m512i::of(|lane| from + lane as u64 / 2), centre);
    let diagonal = only(0x5555, [spread(0), spread(4)]);
    sums.add(diagonal, diagonal);
    sums
}

/// Adds the blocks that hold so many columns to these limbs, and carries within them.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn add_columns(limbs: &mut [u64], count: usize, block_from: impl Fn(usize) -> Sums) {
    let limbs = &mut limbs[..count.next_multiple_of(BLOCK)];
    let (zero, mask) = (_mm512_setzero_si512(), _mm512_set1_epi64(LIMB_MASK as i64));
    let (mut below, mut overflow) = (zero, zero);
    for (first, block) in (0..).step_by(BLOCK).zip(limbs.as_chunks_mut::<BLOCK>().0) {
        let (Sums { low, high }, old) = (block_from(first), load(block));
        for (half, limbs) in block.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let column = _mm512_add_epi64(old[half], low[half]);
            let column = _mm512_add_epi64(column, _mm512_alignr_epi64::<7>(high[half], below));
            let carries = _mm512_srli_epi64::<LIMB_BITS>(column);
            let kept = _mm512_and_si512(column, mask);
            let carried = _mm512_add_epi64(kept, _mm512_alignr_epi64::<7>(carries, zero));
            (*limbs, overflow) = (words(carried), _mm512_or_si512(overflow, carried));
            below = _mm512_add_epi64(high[half], carries);
        }
    }
    // A carry seldom goes further than one limb.
    if _mm512_cmplt_epi64_mask(mask, overflow) != 0 {
        add(limbs, &[]);
    }
}

/// a += b, modulo the limbs of a.
pub fn add(a: &mut [u64], b: &[u64]) {
    let mut carry = 0;
    for (limb, other) in a.iter_mut().zip(b.iter().chain(std::iter::repeat(&0))) {
        carry += *limb + other;
        (*limb, carry) = (carry & LIMB_MASK, carry >> LIMB_BITS);
    }
}
