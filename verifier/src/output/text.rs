//! A line as people read it.

use std::fmt::{self, Display, Formatter};

use primeseal_format::printable;
use serde_json::Value;

use crate::result::{Label, Line};

/// `table.txt:214: refuted: CLAIM`, with the reason on a second line.
impl Display for Line {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            let line = self.line.map_or(String::new(), |line| format!(":{line}"));
            write!(formatter, "{}{line}: ", printable(file))?;
        }
        write!(formatter, "{}: ", self.label)?;
        match (printable(&self.claim), self.reason.as_deref().map(printable)) {
            (claim, Some(reason)) if claim.is_empty() => formatter.write_str(&reason),
            (claim, Some(reason)) => write!(formatter, "{claim}\n  {reason}"),
            (claim, None) => formatter.write_str(&claim),
        }?;
        // A row of parameters has a name, and says more than its first claim.
        let Some(group) = self.fields.get("group").and_then(Value::as_str) else { return Ok(()) };
        let others = self.fields.get("also").and_then(Value::as_array).into_iter().flatten();
        for claim in others.filter_map(Value::as_str).filter(|_| self.label == Label::Proved) {
            write!(formatter, "\n  and {}", printable(claim))?;
        }
        write!(formatter, "\n  in {}", printable(group))
    }
}
