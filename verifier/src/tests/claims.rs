//! Claims and pools on which two parts of the check would otherwise hide each other's faults.

use primeseal_format::{
    Certificate, CombinedStep, Curve, EllipticStep, Factor, Proof, Statement, Step, Witnessed,
};

use crate::Flaw::{self, *};
use crate::internal::testing::verify_by_rules_alone;
use crate::{Options, Report, Verdict, verify};

fn report(claim: &str, pool: &[(&str, &[Step])], tests_small_primes: bool) -> Report {
    let proof =
        |&(n, steps): &(&str, &[Step])| Proof { number: n.parse().unwrap(), steps: steps.into() };
    let claims = vec![claim.parse::<Statement>().unwrap().into()];
    let certificate = Certificate::new(claims, pool.iter().map(proof).collect());
    let check = if tests_small_primes { verify } else { verify_by_rules_alone };
    check(&certificate, &Options { threads: 1, ..Options::default() })
}

/// The flaw of a claim that is invalid, or `None` for one that is undecided.
fn outcome(report: Report) -> Result<(), Option<Flaw>> {
    match &report.claims[0].verdict {
        Verdict::Proved => Ok(()),
        Verdict::Invalid(fault) => Err(Some(fault.flaw)),
        _ => Err(None),
    }
}

fn pratt(witness: u64, primes: &[u64]) -> Step {
    let primes = primes.iter().map(|&q| Factor::Listed(q.into())).collect();
    Step::Pratt { witness: witness.into(), primes }
}

#[test]
fn claims_at_the_edges_of_their_conditions() {
    for (claim, expected) in [
        ("641 divides gcd(F5,F5*F100)", Ok(())),
        ("1024 = 2^10", Ok(())),
        ("2 = 2", Ok(())),
        ("20 = 2 * U2", Ok(())),
        ("198 = 2 * U2", Ok(())),
        ("2310 = 2 * 3 * 13 * 5", Err(Some(DoesNotDivide))),
        ("6 = 1 * 2", Err(Some(NotPrime))),
        ("9*M89 = M89 * 9", Err(Some(NotPrime))),
    ] {
        assert_eq!(outcome(report(claim, &[], true)), expected, "{claim}");
    }
}

#[test]
fn one_valid_proof_of_a_number_is_enough_in_either_order() {
    let (valid, flawed) = (&[Step::LucasLehmer][..], &[pratt(2, &[2])][..]);
    for (first, second) in [(valid, flawed), (flawed, valid)] {
        let pool = [("M89", first), ("2^89-1", second)];
        assert_eq!(outcome(report("M89 is prime", &pool, true)), Ok(()));
    }
}

#[test]
fn only_the_shortcut_spares_a_small_prime_its_step() {
    let steps = [pratt(2, &[2]), pratt(1, &[])];
    let on_five = |steps, tests_small_primes| {
        outcome(report("5 is prime", &[("5", steps)], tests_small_primes))
    };
    assert_eq!(on_five(&steps[..1], true), Ok(()));
    assert_eq!(on_five(&steps[..1], false), Err(None));
    assert_eq!(on_five(&steps, false), Ok(()));
    assert_eq!(outcome(report("1 is prime", &[], false)), Err(Some(NotPrime)));
}

#[test]
fn a_chain_goes_on_with_a_prime_that_is_named_by_its_cofactor() {
    let half = Factor::Quotient(2.into());
    let by_pratt =
        Step::Pratt { witness: 5.into(), primes: vec![Factor::Listed(2.into()), half.clone()] };
    let listed = |witness: u64| vec![Witnessed { prime: half.clone(), witness: witness.into() }];
    let combined = |below, discriminant: i64, above| {
        let discriminant = discriminant.into();
        Step::Combined(Box::new(CombinedStep { below, discriminant, above, cuts: vec![] }))
    };
    let by_morrison = Step::Morrison { discriminant: 5.into(), primes: listed(1) };
    // 23 = 2·11 + 1, and 13 = 2·7 − 1.
    for (n, steps) in [
        ("23", [by_pratt, pratt(2, &[2, 5])]),
        ("13", [by_morrison, Step::LucasLehmer]),
        ("23", [combined(listed(5), 0, vec![]), pratt(2, &[2, 5])]),
        ("13", [combined(vec![], 5, listed(1)), Step::LucasLehmer]),
    ] {
        assert!(report(&format!("{n} is prime"), &[(n, &steps)], true).is_proved(), "{n}");
    }
}

#[test]
fn a_claim_has_the_flaw_of_its_proof() {
    let found = outcome(report("M67 is prime", &[("M67", &[Step::LucasLehmer])], true));
    assert_eq!(found, Err(Some(LucasLehmerFails)));
}

#[test]
fn a_chain_ends_where_its_numbers_stop_falling() {
    let (offset, curve) = (0.into(), Curve::Invariant(1.into()));
    let level = Step::Elliptic(EllipticStep { cofactor: 1.into(), offset, curve, x: 1.into() });
    let report = report("103 is prime", &[("103", &[level.clone(), level])], true);
    assert_eq!(report.proofs[0].steps.len(), 1);
}

#[test]
fn a_division_takes_its_verdict_from_the_fermat_step_for_it() {
    let pool = [("F6", &[Step::FermatDivisor { index: 6 }][..])];
    let found = outcome(report("F6 divides F6", &pool, true));
    assert_eq!(found, Err(Some(FermatDivisorTooLarge)));
}
