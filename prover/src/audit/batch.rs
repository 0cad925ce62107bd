//! Decides a batch of rows. Those that need no evidence go straight to the verifier.

use std::time::Duration;

use primeseal_format::{Certificate, Claim, Expr, Relation, Statement};
use primeseal_verify::internal::Line;
use primeseal_verify::{Options, Verdict};

use super::details;
use super::facts::Sources;
use super::pooled_rows::{Outcome, PooledRows};
use super::row_check::PlacedRow;
use crate::evidence::{Checked, Known, Pool, too_deep};
use crate::job::{Control, Stop, spread, stages};
use crate::prove::Method;
use crate::read::Content;

/// A verdict's line is far larger than its row, so they are handed on so many at a time.
pub const LINES_AT_ONCE: usize = 2048;

/// So many rows go to the verifier together, and get so much time. Any that need more are decided
/// like all others.
const DIRECT_ROWS: usize = 256;
const DIRECT_BUDGET: Duration = Duration::from_millis(50);

pub struct Batch<'a> {
    /// For each row that is left: its outcome if it went straight to the verifier.
    direct: std::vec::IntoIter<Option<Outcome>>,
    pooled: PooledRows<'a>,
    next_pooled: usize,
}

impl<'a> Batch<'a> {
    /// `earlier` has primes that need no new proof. `tell` gets the faults that precede a long wait.
    pub fn decide(
        rows: &[PlacedRow<'a>],
        method: Method,
        (known, earlier): (&Known, &Pool),
        control: &Control,
        tell: &dyn Fn(Vec<Line>),
    ) -> Self {
        let directly =
            |rows| stages::timed("self-check", || directly(rows, method, known, control));
        let direct = spread::each(rows.chunks(DIRECT_ROWS), directly);
        let direct = Vec::from_iter(direct.into_iter().flatten());
        let open = rows.iter().zip(&direct).filter(|(_, outcome)| outcome.is_none());
        let open = Vec::from_iter(open.map(|(row, _)| *row));
        let sources = Sources { method, known, earlier };
        let pooled = PooledRows::decide(&open, rows.len() == 1, sources, control, tell);
        Self { direct: direct.into_iter(), pooled, next_pooled: 0 }
    }

    /// The check that has the proofs.
    pub fn checked(&self) -> &Checked {
        &self.pooled.checked
    }

    /// What has stopped the proof of each number that is only attested.
    pub fn proofs_put_off(&self) -> impl Iterator<Item = Stop> {
        self.pooled.proofs_put_off()
    }

    pub fn into_checked(self) -> Checked {
        self.pooled.checked
    }

    /// The outcomes of the next [`LINES_AT_ONCE`] rows.
    pub fn take_outcomes(&mut self) -> Vec<Outcome> {
        let direct = Vec::from_iter(self.direct.by_ref().take(LINES_AT_ONCE));
        let first = self.next_pooled;
        self.next_pooled += direct.iter().filter(|outcome| outcome.is_none()).count();
        let mut pooled =
            spread::each(first..self.next_pooled, |row| self.pooled.outcome(row)).into_iter();
        direct.into_iter().filter_map(|outcome| outcome.or_else(|| pooled.next())).collect()
    }
}

/// The outcome of each row that is settled already, or that the verifier proves with no evidence, as it
/// does a factor's division.
fn directly(
    rows: &[PlacedRow],
    method: Method,
    known: &Known,
    control: &Control,
) -> Vec<Option<Outcome>> {
    let has_true_details = |placed: &PlacedRow| match &placed.row.content {
        // Any other method is to give even a small prime a proof.
        Content::Claims(claims) if method == Method::Auto => {
            claims.details.iter().all(|detail| details::check(detail, control).is_ok())
        }
        _ => false,
    };
    let recall = |placed: &PlacedRow| {
        let claims = placed.row.statements().iter().map(|statement| known.recall(statement));
        claims.collect::<Option<Vec<_>>>().filter(|_| has_true_details(placed))
    };
    let settled = Vec::from_iter(rows.iter().map(recall));
    let is_tried = |placed: &PlacedRow| {
        let mut statements = placed.row.statements().iter();
        statements.all(|it| needs_no_evidence(it) && too_deep(it).is_none())
            && has_true_details(placed)
    };
    let tried = Vec::from_iter(
        rows.iter().zip(&settled).map(|(it, settled)| settled.is_none() && is_tried(it)),
    );
    let statements = rows
        .iter()
        .zip(&tried)
        .filter(|(_, tried)| **tried)
        .flat_map(|(placed, _)| placed.row.statements());
    let certificate = Certificate::new(statements.cloned().map(Claim::from).collect(), Vec::new());
    let budget = control.budget.map_or(DIRECT_BUDGET, |budget| budget.min(DIRECT_BUDGET));
    let report = primeseal_verify::verify(&certificate, &Options { threads: 1, budget });
    let mut checked = certificate.into_parts().0.into_iter().zip(report.claims);
    let outcome = |((placed, settled), tried): ((&PlacedRow, Option<_>), bool)| {
        let count = placed.row.statements().len();
        let claims: Vec<_> =
            settled.or_else(|| tried.then(|| checked.by_ref().take(count).collect()))?;
        let is_proved = claims.iter().all(|(_, found)| found.verdict == Verdict::Proved);
        let (first, found) = claims.first().filter(|_| is_proved)?;
        let line = placed.locate(Line::checked(&first.statement, found), Some(0), placed.row.line);
        Some(Outcome { line: Some(line), claims })
    };
    rows.iter().zip(settled).zip(tried).map(outcome).collect()
}

fn needs_no_evidence(statement: &Statement) -> bool {
    let is_word = |expr: &Expr| matches!(expr, Expr::Number(number) if number.bits() <= 64);
    match statement {
        Statement::Divides { .. } => true,
        Statement::Modular(modular) => matches!(modular.relation, Relation::Congruent(..)),
        Statement::Prime(number) | Statement::SafePrime(number) => is_word(number),
        Statement::Factorization(product) => {
            product.cofactor.is_none() && product.primes.iter().all(|it| is_word(&it.prime))
        }
        _ => false,
    }
}
