//! Proofs and a check on two ranks, and a simulation of many more.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use primeseal_tests::bench::{Table, seeded_primes, speedup, time_text};
use primeseal_tests::mpi::mpirun;
use primeseal_tests::simulation::{self, BANDWIDTH, LATENCY};
use primeseal_tests::{Run, Scratch, shared};

fn main() {
    // `TRACE` names what `PRIMESEAL_TRACE` has recorded of a longer proof.
    match env::var_os("TRACE").map(PathBuf::from) {
        Some(path) => simulate(&path.display().to_string(), &path),
        None => measure(),
    }
}

fn measure() {
    let scratch = Scratch::new();
    let header = ["Work", "One thread", "Two threads", "Ratio", "Two ranks", "Ratio"];
    let table = Table::new("Two ranks of one thread", &header);
    let times = |line: &str, trace: &str| {
        let on_threads = |count| {
            let words = Vec::from_iter(line.split(' ').chain(["--threads", count]));
            scratch.primeseal(&words).exits(0).time
        };
        let mut ranks = mpirun(&scratch, &format!("-n 2 primeseal {line} --threads 1 --mpi"));
        let on_ranks = Run::of(ranks.env("PRIMESEAL_TRACE", trace), b"").exits(0).time;
        [on_threads("1"), on_threads("2"), on_ranks]
    };
    let compare = |work: &str, lines: &[String], trace: &str| {
        let runs = Vec::from_iter(lines.iter().map(|line| times(line, trace)));
        let mean = |i: usize| runs.iter().map(|run| run[i]).sum::<Duration>() / runs.len() as u32;
        let versus = |i| [time_text(mean(i)), speedup(mean(0), mean(i))];
        table.row(&[[work.into(), time_text(mean(0))], versus(1), versus(2)].concat());
    };
    let primes = seeded_primes(1000, 4);
    let proofs = Vec::from_iter(primes.iter().map(|prime| format!("prove {prime} --unsigned")));
    compare("Prove 1,000 digits, and build the tables", &proofs[..1], "proof");
    compare("Prove 1,000 digits, mean of three more", &proofs[1..], "proofs");
    if let Ok(certificate) = fs::read(shared("certificates/cm/certificate36_35269.out")) {
        scratch.write("cm.out", certificate);
        compare("Check CM's proof of 3,016 digits", &["audit cm.out".into()], "check");
    }
    simulate("the first proof", &scratch.path("proof"));
}

fn simulate(name: &str, path: &Path) {
    let trace = fs::read_to_string(path).unwrap();
    let batches = simulation::parse(&trace);
    let alone = Duration::from_secs_f64(simulation::alone(&batches));
    let title = format!(
        "Simulated from {name}, with a latency of {} ms and {} Gbit/s",
        LATENCY * 1e3,
        BANDWIDTH * 8e-9
    );
    let table = Table::new(&title, &["Workers", "Time", "One thread", "Ratio"]);
    for workers in [2, 8, 32, 128, 512] {
        let time = Duration::from_secs_f64(simulation::replay(&batches, workers));
        table.row(&[workers.to_string(), time_text(time), time_text(alone), speedup(alone, time)]);
    }
}
