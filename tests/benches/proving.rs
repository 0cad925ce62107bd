//! General primality proofs against PARI/GP: whole processes, the same primes, the same threads.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use primeseal_tests::bench::{Table, cores, median_time, seeded_primes, speedup, time_text};
use primeseal_tests::{Run, Scratch, shared};

/// Digits, and how many primes of that size.
const SAMPLES: [(u32, usize); 4] = [(100, 10), (300, 10), (500, 5), (1000, 3)];

const PORTABLE_DIGITS: u32 = 500;
const SCALING_DIGITS: u32 = 1000;

/// The means over the primes of one size.
struct Sample {
    digits: u32,
    primes: Vec<String>,
    proving: Duration,
    peer_proving: Duration,
}

fn main() {
    let scratch = Scratch::new();
    println!("{} threads, {}", cores(), scratch.primeseal(&["--version"]).exits(0).stdout.trim());
    // The first run makes the key that the timed ones sign with.
    prove(&scratch, "7", cores());

    let table = Table::new(
        "Random primes",
        &[
            "Digits",
            "Prove",
            "`primecert`",
            "Ratio",
            "Verify",
            "`primecertisvalid`",
            "Ratio",
            "Bytes, mean",
            "Bytes, most",
        ],
    );
    let samples = SAMPLES.map(|(digits, count)| compare(&scratch, digits, count, &table));

    let table = Table::new("Other runs", &["Run", "Time", "Against", "Time", "Ratio"]);
    let row = |run: &str, ours: Duration, against: &str, theirs: Duration| {
        table.row(&[
            run.into(),
            time_text(ours),
            against.into(),
            time_text(theirs),
            speedup(theirs, ours),
        ]);
    };
    for Sample { digits, primes, proving, peer_proving } in &samples {
        if *digits == PORTABLE_DIGITS {
            let portable = Scratch::portable();
            let time = mean(primes, |prime| prove(&portable, prime, cores()).time);
            row(&format!("{digits} digits, portable"), time, "`primecert`", *peer_proving);
        }
        if *digits == SCALING_DIGITS {
            let time = mean(primes, |prime| prove(&scratch, prime, 1).time);
            row(&format!("{digits} digits, {} threads", cores()), *proving, "one thread", time);
        }
    }
    let path = shared("tables/cunningham-2001-table-2minus.txt");
    if Path::new(&path).exists() {
        let (ours, theirs, bytes) = certify_table(&scratch, &path);
        row(
            &format!("Cunningham table 2−, {bytes} bytes"),
            ours,
            "`parapply(primecert, v)`",
            theirs,
        );
    } else {
        println!("\nThe Cunningham table is skipped: there is no {path}.");
    }
}

fn prove(scratch: &Scratch, number: &str, threads: usize) -> Run {
    scratch
        .primeseal(&["prove", number, "-o", "prime.seal", "--threads", &threads.to_string()])
        .exits(0)
}

fn mean<T>(items: &[T], time: impl Fn(&T) -> Duration) -> Duration {
    items.iter().map(time).sum::<Duration>() / items.len() as u32
}

fn compare(scratch: &Scratch, digits: u32, count: usize, table: &Table) -> Sample {
    let primes = seeded_primes(digits, count);
    let measure = |prime: &String| {
        let _ = std::fs::remove_file(scratch.path("prime.bin"));
        let check =
            || scratch.gp(cores(), r#"print(primecertisvalid(read("prime.bin")))"#).says("1");
        let times = [
            prove(scratch, prime, cores()).time,
            scratch.gp(cores(), &format!(r#"writebin("prime.bin", primecert({prime}))"#)).time,
            median_time(3, || scratch.verify(&["prime.seal", "--threads", &cores().to_string()])),
            median_time(3, check),
        ];
        (times, scratch.read("prime.seal").len())
    };
    let (times, sizes): (Vec<[Duration; 4]>, Vec<usize>) = primes.iter().map(measure).unzip();
    let [proving, peer_proving, checking, peer_checking] =
        [0, 1, 2, 3].map(|i| mean(&times, |times| times[i]));
    table.row(&[
        digits.to_string(),
        time_text(proving),
        time_text(peer_proving),
        speedup(peer_proving, proving),
        time_text(checking),
        time_text(peer_checking),
        speedup(peer_checking, checking),
        (sizes.iter().sum::<usize>() / count).to_string(),
        sizes.iter().max().unwrap_or(&0).to_string(),
    ]);
    Sample { digits, primes, proving, peer_proving }
}

/// Our time for the whole table, PARI's for its primes above 2^64 alone, and our file's size.
fn certify_table(scratch: &Scratch, path: &str) -> (Duration, Duration, usize) {
    let run = scratch.primeseal(&["certify", path, "-o", "table.seal", "--json"]).exits(0);
    let rows = run.json();
    let listed = rows.iter().filter_map(|row| row["primes"].as_array()).flatten();
    let large: BTreeSet<&str> = listed
        .filter_map(|pair| pair[0].as_str())
        .filter(|prime| prime.parse::<u64>().is_err())
        .collect();
    assert_eq!((run.count("proved"), large.len()), (599, 809));
    let script =
        format!("v = [{}]; print(#parapply(primecert, v))", Vec::from_iter(large).join(","));
    (run.time, scratch.gp(cores(), &script).says("809").time, scratch.read("table.seal").len())
}
