//! The primes of a stated order or count, found for as long as they are needed.

use std::collections::BTreeMap;

use primeseal_format::{Binary, Expr};
use primeseal_verify::Label;
use rug::Integer;

use crate::arith::evaluate;
use crate::audit::unproved::{Unproved, in_full, value};
use crate::evidence::Known;
use crate::factor::{Congruence, Deadline, PartialFactorization};
use crate::job::{Control, Stop};
use crate::prove::{Candidate, Shape};

/// The estimated seconds of one core that go to factoring, for each second of the budget.
const BUDGET_SHARE: f64 = 0.1;

/// And how many they are with no budget.
const MOST_SECONDS: f64 = 40.0;

/// What is spent on the true value, once a claim is known to be false.
const HINT_SECONDS: f64 = 0.3;

/// What the work on one statement draws on.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub modulus: &'a Candidate,
    pub known: &'a Known,
    pub control: &'a Control<'a>,
}

pub struct Factoring<'a> {
    partial: PartialFactorization,
    deadline: Deadline<'a>,
    allowance: f64,
}

impl<'a> Factoring<'a> {
    /// Starts on a positive number, with what its form, that of the modulus and `--known` show of it.
    pub fn new(number: &Candidate, Setting { modulus, known, control }: Setting<'a>) -> Self {
        let mut partial = PartialFactorization::new(number.value.clone());
        let mut written = vec![&number.expr];
        while let Some(part) = written.pop() {
            match part {
                Expr::Binary(Binary::Multiply, a, b) => written.extend([&**a, &**b]),
                Expr::Binary(Binary::Power, base, _) => written.push(base),
                _ => value(part, control).iter().for_each(|it| partial.split(it, Congruence::NONE)),
            }
        }
        Shape::of(&modulus.value, Some(&modulus.expr)).split(&mut partial);
        for divisor in known.sharing_a_prime(&number.value) {
            partial.split(divisor, Congruence::NONE);
        }
        let allowance = control.budget.map_or(MOST_SECONDS, |it| BUDGET_SHARE * it.as_secs_f64());
        Self { partial, deadline: Deadline::new(control), allowance: allowance.max(HINT_SECONDS) }
    }

    /// From now on it serves only a hint.
    pub fn hurry(&mut self) {
        self.allowance = self.allowance.min(HINT_SECONDS);
    }

    pub fn primes(&self) -> &BTreeMap<Integer, u32> {
        self.partial.primes()
    }

    pub fn factored(&self) -> &Integer {
        self.partial.factored()
    }

    pub fn is_complete(&self) -> bool {
        *self.partial.rest() == 1
    }

    /// Goes on to the next prime. `what` names the number, in case that is out of reach.
    pub fn advance(&mut self, what: &str) -> Result<(), Unproved> {
        let before = self.primes().len();
        while self.primes().len() == before {
            let cost = self.partial.next_cost(&self.deadline).filter(|it| *it <= self.allowance);
            match cost.map(|_| self.partial.advance(&self.deadline)) {
                Some(Ok(spent)) => self.allowance -= spent,
                Some(Err(stop @ Stop::Interrupted)) => {
                    return Err(Unproved::stopped(&format!("factoring {what}"), stop));
                }
                None | Some(Err(_)) => return Err(self.shortfall(what)),
            }
        }
        Ok(())
    }

    fn shortfall(&self, what: &str) -> Unproved {
        let rest = self.partial.rest();
        let reason = format!(
            "{what} has a part of {} digits that is not factored: give its primes with --known, or \
             try a larger --budget; it is {}",
            evaluate::digits(rest),
            in_full(rest)
        );
        Unproved::new(Label::Undecided, reason)
    }
}
