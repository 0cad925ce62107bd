//! `--known`: the factors and proofs that someone has found before.

use std::collections::HashSet;
use std::path::Path;

use primeseal_format::{Certificate, Claim, Statement};
use primeseal_verify::internal::shortened;
use rug::Integer;

use super::error::Error;
use super::settings::Settings;
use super::sink::Sink;
use crate::audit::{Content, Document, Documents, Reading};
use crate::evidence::{Known, faults, unpacked, verify};
use crate::job::{Control, Input, spread, stages};
use crate::read::{self, Row};
use crate::tabulate::divisors_in;

/// A statement, with its line if it has one.
type Placed<'a> = (Option<u64>, &'a Statement);

/// Reads the files, verifies their proofs, and tells the sink of all that is not used.
pub fn read(settings: &Settings, control: &Control, sink: &dyn Sink) -> Result<Known, Error> {
    let (mut known, mut divisors) = (Known::default(), Vec::new());
    let options = read::Directions { is_source_of_hints: true, ..read::Directions::default() };
    let how = Reading { options, budget: settings.checking_budget(), explains: false };
    for input in &settings.known {
        let file = KnownFile { path: &input.path, sink };
        let bytes = input.read().map_err(|error| Error::at(file.path, error))?;
        let list = read::numbers(&bytes).unwrap_or_default();
        let numbers = list.iter().filter(|(.., number)| number.is_ok()).count();
        let documents = match numbers > 0 && numbers == list.len() {
            true => Vec::new(),
            false => {
                Documents::new(&[Input::bytes(file.path, &bytes)], &how, false).take(usize::MAX)
            }
        };
        if is_list(numbers, list.len(), &documents) {
            divisors.extend(file.of_list(list, &documents));
            continue;
        }
        for Document { content, .. } in documents {
            match content {
                Content::Fault(fault) => {
                    return Err(Error::at(file.path, fault.reason.unwrap_or_default()));
                }
                Content::Table(table) => divisors.extend(file.of_rows(&table.rows)?),
                Content::Certificate(packed) => {
                    let certificate = unpacked(&packed);
                    divisors.extend(file.of_certificate(&certificate)?);
                    let report =
                        stages::timed("known proofs", || verify(&certificate, how.budget, control));
                    known.adopt(&certificate, &report);
                    for fault in faults(&certificate, &report) {
                        file.note_unused(None, &fault.to_string().replace("\n ", ":"));
                    }
                }
            }
        }
    }
    Ok(known.with_divisors(divisors))
}

/// Whether a file has one number a line, as PFGW's helper files do, but for some other lines.
fn is_list(numbers: usize, lines: usize, documents: &[Document]) -> bool {
    let is_certificate = |it: &Document| matches!(it.content, Content::Certificate(_));
    numbers > 0
        && !documents.iter().any(is_certificate)
        && (2 * numbers >= lines || claims_of(documents).next().is_none())
}

fn claims_of(documents: &[Document]) -> impl Iterator<Item = Placed<'_>> {
    documents.iter().flat_map(|document| match &document.content {
        Content::Table(table) => statements_of(&table.rows),
        _ => statements_of(&[]),
    })
}

fn statements_of(rows: &[Row]) -> impl Iterator<Item = Placed<'_>> {
    rows.iter().flat_map(|row| row.statements().iter().map(|it| (Some(row.line), it)))
}

/// Finds the divisors that a file names.
struct KnownFile<'a> {
    path: &'a Path,
    sink: &'a dyn Sink,
}

impl KnownFile<'_> {
    /// The numbers of a list, each taken as said to be prime, and the factors of the claims among them.
    fn of_list(&self, list: Vec<read::Typed>, documents: &[Document]) -> Vec<Integer> {
        let claims = Vec::from_iter(claims_of(documents));
        let claiming = HashSet::<_>::from_iter(claims.iter().filter_map(|&(line, _)| line));
        let mut primes = Vec::new();
        for (line, _, number) in list {
            match number {
                Ok(number) => primes.push((Some(line), Statement::Prime(number))),
                Err(_) if claiming.contains(&line) => {}
                Err(cause) => self.note_unused(Some(line), &cause),
            }
        }
        let all = primes.iter().map(|(line, it)| (*line, it)).chain(claims).collect();
        self.of_statements(all).unwrap_or_default()
    }

    fn of_rows(&self, rows: &[Row]) -> Result<Vec<Integer>, Error> {
        for row in rows {
            if let read::Content::Unreadable { reason, .. } = &row.content {
                self.note_unused(Some(row.line), reason);
            }
        }
        self.of_statements(statements_of(rows).collect())
    }

    fn of_certificate(&self, certificate: &Certificate) -> Result<Vec<Integer>, Error> {
        self.sink.note_if_shard(self.path, certificate.stamp());
        let claims = certificate.claims().iter();
        let premises =
            Vec::from_iter(claims.clone().flat_map(Claim::premises).map(Statement::Prime));
        let statements = claims.map(|claim| &claim.statement).chain(&premises);
        self.of_statements(statements.map(|statement| (None, statement)).collect())
    }

    fn of_statements(&self, statements: Vec<Placed>) -> Result<Vec<Integer>, Error> {
        if statements.is_empty() {
            return Err(Error::at(self.path, "the file has no claims"));
        }
        let named = spread::each(&statements, |(_, statement)| divisors_in(statement));
        let mut divisors = Vec::new();
        for ((line, _), named) in statements.iter().zip(named) {
            let complain = |why: &String| self.note_unused(*line, why);
            divisors.extend(named.into_iter().flat_map(|divisor| divisor.inspect_err(complain)));
        }
        Ok(divisors)
    }

    fn note_unused(&self, line: Option<u64>, why: &str) {
        let line = line.map(|line| format!(":{line}")).unwrap_or_default();
        self.sink.note(&format!("{}{line}: not used: {}", self.path.display(), shortened(why)));
    }
}
