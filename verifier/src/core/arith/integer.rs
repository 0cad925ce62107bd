//! Integers of any size. Every operation is defined on every operand, so none can panic.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Rem, Shl, Shr, Sub};

use primeseal_format::{Number, Signed};

use super::{limbs, multiply};

/// A sign and a magnitude. The top limb is not zero, and zero is not negative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integer {
    negative: bool,
    limbs: Vec<u64>,
}

impl Integer {
    /// The integer with this sign and these digits in base 2^64, least significant first.
    pub fn new(negative: bool, mut limbs: Vec<u64>) -> Self {
        while limbs.pop_if(|top| *top == 0).is_some() {}
        Self { negative: negative && !limbs.is_empty(), limbs }
    }

    /// 2^exponent
    pub fn power_of_two(exponent: u64) -> Self {
        &Self::from(1) << exponent
    }

    /// The digits of the magnitude.
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The magnitude.
    pub fn abs(&self) -> Self {
        Self::new(false, self.limbs.clone())
    }

    /// The length of the magnitude in bits.
    pub fn bits(&self) -> u64 {
        let zeros = self.limbs.last().map_or(0, |top| top.leading_zeros());
        64 * self.limbs.len() as u64 - u64::from(zeros)
    }

    /// The magnitude modulo 2^64.
    pub fn low(&self) -> u64 {
        self.limbs.first().copied().unwrap_or(0)
    }

    /// The value, if it is in 0..2^64.
    pub fn to_u64(&self) -> Option<u64> {
        (!self.negative && self.limbs.len() <= 1).then(|| self.low())
    }

    /// The k and n of self = k·2^n with k odd, or two zeros.
    pub fn split_twos(&self) -> (Self, u64) {
        let lowest = (0..).zip(&self.limbs).find(|(_, limb)| **limb != 0);
        let twos = lowest.map_or(0, |(index, limb)| 64 * index + u64::from(limb.trailing_zeros()));
        (self >> twos, twos)
    }

    /// self^exponent. The caller bounds its size.
    pub fn pow(&self, exponent: u64) -> Self {
        let (odd, twos) = self.split_twos();
        let power = (0..64 - exponent.leading_zeros()).rev().fold(Self::from(1), |power, bit| {
            if exponent >> bit & 1 == 1 { &power * &power * &odd } else { &power * &power }
        });
        &power << (twos * exponent)
    }

    /// Digits dᵢ with |self| = Σ dᵢ2^i, the last not zero. Each is zero or odd, and fits in
    /// `width` bits: up to 7, or 8 with its sign if `signed`. One in `width`+1 is not zero.
    pub fn sparse_digits(&self, width: u64, signed: bool) -> Vec<i8> {
        let (mut digits, mut position, mut carry) = (Vec::new(), 0, 0);
        while position < self.bits() || carry == 1 {
            let window = (limbs::window(&self.limbs, position) % (1 << width)) as i16 + carry;
            if window % 2 == 1 {
                carry = if signed { window >> (width - 1) } else { 0 };
                digits.resize(position as usize, 0);
                digits.push((window - (carry << width)) as i8);
            }
            position += if window % 2 == 1 { width } else { 1 };
        }
        digits
    }

    /// self ± the magnitude `other`.
    fn plus(&self, negative: bool, other: &[u64]) -> Self {
        let (mut large, mut small) = ((self.negative, &self.limbs[..]), (negative, other));
        if limbs::compare(large.1, small.1).is_lt() {
            (large, small) = (small, large);
        }
        let mut sum = [large.1, &[0]].concat();
        let combine = if large.0 == small.0 { limbs::add } else { limbs::sub };
        combine(&mut sum, small.1);
        Self::new(large.0, sum)
    }

    fn times(&self, other: &Self) -> Self {
        let (a, b) = (&self.limbs, &other.limbs);
        let mut product = vec![0; a.len() + b.len()];
        let mut scratch = vec![0; multiply::scratch_limbs(a.len().max(b.len()))];
        multiply::mul(&mut product, a, b, &mut scratch);
        Self::new(self.negative != other.negative, product)
    }
}

/// Defines an operator between any mix of `Integer` and `&Integer`, and with a `u64` on the right.
macro_rules! operator {
    ($name:ident, $method:ident, $body:expr) => {
        operator!($name, $method, $body, Integer);
        operator!($name, $method, $body, &Integer);
    };
    ($name:ident, $method:ident, $body:expr, $left:ty) => {
        operator!($name, $method, $body, $left, Integer, std::convert::identity);
        operator!($name, $method, $body, $left, &Integer, std::convert::identity);
        operator!($name, $method, $body, $left, u64, Integer::from);
    };
    ($name:ident, $method:ident, $body:expr, $left:ty, $right:ty, $convert:expr) => {
        impl $name<$right> for $left {
            type Output = Integer;
            fn $method(self, other: $right) -> Integer {
                let body: fn(&Integer, &Integer) -> Integer = $body;
                let other = $convert(other);
                body(&self, &other)
            }
        }
    };
}

operator!(Add, add, |a, b| a.plus(b.negative, &b.limbs));
operator!(Sub, sub, |a, b| a.plus(!b.negative, &b.limbs));
operator!(Mul, mul, Integer::times);
operator!(Div, div, |a, b| a.div_rem(b).0);
operator!(Rem, rem, |a, b| a.div_rem(b).1);

impl Neg for Integer {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(!self.negative, self.limbs)
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;
    fn shl(self, bits: u64) -> Integer {
        let mut shifted = vec![0; (bits / 64) as usize];
        shifted.push(self.low() << (bits % 64));
        let starts = (1..=self.limbs.len() as u64).map(|index| 64 * index - bits % 64);
        shifted.extend(starts.map(|start| limbs::window(&self.limbs, start)));
        Integer::new(self.negative, shifted)
    }
}

/// Shifts the magnitude.
impl Shr<u64> for &Integer {
    type Output = Integer;
    fn shr(self, bits: u64) -> Integer {
        let starts = (bits..self.bits()).step_by(64);
        Integer::new(self.negative, starts.map(|start| limbs::window(&self.limbs, start)).collect())
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = if self.negative { (other, self) } else { (self, other) };
        other.negative.cmp(&self.negative).then_with(|| limbs::compare(&a.limbs, &b.limbs))
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<u64> for Integer {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl PartialOrd<u64> for Integer {
    fn partial_cmp(&self, other: &u64) -> Option<Ordering> {
        let beyond = if self.negative { Ordering::Less } else { Ordering::Greater };
        Some(self.to_u64().map_or(beyond, |value| value.cmp(other)))
    }
}

impl From<u64> for Integer {
    fn from(value: u64) -> Self {
        Self::new(false, vec![value])
    }
}

impl From<&Number> for Integer {
    fn from(number: &Number) -> Self {
        Self::new(false, number.limbs().to_vec())
    }
}

impl From<&Signed> for Integer {
    fn from(signed: &Signed) -> Self {
        Self::new(signed.is_negative(), signed.magnitude().limbs().to_vec())
    }
}

/// Keeps the magnitude.
impl From<&Integer> for Number {
    fn from(integer: &Integer) -> Self {
        Self::from_limbs(&integer.limbs)
    }
}
