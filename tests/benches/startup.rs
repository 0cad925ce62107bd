//! The smallest proofs, signed and written to disk, against starting gp and leaving it.

use primeseal_tests::Scratch;
use primeseal_tests::bench::{Table, cores, median_time, seeded_primes, speedup, time_text};

const RUNS: usize = 101;

fn main() {
    let (scratch, threads) = (Scratch::new(), cores().to_string());
    let table = Table::new("Start-up", &["Prime", "Prove", "Starting gp", "Ratio"]);
    for (name, number) in [("2^89-1", "2^89-1"), ("30 digits", &seeded_primes(30, 1)[0])] {
        let arguments = ["prove", number, "-o", "prime.seal", "--threads", &threads];
        let ours = median_time(RUNS, || scratch.primeseal(&arguments));
        let peer = median_time(RUNS, || scratch.gp(cores(), "quit"));
        table.row(&[name.into(), time_text(ours), time_text(peer), speedup(peer, ours)]);
    }
}
