//! `primeseal show`

use std::path::PathBuf;

use primeseal_verify::output::Exit;

use super::failure::Failure;
use super::input;
use super::options::Work;
use super::printer::Printer;
use crate::audit::verify;
use crate::publish::{self, Verified};

/// Verify a certificate, and show its signer, claims and proofs
#[derive(clap::Args)]
#[command(after_help = "Examples:
  primeseal show table.seal
  primeseal show table.seal --format json")]
pub struct Arguments {
    /// The certificate; - is standard input
    file: PathBuf,
    /// How to show it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    work: Work,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(Arguments { file, format, json, work }: Arguments) -> Result<Exit, Failure> {
    work.start()?;
    let budget = work.verifying_budget();
    let opened = input::certificate(&file, budget)?;
    let report = verify(&opened.certificate, budget);
    let verified = Verified::new(&file.display().to_string(), opened, report);
    let mut printer = Printer::new(false);
    printer.text(match if json { Format::Json } else { format } {
        Format::Text => publish::text(&verified),
        Format::Json => publish::json(&verified),
    });
    printer.finish().map(|()| verified.exit())
}
