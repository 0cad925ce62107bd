//! Gives all the lanes to one number that has no others beside it, where that beats one lane.

use primeseal_verify::internal::Multiplier;
use rug::Integer;

use super::{Path, Power, path, schedule};

/// Above this, the transform gives a product and its quotient sooner.
const MOST_MULTIPLIER_BITS: u32 = 22_000;

/// A shorter exponent would not repay making the lanes ready.
const LEAST_EXPONENT_BITS: u32 = 512;

/// Products with their quotients, for the verifier to check. The modulus has three words or more.
pub fn multiplier(modulus: &Integer) -> Option<Multiplier> {
    match path() {
        #[cfg(target_arch = "x86_64")]
        Path::Ifma if modulus.significant_bits() <= MOST_MULTIPLIER_BITS => {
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
