//! What `certify` and `audit` share: how their files are read, and how their run is spread.

use std::path::PathBuf;

use clap::builder::{
    NonEmptyStringValueParser, PossibleValue, PossibleValuesParser, TypedValueParser,
};
use primeseal_verify::internal::Exit;

use super::console::Shown;
use super::options::{Command, KnownFiles, Reporting, Sharding, Shared, inputs};
use super::resources::Resources;
use super::{caret, outstanding};
use crate::job::Input;
use crate::publish::file_title;
use crate::read::{self, Filter, LAYOUTS, Layout, Template};
use crate::run::{Error, OutputFiles, Settings};

#[derive(clap::Args)]
pub struct FileOptions {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    known: KnownFiles,
    /// Prove nothing and write nothing, but list the primes that are left to prove, the cheapest first
    #[arg(long, conflicts_with_all = ["report", "shard", "mpi"])]
    estimate: bool,
    #[command(flatten)]
    report: Reporting,
    #[command(flatten)]
    sharding: Sharding,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    shared: Shared,
    /// `certify --update`.
    #[arg(skip)]
    pub update: bool,
}

impl FileOptions {
    /// Does a command on these files. Without `-o`, the certificate goes to `result`.
    pub fn run(
        self,
        files: Vec<PathBuf>,
        result: Option<PathBuf>,
        shown: Shown,
        command: &mut Command,
    ) -> Result<Exit, Error> {
        let Self { reading, known, estimate, report, sharding, resources, shared, update } = self;
        let (Sharding { shard }, json) = (sharding, shared.json);
        let tables = Vec::from_iter(files.iter().map(Input::from));
        let estimating: &mut Command =
            &mut |run, console| outstanding::print(run, &tables, console, json);
        let earlier =
            shared.output.path.as_ref().or(result.as_ref()).filter(|_| update).map(Input::from);
        let result = result.filter(|_| !estimate);
        let title = Vec::from_iter(files.iter().map(|file| file_title(file))).join(", ");
        let files = OutputFiles {
            result,
            report: report.report.map(|path| (path, title)),
            inputs: files,
            ..OutputFiles::default()
        };
        let settings = Settings {
            reading: reading.into(),
            known: inputs(&known.known),
            shard,
            update: earlier,
            ..Settings::default()
        };
        resources.run(shared, settings, |shared, settings| match estimate {
            // The key spares the check of what it has signed.
            true if update => shared.run(settings, files, shown, estimating),
            true => shared.without_key().run(settings, files, shown, estimating),
            false => shared.run(settings, files, shown, command),
        })
    }
}

#[derive(clap::Args)]
pub struct Reading {
    /// Read each file in this layout, and not in the one that its content suggests
    #[arg(long, value_name = "NAME", value_parser = layout_parser())]
    layout: Option<&'static Layout>,
    /// What each row claims, as a plain claim with fields: {k} by its header, {2} by its place, or
    /// {line}; may be given several times
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true, value_parser = template)]
    each: Vec<Template>,
    /// Take only the curves, or give the templates only the rows, that pass this test of a field,
    /// such as "field.type=Prime" or "n<=1000"; may be given several times
    #[arg(long = "where", value_name = "TEST")]
    filters: Vec<Filter>,
    /// Skip the rows that have this word in place of a number; may be given several times
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    no_result: Vec<String>,
    /// Do not read the lines that have this text in them; may be given several times
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = NonEmptyStringValueParser::new())]
    ignore: Vec<String>,
    /// Do not read this column or JSON member, by its name or place; may be given several times
    #[arg(long, value_name = "NAME")]
    ignore_column: Vec<String>,
}

impl From<Reading> for read::Directions {
    fn from(Reading { layout, each, filters, no_result, ignore, ignore_column }: Reading) -> Self {
        let (ignored_lines, ignored_columns) = (ignore, ignore_column);
        Self { layout, each, filters, no_result, ignored_lines, ignored_columns, ..Self::default() }
    }
}

fn template(text: &str) -> Result<Template, String> {
    caret::refuse_if_lost(text).and_then(|()| text.parse())
}

fn layout_parser() -> impl TypedValueParser<Value = &'static Layout> {
    let values = LAYOUTS.map(|layout| PossibleValue::new(layout.name).help(layout.about));
    PossibleValuesParser::new(values).map(|name| read::layout(&name).unwrap_or(LAYOUTS[0]))
}
