//! Shows certificates to people and to programs. All that is shown comes from the verifier.

pub mod foreign;
mod json;
mod text;

use primeseal_format::{Certificate, Id, PublicKey};
use primeseal_verify::output::{Exit, Line, Summary};
use primeseal_verify::{Opened, Origin, Report};

pub use json::json;
pub use text::text;

/// A certificate with the verifier's report on it.
pub struct Verified {
    name: String,
    certificate: Certificate,
    /// None for another program's certificate.
    id: Option<Id>,
    signer: Option<PublicKey>,
    report: Report,
    lines: Vec<Line>,
    summary: Summary,
}

impl Verified {
    pub fn new(name: &str, opened: Opened, report: Report) -> Self {
        let Opened { certificate, origin, .. } = opened;
        let id = if let Origin::Seal { id, .. } = origin { Some(id) } else { None };
        let signer = origin.signer().cloned();
        let lines = report.lines(&certificate);
        let mut summary = Summary::default();
        lines.iter().for_each(|line| summary.add(line.label));
        Self { name: name.to_owned(), certificate, id, signer, report, lines, summary }
    }

    pub fn exit(&self) -> Exit {
        self.summary.exit()
    }
}
