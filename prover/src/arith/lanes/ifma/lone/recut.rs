//! Goes between words of 64 bits and limbs of 52, by blocks. Each way takes room for the words and a block more.

use super::columns::{BLOCK, load};
use crate::arith::lanes::ifma::instructions::*;
use crate::arith::lanes::ifma::limbs::{LIMB_BITS, words};

const BLOCK_WORDS: usize = BLOCK * LIMB_BITS as usize / 64;

/// Cuts words into whole blocks of limbs.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn split(limbs: &mut [u64], words: &[u64], room: &mut [u64]) {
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
pub fn join(words: &mut [u64], limbs: &[u64], room: &mut [u64]) {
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
