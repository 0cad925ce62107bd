//! The remainders of one long number by many moduli, by Bernstein's scaled remainder tree (2004).
//!
//! A node holds the fractional part of the number over its product. Times the product of one child,
//! that is the fraction of the other. So only the root divides.

use rug::Integer;
use rug::integer::Order;

use super::folding;
use super::multiply::Multiplier;
#[cfg(target_arch = "x86_64")]
use super::multiply::transform_pays;
use super::spectrum::Spectrum;
use crate::arith::lanes::{Path, portable};
#[cfg(target_arch = "x86_64")]
use crate::arith::lanes::{avx2, ifma};
use crate::job::stages;

/// The bits of the root's fraction beyond the length of its product. Each level may spoil two.
const GUARD_BITS: u32 = 64;

struct Node {
    product: Integer,
    children: Vec<Node>,
}

/// The product of the factors modulo each of some positive numbers of about one size. Each factor
/// is a task of its own.
pub fn remainders(path: Path, factors: &[&Integer], moduli: &[Integer]) -> Vec<Integer> {
    let root = Node::new(path, moduli);
    let fraction = root_fraction(path, factors, &root.product, root.precision());
    root.descend(path, fraction).into_iter().take(moduli.len()).collect()
}

fn root_fraction(path: Path, factors: &[&Integer], modulus: &Integer, precision: u32) -> Integer {
    // Folding sums several products, which must fit the transform together.
    #[cfg(target_arch = "x86_64")]
    if transform_pays(path, precision.saturating_mul(2), precision.saturating_mul(8)) {
        return match path {
            Path::Ifma => folding::fraction::<ifma::Spectrum>(factors, modulus, precision),
            _ => folding::fraction::<avx2::Spectrum>(factors, modulus, precision),
        };
    }
    let portable_reach = portable::Spectrum::LEAST_BITS..portable::Spectrum::MOST_BITS / 3;
    if path == Path::Portable && portable_reach.contains(&precision) {
        return folding::fraction::<portable::Spectrum>(factors, modulus, precision);
    }
    let remainders = stages::map(factors, |&factor| remainder_by_gmp(factor, modulus));
    let remainder = remainders.into_iter().reduce(|a, b| a * b % modulus).unwrap_or(1.into());
    (remainder << precision) / modulus
}

/// A division takes GMP nearly two products for each length of the modulus. Folding takes one.
fn remainder_by_gmp(number: &Integer, modulus: &Integer) -> Integer {
    let (words, length) = (number.as_limbs(), modulus.as_limbs().len() + 1);
    if words.len() < 12 * length {
        return (number % modulus).into();
    }
    let shift = 64 * length as u32;
    let weight = (Integer::from(1) << (2 * shift)) % modulus;
    let fold = |above: Integer, chunk| {
        let high = Integer::from(&above >> shift);
        (above.keep_bits(shift) << shift) + Integer::from_digits(chunk, Order::Lsf) + high * &weight
    };
    words.chunks(length).rfold(Integer::new(), fold) % modulus
}

impl Node {
    fn new(path: Path, moduli: &[Integer]) -> Self {
        if moduli.len() < 2 {
            return Self { product: moduli.iter().product(), children: Vec::new() };
        }
        let halves = <[_; 2]>::from(moduli.split_at(moduli.len() / 2));
        let children = stages::map(&halves, |half| Self::new(path, half));
        let mut product = Integer::new();
        Multiplier::new(path).multiply(&mut product, &children[0].product, &children[1].product);
        Self { product, children }
    }

    fn precision(&self) -> u32 {
        self.product.significant_bits() + GUARD_BITS
    }

    fn descend(&self, path: Path, fraction: Integer) -> Vec<Integer> {
        let point = self.precision();
        let [left, right] = &self.children[..] else {
            let halves = (fraction * &self.product) >> (point - 1);
            return vec![((halves + 1u32) >> 1) % &self.product];
        };
        let of_child = |&(child, sibling): &(&Self, &Self)| {
            let (mut part, window) = (Integer::new(), point - child.precision()..point);
            Multiplier::new(path).window(&mut part, &fraction, &sibling.product, window);
            child.descend(path, part)
        };
        stages::map(&[(left, right), (right, left)], of_child).into_iter().flatten().collect()
    }
}
