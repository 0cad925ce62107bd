//! Integers as a certificate stores them, with no arithmetic.

mod block;
mod text;

use std::cmp::Ordering;
use std::sync::Arc;

/// A non-negative integer. Clones share their digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(Digits);

/// Most literals are small, and a file may have millions, so those take no memory of their own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Digits {
    Word(u64),
    /// At least two, and the last is not zero.
    Limbs(Arc<[u64]>),
}

impl Number {
    /// The number with these digits in base 2^64, least significant first.
    pub fn from_limbs(limbs: &[u64]) -> Self {
        let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        match limbs[..length] {
            [] => Self::from(0),
            [word] => Self::from(word),
            _ => Self(Digits::Limbs(limbs[..length].into())),
        }
    }

    /// The digits in base 2^64, least significant first. The last is not zero.
    pub fn limbs(&self) -> &[u64] {
        match &self.0 {
            Digits::Word(0) => &[],
            Digits::Word(word) => std::slice::from_ref(word),
            Digits::Limbs(limbs) => limbs,
        }
    }

    /// The length in bits, which is 0 for zero.
    pub fn bits(&self) -> u64 {
        let limbs = self.limbs();
        limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
    }

    /// The number with these digits in base 256, most significant first.
    pub(crate) fn from_be_bytes(bytes: &[u8]) -> Self {
        let limb = |chunk: &[u8]| chunk.iter().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
        Self::from_limbs(&bytes.rchunks(8).map(limb).collect::<Vec<_>>())
    }

    /// The digits in base 256, most significant first. The first is not zero.
    pub(crate) fn to_be_bytes(&self) -> Vec<u8> {
        let bytes = self.limbs().iter().rev().flat_map(|limb| limb.to_be_bytes());
        bytes.skip_while(|&byte| byte == 0).collect()
    }

    /// The value, if it is below 2^64.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Digits::Word(word) => Some(word),
            Digits::Limbs(_) => None,
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::from(0)
    }
}

impl From<u64> for Number {
    fn from(value: u64) -> Self {
        Self(Digits::Word(value))
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.limbs(), other.limbs());
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An integer of either sign.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signed {
    negative: bool,
    magnitude: Number,
}

impl Signed {
    /// The integer ±`magnitude`. Zero is never negative.
    pub fn new(negative: bool, magnitude: Number) -> Self {
        Self { negative: negative && magnitude.bits() > 0, magnitude }
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// The integer −1−n, which is how CBOR writes those below zero.
    pub(crate) fn from_complement(n: &Number) -> Self {
        let mut limbs = [n.limbs(), &[0]].concat();
        for limb in &mut limbs {
            *limb = limb.wrapping_add(1);
            if *limb != 0 {
                break;
            }
        }
        Self::new(true, Number::from_limbs(&limbs))
    }

    /// The n of −1−n, if the integer is below zero.
    pub(crate) fn complement(&self) -> Option<Number> {
        let mut limbs = self.negative.then(|| self.magnitude.limbs().to_vec())?;
        for limb in &mut limbs {
            *limb = limb.wrapping_sub(1);
            if *limb != u64::MAX {
                break;
            }
        }
        Some(Number::from_limbs(&limbs))
    }

    /// The absolute value.
    pub fn magnitude(&self) -> &Number {
        &self.magnitude
    }
}

impl From<i64> for Signed {
    fn from(value: i64) -> Self {
        Self::new(value < 0, value.unsigned_abs().into())
    }
}
