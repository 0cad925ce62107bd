//! Products modulo one number, with neighbouring limbs side by side in the lanes.
//!
//! The reduction is Barrett's, since that gives the quotient by which the verifier checks a product.

use std::array::from_fn;

use primeseal_verify::internal::Multiplier;
use rug::Integer;

use super::instructions::*;
use super::limbs::{LIMB_BITS, words};
use crate::arith::lanes::Path;
use crate::arith::lanes::bits::{Register, bits_at};

/// The columns that are summed together, in two registers. So many limbs fill `BLOCK_WORDS` words.
const BLOCK: usize = 16;
const BLOCK_WORDS: usize = 13;

const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// The limbs below the units that keep the estimate of a quotient within 1.
const GUARD: usize = 2;

/// For a modulus of 3 to 2,000 limbs. More would overflow a column.
pub fn multiplier(modulus: &Integer) -> Multiplier {
    assert!(Path::Ifma.is_available());
    let mut barrett = Barrett::new(modulus);
    // SAFETY: the instructions are there.
    Box::new(move |a, b, quotient, rest| unsafe { barrett.multiply(a, b, quotient, rest) })
}

/// Limbs between two blocks of zeros, so that a block may be read from any place that overlaps them.
struct Padded(Vec<u64>);

impl Padded {
    fn new(number: &Integer, length: usize) -> Self {
        let limbs = (0..length as u32).map(|place| bits_at(number, place * LIMB_BITS, LIMB_BITS));
        Self([0; BLOCK].into_iter().chain(limbs).chain([0; BLOCK]).collect())
    }

    fn limbs(&self) -> &[u64] {
        &self.0[BLOCK..self.0.len() - BLOCK]
    }
}

/// With B = 2^52, for an N of n limbs.
struct Barrett {
    modulus: Padded,
    /// B^(n+1) − N, so that adding subtracts N from n + 1 limbs.
    complement: Padded,
    /// Just under B^(2n+1)/N.
    reciprocal: Padded,
    factors: [Padded; 2],
    product: Vec<u64>,
    /// Of the quotient.
    estimate: Vec<u64>,
    /// For the words of one number, and a block more.
    room: Vec<u64>,
}

impl Barrett {
    fn new(modulus: &Integer) -> Self {
        let length = modulus.significant_bits().div_ceil(LIMB_BITS) as usize;
        let power = |limbs: usize| Integer::from(1) << (limbs as u32 * LIMB_BITS);
        Self {
            modulus: Padded::new(modulus, length + 1),
            complement: Padded::new(&(power(length + 1) - modulus), length + 1),
            reciprocal: Padded::new(&((power(2 * length + 1) - 1) / modulus), length + GUARD),
            factors: from_fn(|_| Padded::new(&Integer::ZERO, length)),
            product: vec![0; 2 * (length + BLOCK)],
            estimate: vec![0; length + 2 * BLOCK],
            room: vec![0; length + BLOCK],
        }
    }

    /// Divides the product of two residues by N. All four have as many words as N.
    #[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
    fn multiply(&mut self, a: &[u64], b: &[u64], quotient: &mut [u64], remainder: &mut [u64]) {
        let Self { factors: [x, y], product, estimate, room, .. } = self;
        let length = x.limbs().len();
        product.fill(0);
        estimate.fill(0);
        split(&mut x.0[BLOCK..], a, room);
        if std::ptr::eq(a, b) {
            add_columns(product, 2 * length, |first| square_columns(x, first));
        } else {
            split(&mut y.0[BLOCK..], b, room);
            add_columns(product, 2 * length, |first| columns(x, y.limbs(), first));
        }
        let top = &product[length - GUARD..2 * length];
        let upper = |first| columns(&self.reciprocal, top, length + 1 + first);
        add_columns(estimate, GUARD + length, upper);
        let estimate = &mut estimate[GUARD..];
        let lower = |first| columns(&self.complement, &estimate[..length], first);
        add_columns(product, length + 1, lower);
        if product[..=length].iter().rev().ge(self.modulus.limbs().iter().rev()) {
            add(product, self.complement.limbs());
            add(estimate, &[1]);
        }
        product[length..].fill(0);
        join(quotient, estimate, room);
        join(remainder, product, room);
    }
}

/// The lower and the upper halves of the products in a block of columns.
#[derive(Clone, Copy)]
struct Sums {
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
fn load(limbs: &[u64]) -> [__m512i; 2] {
    let limbs = &limbs[..BLOCK];
    [__m512i::of(|lane| limbs[lane]), __m512i::of(|lane| limbs[8 + lane])]
}

/// The block of columns of a·b from this one up.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn columns(a: &Padded, b: &[u64], first: usize) -> Sums {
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
fn square_columns(a: &Padded, first: usize) -> Sums {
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
fn add_columns(limbs: &mut [u64], count: usize, block_from: impl Fn(usize) -> Sums) {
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
fn add(a: &mut [u64], b: &[u64]) {
    let mut carry = 0;
    for (limb, other) in a.iter_mut().zip(b.iter().chain(std::iter::repeat(&0))) {
        carry += *limb + other;
        (*limb, carry) = (carry & LIMB_MASK, carry >> LIMB_BITS);
    }
}

/// Cuts words into whole blocks of limbs.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn split(limbs: &mut [u64], words: &[u64], room: &mut [u64]) {
    room[..words.len()].copy_from_slice(words);
    room[words.len()..][..BLOCK].fill(0);
    let starts = (0..words.len()).step_by(BLOCK_WORDS);
    for (limbs, start) in limbs.chunks_exact_mut(BLOCK).zip(starts) {
        recut::<64, LIMB_BITS>(limbs, &room[start..]);
    }
}

/// Joins whole blocks of limbs into words.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn join(words: &mut [u64], limbs: &[u64], room: &mut [u64]) {
    let starts = (0..words.len()).step_by(BLOCK_WORDS);
    for (limbs, start) in limbs.chunks_exact(BLOCK).zip(starts) {
        recut::<LIMB_BITS, 64>(&mut room[start..], limbs);
    }
    words.copy_from_slice(&room[..words.len()]);
}

/// Cuts a block of digits of `FROM` bits into one of `TO` bits. Digits past the end of its bits are arbitrary.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn recut<const FROM: u32, const TO: u32>(out: &mut [u64], digits: &[u64]) {
    let ([low, high], mask) = (load(digits), _mm512_set1_epi64((u64::MAX >> (64 - TO)) as i64));
    let [places, shifts] = &const { starts(FROM, TO) };
    let (places, shifts) = (load(places), load(shifts));
    for (half, out) in out[..BLOCK].as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let (mut place, shift) = (places[half], shifts[half]);
        let mut bits = _mm512_srlv_epi64(_mm512_permutex2var_epi64(low, place, high), shift);
        for up in 1..=TO.div_ceil(FROM) {
            place = _mm512_add_epi64(place, _mm512_set1_epi64(1));
            let digit = _mm512_permutex2var_epi64(low, place, high);
            let raise = _mm512_sub_epi64(_mm512_set1_epi64((up * FROM).into()), shift);
            bits = _mm512_or_si512(bits, _mm512_sllv_epi64(digit, raise));
        }
        *out = words(_mm512_and_si512(bits, mask));
    }
}

/// For each new digit, the old one in which it starts, and the bit there.
const fn starts(from: u32, to: u32) -> [[u64; BLOCK]; 2] {
    let (mut starts, mut digit) = ([[0; BLOCK]; 2], 0);
    while digit < BLOCK {
        let bit = digit as u64 * to as u64;
        (starts[0][digit], starts[1][digit]) = (bit / from as u64, bit % from as u64);
        digit += 1;
    }
    starts
}

#[cfg(test)]
mod tests {
    use rug::rand::RandState;

    use super::*;

    /// Ones fill the columns and carry far. A remainder of 1 makes the estimate fall short.
    #[test]
    fn quotients_and_remainders_agree_with_gmp_at_each_length_in_a_block() {
        let mut random = RandState::new();
        let lengths = (3..=52).chain([424]).filter(|_| Path::Ifma.is_available());
        for bits in lengths.flat_map(|limbs| [51, 20, 0].map(|spare| limbs * LIMB_BITS - spare)) {
            let least = Integer::from(1) << (bits - 1);
            let dense = least.clone().random_below(&mut random) + &least;
            for modulus in [least.clone() * 2 - 1, least, dense] {
                let (last, zero) = (modulus.clone() - 1, Integer::new());
                let [a, b] = [(); 2].map(|()| modulus.clone().random_below(&mut random));
                let padded = |number: &Integer| {
                    let mut words = number.as_limbs().to_vec();
                    words.resize(modulus.as_limbs().len(), 0);
                    words
                };
                let mut multiply = multiplier(&modulus);
                for (x, y) in [(&a, &b), (&a, &a), (&last, &last), (&last, &b), (&zero, &last)] {
                    let (quotient, remainder) = Integer::from(x * y).div_rem(modulus.clone());
                    let [left, right, mut q, mut r] = [x, y, &last, &last].map(padded);
                    multiply(&left, if x == y { &left } else { &right }, &mut q, &mut r);
                    assert!([q, r] == [&quotient, &remainder].map(padded), "{bits} bits");
                }
            }
        }
    }
}
