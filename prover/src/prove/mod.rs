//! Proves numbers prime or composite.
//!
//! The work goes in rounds. A round settles what it can of its numbers, and the primes that its
//! steps lean on make the next round. What is left for elliptic curves goes there in one batch.
//! All that is done for one of the [`tiers`] at a time.

mod attempt;
mod bls;
mod candidate;
mod check_ahead;
mod choice;
mod cuts;
pub mod ecpp;
mod estimate;
mod method;
mod pool;
mod pratt;
mod shape;
mod shortfall;
mod special_forms;
#[cfg(test)]
mod tests;
mod tiers;
mod witness;

use std::collections::{BTreeMap, BTreeSet};

use primeseal_format::{Compositeness, Proof};
use rug::Integer;

use crate::arith::screen::test_all;
pub use crate::arith::screen::{screen, screen_cost};
use crate::evidence::Known;
use crate::job::{Control, Stop, spread, stages};
use attempt::Attempt;
pub use candidate::{Candidate, Outcome};
pub use estimate::{Estimate, estimate, estimate_by_factoring};
pub use method::Method;
use pool::{ConditionalProof, Failure, Pool};
pub use shape::Shape;
pub use shortfall::{Shortfall, Unfactored};

/// The result of `prove_all`.
#[derive(Clone, Debug)]
pub struct Proved {
    /// One for each candidate.
    pub outcomes: Vec<Outcome>,
    /// The proofs of the primes, and of all that they lean on.
    pub proofs: Vec<Proof>,
    /// For each candidate, whether it divides the Fermat number of its hint, if that was computed.
    pub divides_fermat: Vec<Option<bool>>,
    /// For each candidate, whether it has passed a probable-prime test, whatever came of its proof.
    pub have_passed: Vec<bool>,
    /// For each large candidate that was left to elliptic curves, what N ∓ 1 lacked.
    pub shortfalls: Vec<Option<Box<Shortfall>>>,
}

/// Proves each candidate prime or composite, side by side. Equal ones are proved once.
pub fn prove_all(
    candidates: &[Candidate],
    method: Method,
    known: &Known,
    control: &Control,
) -> Proved {
    let mut distinct: BTreeMap<&Integer, &Candidate> = BTreeMap::new();
    for candidate in candidates.iter().filter(|candidate| candidate.value > 1) {
        let kept = distinct.entry(&candidate.value).or_insert(candidate);
        if kept.fermat_index.is_none() && candidate.fermat_index.is_some() {
            *kept = candidate;
        }
    }
    let (pool, fermat, passed, shortfalls) = Default::default();
    let mut rounds = Rounds { method, known, control, pool, fermat, passed, shortfalls };
    for tier in tiers::cheapest_first(distinct.values().copied().collect(), method) {
        rounds.finish(&tier);
    }
    let Rounds { mut pool, fermat, passed, shortfalls, .. } = rounds;
    pool.pass_failures_up();
    let hinted =
        |asked: &Candidate| fermat.get(&(asked.value.clone(), asked.fermat_index?)).copied();
    Proved {
        outcomes: candidates.iter().map(|candidate| pool.outcome(&candidate.value)).collect(),
        divides_fermat: candidates.iter().map(hinted).collect(),
        have_passed: candidates.iter().map(|candidate| passed.contains(&candidate.value)).collect(),
        shortfalls: candidates
            .iter()
            .map(|it| shortfalls.get(&it.value).cloned().map(Box::new))
            .collect(),
        proofs: pool
            .into_proofs(&distinct.iter().map(|(&value, asked)| (value, &asked.expr)).collect()),
    }
}

struct Rounds<'a> {
    method: Method,
    known: &'a Known,
    control: &'a Control<'a>,
    pool: Pool,
    /// Whether N divides F(m), for each pair that was computed.
    fermat: BTreeMap<(Integer, u64), bool>,
    /// The numbers that have passed the screen, or the congruences of a step.
    passed: BTreeSet<Integer>,
    shortfalls: BTreeMap<Integer, Shortfall>,
}

impl Rounds<'_> {
    /// Takes these numbers, and all that they lean on, as far as they go.
    fn finish(&mut self, candidates: &[&Candidate]) {
        let Self { method, control, .. } = *self;
        let mut elliptic = BTreeSet::new();
        let mut leaned_on =
            self.run(candidates.iter().map(|&asked| (&asked.value, Some(asked))), &mut elliptic);
        while !leaned_on.is_empty() {
            leaned_on = self.run(leaned_on.iter().map(|prime| (prime, None)), &mut elliptic);
        }
        let elliptic = Vec::from_iter(elliptic);
        let groups = if method == Method::Ecpp { ecpp::Groups::Curves } else { ecpp::Groups::Any };
        let seconds = |number: &Integer| ecpp::estimate(number.significant_bits()).as_secs_f64();
        let seconds = elliptic.iter().map(seconds).sum();
        let prove = || ecpp::prove_all(&elliptic, groups, control);
        let results = check_ahead::beside(&self.pool, control, seconds, prove);
        for (result, number) in results.into_iter().zip(elliptic) {
            let result = result.map(ConditionalProof::from).map_err(|failure| match failure {
                ecpp::Failure::Composite => Failure::of_composite(&number, control),
                ecpp::Failure::Exhausted => Failure::Inapplicable(
                    "no discriminant leads on from it; a larger --memory allows more of them"
                        .into(),
                ),
                ecpp::Failure::Stopped(stop) => Failure::Stopped(stop),
            });
            self.pool.0.insert(number, result);
        }
    }

    /// Tries each number, and returns the new primes that the steps lean on.
    fn run<'a>(
        &mut self,
        numbers: impl Iterator<Item = (&'a Integer, Option<&'a Candidate>)>,
        elliptic: &mut BTreeSet<Integer>,
    ) -> Vec<Integer> {
        let Self { method, known, control, .. } = *self;
        let attempts: Vec<Attempt> = numbers
            .map(|(number, asked)| Attempt::new(number, asked, method, known, control))
            .collect();
        let size = |i: usize| f64::from(attempts[i].number.significant_bits());
        let direct = |i: usize| stages::timed("special forms", || attempts[i].direct());
        let mut results = spread::map(attempts.len(), size, direct);
        let open: Vec<usize> =
            (0..attempts.len()).filter(|&i| matches!(results[i], Ok(None))).collect();
        let tested = stages::timed("screen", || {
            test_unknown(Vec::from_iter(open.iter().map(|&i| attempts[i].number)), known, control)
        });
        let with_step = (0..attempts.len()).filter(|&i| matches!(results[i], Ok(Some(_))));
        let screened = open.iter().zip(&tested).filter(|(_, it)| matches!(it, Ok(None)));
        let passed = with_step.chain(screened.map(|(&i, _)| i));
        self.passed.extend(passed.map(|i| attempts[i].number.clone()));
        let by_factoring = |place: usize| match tested[place].clone()? {
            Some(evidence) => Err(Failure::Composite(evidence)),
            None => stages::timed("N-1 and N+1", || attempts[open[place]].by_factoring()),
        };
        let later = spread::map(open.len(), |place| size(open[place]), by_factoring);
        open.iter().zip(later).for_each(|(&i, result)| results[i] = result);

        let mut leaned_on = BTreeSet::new();
        for (attempt, result) in attempts.iter().zip(results) {
            let number = attempt.number.clone();
            if let Some(&(index, divides)) = attempt.fermat.get() {
                self.fermat.insert((number.clone(), index), divides);
            }
            self.shortfalls.extend(attempt.shortfall.get().map(|it| (number.clone(), it.clone())));
            if let Some(result) = result.transpose() {
                leaned_on.extend(result.iter().flat_map(|proof| proof.leans_on.iter().cloned()));
                self.pool.0.insert(number, result);
            } else {
                elliptic.insert(number);
            }
        }
        leaned_on.retain(|prime| !self.pool.0.contains_key(prime) && !elliptic.contains(prime));
        Vec::from_iter(leaned_on)
    }
}

/// Screens the numbers, but for those that an earlier certificate attests.
fn test_unknown(
    numbers: Vec<&Integer>,
    known: &Known,
    control: &Control,
) -> Vec<Result<Option<Compositeness>, Stop>> {
    let is_unknown = |number: &&Integer| !known.probable_primes.contains(number);
    let unknown = Vec::from_iter(numbers.iter().copied().filter(is_unknown));
    let mut results = test_all(&unknown, control).into_iter();
    let result = |number| is_unknown(number).then(|| results.next()).flatten().unwrap_or(Ok(None));
    numbers.iter().map(result).collect()
}
