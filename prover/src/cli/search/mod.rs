//! `primeseal search`

mod cyclotomic;
mod fermat;

use std::path::PathBuf;

use primeseal_format::Id;
use primeseal_verify::output::{Exit, Label, Line, duration_text};

use super::destination::Destination;
use super::failure::Failure;
use super::job::{Job, OnInterrupt};
use super::options::Shared;
use super::printer::Printer;
use crate::audit::Checked;
use crate::control::Stop;

/// Search a range for divisors of Fermat, trinomial or cyclotomic numbers
#[derive(clap::Args)]
#[command(after_help = "Examples:
  primeseal search fermat --n 7..60 --k 1..2^24
  primeseal search trinomial --p 3..1200 --below 2^28")]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    Fermat(fermat::Arguments),
    Trinomial(cyclotomic::Trinomials),
    Cyclotomic(cyclotomic::Cyclotomics),
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    match arguments.kind {
        Kind::Fermat(arguments) => fermat::run(arguments),
        Kind::Trinomial(arguments) => cyclotomic::run_trinomials(arguments),
        Kind::Cyclotomic(arguments) => cyclotomic::run_cyclotomics(arguments),
    }
}

/// What every search sets up before its work and settles after it.
struct Session<'a> {
    shared: &'a Shared,
    destination: Option<Destination>,
    job: Job,
}

impl<'a> Session<'a> {
    /// `description` tells this search from any other. With no `-o`, it names the checkpoint.
    fn start(shared: &'a Shared, description: &str) -> Result<Self, Failure> {
        shared.work.start()?;
        let destination = Destination::new(&shared.output, None, &[])?;
        let here = || {
            PathBuf::from(format!(
                "search-{:.8}.checkpoint",
                Id::of(description.as_bytes()).to_string()
            ))
        };
        let checkpoint =
            destination.as_ref().and_then(Destination::checkpoint).unwrap_or_else(here);
        let job = Job::start(
            Some(checkpoint),
            description.as_bytes(),
            shared.work.budget,
            OnInterrupt::Exit,
        );
        Ok(Self { shared, destination, job })
    }

    /// Writes the certificate. The checkpoint stays if another run could go further.
    fn end(
        self,
        checked: &Checked,
        is_complete: bool,
        mut printer: Printer,
    ) -> Result<Exit, Failure> {
        printer.flush();
        let written = self.destination.map_or(Ok(()), |destination| destination.write(checked));
        if is_complete && written.is_ok() {
            self.job.finish()
        } else {
            self.job.save()
        }
        self.shared.work.report_stages();
        written.and_then(|()| printer.summarize())
    }
}

/// The line that stands in for the record of a search that was cut short.
fn unfinished(stop: Stop) -> Line {
    let reason = match stop {
        Stop::OverBudget(left) => format!(
            "over budget: the rest needs about {}; the same command goes on, and --budget sets how long",
            duration_text(left)
        ),
        Stop::Interrupted => "it was interrupted".into(),
    };
    let mut line = Line::other("the search is not finished", Label::Undecided, reason);
    line.kind = Some("search");
    line
}
