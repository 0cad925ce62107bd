//! Chooses the claims that would meet a wanted statement, if they were true.

use std::collections::HashSet;
use std::time::Duration;

use primeseal_format::{Claim, Number, Statement};

use crate::cost::{Allowance, glance};
use crate::demands::coverage::{Coverage, presumed_primes};

pub struct Sieve<'a> {
    /// These are kept whatever they cost, so that their check can say that it is too much.
    as_written: HashSet<&'a Statement>,
    coverage: Coverage<'a>,
    allowance: Allowance,
    /// Those of the factorizations that are kept.
    pub primes: Vec<Number>,
}

impl<'a> Sieve<'a> {
    pub fn new(wanted: &[&'a Statement], budget: Duration) -> Self {
        let (as_written, coverage) = (
            wanted.iter().copied().collect(),
            Coverage::new(wanted.iter().copied()).within(budget),
        );
        Self { as_written, coverage, allowance: Allowance::new(budget), primes: Vec::new() }
    }

    pub fn keeps(&mut self, claim: &Claim) -> bool {
        let statement = &claim.statement;
        if !self.allowance.affords(glance::statement(statement)) {
            return self.as_written.contains(statement);
        }
        let primes = presumed_primes(statement);
        let is_kept = !self.coverage.met_by(claim, &primes).is_empty();
        if is_kept {
            self.primes.extend(primes.into_iter().map(|(prime, _)| prime));
        }
        is_kept
    }
}
