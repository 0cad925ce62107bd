//! Kernels for processors that have AVX-512 IFMA: eight lanes of 52-bit limbs.
//!
//! Unit tests that are built on a processor without IFMA run on stand-ins for the instructions. No
//! function may then enable AVX-512, as the compiler would use it for its own code.

pub(super) mod divisor_test;
mod kernel;
mod limbs;
pub(super) mod lone;
mod paired;
mod primes;
mod short;
pub(super) mod siqs_roots;
mod spectrum;
#[cfg(all(test, lacks_ifma))]
mod stand_ins;
#[cfg(test)]
mod tests;

#[cfg(not(all(test, lacks_ifma)))]
use std::arch::x86_64 as instructions;

use rug::Integer;

use super::Path;
use super::bits::{Register, pack};
use super::montgomery::{Kernels, Loops, Montgomery, Ready, Whole};
use crate::arith::word;
use instructions::__m512i;
use kernel::{add, add_product, broadcast, carry, copy_where, set_square, set_sum, subtract};
use limbs::LIMB_BITS;
use paired::PairSums;
#[cfg(all(test, lacks_ifma))]
use stand_ins as instructions;

pub type Ifma = Montgomery<Moduli>;
pub type Spectrum = super::long::transformed::Transformed<primes::Words>;

/// The odd moduli of the lanes, made ready.
pub struct Moduli {
    limbs: Vec<__m512i>,
    /// −1/N modulo 2^52.
    inverse: __m512i,
    short: Option<&'static Whole<__m512i>>,
    pairs: Option<PairSums>,
}

impl Kernels for Moduli {
    const PATH: Path = Path::Ifma;
    const LIMB_BITS: u32 = LIMB_BITS;
    const SLACK: usize = 2;
    /// A column has 11 spare bits beside its sign.
    const COLUMN_CAPACITY: usize = 1 << (62 - LIMB_BITS);
    type Limb = __m512i;
    type Column = __m512i;
    const LOOPS: Loops<__m512i, __m512i> =
        Loops { add, subtract, copy_where, broadcast, add_product, set_square, set_sum, carry };

    fn new(moduli: &[Integer], length: usize) -> Self {
        let inverse = |odd: &Integer| word::wrapping_inverse(odd.to_u64_wrapping()).wrapping_neg();
        let inverse = Register::of(|lane| moduli.get(lane).map_or(0, inverse));
        let limbs = pack(moduli, length, LIMB_BITS);
        assert!(Self::PATH.is_available());
        // SAFETY: the instructions are there.
        let pairs = (length >= paired::LEAST_LIMBS).then(|| unsafe { PairSums::new(&limbs) });
        Self { limbs, inverse, short: short::kernels(length), pairs }
    }

    #[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
    unsafe fn reduce(&self, out: &mut [__m512i], sum: &mut [__m512i]) {
        match &self.pairs {
            Some(pairs) => paired::reduce(out, sum, &self.limbs, self.inverse, pairs),
            None => kernel::reduce(out, sum, &self.limbs, self.inverse),
        }
    }

    #[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
    unsafe fn reduce_short(&self, out: &mut [__m512i], sum: &mut [__m512i]) {
        kernel::reduction_block::<1>(sum, &self.limbs, self.inverse);
        kernel::take(out, &mut sum[1..]);
    }

    #[inline]
    fn whole(&self) -> Option<Ready<'_, __m512i>> {
        Some((self.short?, &self.limbs, &self.inverse))
    }
}
