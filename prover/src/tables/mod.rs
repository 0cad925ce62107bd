//! Reads tables and logs into rows of statements. The format is told from the content.
//!
//! No line is dropped in silence: each is part of a row, a known kind of heading or chatter, or a
//! row that says why it is unreadable.

pub mod aurifeuille;
mod columns;
mod cunningham;
mod decode;
mod kamada;
mod logs;
mod notation;
mod plain;
mod row;
#[cfg(test)]
mod tests;

use primeseal_format::Expr;

pub use decode::{NotText, unpack};
pub use row::{Content, Detail, Row, power, product};

/// The rows of a table or log, in the order of its lines.
pub fn read(bytes: &[u8]) -> Result<Vec<Row>, NotText> {
    let text = decode::text(bytes)?;
    let readers = [columns::read, cunningham::read, logs::jobs::read, kamada::read];
    Ok(readers.iter().find_map(|read| read(&text)).unwrap_or_else(|| plain::read(&text)))
}

/// One number as a person types or pastes it, perhaps over several lines.
pub fn read_number(bytes: &[u8]) -> Result<Expr, String> {
    let text = decode::text(bytes).map_err(|error| error.to_string())?;
    let text = text.replace("\\\n", "");
    match lines(&text).collect::<Vec<_>>()[..] {
        [(_, line)] => notation::expression(line),
        [] => Err("no number is given".into()),
        _ => Err("there is more than one line: end a line in `\\` if the number goes on".into()),
    }
}

/// The lines that are not blank, trimmed, each with its number.
fn lines(text: &str) -> impl Iterator<Item = (u64, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

/// Whether the line starts with `#`, and not with a spreadsheet's `#N/A`, `#REF!` or `#####,`.
fn is_comment(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#') else { return false };
    let (word, more) = rest.split_once([',', ';', '\t', ' ']).unwrap_or((rest, ""));
    let is_error = !word.contains(char::is_lowercase) && word.ends_with(['!', '?']);
    let is_overflow = word.len() > 2
        && word.bytes().all(|byte| byte == b'#')
        && more.starts_with(|next: char| next.is_ascii_digit())
        && !more.contains(char::is_alphabetic);
    !(is_error || is_overflow || matches!(word, "N/A" | "NV"))
}
