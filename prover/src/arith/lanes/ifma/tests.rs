//! Holds the instructions, or else their stand-ins, to Intel's definitions.

use rug::Integer;
use rug::integer::Order;

use super::instructions::*;
use super::limbs::words;
use crate::arith::lanes::Path;
use crate::arith::lanes::bits::Register;

const OPERANDS: [[u64; 8]; 3] = [
    [
        0,
        0xffffffffffffffff,
        0x8000000000000000,
        0xfffffffffffff,
        0x10000000000000,
        0x123456789abcdef,
        0xfedcba9876543210,
        0x7fffffff80000001,
    ],
    [
        0xffffffffffffffff,
        0xffffffffffffffff,
        1,
        0xfffffffffffff,
        0x10000000000003,
        0xf0e1d2c3b4a59687,
        0x123456789abcdef,
        0x8000000080000001,
    ],
    [5, 0xffffffffffffffff, 0x8000000000000002, 0xfff8000000000000, 7, 11, 0x8000000000000000, 12],
];

/// The expected values are from Python's integers. A register is given by its residue modulo this.
const MODULUS: u64 = 1_000_000_000_000_000_009;

#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn check_instructions() {
    let [a, b, c] = OPERANDS.map(|words| __m512i::of(|lane| words[lane]));
    let cases = [
        (_mm512_setzero_si512(), 0_u64),
        (_mm512_set1_epi64(-2), 481_848_034_748_536_325),
        (_mm512_set1_epi32(-2), 689_123_600_440_096_180),
        (_mm512_add_epi64(a, b), 788_494_841_041_498_010),
        (_mm512_sub_epi64(a, b), 154_491_953_433_849_822),
        (_mm512_and_si512(a, b), 196_705_178_432_163_643),
        (_mm512_or_si512(a, b), 213_444_227_086_007_325),
        (_mm512_xor_si512(a, b), 16_739_048_653_843_682),
        (_mm512_min_epu64(a, b), 490_490_992_151_114_668),
        (_mm512_srli_epi64::<52>(a), 947_438_273_222_571_010),
        (_mm512_srai_epi64::<52>(a), 483_251_751_887_484_383),
        (_mm512_sllv_epi64(b, c), 329_993_477_483_770_009),
        (_mm512_srlv_epi64(b, c), 36_353_707_355_414_727),
        (_mm512_madd52lo_epu64(c, a, b), 798_124_260_467_199_292),
        (_mm512_madd52hi_epu64(c, a, b), 386_796_381_769_132_564),
        (_mm512_mask_mov_epi64(c, 0x96, a), 593_681_378_161_309_763),
        (_mm512_mask_add_epi64(c, 0x96, a, b), 181_334_747_066_680_668),
        (_mm512_permutexvar_epi64(c, a), 412_296_597_721_276_158),
        (_mm512_permutex2var_epi64(a, c, b), 539_216_723_559_625_067),
        (_mm512_alignr_epi64::<7>(a, b), 700_318_867_254_048_774),
        (_mm512_add_epi32(a, b), 262_870_653_319_359_040),
        (_mm512_sub_epi32(a, b), 763_878_286_143_854_258),
        (_mm512_mullo_epi32(a, b), 429_357_716_737_860_100),
        (_mm512_min_epu32(a, b), 104_304_548_630_097_449),
        (_mm512_maskz_compress_epi32(0x96c5, a), 517_495_218_465_509_381),
    ];
    for (case, (found, expected)) in cases.into_iter().enumerate() {
        assert_eq!(Integer::from_digits(&words(found), Order::Lsf) % MODULUS, expected, "{case}");
    }
    assert_eq!(_mm512_cmplt_epi64_mask(a, b), 0x54);
    assert_eq!(_mm512_test_epi64_mask(a, b), 0xba);
    assert_eq!(_mm512_testn_epi64_mask(a, b), 0x45);
    assert_eq!(_mm512_cmpeq_epi32_mask(a, b), 0x42cc);
    assert_eq!(_mm512_cmple_epu32_mask(a, b), 0xdfdf);
}

#[test]
fn each_instruction_gives_what_its_definition_does() {
    if Path::Ifma.is_available() {
        // SAFETY: the instructions are there.
        unsafe { check_instructions() }
    }
}
