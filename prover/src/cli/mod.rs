//! The command line: it parses arguments, calls `run`, and prints.

mod arguments;
mod bounds;
mod caret;
mod commands;
mod console;
mod estimate;
mod help;
mod input;
mod options;
mod outstanding;
mod passphrase;
mod patterns;
mod progress;
mod reading;
mod resources;
mod signals;
mod usage;

use std::process::ExitCode;
use std::sync::LazyLock;

use clap::{CommandFactory, Parser};
use primeseal_verify::internal::{Exit, build_lines};

use crate::arith::lanes;
use crate::job::{TablePlace, checkpoint};
use crate::run::Error;
use commands::{
    audit, certify, completions, diff, divides, export, extract, factor, import, keygen, man,
    merge, prove, search, show, sign, site, symbol, table,
};
use console::note;
pub use passphrase::ask as ask_passphrase;

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let first = format!("{} (arithmetic: {})", env!("CARGO_PKG_VERSION"), lanes::path());
    format!("{first}\n{}\ncheckpoint formats: {}", build_lines(), checkpoint::VERSION)
});

const AFTER_HELP: &str = "\
Examples:
  primeseal prove \"2^127-1\"
  primeseal certify table.txt -o table.seal
  primeseal help search fermat

Exit codes, the first that applies:
  1  a claim is refuted, or a certificate is invalid
  2  wrong usage, unreadable input, or nothing to check
  3  something is undecided
  0  every line is proved, attested (a probable prime, or the record of a search) or skipped";

/// Turns claims about large integers into small signed certificates, which primeseal-verify checks.
#[derive(Parser)]
#[command(name = "primeseal", version = VERSION.as_str(), after_help = AFTER_HELP)]
enum Command {
    Prove(prove::Arguments),
    Certify(certify::Arguments),
    Audit(audit::Arguments),
    Divides(divides::Arguments),
    Factor(factor::Arguments),
    Table(table::Arguments),
    Symbol(symbol::Arguments),
    Search(search::Arguments),
    Diff(diff::Arguments),
    Show(show::Arguments),
    Site(site::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Merge(merge::Arguments),
    Extract(extract::Arguments),
    Keygen(keygen::Arguments),
    Sign(sign::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

/// Runs the command that the process was started with.
pub fn run() -> ExitCode {
    TablePlace::from_environment().adopt();
    let command = lanes::chosen_path().map_err(Error::new).and_then(|_| arguments::parse());
    let outcome = command.and_then(|command| command.map_or(Ok(Exit::Proved), execute));
    let exit = outcome.unwrap_or_else(|error| {
        note(format_args!("error: {error}"));
        error.exit()
    });
    signals::exit_if_interrupted();
    leave(exit)
}

fn execute(command: Command) -> Result<Exit, Error> {
    match command {
        Command::Prove(arguments) => prove::run(arguments),
        Command::Certify(arguments) => certify::run(arguments),
        Command::Audit(arguments) => audit::run(arguments),
        Command::Divides(arguments) => divides::run(arguments),
        Command::Factor(arguments) => factor::run(arguments),
        Command::Table(arguments) => table::run(arguments),
        Command::Symbol(arguments) => symbol::run(arguments),
        Command::Search(arguments) => search::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Show(arguments) => show::run(arguments),
        Command::Site(arguments) => site::run(arguments),
        Command::Import(arguments) => import::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Merge(arguments) => merge::run(arguments),
        Command::Extract(arguments) => extract::run(arguments),
        Command::Keygen(arguments) => keygen::run(arguments),
        Command::Sign(arguments) => sign::run(arguments),
        Command::Completions(arguments) => completions::run(arguments, Command::command()),
        Command::Man(arguments) => man::run(arguments, Command::command()),
    }
}

/// Skips the allocator's exit handler, which hands its pages back one by one. That shows in the time
/// of a small job.
#[cfg(unix)]
fn leave(exit: Exit) -> ExitCode {
    _ = std::io::Write::flush(&mut std::io::stdout());
    signal_hook::low_level::exit(exit as i32)
}

#[cfg(not(unix))]
fn leave(exit: Exit) -> ExitCode {
    exit.into()
}
