use super::*;
use crate::arith::lanes::bits::Register;
use crate::arith::screen::is_probable_prime;

#[derive(Clone, Copy)]
struct Word(u64);

impl Register for Word {
    const LANES: usize = 1;

    fn of(mut lane: impl FnMut(usize) -> u64) -> Self {
        Self(lane(0))
    }

    fn lane(&self, _: usize) -> u64 {
        self.0
    }
}

/// Holds each kernel that takes the case equal to GMP, and returns how many multipliers pass.
fn check(test: &DivisorTest, multipliers: &[u128]) -> usize {
    let expected: Vec<_> = multipliers.iter().copied().filter(|&k| test.passes_by_gmp(k)).collect();
    let available = KERNELS.iter().filter(|(path, _)| path.is_available());
    for passed in available.filter_map(|(_, kernel)| kernel(test, multipliers)) {
        assert_eq!(passed, expected, "{test:?}");
    }
    expected.len()
}

fn chain(base: u64, squarings: u32, shift: u32) -> DivisorTest {
    DivisorTest { base, exponent: Integer::from(1) << squarings, shift }
}

/// 2^(2^m) ≡ ±1 modulo 2^(2^j)+1 for every j ≤ m, and each shift of k is another layout.
#[test]
fn fermat_numbers_pass_in_every_layout() {
    for index in 3..=11 {
        for k_bits in (0..MULTIPLIER_BITS).take_while(|&bits| bits < 1 << index) {
            let k = 1 << k_bits;
            for squarings in [index - 1, index, index + 9] {
                let passed =
                    check(&chain(2, squarings, (1 << index) - k_bits), &[k + 1, k, k + 2, k, k]);
                assert_eq!(passed > 0, squarings >= index, "F{index}, k = 2^{k_bits}");
            }
        }
    }
}

/// Modulo a prime 2^n·k + 1, base^(2^(n−1)) is ±1 for one base in k.
#[test]
fn proth_primes_pass_at_every_size() {
    let edges = [28, 29, 51, 52, 53, 57, 58, 63, 64, 65, 103, 104, 127, 128, 1000];
    for shift in (4..=720).step_by(13).chain((730..1200).step_by(47)).chain(edges) {
        let is_prime = |&k: &u128| is_probable_prime(&chain(2, 0, shift).modulus(k));
        let k = (3..).step_by(2).find(is_prime).unwrap();
        let found =
            (3..).map(|base| chain(base, shift - 1, shift)).find(|test| test.passes_by_gmp(k));
        let test = found.unwrap();
        // A large neighbour widens the layout.
        for neighbour in
            [1, (1 << 31) - 1, (1 << 55) - 1, u64::MAX.into(), (1 << MULTIPLIER_BITS) - 1]
        {
            assert!(check(&test, &[neighbour, k + 2, k, k, k]) > 0);
        }
    }
}

#[test]
fn a_hit_is_seen_in_every_lane_of_a_part_filled_pack() {
    for (m, k, n) in [
        (5, 5, 7),
        (37, 1275438465, 39),
        (61, 54985063, 66),
        (122, 5234775, 124),
        (851, 497531, 859),
    ] {
        for count in 1..=if n < 200 { 70 } else { 17 } {
            let multipliers: Vec<u128> = (0..count).rev().map(|before| k + 2 * before).collect();
            assert!(check(&chain(2, m, n), &multipliers) > 0);
        }
    }
}

/// base^((q−1)/2) is ±1 modulo a prime q, whose exponent takes every kind of rung.
#[test]
fn any_exponent_works_for_small_moduli_at_the_limb_boundaries() {
    for bits in
        (3u32..=101).step_by(7).chain([46, 47, 48, 49, 50, 53, 64, 65, 74, 75, 76, 96, 97, 98])
    {
        let prime = (Integer::from(1) << bits).prev_prime();
        let k = Integer::from(&prime >> 1).to_u128().unwrap();
        for base in [2, 3, 10, u64::MAX - 1] {
            let test = DivisorTest { base, exponent: k.into(), shift: 1 };
            check(&test, &[k - 1, k, 2, k - 2]);
            assert!(bits == 3 || test.passes_by_gmp(k));
        }
    }
    let multipliers: Vec<u128> = (1..300).collect();
    for (base, exponent) in (1..130).flat_map(|exponent| [(2, exponent), (7, exponent)]) {
        let test = DivisorTest { base, exponent: exponent.into(), shift: 1 };
        check(&test, &multipliers[..1]);
        check(&test, &multipliers[1..]);
    }
}

/// The moduli reach from one bit to past those that two words hold.
#[test]
fn a_ladder_starts_at_the_scaled_base_for_every_length_of_modulus() {
    for (shift, k_bits) in [1, 3, 29, 52].into_iter().flat_map(|n| (1..=100).map(move |k| (n, k))) {
        let multipliers = [(1 << k_bits) - 1, 1 << (k_bits - 1), 1];
        for (base, limb_bits) in [(3, 29), (10, 52), (u64::MAX, 47)] {
            let test = DivisorTest { base, exponent: 5.into(), shift };
            let limbs = test.layout(&multipliers, limb_bits).limbs;
            let mut x = vec![[Word(0); 3]; limbs];
            test.load(&mut x, plan::Start::Base, &multipliers, limb_bits);
            for (lane, k) in multipliers.into_iter().enumerate() {
                let loaded =
                    x.iter().rfold(Integer::new(), |high, it| (high << limb_bits) + it[lane].0);
                assert_eq!(loaded, test.scaled_base(k, limb_bits * limbs as u32), "{test:?}, {k}");
            }
        }
    }
}

/// A sum that outgrew its column would spoil a power that is known to be 1.
#[test]
fn long_proth_primes_pass() {
    for (k, shift) in [(3, 534), (5, 1947), (3, 2816), (3, 3912)] {
        let test = DivisorTest { base: 2, exponent: Integer::from(1) << (shift - 1), shift };
        let base = (2..).find(|&base| DivisorTest { base, ..test.clone() }.passes_by_gmp(k));
        assert_eq!(check(&DivisorTest { base: base.unwrap(), ..test }, &[k; 5]), 5);
    }
}
