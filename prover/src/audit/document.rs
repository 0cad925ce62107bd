//! A file that an auditor was sent, whatever it holds.

use std::path::Path;
use std::time::Duration;

use primeseal_format::{Certificate, read_input};
use primeseal_verify::output::{Label, Line};
use primeseal_verify::{is_certificate, open};
use sha2::{Digest, Sha256};

use crate::stages;
use crate::tables::{self, Row};

pub struct Document {
    pub name: String,
    /// The SHA-256 of its bytes.
    pub digest: [u8; 32],
    pub content: Content,
}

pub enum Content {
    /// At least one.
    Rows(Vec<Row>),
    Certificate(Certificate),
    /// The file as a whole is unreadable or invalid.
    Fault(Line),
}

impl Document {
    /// `budget` bounds the work of translating another program's certificate.
    pub fn read(path: &Path, budget: Duration) -> Self {
        let name = path.display().to_string();
        let bytes = read_input(path);
        let digest = Sha256::digest(bytes.as_deref().unwrap_or_default()).into();
        let content = match bytes {
            Ok(bytes) => stages::timed("reading", || content(&name, &bytes, budget)),
            Err(error) => unreadable(&name, error),
        };
        Self { name, digest, content }
    }
}

fn content(name: &str, bytes: &[u8], budget: Duration) -> Content {
    let bytes = match tables::unpack(bytes) {
        Ok(bytes) => bytes,
        Err(error) => return unreadable(name, error),
    };
    if is_certificate(&bytes) {
        return match open(&bytes, budget) {
            Ok(opened) => Content::Certificate(opened.certificate),
            Err(error) => {
                Content::Fault(Line::other("", error.label, error.cause).at(name, error.line))
            }
        };
    }
    match tables::read(&bytes) {
        Ok(rows) if rows.is_empty() => unreadable(name, "the file has no claims"),
        Ok(rows) => Content::Rows(rows),
        Err(error) => unreadable(name, error),
    }
}

fn unreadable(name: &str, cause: impl ToString) -> Content {
    Content::Fault(Line::other("", Label::Unreadable, cause.to_string()).at(name, None))
}
