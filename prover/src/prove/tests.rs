use std::time::Duration;

use primeseal_format::{Certificate, Claim, Expr, Factor, Step};
use primeseal_verify::{Options, verify};
use rug::rand::RandState;

use super::*;
use crate::arith::evaluate;
use crate::job::Stop;

fn candidate(text: &str) -> Candidate {
    let expr: Expr = text.parse().unwrap();
    Candidate::new(expr.clone(), evaluate::exact(&expr).unwrap())
}

fn unchecked(candidates: &[Candidate], method: Method, control: &Control) -> Proved {
    prove_all(candidates, method, &Default::default(), control)
}

/// Proves the candidates, and has the verifier check every outcome that is a claim.
fn checked(candidates: &[Candidate], method: Method) -> Proved {
    let proved = unchecked(candidates, method, &Control::default());
    let claim = |(it, outcome): (&Candidate, &Outcome)| outcome.claim(it.expr.clone());
    let claims: Vec<Claim> = candidates.iter().zip(&proved.outcomes).filter_map(claim).collect();
    if !claims.is_empty() {
        let report = verify(&Certificate::new(claims, proved.proofs.clone()), &Options::default());
        assert!(report.is_proved(), "{method:?}: {report:?}");
    }
    proved
}

/// The one chain that proves a prime.
fn chain(text: &str, method: Method) -> Proof {
    let mut proved = checked(&[candidate(text)], method);
    assert_eq!((&proved.outcomes[..], proved.proofs.len()), (&[Outcome::Prime][..], 1), "{text}");
    proved.proofs.remove(0)
}

#[test]
fn every_method_is_right_on_every_small_number() {
    let candidates: Vec<Candidate> = (-2..1500).map(|n| Integer::from(n).into()).collect();
    for &method in Method::ALL {
        for (candidate, outcome) in candidates.iter().zip(checked(&candidates, method).outcomes) {
            if let Outcome::Inapplicable(_) = outcome {
                assert!(primal::is_prime(candidate.value.to_u64().unwrap()));
                assert!(!matches!(method, Method::Auto | Method::Pratt));
            }
        }
    }
}

#[test]
fn auto_reads_the_shape() {
    let steps = |text| chain(text, Method::Auto).steps;
    assert_eq!(steps("M4423"), [Step::LucasLehmer]);
    for text in ["3*2^3912+1", "2^457-2^229+1"] {
        assert!(matches!(steps(text)[..], [Step::Proth { .. }]), "{text}");
    }
    for text in ["154!+1", "379#+1", "2*3^1454+1", "(10^12+160)^32+1"] {
        assert!(matches!(steps(text)[..], [Step::Pocklington { .. }]), "{text}");
    }
    for text in ["3*2^3276-1", "94!-1", "317#-1", "2*10^236-1"] {
        assert!(matches!(steps(text)[..], [Step::Morrison { .. }]), "{text}");
    }
}

#[test]
fn a_repunit_splits_even_in_decimal() {
    let value = candidate("(3^541-1)/2").value;
    let proved = checked(&[value.into()], Method::Auto);
    assert!(proved.proofs.iter().any(|proof| matches!(proof.steps[0], Step::Pocklington { .. })));
}

#[test]
fn a_chance_factor_of_a_neighbour_is_no_split() {
    let is_split = |text: &str| {
        let Candidate { value, expr, .. } = candidate(text);
        bls::Search::new(&value, shape::Shape::of(&value, Some(&expr)), &Known::default())
            .is_split()
    };
    assert_eq!(["R1031", "10^4999+22669"].map(is_split), [true, false]);
}

#[test]
fn a_proof_stores_no_more_than_it_needs() {
    let proof = chain("154!+1", Method::Auto);
    assert_eq!(proof.number.to_string(), "154!+1");
    assert!(matches!(&proof.steps[0], Step::Pocklington { primes } if primes.len() == 3));
    let Step::Pocklington { primes } = &chain("114*M127+1", Method::Auto).steps[0] else {
        panic!()
    };
    assert_eq!(primes[1].prime, Factor::Quotient(114.into()));
    assert!(checked(&[candidate("8675309")], Method::Auto).proofs.is_empty());
}

#[test]
fn pratt_trees_go_down_to_two() {
    // 8675309 → 2168827 → 1933 → 23 → 11 → 5, with 17 and 3 from 2168827 and 7 from 1933.
    let proofs = checked(&[candidate("8675309")], Method::Pratt).proofs;
    let mut lengths: Vec<_> = proofs.iter().map(|proof| proof.steps.len()).collect();
    lengths.sort_unstable();
    assert_eq!((lengths.iter().sum::<usize>(), lengths.last()), (9, Some(&6)));
    assert_eq!(chain("2", Method::Pratt).steps.len(), 1);
}

#[test]
fn small_primes_get_the_step_that_is_asked_for() {
    for text in ["F1", "F4"] {
        assert_eq!(chain(text, Method::Pepin).steps, [Step::Proth { witness: 3.into() }]);
    }
    assert_eq!(chain("M3", Method::LucasLehmer).steps, [Step::LucasLehmer]);
}

#[test]
fn random_primes_by_each_general_method() {
    let mut random = RandState::new();
    let prime = |bits| Integer::from(Integer::random_bits(bits, &mut random)).next_prime().into();
    let candidates: Vec<Candidate> = (40..130).step_by(2).map(prime).collect();
    for method in [Method::Auto, Method::Pratt, Method::Bls, Method::Ecpp] {
        assert!(
            checked(&candidates, method).outcomes.iter().all(|outcome| *outcome == Outcome::Prime)
        );
    }
}

#[test]
fn every_method_refutes_composites() {
    let arnault = "29674495668685510550154174642905332730771991799853043350995075531276838753171770199594238596428121188033664754218345562493168782883";
    let arnault = format!("{arnault}*(313*({arnault}-1)+1)*(353*({arnault}-1)+1)");
    let texts = [
        "561",
        "F5",
        "F7",
        "F12",
        "M67",
        "M(67*71)",
        "1093^2",
        "M89^2",
        "M89^3",
        "M61*M89",
        "3825123056546413051",
        "3317044064679887385961981",
        "(2^1200+1)^2-2^1201",
        "(3*2^534+1)*(3*2^2208+1)",
        "(3*2^827-1)*(3*2^2208+1)",
        &arnault,
    ];
    let candidates = texts.map(candidate);
    for &method in Method::ALL {
        for (text, outcome) in texts.iter().zip(checked(&candidates, method).outcomes) {
            assert!(matches!(outcome, Outcome::Composite(_)), "{method:?} on {text}");
        }
    }
    assert!(screen(&candidates.map(|candidate| candidate.value)).iter().all(Option::is_some));
}

#[test]
fn untested_composites_end_the_search_for_witnesses() {
    // A Carmichael number, and two primes that are 1 and −1 modulo the same large F.
    for text in
        ["(6*1515+1)*(12*1515+1)*(18*1515+1)", "(3*2^189+1)*(3*2^201+1)", "(3*2^206-1)*(3*2^201+1)"]
    {
        let number = candidate(text).value;
        let allowance = bls::Allowance { factoring: 1.0, ..Default::default() };
        let result = bls::Search::new(&number, Default::default(), &Known::default())
            .prove(allowance, &Control::default());
        assert!(matches!(result, Err(Failure::Composite(_))), "{text}");
    }
}

/// The first witness fails 3, whose power would be enough alone, for the second of these primes.
#[test]
fn a_long_step_lists_other_primes_sooner_than_take_a_second_witness() {
    let smooth = candidate("2*3^500*5^200*7^150*11^125").value;
    let numbers = (800u32..).map(|k| Integer::from(&smooth * k) + 1u32);
    let primes = numbers.filter(crate::arith::screen::is_probable_prime).take(3);
    let mut without_three = 0;
    for proof in checked(&Vec::from_iter(primes.map(Candidate::from)), Method::Auto).proofs {
        let Step::Pocklington { primes } = &proof.steps[0] else { panic!("{proof:?}") };
        assert!(primes.iter().all(|entry| entry.witness == primes[0].witness), "{primes:?}");
        without_three += usize::from(primes[1].prime != Factor::Listed(3.into()));
    }
    assert_eq!(without_three, 1);
}

#[test]
fn helpers_settle_a_long_number_with_no_probable_prime_test() {
    let helpers = ["M521", "M607"].map(|text| candidate(text).value);
    let multiple = candidate("2*M521*M607*(10^299+669)").value;
    let numbers = (1u32..).map(|k| Integer::from(&multiple * k) + 1u32);
    let mut rough = numbers.filter(|it| crate::arith::screen::plain_divisor(it).is_none());
    let [prime, composite] = [true, false].map(|is_prime| {
        rough.find(|it| crate::arith::screen::is_probable_prime(it) == is_prime).unwrap()
    });
    let (known, control) = (Known::default().with_divisors(helpers), Control::default());
    let direct = |number, known| Attempt::new(number, None, Method::Auto, known, &control).direct();
    let nothing = Known::default();
    assert!(matches!(direct(&prime, &nothing), Ok(None)));
    assert!(matches!(direct(&prime, &known), Ok(Some(_))));
    assert!(matches!(direct(&composite, &known), Err(Failure::Composite(_))));
}

#[test]
fn a_fermat_hint_proves_both_claims_or_is_set_aside() {
    let hinted = |index| Candidate { fermat_index: Some(index), ..candidate("5*2^1947+1") };
    let right = checked(&[candidate("5*2^1947+1"), hinted(1945)], Method::Auto);
    assert_eq!(right.proofs[0].steps, [Step::FermatDivisor { index: 1945 }]);
    assert_eq!(right.divides_fermat, [None, Some(true)]);
    for (index, divides) in [(1944, Some(false)), (5, None), (u64::MAX, None)] {
        let wrong = checked(&[hinted(index)], Method::Auto);
        assert_eq!((&wrong.outcomes[0], wrong.divides_fermat[0]), (&Outcome::Prime, divides));
    }
}

#[test]
fn a_method_that_cannot_apply_says_why() {
    for (method, form) in
        [(Method::Proth, "k*2^n+1"), (Method::Pepin, "Fermat"), (Method::LucasLehmer, "2^p-1")]
    {
        let outcomes = checked(&[candidate("2^64+13")], method).outcomes;
        assert!(matches!(&outcomes[0], Outcome::Inapplicable(why) if why.contains(form)));
    }
}

#[test]
fn a_giant_is_over_budget_and_holds_nothing_up() {
    let control = Control { budget: Some(Duration::from_secs(20)), ..Control::default() };
    let outcomes = unchecked(&["M1257787", "M127"].map(candidate), Method::Auto, &control).outcomes;
    assert!(matches!(outcomes[..], [Outcome::Stopped(Stop::OverBudget(_)), Outcome::Prime]));
}

#[test]
fn a_proof_that_runs_out_of_time_says_what_is_missing() {
    let control = Control { deadline: Some(std::time::Instant::now()), ..Control::default() };
    let prime = [Candidate::from(candidate("10^299+669").value)];
    let outcome = |method| unchecked(&prime, method, &control).outcomes.remove(0);
    for (method, lack) in [(Method::Pratt, "a part of 300 digits"), (Method::Bls, "them needs 25.")]
    {
        let Outcome::Inapplicable(why) = outcome(method) else { panic!("{lack}") };
        assert!(why.contains(lack), "{why}");
    }
    let Outcome::Stopped(Stop::OutOfTime(Some(rest))) = outcome(Method::Ecpp) else { panic!() };
    assert_eq!(rest, ecpp::estimate(prime[0].value.significant_bits()));
}
