//! Whether one power is ±1 modulo each of many numbers k·2^n + 1.
//!
//! This is the inner loop of a search for divisors, where a modulus is used once. So nothing is
//! prepared for it: a negative power of 2 is its own Montgomery form, and since the low limbs of
//! k·2^n + 1 are 1, 0, …, 0, a reduction multiplies by k alone and takes linear time.

pub(super) mod plan;
#[cfg(test)]
mod tests;

use rug::Integer;

pub use plan::{DivisorTest, MULTIPLIER_BITS};

use super::{Path, avx2, ifma, path, portable};
use crate::arith::cost;

/// Gives the k that pass, if it takes the case.
type Kernel = fn(&DivisorTest, &[u128]) -> Option<Vec<u128>>;

/// The fastest first, each with the path that it needs.
const KERNELS: &[(Path, Kernel)] = &[
    (Path::Ifma, ifma::divisor_test::run),
    #[cfg(target_arch = "x86_64")]
    (Path::Avx2, avx2::divisor_test::integer::run),
    #[cfg(target_arch = "x86_64")]
    (Path::Avx2, avx2::divisor_test::float::run),
    (Path::Portable, portable::divisor_test::run_on_words),
    (Path::Portable, portable::divisor_test::run),
    (Path::Portable, portable::divisor_test::run_on_two_words),
];

impl DivisorTest {
    /// The k that pass, in their order.
    pub fn run(&self, multipliers: &[u128]) -> Vec<u128> {
        let mut kernels = KERNELS.iter().filter(|&&(needed, _)| needed <= path());
        let by_gmp = || multipliers.iter().copied().filter(|&k| self.passes_by_gmp(k)).collect();
        kernels.find_map(|(_, kernel)| kernel(self, multipliers)).unwrap_or_else(by_gmp)
    }

    fn passes_by_gmp(&self, multiplier: u128) -> bool {
        let modulus = self.modulus(multiplier);
        let power = Integer::from(self.base).pow_mod(&self.exponent, &modulus);
        power.is_ok_and(|power| power == 1 || power + 1u8 == modulus)
    }

    /// How many tests on moduli of this size run side by side, and the seconds for each.
    pub fn pace(exponent_bits: u32, modulus_bits: u32) -> (usize, f64) {
        let (rungs, bits) = (f64::from(exponent_bits), f64::from(modulus_bits));
        if path() == Path::Ifma && modulus_bits < Path::Ifma.most_bits() {
            let limbs = ((bits + 3.0) / 52.0).ceil();
            return (8, 4e-9 + rungs * 4e-11 * limbs * (limbs + 5.5));
        }
        #[cfg(target_arch = "x86_64")]
        if path() >= Path::Avx2
            && let Some(pace) = avx2::divisor_test::pace(rungs, modulus_bits)
        {
            return pace;
        }
        (1, 5e-8 + rungs * cost::product(bits))
    }
}
