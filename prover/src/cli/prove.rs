//! `primeseal prove`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use primeseal_format::{Id, Statement};
use primeseal_verify::output::Exit;

use super::decide::Request;
use super::destination::Destination;
use super::failure::Failure;
use super::input;
use super::options::Shared;
use super::printer::Printer;
use crate::audit::Entry;
use crate::evaluate;
use crate::prove::Method;

/// A smaller number is proved sooner than a second thread wakes.
const LEAST_SHARED_BITS: f64 = 160.0;

/// Prove that a number is prime, or that it is not
#[derive(clap::Args)]
#[command(after_help = "Examples:
  primeseal prove '2^127-1'
  primeseal prove R317 -o r317.seal
  primeseal prove 8675309 --method pratt")]
pub struct Arguments {
    /// A number or an expression, or - to read it from standard input
    #[arg(value_name = "EXPR", allow_negative_numbers = true)]
    number: String,
    /// How to prove it; auto takes the cheapest method that its shape allows
    #[arg(long, default_value = "auto", value_parser = method_parser())]
    method: Method,
    #[command(flatten)]
    shared: Shared,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let named = |name: String| Method::ALL.iter().copied().find(|method| method.name() == name);
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
        .map(move |name| named(name).unwrap_or_default())
}

pub fn run(Arguments { number, method, mut shared }: Arguments) -> Result<Exit, Failure> {
    let inputs = Vec::from_iter((number == "-").then(|| PathBuf::from("-")));
    let number = input::number(&number)?;
    if evaluate::bits(&number).is_ok_and(|bits| bits < LEAST_SHARED_BITS) {
        shared.work.threads = Some(1);
    }
    shared.work.start()?;
    let text = number.to_string();
    let request = Request {
        entries: &[Entry { file: None, row: &Statement::Prime(number).into() }],
        description: text.as_bytes(),
        method,
        budget: shared.work.budget,
        destination: Destination::new(&shared.output, Some(file_name(&text)), &inputs)?,
        adopted: Vec::new(),
    };
    let mut printer = Printer::new(shared.json);
    request.run(&shared.work, &mut printer)?;
    printer.conclude()
}

/// A name after the expression that needs no quotes in a shell, and is its own for each.
fn file_name(expression: &str) -> PathBuf {
    const LONGEST: usize = 40;
    let mut name = String::new();
    for character in expression.chars() {
        match character {
            '*' => name.push('x'),
            '/' => name.push_str("_over_"),
            '!' => name.push_str("_factorial"),
            '#' => name.push_str("_primorial"),
            '(' | ')' | ',' | ' ' => name.push('_'),
            '-' if name.is_empty() => name.push_str("minus"),
            _ => name.push(character),
        }
    }
    if name.len() > LONGEST {
        name = format!("{name:.20}-{:.8}", Id::of(expression.as_bytes()).to_string());
    }
    format!("{name}.seal").into()
}
