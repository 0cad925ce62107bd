//! The verifier's estimate of its work against the time that it takes, on one thread.
//!
//! The steps are on numbers of each size that need not be prime: a rule's long computation comes
//! before its last test, so a step that fails that test costs what a valid one does.

use std::time::{Duration, Instant};

use primeseal_format::{
    Certificate, Claim, Compositeness, Curve, EllipticStep, Factor, Proof, Statement, Step,
    Support, Witnessed,
};
use primeseal_tests::bench::{Table, time_text};
use primeseal_verify::{Options, verify};

fn step(number: &str, step: Step) -> Certificate {
    Certificate::new(vec![], vec![Proof { number: number.parse().unwrap(), steps: vec![step] }])
}

fn claim(text: &str) -> Certificate {
    let statement: Statement = text.parse().unwrap();
    let compositeness = text.ends_with("is composite").then(|| Compositeness::Witness(5.into()));
    Certificate::new(vec![Claim { statement, compositeness }], vec![])
}

fn cases() -> Vec<(String, Certificate)> {
    let mut cases = Vec::new();
    let listed = |q: u64| Factor::Listed(q.into());
    let three = |witness: u64| vec![Witnessed { prime: listed(3), witness: witness.into() }];
    for n in [100, 700, 2100, 6000] {
        let elliptic = EllipticStep {
            cofactor: 1000.into(),
            offset: 1.into(),
            curve: Curve::Coefficients(0.into(), 1.into()),
            x: 1.into(),
        };
        for (rule, offset, body) in [
            ("pratt", "+1", Step::Pratt { witness: 5.into(), primes: vec![listed(2), listed(3)] }),
            ("pocklington", "+1", Step::Pocklington { primes: three(5) }),
            ("morrison", "-1", Step::Morrison { discriminant: (-4).into(), primes: three(2) }),
            ("elliptic", "+1", Step::Elliptic(elliptic)),
        ] {
            let number = format!("4*3^{n}{offset}");
            cases.push((format!("{rule} on {number}"), step(&number, body)));
        }
    }
    for n in [521, 4423, 21701] {
        for (rule, number, body) in [
            ("lucas-lehmer", format!("M{n}"), Step::LucasLehmer),
            ("proth", format!("3*2^{n}+1"), Step::Proth { witness: 5.into() }),
            ("fermat-divisor", format!("3*2^{n}+1"), Step::FermatDivisor { index: n - 2 }),
        ] {
            cases.push((format!("{rule} on {number}"), step(&number, body)));
        }
    }
    let index = 130_000;
    cases.push((
        "fermat-divisor on 3*2^130002+1".into(),
        step("3*2^130002+1", Step::FermatDivisor { index }),
    ));
    let claims = [
        "R9001 is composite",
        "3*2^1000000+1 divides F(1000)",
        "10^20000+9 divides 7^(3^3000)",
        "3*(10^20000+9) divides 7^(3^3000)",
        "10^200000+9 divides 7^(3^100)",
        "R3000 is composite",
        "81*2^28285+1 divides F28281",
        "641 divides F(10^7)",
        "10^50 divides 7^(3^100000)",
        "10^30+57 divides (10^6)!+1",
        "10^30+57 divides (10^7)#+1",
        "10^300+7 divides Phi(223092870,10)",
        "7 divides 1+gcd(3^60000,5^40000+1)",
        "100000! is neither prime nor composite",
        "3^(10^6) is neither prime nor composite",
        "Phi(99990,10) is neither prime nor composite",
        "R300000 = 3 * 11 * U299998",
        "3 has order 7^3000 mod R3000",
        "(1, 1) has order 7^3000 on 7*y^2 = x^3 + 5*x^2 + x mod M61",
    ];
    cases.extend(claims.map(|text| (text.to_owned(), claim(text))));
    // Most of its work is to take the listed prime out of the order.
    let text = "2 has order 3^(2^21) mod 7";
    let listed = Some(Support::Primes(vec![3.into()]));
    let order = Claim { statement: text.parse().unwrap(), compositeness: listed };
    cases.push((text.into(), Certificate::new(vec![order], vec![])));
    cases
}

fn main() {
    let table =
        Table::new("The verifier's estimates", &["Work", "Estimate", "Time", "Estimate / time"]);
    for (name, certificate) in cases() {
        let start = Instant::now();
        let estimate =
            verify(&certificate, &Options { threads: 1, budget: Duration::MAX }).estimate;
        let time = start.elapsed();
        let ratio = format!("{:.1}", estimate.div_duration_f64(time));
        table.row(&[format!("`{name}`"), time_text(estimate), time_text(time), ratio]);
    }
}
