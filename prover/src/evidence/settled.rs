//! What the verifier has reported of evidence that it has accepted before, worked out with no check.
//!
//! `--update` takes the word of the run's own key for that: no command signs what it has not checked.

use std::collections::BTreeSet;

use primeseal_format::{Claim, Factor, Factorization, Number, Proof, Statement, Status, Step};
use primeseal_verify::internal::VouchedSteps;
use primeseal_verify::{ClaimReport, Verdict};
use rug::Integer;
use rug::ops::Pow;

use crate::arith::{evaluate, from_number, from_signed, to_number};

/// Vouches for each step of the proofs. One of a kind that is not known here is left to be checked.
pub fn vouch_for(proofs: &[Proof], vouched: &mut VouchedSteps) {
    for proof in proofs {
        let mut next = evaluate::exact(&proof.number).ok();
        for step in &proof.steps {
            let Some((n, mut primes)) =
                next.and_then(|n| Some((to_number(&n), leaned_on(&n, step)?)))
            else {
                break;
            };
            vouched.insert(&n, step.clone(), &Vec::from_iter(primes.iter().map(to_number)));
            next = primes.pop();
        }
    }
}

fn leaned_on(n: &Integer, step: &Step) -> Option<Vec<Integer>> {
    let quotient =
        |whole: Integer, part: &Number| (part.bits() > 0).then(|| whole / from_number(part));
    let value = |factor: &Factor, offset: i32| match factor {
        Factor::Listed(prime) => Some(from_number(prime)),
        Factor::Quotient(part) => quotient(n.clone() + offset, part),
    };
    match step {
        Step::Pratt { primes, .. } => primes.iter().map(|it| value(it, -1)).collect(),
        Step::Pocklington { primes } => primes.iter().map(|it| value(&it.prime, -1)).collect(),
        Step::Morrison { primes, .. } => primes.iter().map(|it| value(&it.prime, 1)).collect(),
        Step::Combined(step) => {
            let below = step.below.iter().map(|it| value(&it.prime, -1));
            let above = step.above.iter().map(|it| value(&it.prime, 1));
            below.chain(above).collect::<Option<BTreeSet<_>>>().map(Vec::from_iter)
        }
        Step::Elliptic(step) => {
            Some(vec![quotient(n.clone(), &step.cofactor)? + from_signed(&step.offset)])
        }
        Step::Proth { .. } | Step::LucasLehmer | Step::FermatDivisor { .. } => Some(Vec::new()),
        _ => None,
    }
}

/// The report on a claim that holds.
pub fn report_on(claim: &Claim) -> Option<ClaimReport> {
    let (verdict, product) = match &claim.statement {
        Statement::Factorization(product) => (Verdict::Proved, Some(product)),
        Statement::ProbableFactorization(product) => (Verdict::Attested, Some(product)),
        Statement::Search(_) | Statement::ProbablePrime(_) => (Verdict::Attested, None),
        Statement::Prime(_)
        | Statement::Composite(_)
        | Statement::Neither(_)
        | Statement::Divides { .. }
        | Statement::SafePrime(_)
        | Statement::Modular(_)
        | Statement::Symbol(_) => (Verdict::Proved, None),
        _ => return None,
    };
    let (mut primes, mut listed) = (Vec::new(), Integer::from(1));
    for power in product.iter().flat_map(|product| &product.primes) {
        let prime = evaluate::exact(&power.prime).ok().filter(|prime| *prime > 1)?;
        primes.push((to_number(&prime), power.exponent));
        listed *= prime.pow(u32::try_from(power.exponent).ok()?);
    }
    let has_prime_cofactor =
        |it: &&Factorization| it.cofactor.is_some_and(|it| it.status == Status::Prime);
    if let Some(product) = product.filter(|it| verdict == Verdict::Proved && has_prime_cofactor(it))
    {
        primes.push((to_number(&(evaluate::exact(&product.number).ok()?.abs() / listed)), 1));
    }
    Some(ClaimReport::unchecked(verdict, primes))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use primeseal_verify::internal::{Hooks, Memo, verify_with};
    use primeseal_verify::{Options, open, verify};

    use super::*;

    #[test]
    fn it_gives_the_verifiers_report_on_each_valid_fixture_and_applies_no_rule() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/valid");
        let files =
            std::fs::read_dir(folder).unwrap().map(|it| std::fs::read(it.unwrap().path()).unwrap());
        let (mut steps, options, memo) = (0, Options::default(), Memo::default());
        for opened in files.filter_map(|file| open(&file, Duration::MAX).ok()) {
            let (certificate, mut vouched) = (opened.certificate, VouchedSteps::default());
            vouch_for(certificate.proofs(), &mut vouched);
            let hooks = Hooks { vouched: Some(&vouched), memo: Some(&memo), ..Hooks::default() };
            let mut unchecked = verify_with(&certificate, &options, hooks);
            unchecked.claims = certificate.claims().iter().filter_map(report_on).collect();
            assert_eq!(format!("{unchecked:?}"), format!("{:?}", verify(&certificate, &options)));
            steps += unchecked.proofs.iter().map(|proof| proof.steps.len()).sum::<usize>();
        }
        assert_eq!((steps > 20, memo.checks()), (true, 0));
    }
}
