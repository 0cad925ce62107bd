//! `primeseal audit` on a long list of Mersenne factors, against a gp loop of the same powers.

use std::fmt::Write;

use primeseal_tests::bench::{Table, median_time, peak_bytes, peak_memory, time_text};
use primeseal_tests::{Run, Scratch, prover, verifier};
use rug::Integer;

/// For each prime p from 50 million on that has any, the product of the factors 2kp+1 of M(p)
/// with k below 24. Small factors favour gp, whose time is all in the powers.
fn factors(count: usize) -> Vec<(u64, Integer)> {
    let mut found = Vec::with_capacity(count);
    let mut exponent = Integer::from(50_000_000);
    while found.len() < count {
        exponent.next_prime_mut();
        let p = exponent.to_u64().expect("the exponent is small");
        let candidates = (1..24)
            .map(|k| 2 * k * p + 1)
            .filter(|q| matches!(q % 8, 1 | 7) && q % 3 != 0 && q % 5 != 0);
        let divides =
            |q: &Integer| Integer::from(2).pow_mod(&exponent, q).is_ok_and(|power| power == 1);
        let divisors: Vec<Integer> = candidates.map(Integer::from).filter(divides).collect();
        if !divisors.is_empty() {
            found.push((p, divisors.iter().product()));
        }
    }
    found
}

/// Writes the log, and the same pairs for gp. Past the last factor, they start again with multiples
/// of the exponents. Returns the log's size.
fn write_inputs(scratch: &Scratch, factors: &[(u64, Integer)], count: usize) -> usize {
    let (mut log, mut pairs) = (String::new(), String::new());
    let rounds = (1..).flat_map(|times| factors.iter().map(move |(p, factor)| (times * p, factor)));
    for (exponent, factor) in rounds.take(count) {
        writeln!(log, "M{exponent} has a factor: {factor}").expect("a string takes any text");
        writeln!(pairs, "[{exponent},{factor}]").expect("a string takes any text");
    }
    scratch.write("results.txt", &log);
    scratch.write("pairs.gp", pairs);
    log.len()
}

fn main() {
    let scratch = Scratch::new();
    let header =
        ["lines", "file", "gp loop", "primeseal audit", "times gp's", "all threads", "peak memory"];
    let table = Table::new("Auditing `has a factor` lines, both on one thread", &header);
    let factors = factors(1_000_000);
    for (count, runs) in [(10_000, 5), (100_000, 5), (1_000_000, 5), (10_000_000, 1)] {
        let bytes = write_inputs(&scratch, &factors, count);
        let script = r#"foreach(readvec("pairs.gp"), v, if(Mod(2,v[2])^v[1] != 1, error()))"#;
        let peer = median_time(runs, || scratch.gp(1, script));
        let ours = median_time(runs, || {
            scratch
                .primeseal(&["audit", "results.txt", "--threads", "1"])
                .says(&format!("\n{count} proved"))
        });
        let on_all = median_time(runs, || scratch.primeseal(&["audit", "results.txt"]));
        table.row(&[
            count.to_string(),
            format!("{:.1} MB", bytes as f64 / 1e6),
            time_text(peer),
            time_text(ours),
            format!("{:.1}×", ours.div_duration_f64(peer)),
            time_text(on_all),
            peak_memory(&scratch, &prover(), &["audit", "results.txt"]),
        ]);
    }

    write_inputs(&scratch, &factors, factors.len());
    let header = ["command", "its input", "time", "peak memory", "times the input"];
    let table = Table::new("Certifying a million such lines", &header);
    for (name, program, arguments) in [
        ("primeseal certify", prover(), &["certify", "results.txt"][..]),
        ("primeseal-verify", verifier(), &["results.seal"]),
        ("primeseal audit, of the certificate", prover(), &["audit", "results.seal"]),
        ("primeseal audit --report", prover(), &["audit", "--report", "page.html", "results.txt"]),
        ("primeseal audit --explain", prover(), &["audit", "--explain", "results.txt"]),
        ("primeseal certify --shard 0/4", prover(), &["certify", "--shard", "0/4", "results.txt"]),
    ] {
        let time = median_time(3, || Run::of(&mut scratch.command(&program, arguments), b""));
        let peak = peak_bytes(&scratch, &program, arguments);
        let input = scratch.read(arguments[arguments.len() - 1]).len() as f64;
        table.row(&[
            name.into(),
            format!("{:.1} MB", input / 1e6),
            time_text(time),
            format!("{:.0} MB", peak / 1e6),
            format!("{:.1}×", peak / input),
        ]);
    }
}
