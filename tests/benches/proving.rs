//! General primality proofs against PARI/GP: whole processes, the same primes, the same threads.
//!
//! The command line may name parts: a number of digits, or `table`. PARI takes 20 minutes for 2000.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use primeseal_tests::bench::{
    Table, cores, is_wanted, median_time, seeded_primes, speedup, time_text,
};
use primeseal_tests::{Run, Scratch, arithmetic_paths, shared};

/// Digits, and how many primes of that size.
const SAMPLES: [(u32, usize); 5] = [(100, 10), (300, 10), (500, 5), (1000, 3), (2000, 1)];

const SCALING_DIGITS: u32 = 1000;

/// The portable path would take minutes above this.
const MOST_PORTABLE_DIGITS: u32 = 500;

fn main() {
    let paths = Vec::from_iter(arithmetic_paths().iter().map(|&path| (path, Scratch::on(path))));
    println!("{} threads", cores());
    // The first run makes the key that the timed ones sign with.
    paths.iter().for_each(|(_, scratch)| drop(prove(scratch, "7", cores())));

    let header = [
        "Digits",
        "Arithmetic",
        "First run",
        "Prove",
        "`primecert`",
        "Ratio",
        "Verify",
        "`primecertisvalid`",
        "Ratio",
        "Bytes, mean",
        "Bytes, most",
    ];
    let table = Table::new("Random primes", &header);
    let mut scaling = Vec::new();
    for (digits, count) in SAMPLES.into_iter().filter(|it| is_wanted(&it.0.to_string())) {
        let primes = seeded_primes(digits, count);
        let is_timed =
            |path: &str| path != "portable" || digits <= MOST_PORTABLE_DIGITS || paths.len() == 1;
        let paths = Vec::from_iter(paths.iter().filter(|(path, _)| is_timed(path)));
        // The first run builds the tables that the others find.
        let afresh = |(_, scratch): &&(&str, Scratch)| {
            drop(std::fs::remove_dir_all(scratch.path("cache")));
            prove(scratch, &primes[0], cores()).time
        };
        let firsts = Vec::from_iter(paths.iter().map(afresh));
        // In turns, so that a busy host slows all sides.
        let in_turns = |prime: &String| {
            (Vec::from_iter(paths.iter().map(|(_, scratch)| by_us(scratch, prime))), by_pari(prime))
        };
        let (runs, peer): (Vec<_>, Vec<_>) = primes.iter().map(in_turns).unzip();
        let peer = means(peer.into_iter());
        for (place, (path, _)) in paths.into_iter().enumerate() {
            let (times, sizes): (Vec<_>, Vec<_>) = runs.iter().map(|run| run[place]).unzip();
            let building = firsts[place].saturating_sub(times[0][0]);
            let ours = means(times.into_iter());
            let versus =
                |i: usize| [time_text(ours[i]), time_text(peer[i]), speedup(peer[i], ours[i])];
            let bytes = [sizes.iter().sum::<usize>() / count, sizes.into_iter().max().unwrap_or(0)];
            let name = [digits.to_string(), path.to_string(), time_text(ours[0] + building)];
            table.row(
                &[&name[..], &versus(0), &versus(1), &bytes.map(|it| it.to_string())].concat(),
            );
            scaling.extend((digits == SCALING_DIGITS).then(|| (primes.clone(), ours[0])));
        }
    }

    let table = Table::new("Other runs", &["Run", "Time", "Against", "Time", "Ratio"]);
    let row = |run: String, ours: Duration, against: &str, theirs: Duration| {
        table.row(&[
            run,
            time_text(ours),
            against.into(),
            time_text(theirs),
            speedup(theirs, ours),
        ]);
    };
    if let Some(((primes, time), (path, scratch))) = scaling.first().zip(paths.first()) {
        let [alone] = means(primes.iter().map(|prime| [prove(scratch, prime, 1).time]));
        let name = format!("{SCALING_DIGITS} digits, {path}, {} threads", cores());
        row(name, *time, "one thread", alone);
    }

    let file = shared("tables/cunningham-2001-table-2minus.txt");
    if !is_wanted("table") {
        return;
    } else if !Path::new(&file).exists() {
        return println!("\nThe Cunningham table is skipped: there is no {file}.");
    }
    let mut peer = None;
    for (path, scratch) in &paths {
        let run = scratch.primeseal(&["certify", &file, "-o", "table.seal", "--json"]).exits(0);
        let theirs = *peer.get_or_insert_with(|| table_by_pari(&run));
        let name =
            format!("Cunningham table 2−, {path}, {} bytes", scratch.read("table.seal").len());
        row(name, run.time, "`parapply(primecert, v)`", theirs);
    }
}

fn prove(scratch: &Scratch, number: &str, threads: usize) -> Run {
    scratch
        .primeseal(&["prove", number, "-o", "prime.seal", "--threads", &threads.to_string()])
        .exits(0)
}

fn means<const COUNT: usize>(rows: impl Iterator<Item = [Duration; COUNT]>) -> [Duration; COUNT] {
    let rows = Vec::from_iter(rows);
    std::array::from_fn(|i| rows.iter().map(|row| row[i]).sum::<Duration>() / rows.len() as u32)
}

/// The times to prove and to check, and the size of the certificate.
fn by_us(scratch: &Scratch, prime: &str) -> ([Duration; 2], usize) {
    let check = || scratch.verify(&["prime.seal", "--threads", &cores().to_string()]);
    ([prove(scratch, prime, cores()).time, median_time(3, check)], scratch.read("prime.seal").len())
}

fn by_pari(prime: &str) -> [Duration; 2] {
    let scratch = Scratch::new();
    let proving = scratch.gp(cores(), &format!(r#"writebin("prime.bin", primecert({prime}))"#));
    let check = || scratch.gp(cores(), r#"print(primecertisvalid(read("prime.bin")))"#).says("1");
    [proving.time, median_time(3, check)]
}

/// PARI's time for just the primes above 2^64 of the table that this run has certified.
fn table_by_pari(run: &Run) -> Duration {
    let rows = run.json();
    let listed = rows.iter().filter_map(|row| row["primes"].as_array()).flatten();
    let large: BTreeSet<&str> = listed
        .filter_map(|pair| pair[0].as_str())
        .filter(|prime| prime.parse::<u64>().is_err())
        .collect();
    assert_eq!((run.count("proved"), large.len()), (599, 809));
    let script =
        format!("v = [{}]; print(#parapply(primecert, v))", Vec::from_iter(large).join(","));
    Scratch::new().gp(cores(), &script).says("809").time
}
