//! `primeseal certify`

use std::path::PathBuf;

use primeseal_verify::output::Exit;

use super::audit::check_files;
use super::destination::{Destination, named_after};
use super::failure::Failure;
use super::options::Shared;
use super::printer::Printer;

/// Prove every row of one or more tables, and write one certificate
#[derive(clap::Args)]
#[command(after_help = "Examples:
  primeseal certify fermat-factors.csv
  primeseal certify 2minus.txt 2plus.txt.gz -o base2.seal --budget 20m")]
pub struct Arguments {
    /// Plain claims, columns, or a table in a known notation; - is standard input
    #[arg(value_name = "TABLE", required = true)]
    tables: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub fn run(Arguments { tables, shared }: Arguments) -> Result<Exit, Failure> {
    shared.work.start()?;
    let default = tables.first().map(|first| named_after(first, "seal"));
    let destination = Destination::new(&shared.output, default, &tables)?;
    check_files(&tables, destination, &shared.work, Printer::new(shared.json).faults_only())
}
