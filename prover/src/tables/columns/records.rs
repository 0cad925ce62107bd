//! Cuts text into records and cells.

use crate::tables::notation::is_digits;

/// What stands between cells.
#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Byte(u8),
    /// Two or more spaces, so that a cell may hold one.
    Gap,
    Blank,
}

/// A line of cells, or several lines if a quoted cell holds a line end.
pub struct Record<'a> {
    pub line: u64,
    pub text: &'a str,
    pub cells: Vec<String>,
    /// Why the cells cannot be trusted.
    pub flaw: Option<String>,
}

impl Record<'_> {
    /// Whether it is empty, or a rule such as `|---|---|`.
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.chars().all(|character| "-=:+_ ".contains(character)))
    }
}

impl Separator {
    pub const ALL: [Self; 6] = [
        Self::Byte(b'\t'),
        Self::Byte(b';'),
        Self::Byte(b','),
        Self::Byte(b'|'),
        Self::Gap,
        Self::Blank,
    ];

    pub fn is_blank(self) -> bool {
        matches!(self, Self::Gap | Self::Blank)
    }

    pub fn cells(self, line: &str) -> Vec<String> {
        let cell = |text: &str| text.trim().trim_matches('"').trim().to_owned();
        match self {
            Self::Byte(byte) => line.split(char::from(byte)).map(cell).collect(),
            Self::Gap => line.split("  ").map(cell).filter(|cell| !cell.is_empty()).collect(),
            Self::Blank => line.split_whitespace().map(cell).collect(),
        }
    }

    /// The records of a text that begins on line `first`.
    pub fn records(self, first: u64, text: &str) -> Vec<Record<'_>> {
        let Self::Byte(delimiter) = self else {
            let record = |(number, text)| Record {
                line: first + number - 1,
                text,
                cells: self.cells(text),
                flaw: None,
            };
            return crate::tables::lines(text).map(record).collect();
        };
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        let mut reader = builder.from_reader(text.as_bytes());
        let (mut records, mut cells) = (Vec::new(), csv::StringRecord::new());
        let (mut line, mut start) = (first, 0);
        // Flexible reading of valid UTF-8 from memory cannot fail.
        while let Ok(true) = reader.read_record(&mut cells) {
            let end = reader.position().byte() as usize;
            let raw = &text[start..end];
            let blank_lines = raw.len() - raw.trim_start_matches('\n').len();
            let is_number = |cell: &&str| is_digits(cell.trim());
            let is_row =
                |inner: &str| inner.split(char::from(delimiter)).filter(is_number).count() > 1;
            let swallows_rows = cells.iter().any(|cell| cell.lines().skip(1).any(is_row));
            let next = line + raw.matches('\n').count() as u64;
            records.push(Record {
                line: line + blank_lines as u64,
                text: raw.trim(),
                cells: cells.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect(),
                flaw: swallows_rows.then(|| {
                    let last = line + raw.trim_end().matches('\n').count() as u64;
                    format!(
                        "a quote that opens here takes in the rows down to line {last}: close it"
                    )
                }),
            });
            (line, start) = (next, end);
        }
        records
    }
}
