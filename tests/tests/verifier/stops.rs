//! A check that is stopped says nothing that the whole check would not.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use primeseal_format::{Certificate, Factor, Step, Witnessed};
use primeseal_verify::internal::{Hooks, verify_with};
use primeseal_verify::{Doubt, Label, Options, Report, Verdict};
use rug::Integer as Gmp;

use crate::numbers::{
    certificate, elliptic, is_prime, number, prime_above, primes_in, proof, supersingular,
};

/// The step on N = kq + 1 that leans on q.
fn leaning_on(q: &Gmp, n: &Gmp) -> Step {
    let prime = Factor::Quotient(number((n.clone() - 1) / q));
    Step::Pocklington { primes: vec![Witnessed { prime, witness: 2.into() }] }
}

/// The costliest step is checked first, so a curve comes before the step that leans on it.
fn sample() -> Certificate {
    let order = prime_above(62);
    let (q, cofactor) = supersingular(&order);
    let curve = elliptic(q.clone(), cofactor, order, (1, 0), 2);
    let mut above = (1u32..).map(|k| Gmp::from(&q * (2 * k)) + 1u32);
    let composite = above.find(|n| !is_prime(n)).unwrap();
    let prime = primes_in(q.clone() * 2, 1).next().unwrap();
    // This one leans on a number with a flawed proof, and with a valid one that is checked later.
    let m89 = (Gmp::from(1) << 89u32) - 1u32;
    let leaner = primes_in(m89.clone() << 40u32, 1).next().unwrap();
    let proofs = [
        proof(&composite, [leaning_on(&q, &composite), curve.clone()]),
        proof(&prime, [leaning_on(&q, &prime), curve.clone()]),
        proof(&leaner, [leaning_on(&m89, &leaner)]),
        proof("M89", [curve]),
        proof("2^89-1", [Step::LucasLehmer]),
        // It is long enough to be stopped halfway.
        proof("M9689", [Step::LucasLehmer]),
    ];
    let claims = [composite, prime, leaner].map(|n| format!("{n} is prime"));
    let [a, b, c] = claims.each_ref().map(String::as_str);
    certificate(&[a, b, c, "M9689 is prime", "M107 divides 2^107-1", "M127 divides F9"], proofs)
}

/// Stops when so many rings are made, and tells whether it came to that.
fn stopped_at(certificate: &Certificate, rings: usize, threads: usize) -> (Report, bool) {
    let (stop, made) = (Arc::new(AtomicBool::new(rings == 0)), AtomicUsize::new(1));
    let flag = stop.clone();
    let on_ring = move |_: &[u64]| {
        flag.fetch_or(made.fetch_add(1, Relaxed) == rings, Relaxed);
        None
    };
    let multipliers = Some(Arc::new(on_ring) as _);
    let hooks = Hooks { stop: Some(stop.clone()), multipliers, ..Hooks::default() };
    (
        verify_with(certificate, &Options { threads, ..Options::default() }, hooks),
        stop.load(Relaxed),
    )
}

#[test]
fn a_stop_at_any_point_leaves_each_verdict_as_it_would_be_or_undecided() {
    let (certificate, stopped) = (sample(), Verdict::Undecided(Doubt::Stopped));
    let whole = stopped_at(&certificate, usize::MAX, 1).0;
    let proved = whole.proofs.iter().filter(|proof| proof.verdict == Verdict::Proved);
    assert_eq!((proved.count(), whole.flaws().count()), (4, 2));
    assert_eq!(stopped.label(), Label::Undecided);

    let mut cuts = 0;
    for threads in [1, 3] {
        let runs = (0..).map(|rings| stopped_at(&certificate, rings, threads));
        for (report, _) in runs.take_while(|&(_, is_stopped)| is_stopped) {
            for (part, whole) in report.claims.iter().zip(&whole.claims) {
                assert!([&whole.verdict, &stopped].contains(&&part.verdict), "{part:?}");
            }
            for (part, whole) in report.proofs.iter().zip(&whole.proofs) {
                assert!([&whole.verdict, &stopped].contains(&&part.verdict), "{part:?}");
                assert!(part.steps.iter().zip(&whole.steps).all(|(a, b)| a.number == b.number));
                assert!(part.verdict != Verdict::Proved || part.steps.len() == whole.steps.len());
            }
            cuts += usize::from(threads == 1 && report.claims.iter().any(|c| c.verdict == stopped));
        }
    }
    assert!(cuts >= 8, "{cuts}");
}

/// The step's one ring has too few products to look at the flag.
#[test]
fn a_stop_reaches_the_cuts_of_a_step() {
    let bytes = include_bytes!("../../../fixtures/valid/combined-below.seal");
    let certificate = Certificate::decode(bytes).unwrap();
    let verdict = |rings| stopped_at(&certificate, rings, 1).0.proofs.remove(0).verdict;
    assert_eq!([1, usize::MAX].map(verdict), [Verdict::Undecided(Doubt::Stopped), Verdict::Proved]);
}
