//! A place in a text, from which numbers are read and at which errors are reported.

use primeseal_format::{Expr, Names};

use super::dialect::Notation;
use crate::read::row::excerpt;

/// Each field of a template, with the text of its cell or why it has none.
pub type Fields<'a> = &'a [(&'a str, Result<&'a str, String>)];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub rest: &'a str,
    pub notation: &'a Notation,
    pub fields: Option<Fields<'a>>,
    pub names: Option<&'a Names>,
    /// The brackets and signs that are open.
    pub depth: usize,
    /// A comma or a blank that stands between numbers here, and so groups no digits.
    pub separator: Option<char>,
    pub place: Place,
}

/// Where in a claim a number stands, which decides what a dot in it means.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Number,
    Product,
    /// A product that has no other times sign.
    DottedProduct,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, notation: &'a Notation) -> Self {
        let (fields, names, place) = (None, None, Place::Number);
        Self { text, rest: text, notation, fields, names, depth: 0, separator: None, place }
    }

    /// The text from the next token on.
    pub fn ahead(&self) -> &'a str {
        self.rest.trim_ascii_start()
    }

    /// The last character that was taken.
    pub fn previous(&self) -> Option<char> {
        self.text[..self.text.len() - self.rest.len()].chars().next_back()
    }

    pub fn is_at_end(&self) -> bool {
        self.ahead().is_empty()
    }

    pub fn is_at_digit(&self) -> bool {
        self.ahead().starts_with(|next: char| next.is_ascii_digit())
    }

    /// Takes `token` if it comes next, after any blanks.
    pub fn eat(&mut self, token: &str) -> bool {
        self.ahead().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    pub fn eat_adjacent(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the words of `phrase` if they all come next.
    pub fn eat_phrase(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        let found = phrase.split(' ').all(|word| ahead.word() == word);
        if found {
            *self = ahead;
        }
        found
    }

    /// Takes the next run of letters, which may be empty.
    pub fn word(&mut self) -> &'a str {
        let ahead = self.ahead();
        let end = ahead.find(|next: char| !next.is_alphabetic()).unwrap_or(ahead.len());
        self.rest = &ahead[end..];
        &ahead[..end]
    }

    pub fn require(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// In a template, takes `{name}` and gives the name and the text of its cell.
    pub fn field(&mut self) -> Option<Result<(&'a str, &'a str), String>> {
        let fields = self.fields?;
        let (name, rest) = self.ahead().strip_prefix('{')?.split_once('}')?;
        let (name, cell) = fields.iter().find(|(known, _)| *known == name.trim())?;
        self.rest = rest;
        Some(cell.clone().map(|cell| (*name, cell)))
    }

    pub fn is_at_name(&self) -> bool {
        self.names.is_some_and(|names| names.starts(self.ahead()))
    }

    /// Takes a name that `let` has given, if one comes next.
    pub fn named(&mut self) -> Option<Result<Expr, String>> {
        let (names, name) = (self.names.filter(|_| self.is_at_name())?, Names::at(self.ahead()));
        let value = names.value(name).map_err(|cause| self.error(cause));
        self.eat(name).then_some(value)
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> String {
        let before = &self.text[..self.text.len() - self.ahead().len()];
        format!("column {}: {cause}", before.chars().count() + 1)
    }

    /// The error for a next token that is not what the grammar allows.
    pub fn expected(&self, wanted: &str) -> String {
        let ahead = self.ahead();
        let length = ahead.find(|next: char| !next.is_alphanumeric()).unwrap_or(ahead.len());
        let found = match ahead.chars().next() {
            None => "the end".to_owned(),
            Some(sign) if length == 0 => format!("`{sign}`"),
            Some(_) => format!("`{}`", excerpt(&ahead[..length])),
        };
        self.error(format_args!("expected {wanted}, found {found}"))
    }
}
