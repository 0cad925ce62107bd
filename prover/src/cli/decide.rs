//! What `prove`, `divides`, `certify` and `audit` share: from rows to verdicts and a certificate.

use std::time::Duration;

use primeseal_format::Certificate;
use primeseal_verify::output::{Label, Line};

use super::destination::Destination;
use super::failure::Failure;
use super::job::{Job, OnInterrupt};
use super::options::Work;
use super::printer::Printer;
use crate::audit::{self, Checked, Entry};
use crate::prove::Method;

/// What `certify`, `audit` and `divides` allow for one claim, unless `--budget` says otherwise.
pub const CLAIM_BUDGET: Duration = Duration::from_secs(5 * 60);

pub struct Request<'a> {
    pub entries: &'a [Entry<'a>],
    /// Tells the input from any other, for the checkpoint.
    pub description: &'a [u8],
    pub method: Method,
    pub budget: Option<Duration>,
    pub destination: Option<Destination>,
    /// Verified certificates whose content joins the evidence.
    pub adopted: Vec<Certificate>,
}

impl Request<'_> {
    /// Decides the rows, writes the evidence and prints the verdicts.
    pub fn run(self, work: &Work, printer: &mut Printer) -> Result<(), Failure> {
        let checkpoint = self.destination.as_ref().and_then(Destination::checkpoint);
        let description = [self.method.name().as_bytes(), b" ", self.description].concat();
        let job = Job::start(checkpoint, &description, self.budget, OnInterrupt::Exit);
        let mut undecided = false;
        let mut tell = |lines: Vec<Line>| {
            undecided |= lines.iter().any(|line| line.label == Label::Undecided);
            job.print(|| {
                printer.verdicts(&lines);
                printer.flush();
            });
        };
        let checked =
            job.run(|control| audit::audit(self.entries, self.method, control, &mut tell))?;
        let checked = match self.adopted.is_empty() {
            true => checked,
            false => join(checked, self.adopted)?,
        };
        let destination = self.destination.as_ref();
        let written = destination.map_or(Ok(()), |destination| destination.write(&checked));
        let kept = destination.filter(|_| written.is_ok());
        let reported = printer.report.take().map_or(Ok(()), |report| report.write(&checked, kept));
        let written = written.and(reported);
        // The process is about to end, and freeing a long table claim by claim would delay that.
        std::mem::forget(checked);
        if written.is_ok() && !undecided {
            job.finish();
        } else {
            job.suspend();
        }
        work.report_stages();
        written
    }
}

fn join(checked: Checked, adopted: Vec<Certificate>) -> Result<Checked, Failure> {
    let (mut claims, mut proofs) = checked.into_certificate().into_parts();
    for (more_claims, more_proofs) in adopted.into_iter().map(Certificate::into_parts) {
        claims.extend(more_claims);
        proofs.extend(more_proofs);
    }
    Ok(Checked::new(claims, proofs)?)
}
