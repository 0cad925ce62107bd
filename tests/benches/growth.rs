//! Time and memory at ten times the size: of a table, of its certificate, and of a flood of claims.

use std::path::Path;

use primeseal_format::{Certificate, Claim, Statement};
use primeseal_tests::bench::{Table, median, peak_memory, seeded_primes, time_text};
use primeseal_tests::{Run, Scratch, prover, verifier};

fn main() {
    let scratch = Scratch::new();
    let table = Table::new("Growth", &["Input", "Command", "File", "Time", "Peak memory"]);
    let measure = |input: &str, program: &Path, arguments: &[&str], file: &str, exit: i32| {
        let run = |_| Run::of(&mut scratch.command(program, arguments), b"").exits(exit).time;
        let name = program.file_name().expect("a program has a name").display();
        table.row(&[
            input.into(),
            format!("`{name} {}`", arguments.join(" ")),
            format!("{} bytes", scratch.read(file).len()),
            time_text(median((0..3).map(run).collect())),
            peak_memory(&scratch, program, arguments),
        ]);
    };

    let primes = seeded_primes(60, 10_000);
    for count in [1000, 10_000] {
        let rows = primes[..count].iter().map(|prime| format!("{prime} is prime\n"));
        scratch.write("primes.txt", rows.collect::<String>());
        let input = format!("{count} primes of 60 digits");
        measure(
            &input,
            &prover(),
            &["certify", "primes.txt", "-o", "primes.seal"],
            "primes.txt",
            0,
        );
        measure(&input, &verifier(), &["primes.seal"], "primes.seal", 0);
    }

    let costly: Statement = "7*2^95330+1 divides F95328".parse().expect("the claim is well formed");
    for count in [100_000, 1_000_000] {
        let flood = Certificate::new(vec![Claim::from(costly.clone()); count], vec![]);
        scratch.write("flood.seal", flood.encode());
        let input = format!("{count} claims over budget");
        measure(&input, &verifier(), &["flood.seal"], "flood.seal", 3);
        measure(&input, &prover(), &["audit", "flood.seal"], "flood.seal", 3);
    }
}
