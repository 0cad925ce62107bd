//! The integers modulo N.

use std::cell::RefCell;
use std::ops::{Add, Mul, Sub};

use super::checked::{CheckedMultiplier, Multiplier};
use super::mclaughlin::McLaughlin;
use super::modular::{Arithmetic, Layout};
use super::wide::{Sparse, Wide};
use super::{Integer, limbs, montgomery};

/// More than any formula holds at once.
const SPARE_BUFFERS: usize = 32;

/// The integers modulo some N > 0, prime or not.
pub struct Ring {
    modulus: Integer,
    layout: Layout,
    arithmetic: RefCell<Box<dyn Arithmetic>>,
    on_product: Option<Box<dyn Fn()>>,
    /// The buffers of dropped residues, so that a loop allocates only on its first round.
    spare: RefCell<Vec<Box<[u64]>>>,
}

/// A residue, in the layout of its ring.
pub struct Residue<'a> {
    ring: &'a Ring,
    digits: Box<[u64]>,
}

/// What a caller adds to one ring. Neither can change a product.
#[derive(Default)]
pub struct RingHooks {
    /// Is called after each product, to count the work, or to end it by unwinding.
    pub on_product: Option<Box<dyn Fn()>>,
    /// A faster way to multiply, whose every answer is checked.
    pub multiplier: Option<Multiplier>,
}

/// Makes the rings of one job, each with the hooks that the caller gives for the limbs of its N.
#[derive(Clone, Copy)]
pub struct Rings<'a>(pub &'a dyn Fn(&[u64]) -> RingHooks);

impl Rings<'_> {
    /// Rings with no hooks.
    pub const PLAIN: Self = Self(&|_| RingHooks::default());

    /// The ring modulo N > 0. It can take quadratic time to make, so the cheap conditions come first.
    pub fn modulo(self, n: &Integer) -> Ring {
        self.for_chain(n, u64::MAX)
    }

    /// The ring modulo N > 0 that is quickest to make and to use for about so many products.
    pub fn for_chain(self, n: &Integer, products: u64) -> Ring {
        Ring::with_hooks(n, products, self.0(n.limbs()))
    }

    /// Lets the caller end the job by unwinding, amid work that needs no ring.
    pub fn allow_stop(self) {
        self.0(&[1]);
    }
}

impl Ring {
    /// The ring modulo N > 0, with no hooks.
    pub fn new(n: &Integer) -> Self {
        Rings::PLAIN.modulo(n)
    }

    fn with_hooks(n: &Integer, products: u64, hooks: RingHooks) -> Self {
        let RingHooks { on_product, multiplier } = hooks;
        let checked = multiplier.map(|multiplier| CheckedMultiplier::new(n.limbs(), multiplier));
        let dense = || McLaughlin::of(n, products).or_else(|| montgomery::of(n));
        let dense = (checked.is_none() && Sparse::of(n).is_none()).then(dense).flatten();
        let (layout, arithmetic) = dense.unwrap_or_else(|| Wide::of(n, checked));
        let (arithmetic, spare) = (arithmetic.into(), RefCell::default());
        Self { modulus: n.clone(), layout, arithmetic, on_product, spare }
    }

    /// The residue of any integer.
    pub fn residue(&self, value: impl Into<Integer>) -> Residue<'_> {
        let Layout { n, width, r } = &self.layout;
        let scaled = value.into() * r % &self.modulus;
        Residue { ring: self, digits: limbs::to_digits(scaled.limbs(), n.len(), *width).into() }
    }
}

impl Residue<'_> {
    /// Another residue of the ring, whose digits are yet to be written.
    fn blank(&self) -> Self {
        let spare = self.ring.spare.borrow_mut().pop();
        Self { ring: self.ring, digits: spare.unwrap_or_else(|| self.digits.clone()) }
    }

    /// The integer in 0..N that it stands for.
    pub fn value(&self) -> Integer {
        let (length, width) = (self.digits.len(), self.ring.layout.width);
        let over_r = Self { ring: self.ring, digits: limbs::to_digits(&[1], length, width).into() };
        Integer::new(false, limbs::from_digits(&(self * &over_r).digits, width))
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
        self.ring.layout.add(&mut self.digits, &other.digits);
        self
    }
}

impl Sub<&Self> for Residue<'_> {
    type Output = Self;
    fn sub(mut self, other: &Self) -> Self {
        self.ring.layout.sub(&mut self.digits, &other.digits);
        self
    }
}

impl<'a> Mul for &Residue<'a> {
    type Output = Residue<'a>;
    fn mul(self, other: Self) -> Residue<'a> {
        let mut product = self.blank();
        self.ring.arithmetic.borrow_mut().mul(&mut product.digits, &self.digits, &other.digits);
        self.ring.layout.normalize(&mut product.digits);
        self.ring.on_product.iter().for_each(|tell| tell());
        product
    }
}

impl PartialEq for Residue<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.digits == other.digits
    }
}

impl Clone for Residue<'_> {
    fn clone(&self) -> Self {
        let mut copy = self.blank();
        copy.digits.copy_from_slice(&self.digits);
        copy
    }
}

impl Drop for Residue<'_> {
    fn drop(&mut self) {
        let mut spare = self.ring.spare.borrow_mut();
        if spare.len() < SPARE_BUFFERS {
            spare.push(std::mem::take(&mut self.digits));
        }
    }
}
