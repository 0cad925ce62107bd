use rug::rand::RandState;

use super::*;

/// Lengths on both sides of a change in the transform's length, and far between.
const LENGTHS: [u32; 9] = [1, 6999, 7000, 11_999, 12_000, 12_001, 24_288, 100_000, 700_001];

fn operands(bits: u32, random: &mut RandState) -> [Integer; 3] {
    let top = Integer::from(1) << (bits - 1);
    [top.clone() * 2 - 1, Integer::from(Integer::random_bits(bits, random)) | &top, top]
}

/// Asserts that `found` is within `slack` of `expected` modulo 2^bits.
fn assert_near(found: Integer, expected: Integer, slack: u32, bits: u32) {
    assert!((found - expected).keep_signed_bits(bits).abs() <= slack, "at {bits} bits");
}

#[test]
fn products_and_their_windows_agree_with_gmp() {
    let mut random = RandState::new();
    for (i, &a_bits) in LENGTHS.iter().enumerate() {
        for &b_bits in &LENGTHS[i..] {
            for (a, b) in operands(a_bits, &mut random).iter().zip(operands(b_bits, &mut random)) {
                let expected = Integer::from(a * &b);
                assert!(product(a, &b) == expected, "{a_bits} by {b_bits} bits");
                let window = product_window(a, &b, a_bits..b_bits + 9);
                assert_near(window, expected >> a_bits, 1, b_bits + 9 - a_bits);
            }
        }
    }
}

#[test]
fn fractions_agree_with_gmp() {
    let mut random = RandState::new();
    for bits in &LENGTHS[1..8] {
        for modulus in operands(*bits, &mut random) {
            for times in [0, 1, 2, 5, 40] {
                let [full, mixed, _] = operands(bits * times + 700, &mut random);
                let expected = (Integer::from(&full * &mixed) % &modulus << (bits + 40)) / &modulus;
                assert_near(
                    fraction(&[&full, &mixed], &modulus, bits + 40),
                    expected,
                    8,
                    bits + 40,
                );
            }
        }
    }
}
