//! Products and quotients of long non-negative integers: by the transform in lanes where the
//! processor has them, and by GMP otherwise.

#[cfg(target_arch = "x86_64")]
mod folding;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;

#[cfg(target_arch = "x86_64")]
use super::ifma::Spectrum;
use crate::stages;

/// Whether the transform beats GMP on a product with this shorter factor and this length.
#[cfg(target_arch = "x86_64")]
fn transform_pays(shorter_bits: u32, product_bits: u32) -> bool {
    super::uses_ifma() && shorter_bits >= 7000 && product_bits < Spectrum::MOST_BITS / 2
}

pub fn product(a: &Integer, b: &Integer) -> Integer {
    product_window(a, b, 0..a.significant_bits() + b.significant_bits())
}

/// These bits of a·b. Unless the window starts at bit 0, the result may be off by 1, modulo
/// its size: the bits above the window are left to wrap round into those below it.
pub fn product_window(a: &Integer, b: &Integer, window: Range<u32>) -> Integer {
    #[cfg(target_arch = "x86_64")]
    {
        let [shorter, longer] =
            [u32::min, u32::max].map(|pick| pick(a.significant_bits(), b.significant_bits()));
        if transform_pays(shorter, shorter + longer) {
            let unwrapped = (shorter + longer).saturating_sub(window.start);
            let capacity = Spectrum::capacity_for(unwrapped.max(longer).max(window.end));
            let spectrum = |number: &Integer| Spectrum::new(number.as_limbs(), capacity);
            return spectrum(a).times(&spectrum(b)).into_window(window);
        }
    }
    Integer::from(a * b).keep_bits(window.end) >> window.start
}

/// The fractional part of the product of the factors over the modulus, times 2^`precision`, within
/// a few units modulo that. The precision is a little above the length of the modulus.
pub fn fraction(factors: &[&Integer], modulus: &Integer, precision: u32) -> Integer {
    // Folding sums several products, which must fit the transform together.
    #[cfg(target_arch = "x86_64")]
    if transform_pays(modulus.significant_bits(), precision.saturating_mul(8)) {
        return folding::fraction(factors, modulus, precision);
    }
    let reduce = |factor: &&Integer| (*factor % modulus).into();
    let remainders = stages::shared(|stage| {
        factors.par_iter().map(|f| stage.run(|| reduce(f))).collect::<Vec<Integer>>()
    });
    let remainder = remainders.into_iter().reduce(|a, b| a * b % modulus).unwrap_or(1.into());
    (remainder << precision) / modulus
}
