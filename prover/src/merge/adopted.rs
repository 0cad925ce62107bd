//! Adds the content of checked certificates to the evidence of a run.

use std::collections::HashSet;

use primeseal_format::{Certificate, Claim, Proof};

use super::is_record;

/// The claims and the proofs of them all, without repeats or records of searches. After each adopted
/// certificate, `joined` is told its place and the number of claims so far.
pub fn with_adopted(
    evidence: Certificate,
    adopted: impl IntoIterator<Item = Certificate>,
    mut joined: impl FnMut(usize, usize),
) -> (Vec<Claim>, Vec<Proof>) {
    let (mut claims, mut proofs) = evidence.into_parts();
    let mut seen: HashSet<_> = claims.iter().map(|claim| claim.statement.clone()).collect();
    for (place, (more, more_proofs)) in adopted.into_iter().map(Certificate::into_parts).enumerate()
    {
        claims.extend(
            more.into_iter().filter(|it| !is_record(it) && seen.insert(it.statement.clone())),
        );
        proofs.extend(more_proofs);
        joined(place, claims.len());
    }
    (claims, proofs)
}
