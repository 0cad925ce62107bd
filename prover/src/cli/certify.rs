//! `primeseal certify`

use std::path::PathBuf;

use primeseal_verify::output::Exit;

use super::audit::check_files;
use super::destination::{Destination, named_after};
use super::failure::Failure;
use super::options::Shared;
use super::printer::Printer;
use super::report;

/// Prove every row of one or more tables, and write one certificate
#[derive(clap::Args)]
#[command(after_help = "Examples:
  primeseal certify fermat-factors.csv --report index.html
  primeseal certify 2minus.txt 2plus.txt.gz -o base2.seal --budget 20m")]
pub struct Arguments {
    /// Plain claims, columns, or a table in a known notation; - is standard input
    #[arg(value_name = "TABLE", required = true)]
    tables: Vec<PathBuf>,
    #[command(flatten)]
    report: report::Options,
    #[command(flatten)]
    shared: Shared,
}

pub fn run(Arguments { tables, report, shared }: Arguments) -> Result<Exit, Failure> {
    shared.work.start()?;
    let default = tables.first().map(|first| named_after(first, "seal"));
    let destination = Destination::new(&shared.output, default, &tables)?;
    let mut printer = Printer::new(shared.json).faults_only();
    printer.report =
        report.open(report::title(&tables), &tables, &shared.output, destination.as_ref())?;
    check_files(&tables, destination, &shared.work, printer)
}
