//! Finds the order of an element from a multiple of it.

use std::collections::BTreeSet;

use rug::Integer;
use rug::ops::Pow;

use super::factoring::{Factoring, Setting};
use crate::audit::unproved::Unproved;
use crate::prove::Candidate;

/// Tells whether a power of the element is the identity.
pub type Kills<'a> = &'a dyn Fn(&Integer) -> Result<bool, Unproved>;

/// How an element's order stands to a number n.
pub enum Finding {
    /// It is n, which has these primes.
    Same(Vec<Integer>),
    /// It divides n over this prime.
    Below(Integer),
    /// It divides the part of n that is factored, which is not all.
    InFactoredPart,
    NoDivisor,
}

pub struct Search<'a> {
    n: &'a Integer,
    kills: Kills<'a>,
    factoring: Factoring<'a>,
}

impl<'a> Search<'a> {
    pub fn new(n: &'a Candidate, kills: Kills<'a>, setting: Setting<'a>) -> Self {
        Self { n: &n.value, kills, factoring: Factoring::new(n, setting) }
    }

    /// Factors n until that tells. A claim that the order is not n `needs_prime` to show a smaller one.
    pub fn compare(&mut self, needs_prime: bool) -> Result<Finding, Unproved> {
        if !(self.kills)(self.n)? {
            return Ok(Finding::NoDivisor);
        }
        let mut tried = BTreeSet::new();
        while !self.factoring.is_complete() {
            self.factoring.advance("the order")?;
            for prime in self.factoring.primes().keys() {
                if tried.insert(prime.clone()) && (self.kills)(&(self.n / prime).into())? {
                    return Ok(Finding::Below(prime.clone()));
                }
            }
            if !needs_prime && !self.factoring.is_complete() && self.is_in_factored_part()? {
                return Ok(Finding::InFactoredPart);
            }
        }
        Ok(Finding::Same(Vec::from_iter(tried)))
    }

    /// The order, if it divides n and little more factoring shows it.
    pub fn exact(mut self) -> Option<Integer> {
        self.factoring.hurry();
        (self.kills)(self.n).ok()?.then_some(())?;
        while !self.is_in_factored_part().ok()? {
            self.factoring.advance("").ok()?;
        }
        let mut order = self.factoring.factored().clone();
        for (prime, &exponent) in self.factoring.primes() {
            // The greatest power that can go, by halving the step.
            let mut left = exponent;
            for step in (0..=exponent.ilog2()).rev().map(|bit| 1 << bit) {
                let smaller = &order / Integer::from(prime.pow(step));
                if step <= left && (self.kills)(&smaller).ok()? {
                    (order, left) = (smaller, left - step);
                }
            }
        }
        Some(order)
    }

    fn is_in_factored_part(&self) -> Result<bool, Unproved> {
        (self.kills)(self.factoring.factored())
    }
}
