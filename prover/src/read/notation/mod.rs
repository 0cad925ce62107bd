//! Numbers, products and claims as people and programs write them.

mod claim;
mod cursor;
mod dialect;
mod expression;
pub mod functions;
mod literal;
pub mod markup;
mod product;

use primeseal_format::{Expr, Names, Number};

use crate::read::row::{Claims, Detail, excerpt};
use cursor::{Cursor, Fields};
pub use dialect::{Call, Notation, Tower};
pub use literal::{SPREADSHEET_DIGITS, decimal, index, is_digits, lost_digits, split_digits};
pub use product::{Mark, Product, Separators, labelled, prime_power, split_label};

impl Notation {
    /// One number or expression.
    pub fn number(&self, text: &str) -> Result<Expr, String> {
        let text = text.trim();
        match index(text) {
            Some(small) => Ok(small.into()),
            None => match Number::of_hexadecimal_block(text) {
                Some(block) => block.map(Expr::from).map_err(|error| error.cause),
                None => Cursor::new(text, self).whole_expression(),
            },
        }
    }

    /// One number in a table's cell, which a spreadsheet may have rounded or marked.
    pub fn cell(&self, text: &str) -> Result<Expr, String> {
        let text = text.trim().trim_start_matches(['\'', '=']).trim_matches('"');
        let text = match text {
            // A column of signs.
            "+" => "1",
            "-" => "-1",
            _ => text.strip_prefix('+').unwrap_or(text),
        };
        literal::with_point(text).unwrap_or_else(|| {
            literal::refuse_rounded(text)?;
            self.number(text)
        })
    }

    /// `A`, or `A = B = ...`: the first number, and that each of the others equals it.
    pub fn equal_numbers(&self, text: &str) -> Result<(Expr, Vec<Detail>), String> {
        let mut numbers = text.split('=').map(|part| self.number(part));
        let first = numbers.next().unwrap_or_else(|| Err(excerpt(text)))?;
        let equalities = numbers.map(|other| Ok(Detail::equal(first.clone(), other?)));
        let equalities = equalities.collect::<Result<_, String>>()?;
        Ok((first, equalities))
    }

    /// A product of primes that is to make up `number`.
    pub fn product(
        &self,
        number: &Expr,
        text: &str,
        separators: &Separators,
    ) -> Result<Product, String> {
        product::read(Cursor::new(text.trim(), self), number, separators)
    }

    /// The definitions that a line starts with, which add to the names, and then any plain claim.
    pub fn line(
        &self,
        text: &str,
        names: &mut Names,
        separators: &Separators,
    ) -> Result<Option<Claims>, String> {
        let mut rest = text;
        while let Some(definition) = Names::definition(rest) {
            let (name, after) = definition?;
            let (written, further) = after.split_once(';').unwrap_or((after, ""));
            let line = &text[..text.len() - after.len() + written.len()];
            let cursor = Cursor { rest: written, names: Some(names), ..Cursor::new(line, self) };
            let value = match Number::of_hexadecimal_block(written.trim()) {
                Some(block) if !cursor.is_at_name() => block.map(Expr::from).map_err(|it| it.cause),
                _ => cursor.whole_expression(),
            };
            // A name that has failed to get its new value must not keep the old one.
            names.set(name, value.clone().ok());
            value?;
            rest = further;
            if rest.trim().is_empty() {
                return Ok(None);
            }
        }
        let cursor = Cursor { rest, names: Some(names), ..Cursor::new(text, self) };
        claim::read(cursor, separators).map(Some)
    }

    /// A plain claim. With `fields` it is a template, and `{k}` is the value of a cell.
    pub fn claim(
        &self,
        text: &str,
        fields: Option<Fields>,
        separators: &Separators,
    ) -> Result<Claims, String> {
        let mut cursor = Cursor::new(text, self);
        cursor.fields = fields;
        claim::read(cursor, separators)
    }
}
