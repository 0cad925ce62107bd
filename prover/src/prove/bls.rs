//! Proofs from factored parts of N − 1 and N + 1: by the theorems of Brillhart, Lehmer and Selfridge
//! (1975) for one side, or by the combined rule.
//!
//! Both neighbours are factored at once, the cheapest next move first, for as long as that pays.

use primeseal_format::{CombinedStep, Step};
use rug::Integer;

use super::choice::{self, Choice, Factors, NOVELTY_SECONDS, Rule};
use super::cuts;
use super::pool::{ConditionalProof, Failure};
use super::shape::Shape;
use super::shortfall::Shortfall;
use super::witness::Group;
use crate::evidence::Known;
use crate::factor::{Deadline, PartialFactorization, Side, sieve_seconds};
use crate::job::{Control, Stop, sort, stages};

/// Once a combined step is in reach, factoring goes on for this share of the time that it might spare.
const FURTHER_SHARE: f64 = 0.1;

/// A step of one side is kept unless a combined one takes less than this share of its time.
const OVERTAKING_SHARE: f64 = 0.5;

/// If the sieve is sure to close the gap, it and the cuts may each take this share of the rival's time.
const CLOSING_SHARE: f64 = 0.25;

/// From this size, a step has one witness a side if other primes can stand in for those that it fails.
const LEAST_RESERVE_BITS: u32 = 2000;

/// What a search may spend, in estimated seconds of one core.
#[derive(Clone, Copy, Default)]
pub struct Allowance {
    pub factoring: f64,
    /// The part of that for which it holds out for a step of one side.
    pub patience: f64,
    /// The most that it sieves after that, for parts that are sure to be enough.
    pub closing: f64,
    /// What a combined step must beat, with the proofs that it leans on.
    pub rival: f64,
}

/// The factoring of both neighbours of an odd N with no plain divisor.
pub struct Search<'a> {
    number: &'a Integer,
    shape: Shape,
    known: &'a Known,
    sides: [PartialFactorization; 2],
    /// For each side, the least F that is enough with no cuts.
    enough: [Integer; 2],
    /// The estimated seconds of the factoring so far.
    spent: f64,
}

impl<'a> Search<'a> {
    pub fn new(number: &'a Integer, shape: Shape, known: &'a Known) -> Self {
        let sides = Side::BOTH.map(|side| {
            let mut factoring = PartialFactorization::new(side.neighbour(number));
            shape.split(&mut factoring);
            factoring
        });
        let enough = Side::BOTH.map(|side| choice::enough(number, side));
        Self { number, shape, known, sides, enough, spent: 0.0 }
    }

    /// Whether the number's shape has split a neighbour by more than chance would.
    pub fn is_split(&self) -> bool {
        let most_bits = self.number.significant_bits() / 10 * 9;
        self.sides.iter().any(|factoring| {
            factoring.parts().all(|part| part.value.significant_bits() < most_bits)
                && factoring.parts().len() > 1
        })
    }

    /// Whether the first so many seconds of the allowance bring a step in reach. `prove` goes on from there.
    pub fn finds_enough_within(
        &mut self,
        seconds: f64,
        allowance: Allowance,
        control: &Control,
    ) -> bool {
        let first = Allowance { factoring: seconds.min(allowance.factoring), ..allowance };
        self.factor(first, &Deadline::new(control)).is_ok() && self.cheapest(first.rival).is_some()
    }

    /// A step, if the allowance is enough for one.
    pub fn prove(
        &mut self,
        allowance: Allowance,
        control: &Control,
    ) -> Result<Option<ConditionalProof>, Failure> {
        let control = &control.started();
        let Some(choice) = self.choose(allowance, control)? else { return Ok(None) };
        let mut groups = Side::BOTH.map(|side| Group::new(self.number, side, control));
        let choice = self.sparing_witnesses(choice, &mut groups)?;
        let Some(step) = self.step(&choice, groups, control)? else { return Ok(None) };
        let primes = choice.primes.into_iter().flatten();
        let mut leans_on = Vec::from_iter(primes.filter(|prime| prime.significant_bits() > 64));
        sort::ascending(&mut leans_on);
        Ok(Some(ConditionalProof { steps: vec![step], leans_on }))
    }

    /// Factors within the allowance and the budget, and takes the cheapest step that this allows.
    pub fn choose(
        &mut self,
        allowance: Allowance,
        control: &Control,
    ) -> Result<Option<Choice>, Stop> {
        if let Err(Stop::Interrupted) = self.factor(allowance, &Deadline::new(control)) {
            return Err(Stop::Interrupted);
        }
        let choice = self.cheapest(allowance.rival);
        if choice.is_some() || allowance.closing <= NOVELTY_SECONDS {
            return Ok(choice);
        }
        match self.close_gap(allowance, &Deadline::saving(control)) {
            Err(Stop::Interrupted) => Err(Stop::Interrupted),
            _ => Ok(self.cheapest(allowance.rival)),
        }
    }

    fn close_gap(&mut self, allowance: Allowance, deadline: &Deadline) -> Result<(), Stop> {
        let share = CLOSING_SHARE * allowance.rival;
        let parts = self.shortfall(share).parts;
        let sieving = parts.iter().map(|part| sieve_seconds(part.value.significant_bits()));
        if sieving.sum::<Option<f64>>().is_some_and(|it| it < share.min(allowance.closing)) {
            for part in parts {
                self.sides[part.side as usize].finish(&part.value, deadline)?;
            }
        }
        Ok(())
    }

    fn cheapest(&self, rival: f64) -> Option<Choice> {
        let factors = self.factors();
        let one_side =
            self.sufficient_side().map(|side| factors.one_side(side, &self.enough[side as usize]));
        let overtaking = one_side.as_ref().map_or(rival, |it| OVERTAKING_SHARE * it.seconds);
        factors.combined(overtaking.min(rival)).or(one_side)
    }

    /// What is missing for a step that takes less than `rival` seconds.
    pub fn shortfall(&self, rival: f64) -> Shortfall {
        Shortfall::new(self.number, &self.sides, &self.shape, rival)
    }

    fn factors(&self) -> Factors<'_> {
        Factors {
            number: self.number,
            sides: &self.sides,
            known: self.known,
            is_usable: &|_, _| true,
        }
    }

    fn sufficient_side(&self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| {
            let factoring = &self.sides[side as usize];
            *factoring.factored() >= self.enough[side as usize]
                && factoring.primes().contains_key(&2.into())
        })
    }

    fn factor(&mut self, allowance: Allowance, deadline: &Deadline) -> Result<(), Stop> {
        let patience = allowance.patience.max(FURTHER_SHARE * NOVELTY_SECONDS);
        let (mut worthwhile, mut primes_weighed) = (f64::INFINITY, 0);
        while self.sufficient_side().is_none() {
            let costs = self.sides.iter().enumerate();
            let moves = costs.filter_map(|(side, it)| Some((side, it.next_cost(deadline)?)));
            let Some((side, seconds)) = moves.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            let primes = self.sides.iter().map(|side| side.primes().len()).sum();
            if self.spent + seconds > patience && primes > primes_weighed {
                let choice = self.factors().combined(allowance.rival);
                worthwhile = choice.map_or(f64::INFINITY, |it| FURTHER_SHARE * it.avoidable);
                primes_weighed = primes;
            }
            if self.spent + seconds > worthwhile.max(patience).min(allowance.factoring) {
                break;
            }
            self.spent += self.sides[side].advance(deadline)?;
        }
        Ok(())
    }

    /// A witness fails a prime q one time in q, and each further one costs a whole power to find and
    /// another in every check. So the first is also tried on a reserve of primes.
    fn sparing_witnesses(
        &self,
        choice: Choice,
        groups: &mut [Group; 2],
    ) -> Result<Choice, Failure> {
        if self.number.significant_bits() < LEAST_RESERVE_BITS {
            return Ok(choice);
        }
        let factors = self.factors();
        for side in Side::BOTH {
            let listed = choice.primes[side as usize].iter();
            groups[side as usize].try_next(listed.chain(factors.reserve(&choice, side)))?;
        }
        let is_usable = &|side: Side, prime: &Integer| groups[side as usize].has_witness(prime);
        Ok(Factors { is_usable, ..factors }.instead_of(&choice).unwrap_or(choice))
    }

    /// None if the cuts are not found.
    fn step(
        &self,
        choice: &Choice,
        [mut minus, mut plus]: [Group; 2],
        control: &Control,
    ) -> Result<Option<Step>, Failure> {
        let [below, above] = &choice.primes;
        let (below, above) = (minus.witness_each(below)?, plus.witness_each(above)?);
        let discriminant = if above.is_empty() { 0 } else { plus.discriminant }.into();
        Ok(match choice.rule {
            Rule::OneSide(Side::Minus) if has_two_factors(self.number, &choice.factored) => {
                return Err(Failure::of_composite(self.number, control));
            }
            Rule::OneSide(Side::Minus) => Some(Step::Pocklington { primes: below }),
            Rule::OneSide(Side::Plus) => Some(Step::Morrison { discriminant, primes: above }),
            Rule::Combined => {
                let cuts =
                    stages::timed("cuts", || cuts::find(self.number, &choice.factored, control))?;
                cuts.map(|cuts| {
                    Step::Combined(Box::new(CombinedStep { below, discriminant, above, cuts }))
                })
            }
        })
    }
}

/// Whether N = (cF + 1)(dF + 1): with (N − 1)/F = 2Fs + r, that makes r² − 8s the square (c − d)².
fn has_two_factors(number: &Integer, factored: &Integer) -> bool {
    let (s, r) = (Integer::from(number - 1) / factored).div_rem((factored << 1u32).into());
    s != 0 && (r.square() - (s << 3u32)).is_perfect_square()
}
