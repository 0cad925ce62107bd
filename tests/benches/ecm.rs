//! The elliptic curve method against GMP-ECM: curves a second, and the time for each planted prime.

use std::time::Duration;

use primeseal_tests::bench::{Table, product_of_primes, speedup, time_text};
use primeseal_tests::{Run, Scratch};
use rug::Integer;
use rug::rand::RandState;

const B1: &str = "250000";

struct Tally {
    time: Duration,
    found: usize,
    b2: String,
}

fn peer(number: &Integer, curves: u32) -> Tally {
    let arguments = ["-c", &curves.to_string(), B1];
    let run =
        Run::of(&mut Scratch::new().command("ecm", &arguments), format!("{number}\n").as_bytes());
    let b2 = run
        .stdout
        .split("B2=")
        .nth(1)
        .and_then(|rest| rest.split(',').next())
        .expect("GMP-ECM names its B2");
    Tally {
        time: run.time,
        found: run.stdout.matches("Factor found in step").count(),
        b2: b2.into(),
    }
}

fn ours(number: &Integer, curves: u32) -> Tally {
    let (number, curves) = (number.to_string(), curves.to_string());
    let arguments = [
        "factor",
        &number,
        "--b1",
        B1,
        "--curves",
        &curves,
        "--threads",
        "1",
        "--budget",
        "none",
        "--json",
    ];
    let run = Scratch::new().primeseal(&arguments);
    let line = run.json().remove(0);
    // The last prime of a complete factorization comes free.
    let found =
        line["primes"].as_array().map_or(0, Vec::len) - usize::from(line["cofactor"].is_null());
    Tally { time: run.time, found, b2: line["ecm"]["b2"].to_string() }
}

fn main() {
    let mut random = RandState::new();
    let header =
        ["Digits", "GMP-ECM, a curve", "Its B2", "primeseal, a curve", "Its B2", "Speed-up"];
    let table = Table::new("ECM with B1 = 250000, one thread", &header);
    for digits in [100, 200] {
        let number = product_of_primes(2, digits / 2, &mut random);
        let (peer, ours) = (peer(&number, 8), ours(&number, 64));
        let (theirs, own) = (peer.time / 8, ours.time / 64);
        table.row(&[
            digits.to_string(),
            time_text(theirs),
            peer.b2,
            time_text(own),
            ours.b2,
            speedup(theirs, own),
        ]);
    }

    let header = ["Program", "Numbers", "Primes found", "Curves for each", "Time for each"];
    let table =
        Table::new("16 curves on each product of four 25-digit primes, one thread", &header);
    let numbers: Vec<Integer> = (0..40).map(|_| product_of_primes(4, 25, &mut random)).collect();
    for (name, program, count) in
        [("GMP-ECM", peer as fn(&_, _) -> _, 14), ("primeseal", ours, numbers.len())]
    {
        let tallies: Vec<Tally> =
            numbers[..count].iter().map(|number| program(number, 16)).collect();
        let found: usize = tallies.iter().map(|tally| tally.found).sum();
        let time: Duration = tallies.iter().map(|tally| tally.time).sum();
        let each = |total: f64| total / found.max(1) as f64;
        let (curves, time) =
            (each(16.0 * count as f64), Duration::from_secs_f64(each(time.as_secs_f64())));
        table.row(&[
            name.into(),
            count.to_string(),
            found.to_string(),
            format!("{curves:.1}"),
            time_text(time),
        ]);
    }
}
