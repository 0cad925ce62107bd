//! One claim with its verdict, as text and as JSON.

use std::fmt::{self, Display, Formatter};

use primeseal_format::limits::DECIMAL_BITS;
use primeseal_format::{Expr, Factorization, Number, Statement, Status, Symbol, printable};
use serde_json::{Map, Value, json};

use crate::budget::value_within;
use crate::report::merged;
use crate::rules::symbol::walk;
use crate::{ClaimReport, Verdict};

/// A line may belong to a claim that is over budget, so it evaluates only what is this quick.
const PRINTING_SECONDS: f64 = 1e-3;

/// The word for a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// The claim is true.
    Proved,
    /// The claim is false.
    Refuted,
    /// A certificate is wrong, or a demand on it is not met.
    Invalid,
    /// Nothing is wrong, but the claim is not settled.
    Undecided,
    /// The input cannot be read, or is past a limit.
    Unreadable,
    /// The claim is its signer's word.
    Attested,
    /// The input claims nothing that can be checked.
    Skipped,
}

impl Label {
    /// Every label, in the order of a summary.
    pub const ALL: [Self; 7] = [
        Self::Proved,
        Self::Refuted,
        Self::Invalid,
        Self::Undecided,
        Self::Unreadable,
        Self::Attested,
        Self::Skipped,
    ];
}

impl Display for Label {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// One line of results.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// The kind of claim, if there is a claim.
    pub kind: Option<&'static str>,
    /// The claim as text, or the input that is not one.
    pub claim: String,
    /// The verdict.
    pub label: Label,
    /// Why it is not proved.
    pub reason: Option<String>,
    /// The file that it comes from.
    pub file: Option<String>,
    /// Its line in that file.
    pub line: Option<u64>,
    /// Further JSON fields.
    pub fields: Map<String, Value>,
    /// A proved symbol, whose rows are long and so are found only when JSON is asked for.
    symbol: Option<Symbol>,
}

impl Line {
    /// The line for a statement that has no report from the verifier.
    pub fn new(statement: &Statement, label: Label, reason: Option<String>) -> Self {
        Self::build(statement, label, reason, None)
    }

    /// The line for a statement that the verifier has checked.
    pub fn checked(statement: &Statement, report: &ClaimReport) -> Self {
        let ClaimReport { verdict, primes } = report;
        let primes = (*verdict == Verdict::Proved).then_some(&primes[..]);
        Self::build(statement, verdict.label(), verdict.reason(), primes)
    }

    /// The line for input that is no statement.
    pub fn other(text: impl Into<String>, label: Label, reason: impl Into<String>) -> Self {
        let (claim, reason) = (text.into(), Some(reason.into()));
        Self {
            kind: None,
            claim,
            label,
            reason,
            file: None,
            line: None,
            fields: Map::new(),
            symbol: None,
        }
    }

    fn build(
        statement: &Statement,
        label: Label,
        reason: Option<String>,
        proved_primes: Option<&[(Number, u64)]>,
    ) -> Self {
        let (mut fields, mut symbol) = (Map::new(), None);
        let kind = match statement {
            Statement::Prime(_) => "prime",
            Statement::Composite(_) => "composite",
            Statement::Neither(_) => "neither",
            Statement::Divides { divisor, .. } => {
                fields.insert("divisor".into(), decimal(divisor).into());
                "divides"
            }
            Statement::Factorization(product) => {
                fields = factorization_fields(product, proved_primes);
                "factorization"
            }
            Statement::Symbol(claimed) => {
                symbol = proved_primes.map(|_| claimed.clone());
                "symbol"
            }
            Statement::Search(_) => "search",
            _ => "unknown",
        };
        let (kind, claim) = (Some(kind), statement.to_string());
        Self { kind, claim, label, reason, file: None, line: None, fields, symbol }
    }

    /// The same line, with its source.
    pub fn at(self, file: &str, line: Option<u64>) -> Self {
        Self { file: Some(file.into()), line, ..self }
    }

    /// The JSON object.
    pub fn object(&self) -> Map<String, Value> {
        let mut object = self.fields.clone();
        object.extend(self.symbol.iter().flat_map(symbol_fields));
        object.insert("kind".into(), self.kind.into());
        object.insert("claim".into(), self.claim.as_str().into());
        object.insert("verdict".into(), self.label.to_string().into());
        object.extend(self.reason.as_deref().map(|reason| ("reason".into(), reason.into())));
        object.extend(self.file.as_deref().map(|file| ("file".into(), file.into())));
        object.extend(self.line.map(|line| ("line".into(), line.into())));
        object
    }

    /// The JSON object on one line, in ASCII, so that it is safe in a terminal too.
    pub fn json(&self) -> String {
        let mut ascii = String::new();
        for unit in Value::from(self.object()).to_string().encode_utf16() {
            match u8::try_from(unit) {
                Ok(byte @ ..0x7f) => ascii.push(byte.into()),
                _ => ascii += &format!("\\u{unit:04x}"),
            }
        }
        ascii
    }
}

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
        }
    }
}

/// The value in decimal, or the expression itself if it is too large to write out.
fn decimal(expr: &Expr) -> String {
    match value_within(expr, None, PRINTING_SECONDS).filter(|value| value.bits() <= DECIMAL_BITS) {
        Some(value) => format!("{}{}", if value < 0 { "-" } else { "" }, Number::from(&value)),
        None => expr.to_string(),
    }
}

/// Once a `P` cofactor is proved, it is one of the primes.
fn factorization_fields(
    product: &Factorization,
    proved_primes: Option<&[(Number, u64)]>,
) -> Map<String, Value> {
    let pairs = |primes: &[(Number, u64)]| -> Vec<Value> {
        primes.iter().map(|(prime, exponent)| json!([prime.to_string(), exponent])).collect()
    };
    let primes = proved_primes.map(pairs).unwrap_or_else(|| {
        let (mut values, mut others) = (Vec::new(), Vec::new());
        for factor in &product.primes {
            match &factor.prime {
                Expr::Number(prime) => values.push((prime.clone(), factor.exponent)),
                prime => others.push(json!([decimal(prime), factor.exponent])),
            }
        }
        [pairs(&merged(values)), others].concat()
    });
    let cofactor = product.cofactor.and_then(|cofactor| {
        let status = match cofactor.status {
            Status::Prime if proved_primes.is_some() => return None,
            Status::Prime => "prime",
            Status::Composite => "composite",
            Status::Unproved => "unproved",
        };
        Some(json!({ "digits": cofactor.digits, "status": status }))
    });
    Map::from_iter([("primes".into(), primes.into()), ("cofactor".into(), cofactor.into())])
}

/// The two rows. The walk meets them from the right, and an entry is what the base does not divide.
fn symbol_fields(symbol: &Symbol) -> [(String, Value); 2] {
    let (mut top, mut bottom, mut products) = (Vec::new(), Vec::new(), 0u64);
    for (a, _) in walk(symbol) {
        products += 1;
        if &a % symbol.base != 0 {
            top.push(Number::from(&a).to_string());
            bottom.push(std::mem::take(&mut products));
        }
    }
    top.reverse();
    bottom.reverse();
    [("a".into(), top.into()), ("k".into(), bottom.into())]
}
