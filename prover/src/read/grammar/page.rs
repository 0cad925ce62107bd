//! What a grammar is given while it reads a file.

use primeseal_format::{Expr, Names};

use super::line::{Line, Role, Taken};
use super::title::Title;
use crate::read::notation::{Notation, Product, Separators};
use crate::read::row::{Claims, Content, Row};
use crate::read::template::{Cell, Filter, Template};

/// How the author writes, which the sample shows as a whole although a single row may not.
#[derive(Clone, Default)]
pub struct Conventions {
    pub separators: Separators,
    /// Some row is a number and then a product with a times sign.
    pub has_products: bool,
    /// Some row has a factor of the same number as the row above.
    pub has_repeats: bool,
}

/// What a grammar knows of the file, and where its rows go.
#[derive(Default)]
pub struct Page<'a> {
    /// These four are the user's directions for rows and columns.
    pub templates: &'a [Template],
    pub filters: &'a [Filter],
    pub no_result: &'a [String],
    pub ignored_columns: &'a [String],
    /// The user has named the layout.
    pub is_named: bool,
    /// For plain claims and for cells.
    pub notation: Notation,
    /// What `let` has named.
    pub names: Names,
    pub title: Title,
    /// What an earlier pass over the sample has found, and what has been seen since.
    pub conventions: Conventions,
    pub rows: Vec<Row>,
    /// The names of the columns that are not read.
    pub unread: Vec<String>,
    /// The layout that is reading.
    pub layout: &'static str,
    /// How many rows the filters have left out.
    pub filtered: u64,
}

impl<'a> Page<'a> {
    /// The columns that the templates and the filters name.
    pub fn fields(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let filtered = self.filters.iter().map(|filter| filter.field.as_str());
        self.templates.iter().flat_map(Template::columns).chain(filtered)
    }

    pub fn ignores_column(&self, name: &str) -> bool {
        self.ignored_columns.iter().any(|it| it.trim_matches(['{', '}']).eq_ignore_ascii_case(name))
    }

    pub fn has_templates(&self) -> bool {
        !self.templates.is_empty()
    }

    /// A plain claim in the file's notation, after any definitions.
    pub fn claim(&mut self, text: &str) -> Result<Claims, String> {
        self.claim_if_any(text)?.ok_or("a definition needs a line of its own".into())
    }

    pub fn claim_if_any(&mut self, text: &str) -> Result<Option<Claims>, String> {
        self.notation.line(text, &mut self.names, &self.conventions.separators)
    }

    /// A product in the file's notation, which is to make up `number`.
    pub fn product(&self, number: &Expr, text: &str) -> Result<Product, String> {
        self.notation.product(number, text, &self.conventions.separators)
    }

    /// All that the templates claim of one row.
    pub fn fill<'c>(
        &self,
        templates: &[Template],
        cell: impl Fn(&str) -> Result<Cell<'c>, String>,
    ) -> Result<Claims, String> {
        let (notation, separators) = (&self.notation, &self.conventions.separators);
        let mut all = templates.iter().map(|template| template.fill(&cell, notation, separators));
        let first = all.next().ok_or("no template gives the row a meaning")??;
        all.try_fold(first, |claims, more| Ok(claims.and(more?)))
    }

    pub fn add(&mut self, line: u64, content: Content) -> Role {
        self.rows.push(Row { line, layout: Some(self.layout), content });
        Role::Row
    }

    /// The usual end of [`Grammar::read`].
    pub fn take(&mut self, line: &Line, reading: Result<Claims, String>) -> Taken {
        Some(reading.map(|claims| self.add(line.number, Content::Claims(claims))))
    }

    /// For one of several rows on a line: gives it its own verdict if it cannot be read.
    pub fn or_unreadable(&mut self, line: u64, text: &str, taken: Result<Role, String>) -> Role {
        taken.unwrap_or_else(|reason| self.add(line, Content::unreadable(text, reason)))
    }

    /// Adds a row to which the file gives no meaning.
    pub fn refuse(&mut self, line: u64, text: &str, reason: &str) -> Role {
        self.add(line, Content::unreadable(text, reason));
        Role::Refused
    }

    /// Settles a row that the filters leave out, or that has a word for no result in one of `fields`.
    pub fn pass_over<'f>(
        &mut self,
        (line, text): (u64, &str),
        mut fields: impl Iterator<Item = &'f str>,
        cell: impl Fn(&str) -> Option<String>,
    ) -> Taken {
        for filter in self.filters {
            match filter.passes(&cell(&filter.field).unwrap_or_default()) {
                Ok(true) => {}
                Ok(false) => {
                    self.filtered += 1;
                    return Some(Ok(Role::Ignored));
                }
                Err(cause) => return Some(Err(cause)),
            }
        }
        let words = self.no_result;
        let is_word = |cell: String| words.iter().any(|word| word.eq_ignore_ascii_case(&cell));
        let has_none = !words.is_empty() && fields.any(|field| cell(field).is_some_and(is_word));
        has_none.then(|| Ok(self.add(line, Content::skipped(text, "the row has no result"))))
    }

    pub fn leave_unread(&mut self, column: &str) {
        /// More names than this help nobody.
        const NAMED: usize = 40;
        if self.unread.len() < NAMED && !self.unread.iter().any(|known| known == column) {
            self.unread.push(column.to_owned());
        }
    }

    /// Keeps what a title or a comment says that the rows are about.
    pub fn note(&mut self, text: &str) {
        self.title.note(text);
        if let Some(notation) = self.title.notation().filter(|_| !self.is_named) {
            self.notation = notation;
        }
    }
}
