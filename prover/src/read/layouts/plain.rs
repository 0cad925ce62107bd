//! One claim a line: `2^127-1 is prime`, `641 divides F5`, `F5 = 641 * 6700417`.

use primeseal_format::Names;

use crate::read::grammar::{Grammar, Layout, Line, Page, Role, Taken, uncommented};
use crate::read::guard;
use crate::read::notation::{index, split_digits};

pub const LAYOUT: Layout = Layout {
    is_fallback: true,
    ..Layout::new("plain", "a claim such as `641 divides F5` on each line", |_, sample| {
        Box::new(Plain { is_numbered: is_numbered(sample), has_equals: false, is_in_block: false })
    })
};

const TIMES: [char; 3] = ['*', '·', '.'];

pub struct Plain {
    /// Its lines start with an index and a blank, which could pass for a group of digits.
    is_numbered: bool,
    /// Whether the row that may still go on has had its `=`.
    has_equals: bool,
    /// Whether it defines a name by a block of hexadecimal.
    is_in_block: bool,
}

impl Grammar for Plain {
    fn goes_on(&mut self, last: &str, next: &Line) -> bool {
        let (last, next) = (body(last), body(next.text));
        self.is_in_block |= Names::definition(last).is_some();
        self.is_in_block = self.is_in_block && !next.is_empty() && Names::goes_on(last, next);
        if self.is_in_block {
            return true;
        }
        self.has_equals |= last.contains('=');
        let is_claim = || ["=", " is ", " divide", " order "].iter().any(|it| next.contains(it));
        let goes_on = if last.ends_with('\\') {
            // What follows a wrapped number may hold the verb, but one claim has only one.
            !(self.has_equals && is_claim())
        } else {
            let is_at_sign =
                last.ends_with(TIMES) || last.ends_with(['x', '=']) || next.starts_with(TIMES);
            next.starts_with('=') || self.has_equals && is_at_sign && !is_claim()
        };
        self.has_equals &= goes_on;
        goes_on
    }

    fn read(&mut self, line: &Line, page: &mut Page) -> Taken {
        let text = unwrapped(line.text);
        let reading = match leading_groups(&text) {
            Some((first, second)) if self.is_numbered => {
                Err(format!("`{first} {second}` may be one number, or an index and a number"))
            }
            _ => match page.claim_if_any(&text).transpose() {
                None => return Some(Ok(Role::Heading)),
                Some(reading) => reading,
            },
        };
        let is_claim = || guard::has_marks(&text) || !guard::is_prose(&text) && !text.is_empty();
        if reading.is_ok() || is_claim() { page.take(line, reading) } else { None }
    }
}

/// The line without its comment, and without what a spreadsheet puts around a lone cell.
fn body(line: &str) -> &str {
    uncommented(line).trim_matches([' ', '\t', ',', ';', '"'])
}

/// The lines of a claim as one.
pub fn unwrapped(text: &str) -> String {
    let mut claim = String::new();
    for next in text.lines().map(body) {
        if claim.ends_with('\\') {
            claim.pop();
            claim.truncate(claim.trim_end().len());
            // A word after the break is a new word, where a digit is the same number.
            if next.starts_with(char::is_alphabetic) && !claim.contains("0x") {
                claim.push(' ');
            }
        } else if claim.ends_with(TIMES) && next.starts_with(TIMES) {
            claim.pop();
        } else if Names::definition(&claim).is_some() {
            claim.push(' ');
        }
        claim.push_str(next);
    }
    claim
}

fn leading_groups(line: &str) -> Option<(&str, &str)> {
    let (first, rest) = split_digits(line);
    let (second, _) = split_digits(rest.strip_prefix(' ')?);
    (!first.is_empty() && !second.is_empty() && !second.starts_with('0')).then_some((first, second))
}

/// Whether some line starts with two numbers that cannot be one, or the lines count up.
fn is_numbered(sample: &[&str]) -> bool {
    let starts = Vec::from_iter(sample.iter().filter_map(|line| leading_groups(line.trim())));
    let is_apart =
        |(first, second): &(&str, &str)| first.len() < 3 && ![3, 5, 6, 10].contains(&second.len());
    let counts = |run: &[(&str, &str)]| {
        let numbers = Vec::from_iter(run.iter().filter_map(|(first, _)| index(first)));
        numbers.len() == run.len()
            && numbers.windows(2).all(|it| it[1].checked_sub(it[0]) == Some(1))
    };
    starts.iter().any(is_apart) || starts.windows(starts.len().clamp(2, 3)).any(counts)
}
