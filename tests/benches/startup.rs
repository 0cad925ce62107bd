//! The smallest proofs, signed and written to disk, against starting gp and leaving it.

use primeseal_tests::Scratch;
use primeseal_tests::bench::{Table, cores, median, seeded_primes, speedup, time_text};

const RUNS: usize = 501;

fn main() {
    let (scratch, threads) = (Scratch::new(), cores().to_string());
    let table = Table::new("Start-up", &["Prime", "Prove", "Starting gp", "Ratio"]);
    for (name, number) in [("2^89-1", "2^89-1"), ("30 digits", &seeded_primes(30, 1)[0])] {
        let arguments = ["prove", number, "-o", "prime.seal", "--threads", &threads];
        // The two take turns, since a busy host slows whole stretches of such short runs.
        let turn =
            |_| (scratch.primeseal(&arguments).exits(0).time, scratch.gp(cores(), "quit").time);
        let (ours, peer) = (0..RUNS).map(turn).unzip();
        let (ours, peer) = (median(ours), median(peer));
        table.row(&[name.into(), time_text(ours), time_text(peer), speedup(peer, ours)]);
    }
}
