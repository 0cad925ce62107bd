//! What earlier work has found, so that it need not be found again.

use std::collections::{HashMap, HashSet};

use primeseal_format::{Certificate, Claim, Compositeness, Expr, Number, Statement, Status};
use primeseal_verify::{ClaimReport, Report, Verdict};
use rug::Integer;
use rug::ops::Pow;

use super::claims::Claims;
use super::pool::Pool;
use super::settled;
use crate::arith::{evaluate, from_number};
use crate::job::sort;

/// The content of the files that `--known` names, and of the certificate that `--update` replaces.
#[derive(Default)]
pub struct Known {
    /// A product tree of numbers to try as divisors. Only their gcds are used, so a wrong one can do no harm.
    levels: Vec<Vec<Integer>>,
    /// The steps of the primes that the verifier has proved.
    pub pool: Pool,
    /// The claims of the certificate that is updated, which need no further check.
    pub settled: Claims,
    /// The evidence for each number that the verifier has found composite.
    pub composites: HashMap<Integer, Compositeness>,
    /// The numbers that have passed the verifier's probable-prime tests.
    pub probable_primes: HashSet<Integer>,
    /// Whether a divisor divides an expression, where the verifier has decided that.
    pub divisions: HashMap<(Integer, Expr), bool>,
}

impl Known {
    /// Takes all that the verifier has proved or tested in a certificate.
    pub fn adopt(&mut self, certificate: &Certificate, report: &Report) {
        let proofs = certificate.proofs().iter().zip(&report.proofs);
        self.pool.extend(proofs.filter(|(_, found)| found.verdict == Verdict::Proved));
        let claims = certificate.claims().iter().zip(&report.claims);
        claims.for_each(|(claim, found)| self.adopt_claim(claim, found));
    }

    pub fn adopt_claim(&mut self, claim: &Claim, found: &ClaimReport) {
        match (&claim.statement, &claim.compositeness) {
            _ if found.verdict == Verdict::Attested => {
                self.probable_primes.extend(tested_in(claim, found))
            }
            _ if found.verdict != Verdict::Proved => {}
            (Statement::Divides { divisor, dividend, holds }, _) => {
                let division = |divisor| ((divisor, dividend.clone()), *holds);
                self.divisions.extend(evaluate::exact(divisor).map(division));
            }
            (Statement::Modular(_), _) => {}
            (_, Some(evidence)) => {
                self.composites.extend(tested_in(claim, found).map(|it| (it, evidence.clone())))
            }
            _ => {}
        }
    }

    /// The settled claim with this statement, and the verifier's word on it.
    pub fn recall(&self, statement: &Statement) -> Option<(Claim, ClaimReport)> {
        let claim = self.settled.find(statement)?;
        settled::report_on(&claim).map(|found| (claim, found))
    }

    /// Sets the numbers to try as divisors.
    pub fn with_divisors(self, numbers: impl IntoIterator<Item = Integer>) -> Self {
        let mut leaves: Vec<Integer> = numbers.into_iter().filter(|number| *number > 1).collect();
        sort::ascending(&mut leaves);
        leaves.dedup();
        let above = |level: &Vec<Integer>| {
            (level.len() > 1).then(|| level.chunks(2).map(|pair| pair.iter().product()).collect())
        };
        Self { levels: std::iter::successors(Some(leaves), above).collect(), ..self }
    }

    /// The divisors that are not coprime to the number, ascending.
    pub fn sharing_a_prime(&self, number: &Integer) -> Vec<&Integer> {
        let mut places = vec![0];
        for level in self.levels.iter().rev() {
            let shares = |product: &Integer| Integer::from(product.gcd_ref(number)) != 1;
            let children = places.into_iter().flat_map(|place| [2 * place, 2 * place + 1]);
            places = children.filter(|&place| level.get(place).is_some_and(shares)).collect();
        }
        places.into_iter().filter_map(|place| self.levels.first()?.get(place)).collect()
    }
}

/// The number that a claim calls composite or a probable prime.
fn tested_in(claim: &Claim, found: &ClaimReport) -> Option<Integer> {
    match &claim.statement {
        Statement::Composite(number) | Statement::ProbablePrime(number) => {
            evaluate::exact(number).ok()
        }
        Statement::Factorization(product) if product.cofactor?.status != Status::Composite => None,
        Statement::Factorization(product) | Statement::ProbableFactorization(product) => {
            let power = |(prime, exponent): &(Number, u64)| {
                Some(from_number(prime).pow(u32::try_from(*exponent).ok()?))
            };
            let listed = found.primes.iter().map(power).product::<Option<Integer>>()?;
            Some(evaluate::exact(&product.number).ok()?.abs() / listed)
        }
        _ => None,
    }
}
