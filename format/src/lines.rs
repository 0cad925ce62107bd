//! Text files that hold one item a line: lists of claims and of keys.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::{self, Display};

/// Why a line of a list cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineError {
    /// The line, counting from 1.
    pub line: usize,
    /// What is wrong. It has no control characters.
    pub cause: String,
}

impl LineError {
    pub(crate) fn new(line: usize, cause: impl Display) -> Self {
        Self { line, cause: cause.to_string() }
    }
}

impl Display for LineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl Error for LineError {}

/// UTF-8, or UTF-16 with a byte-order mark. Bytes that are neither can only stand in comments.
pub fn decode_text(file: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units).into()
    };
    match file {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest),
    }
}

/// The text before any comment, which is a `#` after a blank.
pub(crate) fn before_comment(text: &str) -> &str {
    let is_comment = |&at: &usize| text[..at].ends_with(|last: char| last.is_ascii_whitespace());
    text.match_indices('#').map(|(at, _)| at).find(is_comment).map_or(text, |at| &text[..at])
}

/// The lines that are neither blank nor comments. A line ends in LF, CRLF or CR.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    (1..)
        .zip(lines)
        .filter(|(_, line)| !matches!(line.trim_start().bytes().next(), None | Some(b'#')))
}
