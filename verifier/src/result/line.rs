//! One claim with its verdict. `output/` writes it as text and as JSON.

use primeseal_format::{Number, Relation, Stamp, Statement};
use serde_json::{Map, Value, json};

use super::{ClaimReport, Details, Doubt, Effort, Label, Verdict};

/// Each kind that `Line::build` gives.
pub const KINDS: [&str; 14] = [
    "prime",
    "probable-prime",
    "composite",
    "neither",
    "divides",
    "factorization",
    "symbol",
    "search",
    "safe-prime",
    "congruence",
    "primitive-root",
    "order",
    "points",
    "unknown",
];

const ONLY_TESTED: &str = "the number passes probable-prime tests, and is not proved prime";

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
    /// Whether its reason is that the budget did not pay for its check.
    pub(crate) is_over_budget: bool,
    pub(crate) details: Option<Box<Details>>,
    pub(crate) effort: Effort,
    pub(crate) layout: Option<&'static str>,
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
        let line = Self::build(statement, verdict.label(), verdict.reason(), primes);
        match verdict {
            Verdict::Attested if statement.is_probable() => {
                Self { reason: Some(ONLY_TESTED.into()), ..line }
            }
            Verdict::Undecided(Doubt::OverBudget { .. }) => {
                Self { is_over_budget: true, effort: Effort::UNPAID, ..line }
            }
            Verdict::Undecided(Doubt::PastLimit | Doubt::Stopped) => {
                Self { effort: Effort::UNPAID, ..line }
            }
            _ => line,
        }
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
            is_over_budget: false,
            details: None,
            effort: Effort::USUAL,
            layout: None,
        }
    }

    fn build(
        statement: &Statement,
        label: Label,
        reason: Option<String>,
        proved_primes: Option<&[(Number, u64)]>,
    ) -> Self {
        let (kind, details) = match statement {
            Statement::Prime(_) => ("prime", None),
            Statement::Composite(_) => ("composite", None),
            Statement::Neither(_) => ("neither", None),
            Statement::Divides { divisor, .. } => {
                ("divides", Some(Details::Divisor(divisor.clone())))
            }
            Statement::Factorization(product) => {
                let details = Details::Factors(product.clone(), proved_primes.map(Vec::from));
                ("factorization", Some(details))
            }
            Statement::Symbol(symbol) => {
                ("symbol", proved_primes.map(|_| Details::Rows(symbol.clone())))
            }
            Statement::Search(_) => ("search", None),
            Statement::ProbablePrime(_) => ("probable-prime", None),
            Statement::ProbableFactorization(product) => {
                ("factorization", Some(Details::ProbableFactors(product.clone())))
            }
            Statement::SafePrime(_) => ("safe-prime", None),
            Statement::Modular(modular) => match modular.relation {
                Relation::Congruent(..) => ("congruence", None),
                Relation::PrimitiveRoot(_) => ("primitive-root", None),
                Relation::Order { .. } => ("order", None),
                Relation::Points { .. } => ("points", None),
                _ => ("unknown", None),
            },
            _ => ("unknown", None),
        };
        let (kind, claim, details) = (Some(kind), statement.to_string(), details.map(Box::new));
        Self { kind, reason, details, ..Self::other(claim, label, "") }
    }

    /// Sets the file and the line that it comes from.
    pub fn at(self, file: &str, line: Option<u64>) -> Self {
        Self { file: Some(file.into()), line, ..self }
    }

    /// Adds the field `shard`, if its certificate is one.
    #[doc(hidden)]
    pub fn within(mut self, stamp: Option<&Stamp>) -> Self {
        if let Some(&Stamp { index, count, job, .. }) = stamp {
            let shard = json!({ "count": count, "index": index, "job": job.to_string() });
            self.fields.insert("shard".into(), shard);
        }
        self
    }

    /// Says in which layout the prover has read the claim.
    #[doc(hidden)]
    pub fn set_layout(&mut self, layout: Option<&'static str>) {
        self.layout = layout;
    }
}
