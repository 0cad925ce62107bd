//! A symbol as the paper prints it: the modulus, and two rows between bars.

use std::fmt::{self, Display};

use super::Symbol;

/// A long symbol goes on in further pairs of rows after this many characters of entries.
const ROW_WIDTH: usize = 88;

/// A longer modulus is not repeated in the margin.
const MARGIN_WIDTH: usize = 24;

impl Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modulus = Some(self.pair.modulus.to_string()).filter(|text| text.len() <= MARGIN_WIDTH);
        let mut margin = modulus.as_deref().unwrap_or("B");
        let indent = margin.len();
        let (mut top, mut bottom) = (String::new(), String::new());
        for entry in &self.entries {
            let (a, k) = (entry.a.to_string(), entry.k.to_string());
            let width = a.len().max(k.len());
            if !top.is_empty() && top.len() + width >= ROW_WIDTH {
                writeln!(f, "{margin:indent$} |{top}\n{:indent$} |{bottom}\n", "")?;
                (margin, top, bottom) = ("", String::new(), String::new());
            }
            // A format's own padding stops at 65,535 characters.
            for (row, cell) in [(&mut top, a), (&mut bottom, k)] {
                row.extend([" ".repeat(1 + width - cell.len()), cell]);
            }
        }
        write!(f, "{margin:indent$} |{top} |\n{:indent$} |{bottom} |", "")
    }
}
