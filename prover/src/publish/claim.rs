//! A claim of a certificate, with its primes tied to their proofs.

use primeseal_format::{Claim, Compositeness, Expr, Factorization, PrimePower, Statement, Status};
use primeseal_verify::internal::{Label, Line};
use primeseal_verify::{ClaimReport, Verdict};
use serde_json::Value;

use super::graph::{Graph, NodeId};
use super::labels::clipped;
use crate::arith::{evaluate, from_number};
use crate::evidence::is_fault;
use crate::job::sort;
use crate::symbol::Rows;

/// A picture of a symbol has at most this many columns. The paper's longest has 213.
const MOST_COLUMNS: usize = 240;

/// A column of a picture has at most this many characters.
const WIDEST_COLUMN: usize = 27;

pub struct Linked {
    pub line: Line,
    /// Together they spell the claim.
    pub pieces: Vec<Piece>,
    /// Why the number of a proved `N is composite` is.
    pub remark: Option<String>,
    /// The number and the factors of a proved factorization.
    pub product: Option<(String, Vec<Factor>)>,
    /// Of a proved symbol.
    modulus: Option<String>,
}

pub struct Piece {
    pub text: String,
    /// The number that the text names, if the claim needs it to be prime.
    pub node: Option<NodeId>,
}

#[derive(Clone)]
pub enum Factor {
    Prime(NodeId, u64),
    /// `-1`, `C123` or `U408`, and what that is.
    Other(String, &'static str),
}

impl Linked {
    /// The graph has the certificate's proofs already.
    pub fn new(claim: &Claim, found: &ClaimReport, graph: &mut Graph) -> Self {
        let line = Line::checked(&claim.statement, found);
        let is_proved = found.verdict == Verdict::Proved;
        let mut linked =
            Self { line, pieces: Vec::new(), remark: None, product: None, modulus: None };
        let mut subject = None;
        match &claim.statement {
            Statement::Factorization(product) => linked.factorization(product, found, graph),
            // Its cofactor has no proof to be tied to, and is spelled with the rest of the claim.
            Statement::ProbableFactorization(product) => {
                let listed = Factorization { cofactor: None, ..product.clone() };
                linked.factorization(&listed, found, graph);
            }
            Statement::Prime(number) | Statement::SafePrime(number) => {
                subject = Some((number, prime(number, is_proved, graph)))
            }
            Statement::Divides { divisor, .. } => {
                subject = Some((divisor, graph.proof_of(divisor)))
            }
            Statement::Composite(_) if is_proved => {
                linked.remark = claim.compositeness.as_ref().and_then(remark);
            }
            Statement::Symbol(symbol) if is_proved => {
                linked.modulus = Some(symbol.modulus.to_string());
            }
            _ => {}
        }
        if let Some((number, node)) = subject {
            linked.push(number, node);
        }
        let spelled: usize = linked.pieces.iter().map(|piece| piece.text.len()).sum();
        let rest = linked.line.claim.get(spelled..).unwrap_or_default().to_owned();
        linked.push(rest, None);
        linked
    }

    fn factorization(&mut self, product: &Factorization, found: &ClaimReport, graph: &mut Graph) {
        let is_proved = found.verdict == Verdict::Proved;
        let mut unlisted = Vec::from_iter(
            found.primes.iter().map(|(prime, power)| (graph.prime(from_number(prime)), *power)),
        );
        let mut factors = Vec::from_iter(product.negative.then(|| Factor::Other("-1".into(), "")));
        factors.extend(unlisted.iter().map(|&(node, power)| Factor::Prime(node, power)));
        sort::ascending(&mut unlisted);

        self.push(format_args!("{} = ", product.number), None);
        let mut before = if product.negative { "-1 * " } else { "" }.to_owned();
        for PrimePower { prime: number, exponent } in &product.primes {
            let node = prime(number, !is_fault(found.verdict.label()), graph);
            self.push(before, None);
            self.push(PrimePower { prime: number.clone(), exponent: 1 }, node);
            before = if *exponent == 1 { " * ".into() } else { format!("^{exponent} * ") };
            if let Ok(at) = unlisted.binary_search_by_key(&node, |&(node, _)| Some(node)) {
                unlisted[at].1 = unlisted[at].1.saturating_sub(*exponent);
            }
        }
        if let Some(cofactor) = product.cofactor {
            let left_over = unlisted.iter().find(|&&(_, power)| power > 0);
            self.push(before, None);
            self.push(cofactor, left_over.map(|&(node, _)| node));
            factors.extend(match cofactor.status {
                Status::Prime => None,
                Status::Composite => Some(Factor::Other(cofactor.to_string(), "composite")),
                Status::Unproved => Some(Factor::Other(cofactor.to_string(), "untested")),
            });
        }
        self.product = is_proved.then(|| (product.number.to_string(), factors));
    }

    fn push(&mut self, text: impl ToString, node: Option<NodeId>) {
        let text = text.to_string();
        self.pieces.extend((!text.is_empty()).then_some(Piece { text, node }));
    }

    pub fn is_proved(&self) -> bool {
        self.line.label == Label::Proved
    }

    pub fn is_symbol(&self) -> bool {
        self.modulus.is_some()
    }

    /// The rows of a proved symbol as the verifier walks them, and how many entries it has. A long
    /// one lacks its middle.
    pub fn symbol(&self) -> Option<(Rows, usize)> {
        let modulus = self.modulus.clone()?;
        let fields = self.line.object();
        let (top, bottom) = (fields.get("a")?.as_array()?, fields.get("k")?.as_array()?);
        let column = |(a, k): (&Value, &Value)| {
            (clipped(a.as_str().unwrap_or_default(), WIDEST_COLUMN), k.to_string())
        };
        let columns = || top.iter().zip(bottom);
        let columns = if top.len() <= MOST_COLUMNS {
            columns().map(column).collect()
        } else {
            let end = MOST_COLUMNS / 4;
            let head = columns().take(end).map(column).chain([("...".into(), "...".into())]);
            head.chain(columns().skip(top.len() - end).map(column)).collect()
        };
        Some((Rows { modulus, columns }, top.len()))
    }
}

/// A number is evaluated only if the verifier has done so, within its budget.
fn prime(number: &Expr, is_proved: bool, graph: &mut Graph) -> Option<NodeId> {
    match graph.proof_of(number) {
        None if is_proved => evaluate::exact(number).ok().map(|value| graph.prime(value)),
        node => node,
    }
}

fn remark(compositeness: &Compositeness) -> Option<String> {
    match compositeness {
        Compositeness::Divisor(divisor) => Some(format!("{divisor} divides it")),
        Compositeness::Witness(base) => Some(format!("it fails the strong test to base {base}")),
        _ => None,
    }
}
