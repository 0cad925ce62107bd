//! The self-check of many claims, in which one that is refused takes no other with it.

use primeseal_format::limits::NESTING;
use primeseal_format::{Certificate, Claim, DecodeError, Expr, Proof, Statement};
use primeseal_verify::internal::{Label, Line};
use primeseal_verify::{Doubt, Report, Verdict};

use super::check::{Checked, SelfCheckFailed, is_sound, self_check};
use super::claims::Claims;
use super::known::Known;
use crate::job::Control;

/// The claims that the verifier proves and a file can hold, each once, and a verdict on the others.
pub struct SelfCheck {
    pub checked: Checked,
    /// For each claim given: its place in the certificate, or else the verdict on it.
    places: Vec<Result<usize, Box<Line>>>,
}

impl SelfCheck {
    pub fn new(
        given: Vec<Claim>,
        mut proofs: Vec<Proof>,
        known: &Known,
        control: &Control,
    ) -> Self {
        let (mut distinct, mut claims, mut places) = (Claims::default(), Vec::new(), Vec::new());
        for claim in given {
            let statement = &claim.statement;
            let unfit = |error: DecodeError| {
                Line::new(statement, Label::Unreadable, Some(error.to_string())).into()
            };
            let place =
                too_deep(statement).map_or_else(|| distinct.insert(&claim).map_err(unfit), Err);
            claims.extend((place == Ok(claims.len())).then_some(claim));
            places.push(place);
        }
        proofs.retain(|proof| is_shallow(&proof.number));
        // A proof that goes may have served another claim too, so what is left is checked anew.
        loop {
            let certificate = Certificate::new(claims, proofs);
            let report = check_unsettled(&certificate, known, control);
            if is_sound(&report) {
                return Self { checked: Checked { certificate, report }, places };
            }
            let (tried, mut moves);
            ((tried, proofs), claims, moves) = (certificate.into_parts(), Vec::new(), Vec::new());
            for (claim, found) in tried.into_iter().zip(&report.claims) {
                let refusal = refusal(&claim.statement, &found.verdict);
                let place = claims.len();
                claims.extend(refusal.is_none().then_some(claim));
                moves.push(refusal.map_or(Ok(place), Err));
            }
            places = places.into_iter().map(|place| moves[place?].clone()).collect();
            let mut verdicts = report.proofs.iter().map(|found| &found.verdict);
            proofs.retain(|_| verdicts.next() == Some(&Verdict::Proved));
        }
    }

    /// Where a given claim stands in the certificate, or else the verdict on it.
    pub fn place(&self, given: usize) -> Result<usize, &Line> {
        self.places[given].as_ref().copied().map_err(Box::as_ref)
    }

    /// The verdict on a given claim.
    pub fn line(&self, given: usize) -> Line {
        self.place(given).map_or_else(Line::clone, |place| self.checked.line(place))
    }

    /// The given claims, by their turns, but for the repeats of those in the certificate.
    pub fn unrepeated(&self) -> impl Iterator<Item = usize> {
        let mut next = 0;
        (0..self.places.len()).filter(move |&given| {
            let is_first = self.place(given) == Ok(next);
            next += usize::from(is_first);
            is_first || self.place(given).is_err()
        })
    }
}

/// A report on all the claims, of which those that are settled are not checked again.
fn check_unsettled(certificate: &Certificate, known: &Known, control: &Control) -> Report {
    let recall =
        |claim: &Claim| Some(known.recall(&claim.statement).filter(|it| it.0 == *claim)?.1);
    let recalled = Vec::from_iter(certificate.claims().iter().map(recall));
    if recalled.iter().all(Option::is_none) {
        return self_check(certificate, control);
    }
    let open = certificate.claims().iter().zip(&recalled).filter(|(_, found)| found.is_none());
    let open = Certificate::new(
        open.map(|(claim, _)| claim.clone()).collect(),
        certificate.proofs().to_vec(),
    );
    let mut report = self_check(&open, control);
    let mut checked = std::mem::take(&mut report.claims).into_iter();
    report.claims =
        recalled.into_iter().filter_map(|found| found.or_else(|| checked.next())).collect();
    report
}

fn refusal(statement: &Statement, verdict: &Verdict) -> Option<Box<Line>> {
    let (label, reason) = match verdict {
        Verdict::Proved | Verdict::Attested => return None,
        Verdict::Undecided(Doubt::PastLimit) => (Label::Unreadable, verdict.reason()),
        _ => (Label::Undecided, verdict.reason().map(|why| SelfCheckFailed(why).to_string())),
    };
    Some(Line::new(statement, label, reason).into())
}

/// The verdict on a statement that is nested more deeply than a file may be.
pub fn too_deep(statement: &Statement) -> Option<Box<Line>> {
    let all_fit = match statement {
        Statement::Prime(n)
        | Statement::Composite(n)
        | Statement::Neither(n)
        | Statement::ProbablePrime(n)
        | Statement::SafePrime(n) => is_shallow(n),
        Statement::Modular(modular) => modular.numbers().into_iter().all(is_shallow),
        Statement::Divides { divisor, dividend, .. } => is_shallow(divisor) && is_shallow(dividend),
        Statement::Factorization(product) | Statement::ProbableFactorization(product) => {
            is_shallow(&product.number)
                && product.primes.iter().all(|power| is_shallow(&power.prime))
        }
        _ => true,
    };
    let reason = || format!("nesting is past the limit of {NESTING} levels");
    (!all_fit).then(|| Line::new(statement, Label::Unreadable, Some(reason())).into())
}

fn is_shallow(expr: &Expr) -> bool {
    expr.height() <= NESTING
}

#[cfg(test)]
mod tests {
    use primeseal_format::{Step, Unary};

    use super::*;

    fn claim(text: &str) -> Claim {
        text.parse::<Statement>().unwrap().into()
    }

    #[test]
    fn wrong_evidence_costs_only_the_claim_that_rests_on_it() {
        // 2^101-1 = 7432339208719 * 341117531003194129
        let texts =
            ["643 divides F5", "M101 is prime", "M127 is prime", "641 divides F5", "M127 is prime"];
        let proof =
            |text: &str| Proof { number: text.parse().unwrap(), steps: vec![Step::LucasLehmer] };
        let (claims, proofs) = (texts.map(claim), ["M101", "M127"].map(proof));
        let check = SelfCheck::new(
            claims.to_vec(),
            proofs.to_vec(),
            &Known::default(),
            &Control::default(),
        );
        let labels = [0, 1, 2, 3].map(|given| check.line(given).label);
        assert_eq!(labels, [Label::Undecided, Label::Undecided, Label::Proved, Label::Proved]);
        assert!(check.line(1).reason.unwrap().contains("which is a bug"));
        assert_eq!((check.line(3).claim.as_str(), check.place(4)), (texts[3], Ok(0)));
        assert!(check.unrepeated().eq(0..4));
        let expected = Certificate::new(claims[2..4].to_vec(), proofs[1..].to_vec());
        assert_eq!(check.checked.certificate().encode(), expected.encode());
    }

    #[test]
    fn a_claim_is_kept_just_if_a_file_can_hold_it() {
        let nested = |levels| {
            let zero =
                (0..levels).fold(Expr::from(0), |inner, _| Expr::unary(Unary::Negate, inner));
            Claim::from(Statement::Neither(zero))
        };
        let opens = |levels| {
            Certificate::decode(&Certificate::new(vec![nested(levels)], Vec::new()).encode())
                .is_ok()
        };
        assert!(opens(200) && !opens(201));
        let check = SelfCheck::new(
            vec![nested(201), nested(200)],
            Vec::new(),
            &Known::default(),
            &Control::default(),
        );
        assert_eq!([0, 1].map(|given| check.line(given).label), [Label::Unreadable, Label::Proved]);
    }
}
