//! Rows whose conditions are pooled and settled together, with the evidence for them all.

use std::time::Duration;

use primeseal_format::Claim;
use primeseal_verify::ClaimReport;
use primeseal_verify::internal::Line;
use rayon::prelude::*;

use super::facts::{Facts, Sources};
use super::row_check::{PlacedRow, RowCheck};
use crate::evidence::{Checked, SelfCheck};
use crate::job::{Control, Stop, stages};

/// With more work than this ahead, the faults found so far are worth telling at once.
const LONG_WAIT: Duration = Duration::from_secs(2);

/// What has come of one row.
pub struct Outcome {
    /// None if it has been told ahead of its turn.
    pub line: Option<Line>,
    /// What the certificate holds for the row, with the verifier's word on each.
    pub claims: Vec<(Claim, ClaimReport)>,
}

pub struct PooledRows<'a> {
    rows: Vec<RowCheck<'a>>,
    /// For each row, where its claims stand among the checked ones.
    places: Vec<Vec<usize>>,
    pub checked: Checked,
}

impl<'a> PooledRows<'a> {
    /// `is_lone` says that the input has one row. `tell` gets the faults that precede a long wait.
    pub fn decide(
        placed: &[PlacedRow<'a>],
        is_lone: bool,
        sources: Sources,
        control: &Control,
        tell: &dyn Fn(Vec<Line>),
    ) -> Self {
        // Rows go through each stage together, so only a lone one can have one clock for them all.
        let control = &if is_lone { control.started() } else { *control };
        let open = |&row| stages::timed("products", || RowCheck::open(row, sources.known, control));
        let opened: Vec<_> = placed.par_iter().map(open).collect();
        let mut facts = Facts::default();
        let mut rows =
            Vec::from_iter(opened.into_iter().map(|row| row.pool_conditions(&mut facts)));
        let pooled = facts.settle_pooled(sources.earlier);
        facts.settle_known(sources.known);

        // A lone row has no others to go before, and its proof starts with the same tests.
        if !is_lone {
            facts.settle_cheap(control);
        }
        review(&mut rows, &mut facts, tell);
        let mut proofs = Vec::new();
        if facts.has_open() {
            facts.settle_residues(control);
            review(&mut rows, &mut facts, tell);
            facts.settle_composites(control);
            review(&mut rows, &mut facts, tell);
            proofs = facts.settle_primes(sources, control);
            rows.par_iter_mut().for_each(|row| row.review(&facts));
        }
        proofs.extend(sources.earlier.steps_for(pooled, &proofs));

        let claims: Vec<_> =
            rows.par_iter_mut().map(|row| row.take_claims(&facts, control)).collect();
        rayon::spawn(move || drop(facts));
        let counts = Vec::from_iter(claims.iter().map(Vec::len));
        let (check, mut given) = (
            SelfCheck::new(claims.into_iter().flatten().collect(), proofs, sources.known, control),
            0..,
        );
        let places_of = |(row, count): (&mut RowCheck, usize)| {
            let own = given.by_ref().take(count);
            own.filter_map(|given| check.place(given).map_err(|it| row.refuse(it)).ok()).collect()
        };
        let places = rows.iter_mut().zip(counts).map(places_of).collect();
        Self { rows, places, checked: check.checked }
    }

    pub fn proofs_put_off(&self) -> impl Iterator<Item = Stop> {
        self.rows.iter().flat_map(RowCheck::proofs_put_off)
    }

    pub fn outcome(&self, index: usize) -> Outcome {
        let (row, places, checked) = (&self.rows[index], &self.places[index], &self.checked);
        let claim = |&place: &usize| {
            (checked.certificate().claims()[place].clone(), checked.report().claims[place].clone())
        };
        let line = (!row.told).then(|| row.line(checked, places));
        Outcome { line, claims: places.iter().map(claim).collect() }
    }
}

/// Brings the rows up to date with the facts, and drops the work that no row needs any more.
fn review(rows: &mut [RowCheck], facts: &mut Facts, tell: &dyn Fn(Vec<Line>)) {
    rows.par_iter_mut().for_each(|row| row.review(facts));
    facts.want_only(rows.iter().flat_map(RowCheck::conditions));
    if rows.len() > 1 && facts.work_ahead() > LONG_WAIT {
        tell(rows.iter_mut().filter_map(RowCheck::tell_fault).collect());
    }
}
