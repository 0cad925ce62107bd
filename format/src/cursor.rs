//! A place in a line of text, from which the parsers read and at which they report errors.

use std::error::Error;
use std::fmt::{self, Display};

use crate::{Expr, Names, printable};

/// Why a text is not a number, an expression or a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    /// Where the trouble starts, counting characters from 1.
    pub column: usize,
    /// What is wrong. It has no control characters.
    pub cause: String,
}

impl Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}: {}", self.column, self.cause)
    }
}

impl Error for ParseError {}

/// The most characters of the input that an error quotes.
const QUOTED: usize = 20;

/// Only ASCII is ever consumed, so bytes and columns count alike.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    rest: &'a str,
    column: usize,
    names: Option<&'a Names>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::within(text, text)
    }

    /// The place at which `rest` ends the line.
    pub fn within(line: &str, rest: &'a str) -> Self {
        Self { rest, column: line.len() - rest.len() + 1, names: None }
    }

    pub fn with_names(self, names: &'a Names) -> Self {
        Self { names: Some(names), ..self }
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn is_at_name(&self) -> bool {
        self.names.is_some_and(|names| names.starts(self.rest.trim_ascii_start()))
    }

    /// Takes a name that has a value, if one comes next.
    pub fn named(&mut self) -> Option<Result<Expr, ParseError>> {
        let (names, start) = (self.names.filter(|_| self.is_at_name())?, self.skip_blanks());
        let name = self.advance(Names::at(self.rest).len());
        Some(names.value(name).map_err(|cause| start.error(cause)))
    }

    /// Reads a value that must fill the text. `follower` names what could have come after it.
    pub fn read_whole<T>(
        text: &'a str,
        read: impl FnOnce(&mut Self) -> Result<T, ParseError>,
        follower: &str,
    ) -> Result<T, ParseError> {
        let mut cursor = Self::new(text);
        let value = read(&mut cursor)?;
        if cursor.peek().is_some() { Err(cursor.expected(follower)) } else { Ok(value) }
    }

    /// Moves to the next token, and returns that place.
    pub fn skip_blanks(&mut self) -> Self {
        self.take_while(u8::is_ascii_whitespace);
        *self
    }

    /// The first byte of the next token.
    pub fn peek(&self) -> Option<u8> {
        self.rest.bytes().find(|byte| !byte.is_ascii_whitespace())
    }

    /// The next byte, even if it is a blank.
    pub fn peek_adjacent(&self) -> Option<u8> {
        self.rest.bytes().next()
    }

    /// Takes `token` if it comes next. Otherwise the cursor stays, even before blanks.
    pub fn eat(&mut self, token: &str) -> bool {
        let mut ahead = *self;
        ahead.skip_blanks();
        let found = ahead.eat_adjacent(token);
        if found {
            *self = ahead;
        }
        found
    }

    pub fn eat_adjacent(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    /// Takes the whole words of `phrase` if they all come next.
    pub fn eat_phrase(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        let found = phrase.split(' ').all(|word| ahead.word() == word);
        if found {
            *self = ahead;
        }
        found
    }

    pub fn require(&mut self, token: &str) -> Result<(), ParseError> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Requires each of the tokens that blanks separate in `text`.
    pub fn require_all(&mut self, text: &str) -> Result<(), ParseError> {
        text.split_whitespace().try_for_each(|token| self.require(token))
    }

    /// Takes the next run of letters, which may be empty.
    pub fn word(&mut self) -> &'a str {
        self.skip_blanks();
        self.take_while(u8::is_ascii_alphabetic)
    }

    /// Takes bytes for as long as they belong to a class of ASCII characters.
    pub fn take_while(&mut self, class: fn(&u8) -> bool) -> &'a str {
        self.advance(self.rest.bytes().take_while(class).count())
    }

    pub fn error(&self, cause: impl Into<String>) -> ParseError {
        ParseError { column: self.column, cause: cause.into() }
    }

    /// The error for a next token that is not what the grammar allows.
    pub fn expected(mut self, wanted: &str) -> ParseError {
        self.skip_blanks();
        let word: String =
            self.rest.chars().take_while(char::is_ascii_alphanumeric).take(QUOTED).collect();
        let found = match self.rest.chars().next() {
            None => "the end".to_owned(),
            Some(_) if !word.is_empty() => format!("`{word}`"),
            Some(symbol) if symbol.is_ascii() => format!("`{}`", printable(&symbol.to_string())),
            Some(other) => format!("U+{:04X}, which is not ASCII", u32::from(other)),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    pub fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.rest, self.column) = (rest, self.column + length);
        taken
    }
}
