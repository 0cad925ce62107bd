//! What it takes to prove one statement, once its exact arithmetic has been done.

use std::cmp::Ordering;
use std::time::Duration;

use primeseal_format::{
    Binary, Certificate, Claim, Expr, Statement, Status, Support, Symbol, Unary,
};
use primeseal_verify::{Doubt, Label, Verdict};
use rug::Integer;

use super::unproved::{Unproved, brief, value};
use super::{groups, product};
use crate::arith::{evaluate, from_number, to_number};
use crate::evidence::{Known, verify};
use crate::job::Control;
use crate::prove::{Candidate, screen_cost};
use crate::read::product as multiply;
use crate::symbol::Pair;

/// A test that takes less is made for every row before any proof starts, whatever the budget.
pub const CHEAP: Duration = Duration::from_millis(20);

/// A chain that takes longer than this is on numbers long enough for checked products.
pub const LONG_CHAIN: Duration = Duration::from_secs(10);

/// A statement that is true if each of its conditions is met. `N` names the subject of a condition.
pub struct Reduction<N> {
    pub statement: Statement,
    pub conditions: Vec<N>,
    /// What an order or a count of points rests on.
    pub support: Option<Support>,
}

/// A condition, before it is pooled with those of other rows.
pub enum Question {
    Prime(Candidate),
    Composite(Candidate),
    /// Whether `dividend` is 0 modulo `modulus`, and what the statement says.
    Residue {
        dividend: Expr,
        modulus: Integer,
        zero: bool,
    },
}

impl Reduction<Question> {
    pub fn new(statement: &Statement, known: &Known, control: &Control) -> Result<Self, Unproved> {
        let control = &control.started();
        let candidate =
            |expr: &Expr| Ok::<_, Unproved>(Candidate::new(expr.clone(), value(expr, control)?));
        let positive = |role: &str, expr: &Expr| match candidate(expr)? {
            number if number.value > 0 => Ok(number),
            _ => Err(Unproved::new(
                Label::Unreadable,
                format!("the {role} {} is not positive", brief(expr)),
            )),
        };
        let mut claim = Claim::from(statement.clone());
        let premises = |claim: &Claim| -> Result<Vec<_>, Unproved> {
            claim.premises().iter().map(|prime| candidate(prime).map(Question::Prime)).collect()
        };
        let conditions = match statement {
            Statement::Prime(number) => vec![Question::Prime(candidate(number)?)],
            Statement::Composite(number) => vec![Question::Composite(candidate(number)?)],
            Statement::Neither(number) if value(number, control)? < 2 => Vec::new(),
            Statement::Neither(number) => {
                let reason = format!("{} is above 1, so it is prime or composite", brief(number));
                return Err(Unproved::refuted(reason, Some(Statement::Prime(number.clone()))));
            }
            Statement::Divides { divisor, dividend, holds } => {
                let modulus = positive("divisor", divisor)?.value;
                vec![Question::Residue { dividend: dividend.clone(), modulus, zero: *holds }]
            }
            Statement::Factorization(factorization) => {
                let listed = factorization.primes.iter().map(|factor| candidate(&factor.prime));
                let listed = listed.collect::<Result<Vec<_>, _>>()?;
                let number = value(&factorization.number, control)?;
                let rest = product::quotient(factorization, &number, &listed)?;
                let whole = listed.is_empty() && !factorization.negative;
                let name =
                    if whole { factorization.number.clone() } else { to_number(&rest).into() };
                let rest = Candidate::new(name, rest);
                let cofactor = match factorization.cofactor.map(|cofactor| cofactor.status) {
                    Some(Status::Prime) => Some(Question::Prime(rest)),
                    Some(Status::Composite) => Some(Question::Composite(rest)),
                    Some(Status::Unproved) | None => None,
                };
                listed.into_iter().map(Question::Prime).chain(cofactor).collect()
            }
            Statement::Symbol(symbol) => walk_symbol(symbol, control).map(|()| Vec::new())?,
            Statement::SafePrime(number) => match candidate(number)? {
                two if two.value == 2 => {
                    let reason = format!("({}-1)/2 is not a whole number", brief(number));
                    let (divisor, dividend) =
                        (2.into(), Expr::binary(Binary::Subtract, two.expr, 1));
                    let negation = Statement::Divides { divisor, dividend, holds: false };
                    return Err(Unproved::refuted(reason, Some(negation)));
                }
                even if even.value.is_even() => vec![Question::Prime(even)],
                _ => premises(&claim)?,
            },
            Statement::Modular(modular) => {
                let modulus = positive("modulus", &modular.modulus)?;
                if let Some(dividend) = modular.difference() {
                    vec![Question::Residue { dividend, modulus: modulus.value, zero: true }]
                } else {
                    require_checkable(&claim, &[], control)?;
                    claim.compositeness = groups::decide(modular, &modulus, known, control)?;
                    premises(&claim)?
                }
            }
            _ => {
                return Err(Unproved::new(Label::Skipped, "only the searcher can attest a search"));
            }
        };
        require_checkable(&claim, &conditions, control)?;
        Ok(Self { statement: claim.statement, conditions, support: claim.compositeness })
    }
}

/// The prover can decide some claims that are past the verifier's limits, such as `7 divides (10^10)!`,
/// or whose check alone is over the budget.
fn require_checkable(
    claim: &Claim,
    conditions: &[Question],
    control: &Control,
) -> Result<(), Unproved> {
    let statement = &claim.statement;
    // Logs hold millions of these, and they are never past a limit.
    let is_mersenne_factor = matches!(
        statement,
        Statement::Divides { divisor: Expr::Number(_), dividend: Expr::Unary(Unary::Mersenne, n), .. }
            if matches!(**n, Expr::Number(_))
    );
    if is_mersenne_factor {
        return Ok(());
    }
    if let [Question::Residue { dividend, .. }] = conditions {
        evaluate::require_checkable_orders(dividend)?;
    }
    if let Some(check) = primeseal_verify::internal::estimate(claim) {
        return admit_check(check, conditions, statement, control);
    }
    if let [Question::Residue { dividend, modulus, .. }] = conditions {
        // This error names the part that is too large.
        evaluate::modulo_cost(dividend, modulus)?;
    }
    let reason = Verdict::Undecided(Doubt::PastLimit).reason();
    Err(Unproved::new(Label::Unreadable, reason.unwrap_or_default()))
}

/// A refusal gives the time for the tests too, so that a budget of that length is of some use.
fn admit_check(
    check: Duration,
    conditions: &[Question],
    statement: &Statement,
    control: &Control,
) -> Result<(), Unproved> {
    if check <= CHEAP || control.admit(check).is_ok() {
        return Ok(());
    }
    let cost = |condition: &Question| match condition {
        Question::Prime(number) | Question::Composite(number) => screen_cost(&number.value),
        Question::Residue { dividend, modulus, .. } => {
            evaluate::modulo_cost(dividend, modulus).unwrap_or_default()
        }
    };
    let tests = conditions.iter().map(cost).fold(Duration::ZERO, Duration::saturating_add);
    let task = match statement {
        Statement::Prime(number) | Statement::Composite(number) => {
            format!("testing {}", brief(number))
        }
        // Its check may be quicker than that, and is weighed with the chain.
        Statement::Divides { .. } if tests > LONG_CHAIN => return Ok(()),
        Statement::Divides { .. } => "the division".into(),
        _ => "checking it".into(),
    };
    control.admit(check.saturating_add(tests)).map_err(|stop| Unproved::stopped(&task, stop))
}

/// A symbol needs no evidence, so the verifier itself decides it.
fn walk_symbol(symbol: &Symbol, control: &Control) -> Result<(), Unproved> {
    let certificate = Certificate::new(vec![Statement::Symbol(symbol.clone()).into()], Vec::new());
    let report = verify(&certificate, control.budget.unwrap_or(Duration::MAX), control);
    let verdict = &report.claims[0].verdict;
    let Some(reason) = verdict.reason() else { return Ok(()) };
    Err(match verdict.label() {
        Label::Invalid => correct_symbol(symbol).unwrap_or_else(|| Unproved::refuted(reason, None)),
        label => Unproved::new(label, reason),
    })
}

/// Refutes a symbol by the true one, if that is within the limit and differs in exponent or sign.
fn correct_symbol(claimed: &Symbol) -> Option<Unproved> {
    let base = Some(claimed.base).filter(|&base| base > 1)?;
    let truth = Pair::new(from_number(&claimed.modulus), base).ok()?.claim().ok()?;
    let sign = if truth.negative { -1 } else { 1 };
    let congruence = format!("{base}^{} = {sign} (mod {})", truth.exponent, brief(&truth.modulus));
    let reason = match truth.exponent.cmp(&claimed.exponent) {
        Ordering::Less => format!("{congruence} already"),
        Ordering::Equal if truth.negative == claimed.negative => return None,
        Ordering::Equal => format!("the sign is wrong: {congruence}"),
        Ordering::Greater => format!("the least such exponent is larger: {congruence}"),
    };
    Some(Unproved::refuted(reason, Some(Statement::Symbol(truth))))
}

impl<N> Reduction<N> {
    pub fn bare(statement: Statement, conditions: Vec<N>) -> Self {
        Self { statement, conditions, support: None }
    }

    /// The number that condition `at` is about, and what a message calls it.
    pub fn subject(&self, at: usize) -> Option<(Expr, String)> {
        match &self.statement {
            Statement::Prime(number) | Statement::Composite(number) => {
                Some((number.clone(), brief(number)))
            }
            Statement::SafePrime(_) | Statement::Modular(_) => {
                let (statement, compositeness) = (self.statement.clone(), self.support.clone());
                let prime = Claim { statement, compositeness }.premises().into_iter().nth(at)?;
                Some((prime.clone(), brief(&prime)))
            }
            Statement::Factorization(factorization) => Some(match factorization.primes.get(at) {
                Some(factor) => {
                    (factor.prime.clone(), format!("the listed factor {}", brief(&factor.prime)))
                }
                None => {
                    let mut factors = product::factors(factorization);
                    factors.extend(factorization.negative.then(product::minus_one));
                    let number = factorization.number.clone();
                    let quotient = match factors[..] {
                        [] => number,
                        _ => Expr::binary(Binary::Divide, number, multiply(&factors)),
                    };
                    (quotient, format!("the cofactor {}", factorization.cofactor?))
                }
            }),
            _ => None,
        }
    }
}
