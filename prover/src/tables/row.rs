//! What a row of a table or log says.

use primeseal_format::{Binary, Expr, Statement};

/// One entry of a table or log, which gets one verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The line on which it starts, counted from 1.
    pub line: u64,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Claims(Claims),
    /// A result that no certificate can hold, such as "no factor below 2^60".
    Skipped {
        text: String,
        reason: String,
    },
    Unreadable {
        text: String,
        reason: String,
    },
}

/// All that a row asserts. The row is true if each part is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claims {
    /// At least one. The first names the row in reports.
    pub statements: Vec<Statement>,
    pub details: Vec<Detail>,
    /// m, where the row says that its prime divides F(m).
    pub fermat_index: Option<u64>,
}

/// Something that a table says besides its statements. It is checked, but not certified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detail {
    /// The number has this many decimal digits.
    Digits { number: Expr, digits: u64 },
    /// The number is the product of the factors.
    Product { number: Expr, factors: Vec<Expr> },
    /// The decimal digits of the number begin with `leading`, and have this CRC-32.
    Fingerprint { number: Expr, leading: String, crc: u32 },
    /// The prime divides the index of its cyclotomic number.
    Intrinsic { prime: Expr, index: u64 },
    /// `whole` is `own` times the numbers of the rows that are cited on this line.
    Citations { line: u64, whole: Expr, own: Expr, cited: Vec<(String, Expr)> },
}

impl Row {
    /// The row for this text, given what its reader made of it.
    pub fn new(line: u64, text: &str, reading: Result<Claims, String>) -> Self {
        match reading {
            Ok(claims) => Self { line, content: Content::Claims(claims) },
            Err(reason) => Self::unreadable(line, text, reason),
        }
    }

    pub fn unreadable(line: u64, text: &str, reason: impl Into<String>) -> Self {
        Self { line, content: Content::Unreadable { text: excerpt(text), reason: reason.into() } }
    }

    pub fn skipped(line: u64, text: &str, reason: impl Into<String>) -> Self {
        Self { line, content: Content::Skipped { text: excerpt(text), reason: reason.into() } }
    }

    pub fn statements(&self) -> &[Statement] {
        match &self.content {
            Content::Claims(claims) => &claims.statements,
            Content::Skipped { .. } | Content::Unreadable { .. } => &[],
        }
    }
}

/// A statement that comes from no file.
impl From<Statement> for Row {
    fn from(statement: Statement) -> Self {
        Self { line: 1, content: Content::Claims(statement.into()) }
    }
}

impl Claims {
    pub fn divides(divisor: Expr, dividend: Expr) -> Self {
        Statement::Divides { divisor, dividend, holds: true }.into()
    }

    pub fn with(mut self, details: impl IntoIterator<Item = Detail>) -> Self {
        self.details.extend(details);
        self
    }
}

impl From<Statement> for Claims {
    fn from(statement: Statement) -> Self {
        Self { statements: vec![statement], details: Vec::new(), fermat_index: None }
    }
}

/// Enough of a line to find it by.
pub fn excerpt(text: &str) -> String {
    const CHARACTERS: usize = 120;
    let text = text.trim();
    match text.char_indices().nth(CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// `base`^`exponent`, without a needless `^1`.
pub fn power(base: impl Into<Expr>, exponent: u64) -> Expr {
    if exponent == 1 { base.into() } else { Expr::binary(Binary::Power, base, exponent) }
}

/// The product as a balanced tree, so that many factors stay within the limit on nesting.
pub fn product(factors: &[Expr]) -> Expr {
    match factors {
        [] => 1.into(),
        [factor] => factor.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len().div_ceil(2));
            Expr::binary(Binary::Multiply, product(left), product(right))
        }
    }
}
