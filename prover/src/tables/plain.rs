//! One claim a line, with `#` comments. Result lines of search programs may stand among them.

use primeseal_format::Statement;
use rayon::prelude::*;

use super::row::{Claims, Row};
use super::{logs, notation};

pub fn read(text: &str) -> Vec<Row> {
    let mut rows = Vec::new();
    let lines = Vec::from_iter(super::lines(text).filter(|(_, line)| !super::is_comment(line)));
    // Result lines come by the million and need no context, so all cores read them ahead.
    let with_results = |(number, line)| {
        let mut results = Vec::with_capacity(1);
        (number, line, logs::results::read(number, line, &mut results).then_some(results))
    };
    let lines: Vec<_> = lines.into_par_iter().with_min_len(256).map(with_results).collect();
    let mut lines = lines.into_iter().peekable();
    while let Some((number, line, results)) = lines.next() {
        if line.starts_with('#') {
            rows.push(Row::unreadable(number, line, "a spreadsheet has put an error in its place"));
        } else if logs::json::starts(line) {
            let offset = line.as_ptr().addr() - text.as_ptr().addr();
            let last = logs::json::read(number, &text[offset..], &mut rows);
            while lines.next_if(|&(next, ..)| next <= last).is_some() {}
        } else if let Some(results) = results {
            rows.extend(results);
        } else {
            let mut claim = body(line).to_owned();
            while let Some((_, next, _)) = lines.next_if(|(_, next, _)| goes_on(&claim, body(next)))
            {
                join(&mut claim, body(next));
            }
            if !claim.is_empty() {
                rows.push(Row::new(number, &claim, claims(&claim)));
            }
        }
    }
    rows
}

/// Reads a line that another format would take for a title or for chatter, if it is a claim.
pub fn read_stray(number: u64, line: &str, rows: &mut Vec<Row>) -> bool {
    logs::results::read(number, line, rows)
        || claims(body(line)).map(|claims| rows.push(Row::new(number, line, Ok(claims)))).is_ok()
}

pub fn claims(text: &str) -> Result<Claims, String> {
    if text.ends_with('\\') {
        return Err("it ends in `\\`, but no number goes on in the next line".into());
    }
    // A full stop may end a sentence, but a dot after a product means that a factor is missing.
    let text = text.strip_suffix('.').filter(|_| !text.contains('=')).unwrap_or(text);
    let standard = notation::standardize(text)?;
    match standard.parse::<Statement>() {
        Ok(statement) => Ok(statement.into()),
        Err(error) if standard == text => Err(error.to_string()),
        Err(error) => Err(format!("read as `{}`: {error}", super::row::excerpt(&standard))),
    }
}

/// The line without its comment, and without what a spreadsheet puts around a lone cell.
fn body(line: &str) -> &str {
    let is_primorial =
        |before: &str| before.ends_with(|end: char| end.is_ascii_digit() || end == ')');
    let comment = line.match_indices('#').map(|(at, _)| at).find(|&at| !is_primorial(&line[..at]));
    line[..comment.unwrap_or(line.len())].trim_matches([' ', '\t', ',', ';', '"'])
}

fn goes_on(claim: &str, next: &str) -> bool {
    let is_whole_claim = || next.contains('=') || next.contains(" is ") || next.contains(" divide");
    if claim.ends_with('\\') {
        // What follows a wrapped number may hold the verb, but one claim has only one.
        return !(claim.contains('=') && is_whole_claim());
    }
    let at_a_sign = claim.ends_with(['*', '·', 'x', '.', '=']) || next.starts_with(['*', '·', '.']);
    claim.contains('=') && at_a_sign && !is_whole_claim()
}

fn join(claim: &mut String, next: &str) {
    let signs = ['*', '·', '.'];
    if claim.ends_with('\\') {
        claim.pop();
        claim.truncate(claim.trim_end().len());
        // A word after the break is a new word, where a digit is the same number.
        if next.starts_with(char::is_alphabetic) && !claim.contains("0x") {
            claim.push(' ');
        }
    } else if claim.ends_with(signs) && next.starts_with(signs) {
        claim.pop();
    }
    claim.push_str(next);
}
