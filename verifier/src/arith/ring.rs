//! The integers modulo N.

use std::cell::RefCell;
use std::ops::{Add, Mul, Sub};

use super::reduce::Reduction;
use super::{Integer, limbs, multiply};

/// The integers modulo some N > 0, prime or not.
pub struct Ring {
    modulus: Integer,
    reduction: Reduction,
    workspace: RefCell<Vec<u64>>,
    /// The buffers of dropped residues, so that a loop allocates only on its first round.
    spare: RefCell<Vec<Vec<u64>>>,
}

/// A residue x, kept as x·R mod N in as many limbs as N has. R is the reduction's constant.
pub struct Residue<'a> {
    ring: &'a Ring,
    limbs: Vec<u64>,
}

impl Ring {
    /// The ring modulo N > 0.
    pub fn new(modulus: &Integer) -> Self {
        let length = modulus.limbs().len();
        let workspace = vec![0; 3 * length + 2 + multiply::scratch_limbs(length)].into();
        let reduction = Reduction::choose(modulus);
        Self { modulus: modulus.clone(), reduction, workspace, spare: RefCell::default() }
    }

    /// The residue of any integer.
    pub fn residue(&self, value: impl Into<Integer>) -> Residue<'_> {
        let length = self.modulus.limbs().len();
        let shift = if matches!(self.reduction, Reduction::Division) { 0 } else { 64 * length };
        let mut limbs = ((&value.into() << shift as u64) % &self.modulus).limbs().to_vec();
        limbs.resize(length, 0);
        Residue { ring: self, limbs }
    }

    /// A residue whose limbs are yet to be written.
    fn blank(&self) -> Residue<'_> {
        let spare = self.spare.borrow_mut().pop();
        Residue { ring: self, limbs: spare.unwrap_or_else(|| self.modulus.limbs().to_vec()) }
    }

    /// a·b/R mod N
    fn product(&self, a: &[u64], b: &[u64]) -> Residue<'_> {
        let (mut out, mut workspace) = (self.blank(), self.workspace.borrow_mut());
        let (wide, scratch) = workspace.split_at_mut(2 * a.len() + 1);
        let (product, padding) = wide.split_at_mut(a.len() + b.len());
        multiply::mul(product, a, b, scratch);
        padding.fill(0);
        self.reduction.apply(&mut out.limbs, wide, &self.modulus, scratch);
        out
    }
}

impl Residue<'_> {
    /// The integer in 0..N that it stands for.
    pub fn value(&self) -> Integer {
        Integer::new(false, self.ring.product(&self.limbs, &[1]).limbs.clone())
    }

    /// Whether it is coprime to N, that is, not 0 modulo any prime of N.
    pub fn is_unit(&self) -> bool {
        self.value().gcd(&self.ring.modulus) == 1
    }

    /// self + self
    pub fn double(&self) -> Self {
        self.clone() + self
    }

    /// self · self
    pub fn square(&self) -> Self {
        self * self
    }

    /// self^|exponent|, by sliding windows.
    pub fn pow(&self, exponent: &Integer) -> Self {
        let one = self.ring.residue(1);
        // To multiply by 2 is to add, which needs no window.
        let is_two = *self == one.double();
        let width = if is_two { 1 } else { u64::from((exponent.bits() / 6 + 2).ilog2()).min(6) };
        let digits = exponent.sparse_digits(width, false);
        let (mut odd_powers, square) = (vec![self.clone()], self.square());
        for index in 0..digits.iter().max().map_or(0, |&digit| digit as usize / 2) {
            odd_powers.push(&odd_powers[index] * &square);
        }
        digits.iter().rev().fold(one, |power, &digit| match digit {
            0 => power.square(),
            _ if is_two => power.square().double(),
            _ => &power.square() * &odd_powers[digit as usize / 2],
        })
    }
}

impl Add<&Self> for Residue<'_> {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        let n = self.ring.modulus.limbs();
        if limbs::add(&mut self.limbs, &other.limbs) || limbs::compare(&self.limbs, n).is_ge() {
            limbs::sub(&mut self.limbs, n);
        }
        self
    }
}

impl Sub<&Self> for Residue<'_> {
    type Output = Self;
    fn sub(mut self, other: &Self) -> Self {
        if limbs::sub(&mut self.limbs, &other.limbs) {
            limbs::add(&mut self.limbs, self.ring.modulus.limbs());
        }
        self
    }
}

impl<'a> Mul for &Residue<'a> {
    type Output = Residue<'a>;
    fn mul(self, other: Self) -> Residue<'a> {
        self.ring.product(&self.limbs, &other.limbs)
    }
}

impl PartialEq for Residue<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.limbs == other.limbs
    }
}

impl Clone for Residue<'_> {
    fn clone(&self) -> Self {
        let mut copy = self.ring.blank();
        copy.limbs.copy_from_slice(&self.limbs);
        copy
    }
}

impl Drop for Residue<'_> {
    fn drop(&mut self) {
        self.ring.spare.borrow_mut().push(std::mem::take(&mut self.limbs));
    }
}
