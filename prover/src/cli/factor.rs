//! `primeseal factor`

use primeseal_verify::output::Exit;

use super::failure::Failure;
use super::printer::Printer;
use super::{bounds, factoring, input};
use crate::factorization::{self, Curves};

/// Factor a number, and prove its primes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  primeseal factor F7
  primeseal factor '2^2023-1' --budget 10m -o m2023.seal
  primeseal factor '10^71+3^71' --known earlier.txt

The budget is one minute unless you set it. Ctrl-C prints what has been found.")]
pub struct Arguments {
    /// A number or an expression, or - to read it from standard input
    #[arg(value_name = "EXPR", allow_negative_numbers = true)]
    number: String,
    /// After the quickest methods, run only elliptic curves with this stage 1 bound
    #[arg(long, value_name = "B1", value_parser = bounds::between::<u32, 100, 28>)]
    b1: Option<u32>,
    /// Stop after this many of them, rounded up to a multiple of 8
    #[arg(long, value_name = "N", requires = "b1", value_parser = bounds::between::<u32, 1, 30>)]
    curves: Option<u32>,
    /// Skip this many of them, to go on from an earlier run
    #[arg(long, value_name = "N", requires = "b1", value_parser = bounds::between::<u32, 0, 30>)]
    skip: Option<u32>,
    #[command(flatten)]
    options: factoring::Options,
}

pub fn run(Arguments { number, b1, curves, skip, options }: Arguments) -> Result<Exit, Failure> {
    options.shared.work.start()?;
    let number = input::number(&number)?;
    options.admit(&number)?;
    let curves =
        b1.map(|b1| Curves { b1, count: curves.unwrap_or(1 << 30), skipped: skip.unwrap_or(0) });
    let finished =
        options.run(|known, control| factorization::factor(&number, known, curves, control))?;
    let mut printer = Printer::new(options.shared.json);
    printer.verdicts(&finished.verdicts);
    let exit = printer.conclude();
    finished.written.and(exit)
}
