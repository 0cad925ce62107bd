//! `prove` and `divides`: claims about the numbers that a command was given.

use std::cell::RefCell;
use std::time::Duration;

use primeseal_format::{Expr, PackedCertificate, Statement};
use primeseal_verify::internal::{Label, Line};

use super::rows;
use crate::audit::{CLAIM_BUDGET, PlacedRow};
use crate::evidence::Evidence;
use crate::job::{Control, sort};
use crate::read::{Content, Row};
use crate::run::{Error, Run};

/// One of the numbers that a command was given.
pub struct Given {
    pub place: Place,
    /// Enough of what was written to find it by.
    pub text: String,
    pub number: Result<Expr, String>,
}

/// Where a number was written. Both count from 1.
#[derive(Clone, Copy)]
pub enum Place {
    Argument(usize),
    Line(u64),
}

impl Given {
    pub fn new(place: Place, text: &str, number: Result<Expr, String>) -> Self {
        Self { place, text: format!("{:.120}", text.trim()), number }
    }

    /// The numbers that could be read, one a line.
    pub fn list(all: &[Self]) -> String {
        all.iter().flat_map(|it| &it.number).map(|it| format!("{it}\n")).collect()
    }
}

impl From<&Expr> for Given {
    fn from(number: &Expr) -> Self {
        Self::new(Place::Argument(1), &number.to_string(), Ok(number.clone()))
    }
}

impl Place {
    /// The verdict on the number here. An argument is named only if it is at fault.
    pub fn mark(self, mut verdict: Line) -> Line {
        match self {
            Self::Line(line) => verdict.at("-", Some(line)),
            Self::Argument(argument) => {
                (verdict.file, verdict.line) = (None, None);
                if let Some(reason) =
                    verdict.reason.as_mut().filter(|_| verdict.label == Label::Unreadable)
                {
                    reason.insert_str(0, &format!("argument {argument}: "));
                }
                verdict
            }
        }
    }
}

/// Proves each number prime or composite. Of several, one that is unreadable gets a verdict too.
pub fn prove(run: &Run, given: &[Given]) -> Result<PackedCertificate, Error> {
    if let [only] = given {
        let number = only.number.clone().map_err(Error::new)?;
        rows::begin(run, number.to_string().as_bytes());
        return decide_one(run, Statement::Prime(number), None);
    }
    // Faults are told ahead of their turn, so each row has its turn as its line.
    let row = |(line, given): (u64, &Given)| match &given.number {
        Ok(number) => Row { line, ..Statement::Prime(number.clone()).into() },
        Err(cause) => Row { line, layout: None, content: Content::unreadable(&given.text, cause) },
    };
    let all = Vec::from_iter((1..).zip(given).map(row));
    let all = Vec::from_iter(all.iter().map(|row| PlacedRow { file: Some("-"), row, place: 0 }));
    rows::begin(run, Given::list(given).as_bytes());
    let (mut evidence, verdicts) = (Evidence::new(true, false), RefCell::new(Vec::new()));
    rows::decide(run, &all, &run.control(None), &mut evidence, &|lines| {
        verdicts.borrow_mut().extend(lines)
    })?;
    let mut verdicts = verdicts.into_inner();
    sort::by_key(&mut verdicts, |verdict| verdict.line);
    run.tell(&Vec::from_iter(
        given.iter().zip(verdicts).map(|(given, line)| given.place.mark(line)),
    ));
    run.certificate(evidence, None)
}

pub fn divides(run: &Run, divisor: Expr, dividend: Expr) -> Result<PackedCertificate, Error> {
    let statement = Statement::Divides { divisor, dividend, holds: true };
    rows::begin(run, statement.to_string().as_bytes());
    decide_one(run, statement, Some(CLAIM_BUDGET))
}

fn decide_one(
    run: &Run,
    statement: Statement,
    usual_budget: Option<Duration>,
) -> Result<PackedCertificate, Error> {
    let (row, mut evidence) =
        (PlacedRow { file: None, row: &statement.into(), place: 0 }, Evidence::new(true, false));
    // Its steps may be checked while others are sought.
    let control = Control { memo: run.remembering().memo, ..run.control(usual_budget) };
    rows::decide(run, &[row], &control, &mut evidence, &|lines| run.tell(&lines))?;
    run.certificate(evidence, None)
}
