//! Gathers the unreadable lines of a file, so that each cause gets one verdict, and not each line.

use std::collections::HashMap;

use crate::job::sort;
use crate::read::grammar::Role;
use crate::read::row::{Content, Row};

/// How many lines of a cause its verdict names.
const NAMED: usize = 3;

/// A file with more causes than this is no table, and the further ones share a verdict.
const MOST_CAUSES: usize = 100;

/// Why rows that could be read get no verdict of their own: they fit a rival reading too.
pub struct Refusal {
    pub reason: String,
    /// The line that shows it best.
    pub example: u64,
    /// None for all of the file.
    pub lines: Option<Vec<u64>>,
}

#[derive(Default)]
pub struct Faults {
    /// No layout fits the file, so that all its causes share one verdict.
    is_unknown: bool,
    refusal: Option<Refusal>,
    groups: Vec<Group>,
    places: HashMap<String, usize>,
    /// Each unreadable line with its own reason, if they are to be kept.
    pub causes: Option<Vec<(u64, String)>>,
    /// How many rows were read, and then refused.
    pub refused: u64,
}

struct Group {
    /// The row that gets the verdict.
    row: Row,
    /// The first few, and how many there are.
    lines: Vec<u64>,
    count: u64,
}

impl Faults {
    pub fn new(is_unknown: bool, refusal: Option<Refusal>) -> Self {
        Self { is_unknown, refusal, ..Self::default() }
    }

    /// Keeps an unreadable or refused row, and gives any other back.
    pub fn hold_back(&mut self, mut row: Row) -> Option<Row> {
        let has_line =
            |it: &&Refusal| it.lines.as_ref().is_none_or(|lines| lines.contains(&row.line));
        let refusal = self.refusal.as_ref().filter(has_line);
        let is_example = refusal.is_some_and(|it| it.example == row.line);
        if let Some(Refusal { reason, .. }) = refusal {
            self.refused += u64::from(!matches!(row.content, Content::Unreadable { .. }));
            let text = match &row.content {
                Content::Claims(claims) => claims.statements[0].to_string(),
                Content::Skipped { text, .. }
                | Content::Unchecked { text, .. }
                | Content::Unreadable { text, .. } => text.clone(),
            };
            row.content = Content::unreadable(&text, reason);
        }
        let Content::Unreadable { reason, .. } = &row.content else { return Some(row) };
        self.causes.iter_mut().for_each(|causes| causes.push((row.line, reason.clone())));
        let (next, cause) = (self.groups.len(), cause(reason));
        let place = match self.places.get(&cause) {
            Some(&place) => place,
            None if next == MOST_CAUSES => {
                self.is_unknown = true;
                next - 1
            }
            None => {
                self.places.insert(cause, next);
                self.groups.push(Group { row: row.clone(), lines: Vec::new(), count: 0 });
                next
            }
        };
        let group = &mut self.groups[place];
        group.count += 1;
        if group.lines.len() < NAMED && !group.lines.contains(&row.line) {
            group.lines.push(row.line);
        }
        if is_example && group.row.line != row.line {
            group.row = row;
        }
        None
    }

    /// The verdicts, once the file has ended.
    pub fn take(&mut self) -> Vec<Row> {
        let mut groups = std::mem::take(&mut self.groups);
        self.places.clear();
        let is_whole = self.refusal.as_ref().is_some_and(|it| it.lines.is_none());
        if self.is_unknown && !is_whole {
            return Vec::from_iter(unknown_layout(groups));
        }
        for Group { row, lines, count } in &mut groups {
            if let Content::Unreadable { reason, .. } = &mut row.content
                && *count > 1
            {
                *reason += &format!(" (this verdict is for {})", listed(lines, *count));
            }
        }
        groups.into_iter().map(|group| group.row).collect()
    }
}

/// The one row that stands for all groups, with the commonest cause.
fn unknown_layout(groups: Vec<Group>) -> Option<Row> {
    let mut lines = Vec::from_iter(groups.iter().flat_map(|group| group.lines.clone()));
    sort::ascending(&mut lines);
    lines.dedup();
    lines.truncate(NAMED);
    let lines = listed(&lines, groups.iter().map(|group| group.count).sum());
    let others = if groups.len() > 1 { "; --explain gives each line's own cause" } else { "" };
    let mut row = groups.into_iter().rev().max_by_key(|group| group.count)?.row;
    if let (Content::Unreadable { reason, .. }, Some(nearest)) = (&mut row.content, row.layout) {
        let advice = match reason.contains("--") {
            true => "",
            false => {
                ". Say what a row means with --each, as in --each \"{line} is prime\" or --each \"{2} divides M({1})\""
            }
        };
        *reason =
            format!("no layout reads {lines}. The nearest is {nearest}: {reason}{advice}{others}");
    }
    Some(row)
}

/// `lines 1, 2, 3 and 497 more`. One line of JSON may hold many rows.
fn listed(lines: &[u64], count: u64) -> String {
    let named = Vec::from_iter(lines.iter().map(u64::to_string)).join(", ");
    match (lines.len(), count - lines.len() as u64) {
        (1, 0) => format!("line {named}"),
        (1, _) => format!("{count} rows of line {named}"),
        (_, 0) => format!("lines {named}"),
        (_, more) => format!("lines {named} and {more} more"),
    }
}

/// A reason without what it quotes from its line, and without its numbers.
fn cause(reason: &str) -> String {
    let (mut cause, mut is_quoted) = (String::new(), false);
    for piece in reason.split('`') {
        // A quotation after `expected` comes from the grammar and not from the line, so it stays.
        let is_expected = ["expected ", ", ", " or "].iter().any(|it| cause.ends_with(it))
            && cause.contains("expected");
        if !is_quoted || is_expected {
            cause.extend(piece.chars().filter(|letter| !letter.is_ascii_digit()));
        }
        is_quoted ^= true;
    }
    cause
}

/// Whether the unreadable rows are most of a sample, and fail alike or fit no layout at all.
pub fn is_unknown(rows: &[Row], roles: &[Role]) -> bool {
    let (mut causes, mut foreign) = (HashMap::<String, usize>::new(), 0);
    for row in rows {
        if let Content::Unreadable { reason, .. } = &row.content {
            *causes.entry(cause(reason)).or_default() += 1;
            foreign += usize::from(roles.get(row.line as usize - 1) == Some(&Role::Unrecognised));
        }
    }
    let failing: usize = causes.values().sum();
    let commonest = causes.values().copied().max().unwrap_or(0);
    let fails_alike = commonest > 1 && (2 * commonest > failing || failing > 12);
    let has_meaning =
        roles.iter().any(|role| matches!(role, Role::Heading | Role::Refused | Role::Row));
    let is_scattered = causes.len() > 4 && failing > 12;
    failing > 4 * (rows.len() - failing)
        && (2 * foreign > failing || is_scattered || fails_alike && !has_meaning)
}
