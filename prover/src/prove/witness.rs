//! Finds witnesses: elements whose order holds each given prime of N − 1 or of N + 1 in full.
//!
//! For N − 1 the elements are residues. For N + 1 they are quadratic units of norm 1, each held as
//! its trace, so that a power is a term of a Lucas sequence and the identity is 2.

use std::collections::BTreeMap;

use primeseal_format::{Compositeness, Witnessed};
use rug::Integer;

use super::pool::{Failure, name_factor};
use crate::arith::{chain, to_number};
use crate::factor::Side;
use crate::job::{Control, Stop, sort, stages};

/// Two powers that take this many seconds each run side by side.
const SHARED_SECONDS: f64 = 0.005;

/// The group of order N ∓ 1, for an odd N above 1 with no plain divisor.
pub struct Group<'a> {
    number: &'a Integer,
    side: Side,
    pub order: Integer,
    /// D, on the side above.
    pub discriminant: i64,
    /// The first witness of each prime that has one so far.
    witnesses: BTreeMap<Integer, u64>,
    /// The latest that was tried.
    latest: u64,
    control: &'a Control<'a>,
}

impl<'a> Group<'a> {
    pub fn new(number: &'a Integer, side: Side, control: &'a Control) -> Self {
        // Selfridge's 5, −7, 9, −11 and so on are all 1 modulo 4, so every odd P has a Q.
        let mut discriminant = 5;
        while side == Side::Plus && Integer::from(discriminant).jacobi(number) != -1 {
            discriminant = if discriminant > 0 { -discriminant - 2 } else { 2 - discriminant };
        }
        let (order, witnesses) = (side.neighbour(number), BTreeMap::new());
        Self { number, side, order, discriminant, witnesses, latest: 0, control }
    }

    /// Tries the next witness on those of the primes that have none, which share its exponentiation.
    pub fn try_next<'p>(
        &mut self,
        primes: impl IntoIterator<Item = &'p Integer>,
    ) -> Result<(), Failure> {
        let mut open = Vec::from_iter(primes.into_iter().filter(|prime| !self.has_witness(prime)));
        if !open.is_empty() {
            sort::ascending(&mut open);
            self.latest = self.next_non_square(self.latest);
            let served = open.iter().zip(self.serves(self.latest, &open)?).filter(|it| it.1);
            self.witnesses.extend(served.map(|(&prime, _)| (prime.clone(), self.latest)));
        }
        Ok(())
    }

    pub fn has_witness(&self, prime: &Integer) -> bool {
        self.witnesses.contains_key(prime)
    }

    /// Each prime with its first witness.
    pub fn witness_each(&mut self, primes: &[Integer]) -> Result<Vec<Witnessed>, Failure> {
        while !primes.iter().all(|prime| self.has_witness(prime)) {
            self.try_next(primes)?;
        }
        let pair = |prime: &Integer| Witnessed {
            prime: name_factor(prime, &self.order),
            witness: self.witnesses[prime].into(),
        };
        Ok(primes.iter().map(pair).collect())
    }

    /// The first witness that serves all the primes.
    pub fn witness_all(&self, primes: &[Integer]) -> Result<u64, Failure> {
        let mut witness = self.next_non_square(0);
        while self.serves(witness, &primes.iter().collect::<Vec<_>>())?.contains(&false) {
            witness = self.next_non_square(witness);
        }
        Ok(witness)
    }

    /// Only non-squares are tried. They serve the prime 2, and their power (N ∓ 1)/2 must be −1,
    /// which for a composite fails at least half the time: that is what ends every search.
    fn next_non_square(&self, after: u64) -> u64 {
        let is_non_square = |witness: u64| match self.side {
            Side::Minus => Integer::from(witness).jacobi(self.number) == -1,
            Side::Plus => witness % 2 == 1 && self.norm(witness).jacobi(self.number) == -1,
        };
        let mut witness = after + 1;
        while !is_non_square(witness) {
            witness += 1;
        }
        witness
    }

    /// The Q that goes with P.
    fn norm(&self, witness: u64) -> Integer {
        (Integer::from(witness).square() - self.discriminant) >> 2
    }

    /// For each prime q, whether the power (N ∓ 1)/q differs from 1 modulo every prime of N.
    fn serves(&self, witness: u64, primes: &[&Integer]) -> Result<Vec<bool>, Failure> {
        let (element, identity) = match self.side {
            Side::Minus => (Integer::from(witness), 1),
            // The ratio of the roots of x² − Px + Q has the trace P²/Q − 2.
            Side::Plus => {
                let inverse = self.norm(witness).invert(self.number).unwrap_or_default();
                (inverse * witness * witness - 2, 2)
            }
        };
        let two = Integer::from(2);
        let all: Vec<&Integer> =
            [&two].into_iter().chain(primes.iter().copied().filter(|&q| *q != 2)).collect();
        let exponent = &self.order / all.iter().copied().product::<Integer>();
        let powers = self.leave_each_out(self.power(&element, &exponent)?, &all)?;
        if Integer::from(&powers[0] + identity) != *self.number {
            return Err(match self.side {
                Side::Minus => Failure::Composite(Compositeness::Witness(witness.into())),
                Side::Plus => Failure::of_composite(self.number, self.control),
            });
        }
        let mut odd = powers.into_iter().skip(1).map(|power| power - identity);
        let serves = |&prime: &&Integer| match (*prime != 2).then(|| odd.next()).flatten() {
            None => Ok(true),
            Some(difference) if difference == 0 => Ok(false),
            Some(difference) => match Integer::gcd(difference, self.number) {
                divisor if divisor == 1 => Ok(true),
                divisor => Err(Failure::Composite(Compositeness::Divisor(to_number(&divisor)))),
            },
        };
        primes.iter().map(serves).collect()
    }

    /// The element to the product of all the primes but one, for each one, by halving the list.
    fn leave_each_out(&self, element: Integer, primes: &[&Integer]) -> Result<Vec<Integer>, Stop> {
        if primes.len() == 1 {
            return Ok(vec![element]);
        }
        // The halves have like bits, so that a long prime goes into few exponents.
        let bits = |prime: &&Integer| prime.significant_bits();
        let (all, mut passed) = (primes.iter().map(bits).sum::<u32>(), 0);
        let is_low = |bits: &u32| {
            passed += bits;
            2 * passed - bits < all
        };
        let (low, high) = primes.split_at(primes.iter().map(bits).take_while(is_low).count());
        let half = |&(kept, applied): &(&[&Integer], &[&Integer])| {
            self.leave_each_out(self.power(&element, &applied.iter().copied().product())?, kept)
        };
        let halves = [(low, high), (high, low)];
        let powers = match chain::power_cost((all / 2).into(), self.number) > SHARED_SECONDS {
            true => stages::map(&halves, half),
            false => halves.iter().map(half).collect(),
        };
        Ok(powers.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn power(&self, element: &Integer, exponent: &Integer) -> Result<Integer, Stop> {
        self.control.check()?;
        match self.side {
            Side::Minus => chain::power(element, exponent, self.number, self.control),
            Side::Plus => chain::lucas(element, exponent, self.number, self.control),
        }
    }
}
