//! The one way from evidence to a certificate: through the verifier.

use std::time::Duration;

use primeseal_format::{Certificate, Claim, Proof, Stamp};
use primeseal_verify::output::{Label, Line};
use primeseal_verify::{Options, Report};

use crate::stages;

/// A certificate in which the verifier has found nothing wrong or missing.
pub struct Checked {
    certificate: Certificate,
    report: Report,
}

/// The verifier refused the prover's own evidence, which is a bug in the prover.
#[derive(Debug, thiserror::Error)]
#[error("the verifier refused the prover's evidence, which is a bug; please report it: {0}")]
pub struct SelfCheckFailed(String);

impl Checked {
    /// Builds the certificate and verifies it.
    pub fn new(claims: Vec<Claim>, proofs: Vec<Proof>) -> Result<Self, SelfCheckFailed> {
        let check = || Self::within(Certificate::new(claims, proofs), Duration::MAX);
        stages::timed("self-check", check).map_err(|faults| {
            SelfCheckFailed(faults.first().map(Line::to_string).unwrap_or_default())
        })
    }

    /// Verifies a certificate, or lists its faults.
    pub fn within(certificate: Certificate, budget: Duration) -> Result<Self, Vec<Line>> {
        let report = verify(&certificate, budget);
        if report.is_proved() || certificate.claims().is_empty() && report.flaws().next().is_none()
        {
            return Ok(Self { certificate, report });
        }
        let lines = report.lines(&certificate).into_iter();
        Err(lines.filter(|line| !matches!(line.label, Label::Proved | Label::Attested)).collect())
    }

    /// The same as one shard of a job, if there is a stamp. A stamp changes no verdict.
    pub fn stamped(self, stamp: Option<Stamp>) -> Self {
        Self { certificate: stamp.into_iter().fold(self.certificate, Certificate::stamped), ..self }
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    pub fn into_certificate(self) -> Certificate {
        self.certificate
    }

    /// The verifier's word on the claim at this place.
    pub fn line(&self, place: usize) -> Line {
        Line::checked(&self.certificate.claims()[place].statement, &self.report.claims[place])
    }
}

/// Runs the verifier on as many threads as the prover has.
pub fn verify(certificate: &Certificate, budget: Duration) -> Report {
    let threads = rayon::current_num_threads();
    primeseal_verify::verify(certificate, &Options { threads, budget })
}
