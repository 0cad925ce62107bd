//! Modular arithmetic on several numbers at once, each with its own modulus.
//!
//! An algorithm is written once, against [`Lanes`], as a [`LaneJob`]. [`run`] gives it the lanes of
//! the [`Path`] in use where they pay: eight on AVX-512 IFMA and four on AVX2. Otherwise it runs on GMP.
//!
//! Each instruction set has a folder of kernels: `ifma`, `avx2` and `portable`. The operations
//! [`schedule`], [`divisor_test`], [`siqs_roots`] and [`long`] choose among them, as [`processor`] allows.

#![cfg_attr(not(target_arch = "x86_64"), allow(unused, reason = "it serves the x86 kernels"))]
#![cfg_attr(
    all(test, lacks_ifma),
    allow(unused_unsafe, clippy::redundant_closure, reason = "the stand-ins are plain functions")
)]

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod bits;
mod divisor_test;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod ifma;
mod lone;
pub mod long;
#[allow(unsafe_code)]
mod montgomery;
mod passes;
mod portable;
mod power;
mod processor;
mod schedule;
#[allow(unsafe_code)]
pub mod siqs_roots;
#[cfg(test)]
mod tests;
mod unroll;

use rug::Integer;

pub use bits::bits_at;
pub use divisor_test::{DivisorTest, MULTIPLIER_BITS};
pub use lone::{multiplier as lone_multiplier, power as lone_power};
pub use portable::Portable;
pub use power::{Power, WordPower, lucas_ladder, powers, strong_tests};
pub use processor::{Path, chosen_path, path};
pub use schedule::{LaneJob, alone_seconds, chain_seconds, lone_chain_seconds, pack_length, run};
// Other processors never take these two paths, so their operations need only compile there.
#[cfg(not(target_arch = "x86_64"))]
use {portable as avx2, portable as ifma};

/// A set of lanes: lane i is bit i.
pub type Mask = u8;

/// A short whole number for each lane.
pub type Factors = [u64; Mask::BITS as usize];

/// The most products that may be summed before a reduction.
pub const MOST_PRODUCTS: usize = 64;

/// Arithmetic modulo one odd number in each lane.
///
/// Products gather in a sum inside `self` until [`Lanes::reduce`] takes it, so that a sum of
/// products costs one reduction. For any other operation but + and −, the sum must be empty.
pub trait Lanes: Sized {
    /// The number of lanes.
    const WIDTH: usize;

    /// The bits of a limb, an even number.
    const LIMB_BITS: u32;

    /// One residue in each lane.
    type Residue: Clone;

    /// Takes 1 to `WIDTH` odd moduli above 1. They may differ in size; the largest sets the cost.
    fn new<'a>(moduli: impl IntoIterator<Item = &'a Integer>) -> Self;

    /// The residue that has `value(i)`, which may be any integer, in lane i.
    fn load(&mut self, value: impl FnMut(usize) -> Integer) -> Self::Residue;

    /// A long non-negative number in every lane, times some unit: good for a gcd, and quick.
    fn load_up_to_a_unit(&mut self, number: &Integer) -> Self::Residue;

    /// The least non-negative value in each lane that has a modulus.
    fn store(&mut self, a: &Self::Residue) -> Vec<Integer>;

    /// sum += a·b
    fn add_product(&mut self, a: &Self::Residue, b: &Self::Residue);

    /// out = sum, and the sum is empty again.
    fn reduce(&mut self, out: &mut Self::Residue);

    /// sum += a·factors[i] in lane i, in linear time. The sum must hold only such products, and
    /// their factors must add up to less than 2^48.
    fn add_short_product(&mut self, a: &Self::Residue, factors: &Factors);

    /// out = sum/2^`LIMB_BITS` for a sum of short products, in linear time. The sum is empty again.
    fn reduce_short(&mut self, out: &mut Self::Residue);

    /// out = a·b. An `a` of `None` is `out` itself.
    fn set_product(
        &mut self,
        out: &mut Self::Residue,
        a: Option<&Self::Residue>,
        b: &Self::Residue,
    ) {
        self.add_product(a.unwrap_or(out), b);
        self.reduce(out);
    }

    /// sum += (a + b)·(c + d), with room for the two factors in `scratch`.
    fn add_product_of_sums(
        &mut self,
        [a, b, c, d]: [&Self::Residue; 4],
        scratch: &mut [Self::Residue; 2],
    ) {
        let [left, right] = scratch;
        left.clone_from(a);
        self.add(left, b);
        right.clone_from(c);
        self.add(right, d);
        self.add_product(left, right);
    }

    /// out = a², or 2a² in the lanes of `doubled`. An `a` of `None` is `out` itself.
    fn set_square(&mut self, out: &mut Self::Residue, a: Option<&Self::Residue>, doubled: Mask);

    /// a += b
    fn add(&self, a: &mut Self::Residue, b: &Self::Residue);

    /// a −= b
    fn subtract(&self, a: &mut Self::Residue, b: &Self::Residue);

    /// out = a in the lanes of `mask`.
    fn copy_where(&self, mask: Mask, out: &mut Self::Residue, a: &Self::Residue);

    /// Every lane of `out` becomes this lane of `a`. All lanes must have the same modulus.
    fn broadcast(&self, out: &mut Self::Residue, a: &Self::Residue, lane: usize);

    /// One small value, in every lane.
    fn constant(&mut self, value: i32) -> Self::Residue {
        self.load(|_| value.into())
    }

    /// out = a·b
    fn product(&mut self, out: &mut Self::Residue, a: &Self::Residue, b: &Self::Residue) {
        self.set_product(out, Some(a), b);
    }

    /// out = 2a·b
    fn twice_product(&mut self, out: &mut Self::Residue, a: &Self::Residue, b: &Self::Residue) {
        out.clone_from(a);
        self.add(out, a);
        self.multiply(out, b);
    }

    /// a *= b
    fn multiply(&mut self, a: &mut Self::Residue, b: &Self::Residue) {
        self.set_product(a, None, b);
    }

    /// out = a²
    fn square(&mut self, out: &mut Self::Residue, a: &Self::Residue) {
        self.set_square(out, Some(a), 0);
    }
}

/// The lanes whose item passes the test.
pub fn mask_of<T>(items: &[T], test: impl Fn(&T) -> bool) -> Mask {
    items.iter().rev().fold(0, |mask, item| mask << 1 | Mask::from(test(item)))
}
