//! The theorems, one a file. Each holds for composite N too: it argues modulo each prime p of N.
//!
//! Each `require` is one condition. Their numbers are those of the proofs in docs/trust.md.

mod combined;
pub mod composite;
pub mod cut;
pub mod elliptic;
pub mod factored;
mod fermat_divisor;
mod flaw;
mod lucas_lehmer;
mod morrison;
pub mod order;
mod pocklington;
pub mod points;
mod pratt;
mod proth;
pub mod scales;
pub mod small;
pub mod symbol;
pub mod unpack;

use primeseal_format::Step;

use crate::core::arith::{Integer, Rings};
pub use flaw::{Flaw, require};

/// Checks one step on N. If the numbers returned are all prime, then so is N. Each is below N.
pub fn check(n: &Integer, step: &Step, rings: Rings) -> Result<Vec<Integer>, Flaw> {
    require(*n > 1, Flaw::BelowTwo)?;
    let leans_on = match step {
        Step::Pratt { witness, primes } => pratt::check(n, witness, primes, rings)?,
        Step::Pocklington { primes } => pocklington::check(n, primes, rings)?,
        Step::Morrison { discriminant, primes } => {
            morrison::check(n, &discriminant.into(), primes, rings)?
        }
        Step::Proth { witness } => proth::check(n, witness, rings).map(|()| vec![])?,
        Step::LucasLehmer => lucas_lehmer::check(n, rings).map(|()| vec![])?,
        Step::FermatDivisor { index } => {
            fermat_divisor::check(n, *index, rings).map(|()| vec![])?
        }
        Step::Elliptic(step) => vec![elliptic::check(n, step, rings)?],
        Step::Combined(step) => combined::check(n, step, rings)?,
        _ => return Err(Flaw::Unsupported),
    };
    require(leans_on.iter().all(|q| q < n), Flaw::NotSmaller)?;
    Ok(leans_on)
}
