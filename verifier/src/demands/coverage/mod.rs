//! Which of a list of wanted statements some certificate proves.
//!
//! docs/trust.md states and justifies each way in which one statement meets another.

mod implication;
mod modular;
mod numbers;
mod product;

use std::cell::LazyCell;
use std::collections::HashMap;
use std::iter::successors;
use std::time::Duration;

use primeseal_format::{Claim, Expr, Number, Statement};

use crate::cost::Allowance;
use crate::result::{ClaimReport, Verdict};
use implication::{follows, numerator, subject};
use numbers::{residue, residue_seconds, value_seconds};
use product::Product;
pub use product::presumed_primes;

/// A comparison writes out each number of the claim about this many times.
const WRITINGS: f64 = 3.0;

/// Matches wanted statements with proved ones that say as much, or more. Numbers match by value, or
/// by structure when they are too large to write out.
#[derive(Debug)]
pub struct Coverage<'a> {
    /// None once it is covered.
    wanted: Vec<Option<&'a Statement>>,
    open: usize,
    places: HashMap<Key, Vec<usize>>,
    allowance: Allowance,
}

/// Where a claim looks for the statements that it may meet. Each number is known by its residue.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Key {
    /// What a number is, or what its factors are.
    Number(Option<u64>),
    /// Whether anything divides this number.
    Dividend(Option<u64>),
    /// Whether the first divides the second.
    Division(Option<u64>, Option<u64>),
    Other,
}

impl<'a> Coverage<'a> {
    /// Starts with none of the statements covered.
    pub fn new(wanted: impl IntoIterator<Item = &'a Statement>) -> Self {
        let (wanted, mut places) = (Vec::from_iter(wanted), HashMap::<_, Vec<_>>::new());
        for (index, statement) in wanted.iter().enumerate() {
            for key in keys_of_wanted(statement) {
                places.entry(key).or_default().push(index);
            }
        }
        let (open, allowance) = (wanted.len(), Allowance::new(Duration::MAX));
        Self { open, wanted: wanted.into_iter().map(Some).collect(), places, allowance }
    }

    /// Bounds the work on the numbers of all claims together. A claim past that covers nothing.
    pub fn within(self, budget: Duration) -> Self {
        Self { allowance: Allowance::new(budget), ..self }
    }

    /// Covers a claim and what follows from it, if it is proved or attested.
    pub fn add(&mut self, claim: &Claim, found: &ClaimReport) {
        self.cover(claim, found);
    }

    /// Does what [`add`](Self::add) does, and gives the positions of the statements that this covers.
    pub fn cover(&mut self, claim: &Claim, found: &ClaimReport) -> Vec<usize> {
        if self.open == 0 || !matches!(found.verdict, Verdict::Proved | Verdict::Attested) {
            return Vec::new();
        }
        let mut met = self.met_by(claim, &found.primes);
        met.retain(|&index| self.wanted[index].take().is_some());
        self.open -= met.len();
        met
    }

    /// The positions in the list of the statements that nothing covers, ascending.
    pub fn missing(&self) -> Vec<usize> {
        (0..self.wanted.len()).filter(|&index| self.wanted[index].is_some()).collect()
    }

    /// The positions of the missing statements that follow from a true one. These are its primes, if
    /// it is a factorization.
    pub(super) fn met_by(&mut self, proved: &Claim, primes: &[(Number, u64)]) -> Vec<usize> {
        let mut met = self.met_directly(&proved.statement, primes);
        for part in
            [product::factors(&proved.statement, primes), modular::consequences(proved)].concat()
        {
            met.extend(self.met_directly(&part, &[]));
        }
        met
    }

    fn met_directly(&mut self, proved: &Statement, primes: &[(Number, u64)]) -> Vec<usize> {
        let Self { wanted, places, allowance, .. } = self;
        if !allowance.affords_seconds(numbers_of(proved).map(residue_seconds).sum()) {
            return Vec::new();
        }
        let product = LazyCell::new(|| Product::of(proved, primes));
        let price = LazyCell::new(|| WRITINGS * numbers_of(proved).map(value_seconds).sum::<f64>());
        let is_met = |&index: &usize| {
            wanted[index].is_some_and(|wanted| {
                wanted == proved
                    || allowance.affords_seconds(*price)
                        && follows(wanted, proved, || product.as_ref())
            })
        };
        let keys = keys_of_proved(proved);
        keys.iter().filter_map(|key| places.get(key)).flatten().copied().filter(is_met).collect()
    }
}

fn numbers_of(statement: &Statement) -> impl Iterator<Item = &Expr> {
    let (divisor, size) = match statement {
        Statement::Divides { divisor, .. } => (Some(divisor), None),
        Statement::Modular(modular) => (None, modular.size()),
        _ => (None, None),
    };
    subject(statement).into_iter().chain(divisor).chain(size)
}

/// A statement about A/B may follow from the factors of A.
fn keys_of_wanted(statement: &Statement) -> Vec<Key> {
    let division = modular::as_division(statement);
    let statement = division.as_ref().unwrap_or(statement);
    let numbers = successors(subject(statement), |number| Some(numerator(number)?.0)).map(residue);
    match statement {
        Statement::Divides { divisor, dividend, .. } => {
            let division = Key::Division(residue(divisor), residue(dividend));
            numbers.map(Key::Dividend).chain([division]).collect()
        }
        _ if subject(statement).is_none() => vec![Key::Other],
        _ => numbers.map(Key::Number).collect(),
    }
}

fn keys_of_proved(statement: &Statement) -> Vec<Key> {
    match (statement, subject(statement).map(residue)) {
        (_, None) => vec![Key::Other],
        (Statement::Divides { divisor, .. }, Some(number)) => {
            vec![Key::Number(number), Key::Division(residue(divisor), number)]
        }
        (_, Some(number)) => vec![Key::Number(number), Key::Dividend(number)],
    }
}
