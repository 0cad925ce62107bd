//! The methods in the order of their cost, and how far up one part has come.

use rayon::prelude::*;
use rug::Integer;

use super::{Deadline, classic, rho};
use crate::control::Stop;
use crate::{cost, screen, trial, word};

#[derive(Clone, Copy)]
enum Method {
    Trial,
    Test,
    Word,
    Rho { steps: u32 },
    MinusOne { b1: u32 },
    PlusOne { b1: u32 },
    Curves { b1: u32, count: u32 },
}

const LADDER: &[Method] = &[
    Method::Trial,
    Method::Rho { steps: 1024 },
    Method::Curves { b1: 2000, count: 30 },
    Method::MinusOne { b1: 200_000 },
    Method::PlusOne { b1: 50_000 },
    Method::Curves { b1: 11_000, count: 90 },
    Method::Curves { b1: 50_000, count: 250 },
    Method::Curves { b1: 250_000, count: 500 },
];

/// What a move has shown of a part, which may be nothing.
pub enum Finding {
    Primes(Vec<Integer>),
    Divisors(Vec<Integer>),
}

/// A number above 1 whose primes are sought.
pub struct Part {
    pub value: Integer,
    /// Its primes are 1 modulo this, but for a few small ones.
    pub congruence: u64,
    is_composite: bool,
    rung: usize,
}

impl Part {
    pub fn new(value: Integer) -> Self {
        Self { value, congruence: 1, is_composite: false, rung: 0 }
    }

    /// Takes out a proper divisor, as a part that starts again from the foot.
    pub fn split_off(&mut self, divisor: Integer) -> Self {
        self.remove(&divisor);
        Self { congruence: self.congruence, ..Self::new(divisor) }
    }

    pub fn remove(&mut self, divisor: &Integer) {
        self.is_composite &= self.value.remove_factor_mut(divisor) == 0;
    }

    pub fn next_cost(&self) -> f64 {
        let bits = f64::from(self.value.significant_bits());
        let product = cost::modular_product(bits);
        match self.next_method() {
            Method::Trial => trial::seconds(&self.value),
            Method::Test => screen::test_seconds(&self.value),
            Method::Word => 6e-9 * (bits / 4.0).exp2(),
            Method::Rho { steps } => f64::from(steps) * (2.0 * product + 5e-8),
            Method::MinusOne { b1 } => 3.0 * f64::from(b1) * product,
            Method::PlusOne { b1 } => 5.0 * f64::from(b1) * product,
            Method::Curves { b1, count } => 25.0 * f64::from(b1) * f64::from(count) * product,
        }
    }

    /// Makes the next move, and returns what it shows and its estimated seconds.
    pub fn work(&mut self, deadline: &Deadline) -> Result<(Finding, f64), Stop> {
        let (number, seconds) = (&self.value, self.next_cost());
        let primes =
            |primes: Vec<u64>| Finding::Primes(primes.into_iter().map(Integer::from).collect());
        let divisor = |found: Option<Integer>| Finding::Divisors(Vec::from_iter(found));
        let finding = match self.next_method() {
            Method::Test => return Ok((self.test(deadline)?, seconds)),
            Method::Trial => primes(trial::small_primes(number)),
            Method::Word => primes(
                word::factor(number.to_u64_wrapping()).iter().map(|&(prime, _)| prime).collect(),
            ),
            Method::Rho { steps } => divisor(rho::divisor(number, steps)),
            Method::MinusOne { b1 } => {
                divisor(classic::minus_one(number, b1, self.congruence, deadline)?)
            }
            Method::PlusOne { b1 } => divisor(classic::plus_one(number, b1, deadline)?),
            Method::Curves { b1, count } => {
                let first = self.rung as u64 * 1000;
                let curve = |index| classic::curve(number, b1, index, deadline).transpose();
                divisor(
                    (first..first + u64::from(count))
                        .into_par_iter()
                        .find_map_first(curve)
                        .transpose()?,
                )
            }
        };
        if !matches!(&finding, Finding::Divisors(found) if !found.is_empty()) {
            self.rung += 1;
        }
        Ok((finding, seconds))
    }

    fn next_method(&self) -> Method {
        match LADDER[self.rung.min(LADDER.len() - 1)] {
            Method::Trial => Method::Trial,
            _ if !self.is_composite => Method::Test,
            _ if self.value.significant_bits() <= 64 => Method::Word,
            method => method,
        }
    }

    /// Tells a probable prime from a composite, and takes the root of a perfect power.
    fn test(&mut self, deadline: &Deadline) -> Result<Finding, Stop> {
        if let Some((root, _)) = super::perfect_power(&self.value) {
            self.value = root;
        }
        self.is_composite = screen::test_all(&[&self.value], deadline.control).remove(0)?.is_some();
        Ok(Finding::Primes(Vec::from_iter((!self.is_composite).then(|| self.value.clone()))))
    }
}
