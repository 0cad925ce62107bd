//! Gives all the lanes to one number that has no others beside it, where that beats one lane.

use primeseal_verify::internal::Multiplier;
use rug::Integer;

use super::{Path, Power, path, schedule};

/// Below this, the check of a product costs what the lanes save. Above it, the transform is quicker.
const LENT_BITS: std::ops::Range<u32> = 2300..22_000;

/// A shorter exponent would not repay making the lanes ready.
const LEAST_EXPONENT_BITS: u32 = 512;

/// Products with their quotients, for the verifier to check.
pub fn multiplier(modulus: &Integer) -> Option<Multiplier> {
    match path() {
        #[cfg(target_arch = "x86_64")]
        Path::Ifma if LENT_BITS.contains(&modulus.significant_bits()) => {
            Some(super::ifma::lone::multiplier(modulus))
        }
        _ => None,
    }
}

/// The least residue of a power with any positive modulus, if it takes the lanes less than these seconds.
pub fn power(job: Power, most_seconds: f64) -> Option<Integer> {
    let squarings = job.exponent.significant_bits();
    let seconds =
        f64::from(squarings) * schedule::lone_chain_seconds(job.modulus.significant_bits());
    let is_fit = job.modulus.is_odd() && squarings >= LEAST_EXPONENT_BITS && seconds < most_seconds;
    is_fit.then(|| schedule::run_in_quarters(&job))?
}
