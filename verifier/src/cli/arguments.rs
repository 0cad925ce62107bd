//! The command line.

use std::env;
use std::ffi::OsString;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lexopt::RawArgs;
use lexopt::prelude::{Long, Short, Value, ValueExt};
use primeseal_format::{Names, Statement, read_line};
use primeseal_verify::Options;
use primeseal_verify::internal::{
    build_lines, named_files, parse_duration, refuse_if_file, refuse_single_quotes,
};

const HELP: &str = "\
Checks certificates about large integers, with its own arithmetic.

Usage: primeseal-verify [OPTIONS] FILE|DIR...

A file is a .seal file, or a certificate of Primo, CM, PARI/GP or Math::Prime::Util.
A folder means every .seal, .out and .cert file below it, and every certificate with no
extension. - is standard input. Put -- before files whose names may start with a dash.

Options:
      --expect CLAIM  Fail unless some certificate proves this claim; may be repeated, and
                      may give a name to those that follow, as in \"let p = 2^255-19\"
      --claims FILE   The same for each claim in a file, one a line; may be repeated
      --only CLAIM    Expect this claim, and check only what it rests on; may be repeated
      --trust KEYS    Fail unless each certificate is signed by a key in this .pub or
                      allowed_signers file; may be repeated
      --json          Print one JSON object for each claim, and then a summary
      --junit FILE    Also write the results as JUnit XML
      --threads N     Use at most N threads [default: all cores]
      --budget TIME   The most work for each file, on one core: 30s, 5m, 2h, none [default: 1h]
      --completions SHELL
                      Print a completion script for bash, fish or zsh
      --man           Print the man page
  -h, --help          Print this help
  -V, --version       Print the version, the commit, and the formats that are read

Exit codes, the first that applies:
  1  a certificate is invalid, or --expect, --claims, --only or --trust is not met
  2  wrong usage, unreadable input, a limit passed, or nothing to check
  3  something is undecided: over budget, or a proof is missing
  0  every claim is proved, or attested: a probable prime, or the record of a search

Examples:
  primeseal-verify table.seal
  primeseal-verify m127.seal --expect \"2^127-1 is prime\"
  primeseal-verify table.seal --only \"641 divides F5\"
  primeseal-verify certificates/ --claims claims.txt --trust allowed_signers --junit results.xml";

static VERSION: LazyLock<String> =
    LazyLock::new(|| format!("primeseal-verify {}\n{}", env!("CARGO_PKG_VERSION"), build_lines()));
const MAN_PAGE: &str = include_str!("../../share/primeseal-verify.1");

pub enum Command {
    Print(&'static str),
    /// Text was asked for together with a check, which is then not done.
    PrintInstead(&'static str),
    Verify(Arguments),
}

#[derive(Default)]
pub struct Arguments {
    pub inputs: Vec<PathBuf>,
    pub expect: Vec<Statement>,
    pub only: Vec<Statement>,
    pub claims: Vec<PathBuf>,
    pub trust: Vec<PathBuf>,
    pub json: bool,
    pub junit: Option<PathBuf>,
    pub options: Options,
}

pub fn parse() -> Result<Command, lexopt::Error> {
    refuse_single_quotes(&Vec::from_iter(env::args_os().skip(1)))?;
    let (mut parser, mut arguments) = (lexopt::Parser::from_env(), Arguments::default());
    let (mut texts, mut has_options) = (Vec::new(), true);
    let mut names = Names::default();
    let mut claim = |text: &str| read_line(text, &mut names);
    loop {
        if has_options && let Some(word) = parser.try_raw_args().as_ref().and_then(RawArgs::peek) {
            refuse_if_file(word)?;
            has_options = word != "--";
        }
        let Some(argument) = parser.next()? else { break };
        match argument {
            Short('h') | Long("help") => texts.push(HELP),
            Short('V') | Long("version") => texts.push(VERSION.as_str()),
            Long("man") => texts.push(MAN_PAGE),
            Long("completions") => texts.push(value(&mut parser, "--completions", completions)?),
            Long("expect") => arguments.expect.extend(value(&mut parser, "--expect", &mut claim)?),
            Long("only") => arguments.only.extend(value(&mut parser, "--only", &mut claim)?),
            Long("claims") => arguments.claims.extend(files(parser.value()?)?),
            Long("trust") => arguments.trust.extend(files(parser.value()?)?),
            Long("json") => arguments.json = true,
            Long("junit") => arguments.junit = Some(parser.value()?.into()),
            Long("threads") => {
                let count = |text: &str| text.parse().map_err(|_| "expected a number, at least 1");
                arguments.options.threads = NonZero::get(value(&mut parser, "--threads", count)?);
            }
            Long("budget") => {
                arguments.options.budget = value(&mut parser, "--budget", parse_duration)?;
            }
            Value(path) => arguments.inputs.extend(files(path)?),
            _ => return Err(argument.unexpected()),
        }
    }
    let sources = [&arguments.inputs, &arguments.claims, &arguments.trust].into_iter().flatten();
    if let Some(&text) = texts.first() {
        let is_alone = sources.count() + arguments.expect.len() + arguments.only.len() == 0;
        Ok(if is_alone { Command::Print(text) } else { Command::PrintInstead(text) })
    } else if arguments.inputs.is_empty() {
        Err("name a certificate, or a folder of them".into())
    } else if sources.filter(|path| path.as_os_str() == "-").count() > 1 {
        Err("standard input can be read only once".into())
    } else {
        Ok(Command::Verify(arguments))
    }
}

fn files(argument: OsString) -> Result<Vec<PathBuf>, String> {
    named_files(Path::new(&argument)).map_err(|cause| format!("{}: {cause}", argument.display()))
}

fn completions(shell: &str) -> Result<&'static str, &'static str> {
    match shell {
        "bash" => Ok(include_str!("../../share/primeseal-verify.bash")),
        "fish" => Ok(include_str!("../../share/primeseal-verify.fish")),
        "zsh" => Ok(include_str!("../../share/primeseal-verify.zsh")),
        _ => Err("expected bash, fish or zsh"),
    }
}

/// The value of an option. An error names the option.
fn value<T, E: std::fmt::Display>(
    parser: &mut lexopt::Parser,
    option: &str,
    mut read: impl FnMut(&str) -> Result<T, E>,
) -> Result<T, lexopt::Error> {
    read(&parser.value()?.string()?).map_err(|error| format!("{option}: {error}").into())
}
