//! Every rule on every small N, with all or many of its parameters: no composite passes, and the
//! primes that the rule is meant for do.

use std::ops::Range;

use primeseal_format::{Certificate, Claim, Compositeness, Statement, Step};
use primeseal_verify::testing::check_step;
use primeseal_verify::{Options, Verdict, verify};

use crate::numbers::{elliptic, is_prime, morrison, pocklington, pratt, primes_of};

/// The N in the range for which some step passes and leans only on primes. All must be prime.
fn proved(range: Range<u64>, steps: impl Fn(u64) -> Vec<Step>) -> Vec<u64> {
    let passes = |n: u64, step: &Step| {
        let leans_on = check_step(&n.into(), step);
        let passes = leans_on.is_ok_and(|primes| primes.iter().all(|q| is_prime(q.low())));
        assert!(!passes || is_prime(n), "{n} passes with {step:?}");
        passes
    };
    range.filter(|&n| steps(n).iter().any(|step| passes(n, step))).collect()
}

fn primes(range: Range<u64>) -> Vec<u64> {
    range.filter(|&n| is_prime(n)).collect()
}

fn subsets(primes: &[u64]) -> impl Iterator<Item = Vec<u64>> {
    let members =
        |set: usize| (0..primes.len()).filter(move |i| set >> i & 1 == 1).map(|i| primes[i]);
    (0..1 << primes.len()).map(move |set| members(set).collect())
}

/// Each subset of the primes, with each of the witnesses for all of them, and with two in turn.
fn witnessed(primes: &[u64], witnesses: Range<u64>, stride: u64) -> Vec<Vec<(u64, u64)>> {
    let mut lists = Vec::new();
    for subset in subsets(primes) {
        for (a, stride) in witnesses.clone().flat_map(|a| [(a, 0), (a, stride)]) {
            lists.push((0..).zip(&subset).map(|(i, &q)| (q, a + i % 2 * stride)).collect());
        }
    }
    lists.dedup();
    lists
}

#[test]
fn pratt_proves_just_the_primes() {
    let steps = |n: u64| {
        let primes = primes_of(n.saturating_sub(1));
        subsets(&primes).flat_map(|list| (0..=n).map(move |a| pratt(a, &list))).collect()
    };
    assert_eq!(proved(0..600, steps), primes(0..600));
}

#[test]
fn pocklington_proves_just_the_odd_primes() {
    let steps = |n: u64| {
        let lists = witnessed(&primes_of(n.saturating_sub(1)), 0..if n < 400 { n } else { 24 }, 1);
        lists.iter().map(|list| pocklington(list)).collect()
    };
    assert_eq!(proved(0..2000, steps), primes(3..2000));
}

/// Such products pass every test on the witness, so only the bound and the square stop them.
#[test]
fn pocklington_rejects_products_of_primes_that_are_one_modulo_f() {
    for f in 2..=12 {
        let factors: Vec<_> = (1..4 * f).map(|u| u * f + 1).filter(|&p| is_prime(p)).collect();
        for n in
            factors.iter().flat_map(|p| factors.iter().filter(move |&q| q >= p).map(move |q| p * q))
        {
            let roots = (2..n).filter(|&a| (0..f).fold(1, |x, _| x * a % n) == 1).take(20);
            let step = |a| pocklington(&primes_of(f).iter().map(|&q| (q, a)).collect::<Vec<_>>());
            assert_eq!(proved(n..n + 1, |_| roots.clone().map(step).collect()), [0u64; 0]);
        }
    }
}

#[test]
fn morrison_proves_just_the_odd_primes() {
    let steps = |n: u64| {
        let lists = witnessed(&primes_of(n + 1), 0..12, 2);
        let discriminants = (-24..24i64).filter(|d| d.rem_euclid(4) < 2);
        discriminants.flat_map(|d| lists.iter().map(move |list| morrison(d, list))).collect()
    };
    assert_eq!(proved(0..400, steps), primes(3..400));
}

#[test]
fn proth_proves_just_the_proth_primes() {
    let is_proth =
        |n: u64| n > 2 && (n - 1) >> (n - 1).trailing_zeros() < 1 << (n - 1).trailing_zeros();
    let steps = |n| {
        (0..if is_proth(n) { n } else { 8 }).map(|a| Step::Proth { witness: a.into() }).collect()
    };
    let expected: Vec<_> = primes(0..10_000).into_iter().filter(|&n| is_proth(n)).collect();
    assert_eq!(proved(0..10_000, steps), expected);
}

#[test]
fn lucas_lehmer_proves_just_the_mersenne_primes() {
    assert_eq!(proved(0..10_000, |_| vec![Step::LucasLehmer]), [7, 31, 127, 8191]);
    let mersenne = |p: u64| primeseal_verify::testing::Integer::power_of_two(p) - 1;
    let exponents: Vec<_> =
        (0..700).filter(|&p| check_step(&mersenne(p), &Step::LucasLehmer).is_ok()).collect();
    assert_eq!(exponents, [3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]);
}

#[test]
fn fermat_divisor_proves_just_the_small_factors_of_fermat_numbers() {
    let steps = |_| (0..18).chain([u64::MAX]).map(|index| Step::FermatDivisor { index }).collect();
    assert_eq!(proved(0..115_000, steps), [3, 5, 17, 257, 641, 114689]);
}

#[test]
fn the_elliptic_rule_proves_just_primes() {
    let steps = |n: u64| {
        let mut steps = Vec::new();
        // Other N fail at the first gcd, so one curve is enough for them.
        let curves = if matches!(n % 6, 1 | 5) { 0..24 } else { 5..6 };
        for (curve, x) in curves.map(|i| ((i % 4, i / 4), i as u64 % 5)) {
            for q in primes(2..n + 2) {
                let cofactors = (0..=4).chain([n / q, n / q + 1]);
                steps.extend(cofactors.map(|s| elliptic(n, s, q, curve, x)));
            }
        }
        steps
    };
    let found = proved(0..330, steps);
    assert!(primes(100..330).iter().filter(|p| !found.contains(p)).count() <= 3, "{found:?}");
}

#[test]
fn no_prime_is_shown_composite() {
    for n in 0..200u64 {
        let evidence = (0..=n + 2)
            .flat_map(|a| [Compositeness::Divisor(a.into()), Compositeness::Witness(a.into())]);
        let claim =
            |why| Claim { statement: Statement::Composite(n.into()), compositeness: Some(why) };
        let report =
            verify(&Certificate::new(evidence.map(claim).collect(), vec![]), &Options::default());
        for kind in 0..2 {
            let shown = report
                .claims
                .iter()
                .skip(kind)
                .step_by(2)
                .any(|claim| claim.verdict == Verdict::Proved);
            assert_eq!(shown, n > 1 && !is_prime(n), "{n}");
        }
    }
}
