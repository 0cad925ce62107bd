//! The primes that a statement needs a proof of, found with no test and no proof.

use primeseal_format::Statement;
use primeseal_verify::internal::Line;
use rug::Integer;

use super::reduction::{Question, Reduction};
use crate::evidence::Known;
use crate::job::Control;

/// A number above 2^64 that a statement calls prime.
pub struct WantedPrime {
    /// As an expression. A cofactor is a quotient.
    pub name: String,
    pub value: Integer,
}

/// The error is the verdict on a statement whose exact arithmetic fails.
pub fn wanted_primes(statement: &Statement) -> Result<Vec<WantedPrime>, Box<Line>> {
    if !matches!(
        statement,
        Statement::Prime(_) | Statement::SafePrime(_) | Statement::Factorization(_)
    ) {
        return Ok(Vec::new());
    }
    let reduction = Reduction::new(statement, &Known::default(), &Control::default())
        .map_err(|unproved| Line::new(statement, unproved.label, Some(unproved.reason)))?;
    let wanted = |(at, question): (usize, &Question)| match question {
        Question::Prime(it) if it.value > u64::MAX => {
            let name = reduction.subject(at)?.0.to_string();
            Some(WantedPrime { name, value: it.value.clone() })
        }
        _ => None,
    };
    Ok(reduction.conditions.iter().enumerate().filter_map(wanted).collect())
}
