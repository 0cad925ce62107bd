//! The instructions that the kernels use, in plain Rust, for tests on a processor that lacks them.
//!
//! The frequent ones stay out of line, or the unrolled kernels would take long to compile.

use std::array::from_fn;

const LOW_52: u64 = (1 << 52) - 1;

#[allow(non_camel_case_types, reason = "it takes the place of the real type")]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct __m512i([u64; 8]);

/// Defines instructions on registers by what they leave in each 64-bit lane. The lanes are written
/// out, as the profile of the tests unrolls no loop.
macro_rules! in_each_word {
    ($($name:ident $(<$count:ident>)? ($($operand:ident),+) = $word:expr;)+) => {$(
        #[inline(never)]
        pub fn $name $(<const $count: u32>)? ($($operand: __m512i),+) -> __m512i {
            let lane = |lane: usize| {
                $(let $operand = $operand.0[lane];)+
                $word
            };
            __m512i([lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)])
        }
    )+};
}

in_each_word! {
    _mm512_add_epi64(a, b) = a.wrapping_add(b);
    _mm512_sub_epi64(a, b) = a.wrapping_sub(b);
    _mm512_and_si512(a, b) = a & b;
    _mm512_or_si512(a, b) = a | b;
    _mm512_xor_si512(a, b) = a ^ b;
    _mm512_min_epu64(a, b) = a.min(b);
    _mm512_srli_epi64<COUNT>(a) = a >> COUNT;
    _mm512_srai_epi64<COUNT>(a) = (a as i64 >> COUNT) as u64;
    _mm512_sllv_epi64(a, count) = if count < 64 { a << count } else { 0 };
    _mm512_srlv_epi64(a, count) = if count < 64 { a >> count } else { 0 };
    _mm512_madd52lo_epu64(sum, a, b) = sum.wrapping_add(a.wrapping_mul(b) & LOW_52);
    _mm512_madd52hi_epu64(sum, a, b) =
        sum.wrapping_add(((u128::from(a << 12) * u128::from(b & LOW_52)) >> 64) as u64);
}

pub fn _mm512_setzero_si512() -> __m512i {
    _mm512_set1_epi64(0)
}

#[inline(never)]
pub fn _mm512_set1_epi64(value: i64) -> __m512i {
    __m512i([value as u64; 8])
}

#[inline(never)]
pub fn _mm512_mask_mov_epi64(kept: __m512i, mask: u8, a: __m512i) -> __m512i {
    __m512i(from_fn(|lane| if mask >> lane & 1 == 1 { a.0[lane] } else { kept.0[lane] }))
}

#[inline(never)]
pub fn _mm512_mask_add_epi64(kept: __m512i, mask: u8, a: __m512i, b: __m512i) -> __m512i {
    _mm512_mask_mov_epi64(kept, mask, _mm512_add_epi64(a, b))
}

pub fn _mm512_permutexvar_epi64(places: __m512i, a: __m512i) -> __m512i {
    __m512i(places.0.map(|place| a.0[place as usize % 8]))
}

pub fn _mm512_permutex2var_epi64(low: __m512i, places: __m512i, high: __m512i) -> __m512i {
    __m512i(places.0.map(|place| [low.0, high.0].as_flattened()[place as usize % 16]))
}

pub fn _mm512_alignr_epi64<const COUNT: i32>(high: __m512i, low: __m512i) -> __m512i {
    let both = [low.0, high.0];
    __m512i(from_fn(|lane| both.as_flattened()[lane + COUNT as usize]))
}

pub fn _mm512_cmplt_epi64_mask(a: __m512i, b: __m512i) -> u8 {
    mask(a.0, b.0, |a, b| (a as i64) < b as i64) as u8
}

pub fn _mm512_test_epi64_mask(a: __m512i, b: __m512i) -> u8 {
    !_mm512_testn_epi64_mask(a, b)
}

pub fn _mm512_testn_epi64_mask(a: __m512i, b: __m512i) -> u8 {
    mask(a.0, b.0, |a, b| a & b == 0) as u8
}

pub fn _mm512_set1_epi32(value: i32) -> __m512i {
    from_halves([value as u32; 16])
}

pub fn _mm512_add_epi32(a: __m512i, b: __m512i) -> __m512i {
    in_each_half(a, b, u32::wrapping_add)
}

pub fn _mm512_sub_epi32(a: __m512i, b: __m512i) -> __m512i {
    in_each_half(a, b, u32::wrapping_sub)
}

pub fn _mm512_mullo_epi32(a: __m512i, b: __m512i) -> __m512i {
    in_each_half(a, b, u32::wrapping_mul)
}

pub fn _mm512_min_epu32(a: __m512i, b: __m512i) -> __m512i {
    in_each_half(a, b, u32::min)
}

pub fn _mm512_cmpeq_epi32_mask(a: __m512i, b: __m512i) -> u16 {
    mask(halves(a), halves(b), |a, b| a == b)
}

pub fn _mm512_cmple_epu32_mask(a: __m512i, b: __m512i) -> u16 {
    mask(halves(a), halves(b), |a, b| a <= b)
}

pub fn _mm512_maskz_compress_epi32(mask: u16, a: __m512i) -> __m512i {
    let mut chosen = halves(a).into_iter().enumerate().filter(|(lane, _)| mask >> lane & 1 == 1);
    from_halves(from_fn(|_| chosen.next().map_or(0, |(_, half)| half)))
}

fn in_each_half(a: __m512i, b: __m512i, operation: impl Fn(u32, u32) -> u32) -> __m512i {
    let (a, b) = (halves(a), halves(b));
    from_halves(from_fn(|lane| operation(a[lane], b[lane])))
}

fn mask<T: Copy, const LANES: usize>(a: [T; LANES], b: [T; LANES], test: fn(T, T) -> bool) -> u16 {
    (0..LANES).map(|lane| u16::from(test(a[lane], b[lane])) << lane).sum()
}

fn halves(register: __m512i) -> [u32; 16] {
    from_fn(|lane| (register.0[lane / 2] >> (lane % 2 * 32)) as u32)
}

fn from_halves(halves: [u32; 16]) -> __m512i {
    __m512i(from_fn(|lane| u64::from(halves[2 * lane + 1]) << 32 | u64::from(halves[2 * lane])))
}
