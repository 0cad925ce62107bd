//! One proof and one check on two ranks, and a simulation of many more.

use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs};

use primeseal_tests::bench::{Table, seeded_primes, speedup, time_text};
use primeseal_tests::mpi::mpirun;
use primeseal_tests::simulation::{self, BANDWIDTH, LATENCY};
use primeseal_tests::{Run, Scratch, shared};

fn main() {
    let scratch = Scratch::new();
    let table =
        Table::new("Two ranks of one thread", &["Work", "One thread", "Two ranks", "Ratio"]);
    let compare = |work: &str, line: &str, trace: &str| {
        let words = Vec::from_iter(line.split(' ').chain(["--threads", "1"]));
        let alone = scratch.primeseal(&words).exits(0).time;
        let mut ranks = mpirun(&scratch, &format!("-n 2 primeseal {line} --threads 1 --mpi"));
        let together = Run::of(ranks.env("PRIMESEAL_TRACE", trace), b"").exits(0).time;
        table.row(&[work.into(), time_text(alone), time_text(together), speedup(alone, together)]);
    };
    compare(
        "Prove 1,500 digits",
        &format!("prove {} --unsigned", seeded_primes(1500, 1)[0]),
        "proof",
    );
    if let Ok(certificate) = fs::read(shared("certificates/cm/certificate36_35269.out")) {
        scratch.write("cm.out", certificate);
        compare("Check CM's proof of 3,016 digits", "audit cm.out", "check");
    }

    // `TRACE` names what `PRIMESEAL_TRACE` has recorded of a longer proof.
    let given = env::var_os("TRACE").map(PathBuf::from);
    let name = given.as_ref().map_or("that proof".into(), |path| path.display().to_string());
    let trace = fs::read_to_string(given.unwrap_or(scratch.path("proof"))).unwrap();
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
