//! The user's word on how a file is to be read: `--layout`, `--each` and the options beside them.

use std::fmt::Display;

use super::layout::Layout;
use crate::read::template::{Filter, Template};

/// What a filter may test with no template, as std-curves names it.
const CURVE_FIELDS: [&str; 5] = ["field.type", "field.bits", "form", "name", "category"];

/// What the user says about a file.
#[derive(Clone, Default)]
pub struct Directions {
    pub layout: Option<&'static Layout>,
    /// What each row claims.
    pub each: Vec<Template>,
    /// Only the curves, and the rows for a template, that pass all of these are read.
    pub filters: Vec<Filter>,
    /// A row with one of these words in place of a number is skipped.
    pub no_result: Vec<String>,
    /// A line with one of these texts in it is not read.
    pub ignored_lines: Vec<String>,
    /// The columns, by title or place, that claim nothing.
    pub ignored_columns: Vec<String>,
    /// The rows are wanted only for their numbers, so it does not matter what their author meant.
    pub is_source_of_hints: bool,
}

impl Directions {
    /// Empty if the user says nothing. Otherwise it tells this way of reading from any other.
    pub fn description(&self) -> String {
        fn said<T: Display>(option: &str, values: impl IntoIterator<Item = T>) -> String {
            values.into_iter().map(|value| format!("\n--{option} {value}")).collect()
        }
        [
            said("layout", self.layout.map(|layout| layout.name)),
            said("each", &self.each),
            said("where", &self.filters),
            said("no-result", &self.no_result),
            said("ignore", &self.ignored_lines),
            said("ignore-column", &self.ignored_columns),
        ]
        .concat()
    }

    /// Why a filter would choose nothing, if one would.
    pub fn idle_filter(&self) -> Option<String> {
        let is_idle = |filter: &Filter| !CURVE_FIELDS.contains(&&*filter.field);
        (self.each.is_empty() && self.filters.iter().any(is_idle)).then(|| {
            let fields = CURVE_FIELDS.join(", ");
            format!("with no template from --each, it can test only these of a curve: {fields}")
        })
    }

    /// Whether the user has said what kind of file it is.
    pub fn is_told(&self) -> bool {
        self.layout.is_some() || !self.each.is_empty()
    }

    pub(in crate::read) fn ignores_line(&self, line: &str) -> bool {
        self.ignored_lines.iter().any(|text| line.contains(text))
    }
}
