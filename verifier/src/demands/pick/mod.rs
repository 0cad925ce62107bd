//! Cuts out of a certificate what some wanted statements rest on.
//!
//! The part is then checked as any certificate is, and this file only copies its claims. So a wrong
//! choice in the files beside it can only leave a statement unproved.

mod claims;
mod steps;

use std::borrow::Borrow;
use std::time::Duration;

use primeseal_format::{Certificate, Claim, Proof, Statement};
use serde_json::json;

use crate::cost::Allowance;
use crate::result::{Label, Line};
use claims::Sieve;

/// A part of a certificate. Nothing in it is checked yet.
pub struct Picked {
    /// The claims in their order, and the steps that they rest on.
    pub certificate: Certificate,
    /// How many claims are not in it.
    pub claims_left: usize,
    /// How many proofs are not in it, or only in part.
    pub proofs_left: usize,
}

/// The claims that would meet a wanted statement if they were proved, and each step of the pool that
/// their primes lean on. The budget bounds the search for them.
pub fn pick(
    claims: impl ExactSizeIterator<Item = impl Borrow<Claim>>,
    proofs: &[Proof],
    wanted: &[&Statement],
    budget: Duration,
) -> Picked {
    let (total, mut sieve) = (claims.len(), Sieve::new(wanted, budget));
    let kept = claims.filter(|claim| sieve.keeps(claim.borrow()));
    let claims = Vec::from_iter(kept.map(|claim| claim.borrow().clone()));
    let (steps, proofs_left) = steps::needed(&claims, sieve.primes, proofs, Allowance::new(budget));
    let claims_left = total - claims.len();
    Picked { certificate: Certificate::new(claims, steps), claims_left, proofs_left }
}

impl Picked {
    /// The line that says how much of the file a check of this part leaves out.
    pub fn unchecked(&self) -> Line {
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (claims, proofs) = (self.claims_left, self.proofs_left);
        let reason = format!(
            "only what was asked for is checked, and not {} and {}",
            counted(claims, "other claim"),
            counted(proofs, "other proof")
        );
        let mut line = Line::other("", Label::Skipped, reason);
        line.fields.insert("unchecked".into(), json!({ "claims": claims, "proofs": proofs }));
        line
    }
}
