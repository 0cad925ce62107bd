//! Chooses, from the known primes of N − 1 and N + 1, those that a step lists, and its rule.

use std::ops::Add;

use rug::Integer;
use rug::ops::Pow;

use super::cuts::Sizes;
use super::ecpp;
use crate::arith::evaluate::log2;
use crate::arith::{cost, to_number};
use crate::evidence::Known;
use crate::factor::{PartialFactorization, Side};
use crate::job::sort;

/// A combined step must save this much, since older verifiers and other programs cannot read it.
pub const NOVELTY_SECONDS: f64 = 0.02;

/// What it costs to carry a proof from `--known`, as a share of finding one.
const KNOWN_SHARE: f64 = 0.05;

/// What it takes to find and to check the witnesses of each side, in powers modulo N.
const WITNESS_POWERS: [f64; 2] = [4.0, 9.0];

/// What each further witness adds to that.
const FURTHER_WITNESS_POWERS: [f64; 2] = [2.0, 4.6];

/// Above this size, the factors within reach are an ever smaller part of a number.
const FULL_REACH_BITS: f64 = 1000.0;

/// A side has so many primes in reserve, of those below 2^64 and of those with a quick proof.
const RESERVE: [usize; 2] = [16, 2];

/// A prime of at most this size has a quick proof.
const QUICK_PROOF_BITS: u32 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// Pocklington's below, or Morrison's above.
    OneSide(Side),
    Combined,
}

pub struct Choice {
    pub rule: Rule,
    /// Those of N − 1 and those of N + 1, ascending.
    pub primes: [Vec<Integer>; 2],
    /// F.
    pub factored: Integer,
    /// Of one core, to find and check the step and the proofs of the primes that it leans on.
    pub seconds: f64,
    /// The part of that time which further factors might spare.
    pub avoidable: f64,
    /// The size of the step and those proofs.
    pub bytes: f64,
}

/// The factors of both neighbours of an odd N.
pub struct Factors<'a> {
    pub number: &'a Integer,
    pub sides: &'a [PartialFactorization; 2],
    pub known: &'a Known,
    /// Whether a step may list a prime.
    pub is_usable: &'a dyn Fn(Side, &Integer) -> bool,
}

/// A prime with its full power in a neighbour.
struct Power<'a> {
    side: Side,
    prime: &'a Integer,
    value: Integer,
}

/// The least F that is enough for the rule of that side alone.
pub fn enough(number: &Integer, side: Side) -> Integer {
    match side {
        // 2F³ > N implies the bound of theorem 5, for an even F.
        Side::Minus => Integer::from(number >> 1).root(3) + 1,
        Side::Plus => number.clone().sqrt() + 2,
    }
}

/// How much the factors that a short search finds are worth to a number of this size, from 0 to 1.
pub fn reach(bits: u32) -> f64 {
    (FULL_REACH_BITS / f64::from(bits)).min(1.0).powi(2)
}

impl Factors<'_> {
    /// For a side that has `enough`. A prime above 2^64 needs a proof of its own, so as few and as
    /// small ones as possible are taken; the small primes then make up the rest.
    pub fn one_side(&self, side: Side, enough: &Integer) -> Choice {
        let (small, mut large) = self.powers(&[side]);
        let mut available: Integer = small.iter().chain(&large).map(|it| &it.value).product();
        large.retain(|power| {
            let without = Integer::from(&available / &power.value);
            let is_needed = without < *enough;
            if !is_needed {
                available = without;
            }
            is_needed
        });
        self.complete(Rule::OneSide(side), large, small, enough)
    }

    /// The cheapest combined step, if it takes less than `rival` seconds.
    pub fn combined(&self, rival: f64) -> Option<Choice> {
        let bits: u32 = self.sides.iter().map(|side| side.factored().significant_bits()).sum();
        if rival <= NOVELTY_SECONDS || bits <= self.number.significant_bits() / 4 {
            return None;
        }
        let sides = [&[Side::Minus][..], &[Side::Plus], &[Side::Minus, Side::Plus]];
        let choices = sides.into_iter().map(|sides| self.combined_on(sides));
        let best = choices.min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        best.filter(|choice| choice.seconds + NOVELTY_SECONDS < rival)
    }

    /// Primes of a side that could stand in for listed ones.
    pub fn reserve(&self, choice: &Choice, side: Side) -> Vec<&Integer> {
        let (listed, (small, large)) = (&choice.primes[side as usize], self.powers(&[side]));
        let is_free = |prime: &&Integer| {
            prime.significant_bits() <= QUICK_PROOF_BITS && listed.binary_search(prime).is_err()
        };
        let small = small.iter().map(|power| power.prime).filter(is_free).take(RESERVE[0]);
        let large = large.iter().rev().map(|power| power.prime).filter(is_free).take(RESERVE[1]);
        small.chain(large).filter(|_| !listed.is_empty()).collect()
    }

    /// A step by the same rule on usable primes alone, if it is cheaper than further witnesses for the others.
    pub fn instead_of(&self, choice: &Choice) -> Option<Choice> {
        let listed = |side: Side| &choice.primes[side as usize];
        let sides = Vec::from_iter(Side::BOTH.into_iter().filter(|&it| !listed(it).is_empty()));
        let lacking =
            sides.iter().filter(|&&side| listed(side).iter().any(|it| !(self.is_usable)(side, it)));
        let powers = lacking.map(|&side| FURTHER_WITNESS_POWERS[side as usize]).reduce(f64::add)?;
        let other = match choice.rule {
            Rule::OneSide(side) => {
                let enough = enough(self.number, side);
                Some(self.one_side(side, &enough)).filter(|it| it.factored >= enough)?
            }
            Rule::Combined => self.combined_on(&sides),
        };
        (other.seconds < choice.seconds + powers * self.power_seconds()).then_some(other)
    }

    /// Leaves out each large prime whose proof costs more than the cuts that make up for it.
    fn combined_on(&self, sides: &[Side]) -> Choice {
        let (small, mut large) = self.powers(sides);
        let factored = small.iter().chain(&large).map(|power| log2(&power.value)).sum();
        let is_one_sided = sides.len() == 1;
        let mut sizes = Sizes { number: log2(self.number), factored, is_one_sided };
        let mut seconds = sizes.cost().0;
        large.retain(|power| {
            let without = Sizes { factored: sizes.factored - log2(&power.value), ..sizes };
            let slower = without.cost().0;
            let is_needed = slower >= seconds + self.proof_seconds(power.prime);
            if !is_needed {
                (sizes, seconds) = (without, slower);
            }
            is_needed
        });
        // From here on, more primes spare no cut.
        let plenty = self.number.significant_bits() / if is_one_sided { 3 } else { 2 } + 4;
        let choice = self.complete(Rule::Combined, large, small, &(Integer::from(1) << plenty));
        let (seconds, bytes) = Sizes { factored: log2(&choice.factored), ..sizes }.cost();
        let avoidable = choice.avoidable + seconds;
        Choice {
            seconds: choice.seconds + seconds,
            avoidable,
            bytes: choice.bytes + bytes,
            ..choice
        }
    }

    /// The powers of the primes below 2^64, 2 and then the largest first, and those of the others, the
    /// largest prime first. Of both sides, 2 counts where its power is higher.
    fn powers(&self, sides: &[Side]) -> (Vec<Power<'_>>, Vec<Power<'_>>) {
        let (mut small, mut large) = (Vec::new(), Vec::new());
        for &side in sides {
            for (prime, &exponent) in self.sides[side as usize].primes() {
                let counts = *prime > 2 || exponent > 1 || sides.len() == 1;
                if counts && (self.is_usable)(side, prime) {
                    let powers =
                        if prime.significant_bits() > 64 { &mut large } else { &mut small };
                    powers.push(Power { side, prime, value: prime.pow(exponent).into() });
                }
            }
        }
        sort::by(&mut small, |a, b| (*b.prime == 2, &b.value).cmp(&(*a.prime == 2, &a.value)));
        sort::by(&mut large, |a, b| b.prime.cmp(a.prime));
        (small, large)
    }

    /// Takes all the large powers and 2, and then small ones until F reaches `goal`.
    fn complete(&self, rule: Rule, large: Vec<Power>, small: Vec<Power>, goal: &Integer) -> Choice {
        let mut seconds = large.iter().map(|power| self.proof_seconds(power.prime)).sum();
        let avoidable =
            |power: &Power| reach(power.prime.significant_bits()) * self.proof_seconds(power.prime);
        let avoidable = large.iter().map(avoidable).sum();
        let proof_bytes = |power: &Power| ecpp::certificate_bytes(power.prime.significant_bits());
        let proofs: f64 = large.iter().map(proof_bytes).sum();
        let (mut primes, mut factored) = ([Vec::new(), Vec::new()], Integer::from(1));
        for Power { side, prime, value } in large.into_iter().chain(small) {
            if prime.significant_bits() > 64 || *prime == 2 || factored < *goal {
                factored *= value;
                primes[side as usize].push(prime.clone());
            }
        }
        for (primes, powers) in primes.iter_mut().zip(WITNESS_POWERS) {
            sort::ascending(primes);
            if !primes.is_empty() {
                seconds += powers * self.power_seconds();
            }
        }
        let listed = primes.iter().flatten().map(|prime| prime.significant_bits() / 8 + 3);
        let bytes = proofs + f64::from(listed.sum::<u32>());
        Choice { rule, bytes, primes, factored, seconds, avoidable }
    }

    fn power_seconds(&self) -> f64 {
        cost::modular_power(self.number.significant_bits().into())
    }

    fn proof_seconds(&self, prime: &Integer) -> f64 {
        let is_known = self.known.pool.step(&to_number(prime)).is_some();
        let share = if is_known { KNOWN_SHARE } else { 1.0 };
        share * ecpp::estimate(prime.significant_bits()).as_secs_f64()
    }
}
