mod columns;
mod guard;
mod logs;
mod probable;
mod rivals;
mod tables;
mod templates;
mod text;

use super::{Content, Directions, NotText, Reader, Row};

fn all_rows(bytes: &[u8], directions: &Directions) -> Result<Vec<Row>, NotText> {
    Ok(Reader::new(super::text(bytes)?, None, directions).rows(usize::MAX).unwrap())
}

fn read(bytes: &[u8]) -> Result<Vec<Row>, NotText> {
    all_rows(bytes, &Directions::default())
}

/// Each row as `line: statement; statement`, or as `line: skipped` or `line: ! reason`.
fn rows(text: impl AsRef<[u8]>) -> Vec<String> {
    described(&read(text.as_ref()).unwrap())
}

fn rows_with(each: &[&str], text: &str) -> Vec<String> {
    let each = each.iter().map(|template| template.parse().unwrap()).collect();
    rows_under(&Directions { each, ..Directions::default() }, text)
}

fn rows_under(directions: &Directions, text: &str) -> Vec<String> {
    described(&all_rows(text.as_bytes(), directions).unwrap())
}

fn described(rows: &[Row]) -> Vec<String> {
    let describe = |row: &Row| match &row.content {
        Content::Claims(claims) => {
            Vec::from_iter(claims.statements.iter().map(ToString::to_string)).join("; ")
        }
        Content::Skipped { .. } => "skipped".into(),
        Content::Unchecked { .. } => "unchecked".into(),
        Content::Unreadable { reason, .. } => format!("! {reason}"),
    };
    rows.iter().map(|row| format!("{}: {}", row.line, describe(row))).collect()
}

#[track_caller]
fn assert_unreadable(text: &str, line: u64, cause: &str) {
    let found = rows(text);
    let is_it = |row: &String| row.starts_with(&format!("{line}: !")) && row.contains(cause);
    assert!(found.iter().any(is_it), "{text:?} gave {found:?}");
}
