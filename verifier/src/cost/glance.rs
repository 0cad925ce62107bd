//! Estimates the work to find what a claim or a proof is about, with no rule applied.

use primeseal_format::{Expr, Proof, Statement, Step};

use super::size::{Size, Work};
use super::{modular, operations, work};

/// The work for the value of an expression.
pub fn number(expr: &Expr) -> Work {
    let mut work = Work::default();
    work.exact(expr);
    work
}

/// The work for the numbers of a statement, and for its cofactor.
pub fn statement(statement: &Statement) -> Work {
    if let Statement::Modular(statement) = statement {
        return modular::numbers(statement).0;
    }
    let Statement::Divides { divisor, dividend, .. } = statement else {
        // With no evidence, and no probable prime, nothing in it is tested.
        return work::claim(&statement.clone().strengthened().into());
    };
    let mut work = number(divisor);
    work.evaluate(dividend, Some(Size::dense(64.0)));
    work
}

/// The work for the N of each step, and for the primes that it leans on: at most a division for each.
pub fn proof(proof: &Proof) -> Work {
    let primes = |step: &Step| match step {
        Step::Pratt { primes, .. } => primes.len(),
        Step::Pocklington { primes } | Step::Morrison { primes, .. } => primes.len(),
        Step::Combined(step) => step.below.len() + step.above.len(),
        Step::Elliptic(_) => 1,
        _ => 0,
    };
    let mut work = Work::default();
    let bits = work.exact(&proof.number).high;
    let count: usize = proof.steps.iter().map(primes).sum();
    work.seconds += count as f64 * operations::division(bits, bits / 2.0);
    work
}
