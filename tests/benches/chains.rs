//! The Lucas-Lehmer test and Proth's theorem, against one `mpz_powm` of the same length.

use std::time::{Duration, Instant};

use primeseal_tests::Scratch;
use primeseal_tests::bench::{Table, speedup, time_text};
use rug::Integer;

fn main() {
    let header = [
        "Prime",
        "`mpz_powm`",
        "The prover's chain",
        "Speed-up",
        "Whole process, self-check included",
    ];
    let table = Table::new("Primes of special form, one thread", &header);
    let primes = [
        ("M44497", (Integer::from(1) << 44497) - 1),
        ("3*2^42294+1", (Integer::from(3) << 42294) + 1),
    ];
    for (text, prime) in primes {
        let start = Instant::now();
        let power = Integer::from(5)
            .pow_mod(&Integer::from(&prime >> 1), &prime)
            .expect("the exponent is positive");
        let peer = start.elapsed();
        assert!(power == 1 || power + 1 == prime);
        let run = Scratch::new()
            .primeseal(&["prove", text, "--threads", "1", "--unsigned", "--verbose"])
            .exits(0);
        let stage = run.stderr.lines().find(|line| line.ends_with("special forms"));
        let seconds = stage.and_then(|line| line.split_whitespace().nth(1)?.parse().ok());
        let chain =
            Duration::from_secs_f64(seconds.expect("--verbose gives the time of each stage"));
        table.row(&[
            text.into(),
            time_text(peer),
            time_text(chain),
            speedup(peer, chain),
            time_text(run.time),
        ]);
    }
}
