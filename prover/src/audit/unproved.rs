//! Why a row is not proved, and the words for it.

use std::fmt::Display;

use primeseal_format::{Expr, Statement};
use primeseal_verify::internal::{Label, shortened};
use rug::Integer;

use crate::arith::evaluate;
use crate::job::{Control, Stop};

#[derive(Clone, Debug)]
pub struct Unproved {
    pub label: Label,
    pub reason: String,
    /// A true statement that shows a refuted one to be false.
    pub negation: Option<Box<Statement>>,
}

impl Unproved {
    pub fn new(label: Label, reason: impl Into<String>) -> Self {
        Self { label, reason: reason.into(), negation: None }
    }

    pub fn refuted(reason: String, negation: Option<Statement>) -> Self {
        Self { label: Label::Refuted, reason, negation: negation.map(Box::new) }
    }

    pub fn stopped(task: &str, stop: Stop) -> Self {
        Self::new(Label::Undecided, stop.reason(task))
    }

    /// The one that decides the verdict, or the earlier of two equals.
    pub fn graver(earlier: Option<Self>, later: Self) -> Self {
        let weight = |unproved: &Self| match unproved.label {
            Label::Refuted => 2,
            Label::Unreadable => 1,
            _ => 0,
        };
        earlier.filter(|earlier| weight(earlier) >= weight(&later)).unwrap_or(later)
    }
}

impl From<evaluate::Error> for Unproved {
    fn from(error: evaluate::Error) -> Self {
        match error {
            evaluate::Error::Stopped(stop) => Self::stopped("the division", stop),
            error => Self::new(Label::Unreadable, error.to_string()),
        }
    }
}

/// The value, if it is within the limits and the budget.
pub fn value(expr: &Expr, control: &Control) -> Result<Integer, Unproved> {
    if let Expr::Number(number) = expr {
        return Ok(crate::arith::from_number(number));
    }
    let stopped = |stop| Unproved::stopped(&format!("writing out {}", brief(expr)), stop);
    let time = evaluate::exact_cost(expr)?;
    control.admit(time).map_err(stopped)?;
    // A row may have any number of long parts.
    if !time.is_zero() {
        control.check().map_err(stopped)?;
    }
    Ok(evaluate::exact(expr)?)
}

/// The value modulo a positive number, if it is within the limits and the budget.
pub fn residue(expr: &Expr, modulus: &Integer, control: &Control) -> Result<Integer, Unproved> {
    let stopped = |stop| Unproved::stopped(&format!("reducing {}", brief(expr)), stop);
    control.admit(evaluate::modulo_cost(expr, modulus)?).map_err(stopped)?;
    Ok(evaluate::modulo(expr, modulus)?)
}

/// A number as a message names it: without its middle, if it is long.
pub fn brief(number: &impl Display) -> String {
    shortened(&number.to_string())
}

/// A number that a message offers as a correction, in full unless it would fill the screen.
pub fn in_full(number: &Integer) -> String {
    match evaluate::digits(number) {
        ..=1000 => number.to_string(),
        digits => format!("a number of {digits} digits"),
    }
}
