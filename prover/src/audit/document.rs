//! The files that an auditor was sent, whatever they hold, some rows at a time.

use std::collections::VecDeque;
use std::time::Duration;

use primeseal_format::{Id, PackedCertificate};
use primeseal_verify::OpenError;
use primeseal_verify::internal::{
    Label, Line, is_certificate, is_unmistakable, open_packed, text_around,
};

use crate::job::{Input, spread, stages};
use crate::read::{self, Account, Directions, Reader, Row, Source};

/// The rows that are decided together.
pub const BATCH_ROWS: usize = 1 << 15;

/// A file, or a part of one.
pub struct Document {
    pub name: String,
    pub content: Content,
}

pub enum Content {
    Table(Table),
    Certificate(PackedCertificate),
    /// The file, or the rest of it, is unreadable or invalid.
    Fault(Line),
}

pub struct Table {
    pub rows: Vec<Row>,
    /// With the last rows of the file.
    pub account: Option<Account>,
    /// The lines that were read for these rows, if the file is to be explained.
    pub text: String,
}

/// How to read documents.
#[derive(Default)]
pub struct Reading {
    pub options: Directions,
    pub explains: bool,
    /// Bounds the work of translating another program's certificate.
    pub budget: Duration,
}

pub struct Documents<'a> {
    reading: &'a Reading,
    /// Tells the files, and the way to read them, from any others. It needs their digests.
    pub description: Vec<u8>,
    /// The name and the fault of each file that could not be opened, or is empty.
    pub missing: Vec<(String, String)>,
    unopened: VecDeque<(String, Result<Source, String>)>,
    open: Option<Open<'a>>,
}

struct Open<'a> {
    name: String,
    reader: Reader<'a>,
    has_rows: bool,
    /// What the file holds after its rows, if it is no table.
    then: Option<Content>,
}

impl<'a> Documents<'a> {
    pub fn new(inputs: &[Input], reading: &'a Reading, needs_digest: bool) -> Self {
        let opened = spread::each(inputs, |input| read::open(input, needs_digest, is_certificate));
        let (mut description, mut missing, mut unopened) =
            (Vec::new(), Vec::new(), VecDeque::new());
        for (input, source) in inputs.iter().zip(opened) {
            let (name, source) = (input.name(), source.map_err(|it| it.to_string()));
            description.extend(source.as_ref().map_or(Id::of(&[]).0, |&(_, digest)| digest));
            match &source {
                Err(cause) => missing.push((name.clone(), cause.clone())),
                Ok((Source::Whole(bytes), _)) if bytes.is_empty() => {
                    missing.push((name.clone(), NO_CLAIMS.into()))
                }
                Ok(_) => {}
            }
            unopened.push_back((name, source.map(|(source, _)| source)));
        }
        description.extend(reading.options.description().into_bytes());
        Self { reading, description, missing, unopened, open: None }
    }

    pub fn has_ended(&self) -> bool {
        self.open.is_none() && self.unopened.is_empty()
    }

    /// All the documents in order, read a batch at a time.
    pub fn each(mut self) -> impl Iterator<Item = Document> {
        std::iter::from_fn(move || (!self.has_ended()).then(|| self.take(BATCH_ROWS))).flatten()
    }

    /// The next documents in order, until they have this many rows or the files end.
    pub fn take(&mut self, mut rows: usize) -> Vec<Document> {
        let mut documents = Vec::new();
        while rows > 0 {
            if let Some(open) = self.open.take() {
                rows = rows.saturating_sub(stages::timed("reading", || {
                    self.go_on(open, rows, &mut documents)
                }));
            } else if let Some((name, source)) = self.unopened.pop_front() {
                match stages::timed("reading", || self.start(&name, source?)) {
                    Ok(open) => self.open = Some(open),
                    Err(cause) => {
                        documents.push(Document { content: unreadable(&name, cause), name })
                    }
                }
            } else {
                break;
            }
        }
        documents
    }

    fn start(&self, name: &str, source: Source) -> Result<Open<'a>, String> {
        let Reading { options, explains, budget } = self.reading;
        // A lone number, or a list of numbers, looks like a certificate of PARI's.
        let recognises = if options.is_told() { is_unmistakable } else { is_certificate };
        let (mut reader, then) = match source {
            Source::Flowing(mut pieces) => {
                let first = pieces.next().map_err(|error| error.to_string())?;
                (Reader::new(first.unwrap_or_default(), Some(pieces), options), None)
            }
            Source::Whole(bytes) => {
                let bytes = read::unpack(&bytes).map_err(|error| error.to_string())?;
                let opened = recognises(&bytes).then(|| open_packed(&bytes, *budget));
                // An array of JSON starts as PARI's certificates do.
                let is_array = |error: &OpenError| {
                    error.label == Label::Unreadable && read::is_json_array(&bytes)
                };
                match opened
                    .filter(|it| options.each.is_empty() || !it.as_ref().is_err_and(is_array))
                {
                    Some(opened) => {
                        let content = opened.map_or_else(
                            |error| {
                                let advice = if is_array(&error) { NO_CERTIFICATE } else { "" };
                                let line = Line::other("", error.label, error.cause + advice);
                                Content::Fault(line.at(name, error.line))
                            },
                            |(certificate, _)| Content::Certificate(certificate),
                        );
                        (Reader::around(&text_around(&bytes), options), Some(content))
                    }
                    None => {
                        let text = read::text(&bytes).map_err(|error| error.to_string())?;
                        (Reader::new(text, None, options), None)
                    }
                }
            }
        };
        if *explains {
            reader.keep_lines();
        }
        Ok(Open { name: name.to_owned(), reader, has_rows: false, then })
    }

    /// Adds the next rows of the open file, and what follows its last, and counts those rows.
    fn go_on(&mut self, mut open: Open<'a>, least: usize, documents: &mut Vec<Document>) -> usize {
        let name = open.name.clone();
        let mut add = |content| documents.push(Document { name: name.clone(), content });
        let (mut rows, fault) = match open.reader.rows(least) {
            Ok(rows) => (rows, None),
            Err(error) => (Vec::new(), Some(unreadable(&name, error))),
        };
        let text = open.reader.take_lines();
        if fault.is_none() && !open.reader.has_ended() {
            let count = rows.len();
            add(Content::Table(Table { rows, account: None, text }));
            self.open = Some(Open { has_rows: true, ..open });
            return count;
        }
        let (last, account) = open.reader.finish();
        rows.extend(last);
        let (count, is_explained) = (rows.len(), self.reading.explains);
        // A file whose rows the user has left out is no empty one.
        let is_empty = !open.has_rows && count == 0 && account.filtered == 0;
        if !is_empty || is_explained && open.then.is_none() {
            add(Content::Table(Table { rows, account: Some(account), text }));
        }
        fault
            .or(open.then)
            .or(is_empty.then(|| unreadable(&name, NO_CLAIMS)))
            .into_iter()
            .for_each(add);
        count
    }
}

const NO_CERTIFICATE: &str =
    "; if this is no certificate of PARI's, say what a row means with --each";

const NO_CLAIMS: &str = "the file has no claims";

fn unreadable(name: &str, cause: impl ToString) -> Content {
    Content::Fault(Line::other("", Label::Unreadable, cause.to_string()).at(name, None))
}
