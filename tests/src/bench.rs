//! Timing and reporting for the benchmarks. [`Run::time`] is the wall time of a whole process.

use std::num::NonZero;
use std::path::Path;
use std::time::Duration;

use rug::Integer;
use rug::rand::RandState;

use crate::{Run, Scratch};

/// The threads that this machine runs at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// Whether the command line names this part of a benchmark, or names none.
pub fn is_wanted(part: &str) -> bool {
    let named = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    named.is_empty() || named.iter().any(|name| name == part)
}

/// A run of a program with its processor time, which bash measures to a millisecond.
pub fn processor_time(scratch: &Scratch, program: &Path, arguments: &[&str]) -> (Run, Duration) {
    let script = r#"TIMEFORMAT='%3U %3S'; { time "$0" "$@" 2>&3; } 3>&2 2>times"#;
    let mut command = scratch.command("bash", &["-c", script]);
    let run = Run::of(command.env("LC_ALL", "C").arg(program).args(arguments), b"");
    let times = String::from_utf8(scratch.read("times")).expect("bash writes text");
    let seconds = times.split_whitespace().map(|it| it.parse::<f64>().expect("it is a number"));
    (run, Duration::from_secs_f64(seconds.sum()))
}

/// The median time of several runs, each of which must exit with 0.
pub fn median_time(runs: usize, mut run: impl FnMut() -> Run) -> Duration {
    median((0..runs).map(|_| run().exits(0).time).collect())
}

/// The middle one of the times.
pub fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}

/// The peak memory of a program, as GNU time measures it.
pub fn peak_memory(scratch: &Scratch, program: &Path, arguments: &[&str]) -> String {
    format!("{:.0} MB", peak_bytes(scratch, program, arguments) / 1e6)
}

/// The peak memory of a program, in bytes.
pub fn peak_bytes(scratch: &Scratch, program: &Path, arguments: &[&str]) -> f64 {
    let mut command = scratch.command("time", &["--quiet", "--format=%M", "--output=peak"]);
    Run::of(command.arg(program).args(arguments), b"");
    let peak = String::from_utf8(scratch.read("peak")).expect("time writes text");
    let kibibytes: f64 = peak.trim().parse().expect("time writes a number");
    kibibytes * 1024.0
}

/// A time to about three digits, with its unit.
pub fn time_text(time: Duration) -> String {
    let (value, unit) = match time.as_secs_f64() {
        seconds if seconds >= 1.0 => (seconds, "s"),
        seconds if seconds >= 1e-3 => (seconds * 1e3, "ms"),
        seconds => (seconds * 1e6, "µs"),
    };
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

/// How many times as fast as the peer we are, such as `4.2×`.
pub fn speedup(peer: Duration, ours: Duration) -> String {
    format!("{:.1}×", peer.div_duration_f64(ours))
}

/// A Markdown table on standard output. Each row is printed as soon as it is measured.
pub struct Table {
    columns: usize,
}

impl Table {
    /// Prints a heading and the head of the table.
    pub fn new(title: &str, header: &[&str]) -> Self {
        println!("\n## {title}\n\n| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
        Self { columns: header.len() }
    }

    /// Prints a row.
    pub fn row(&self, cells: &[String]) {
        assert_eq!(cells.len(), self.columns, "a row has one cell for each column");
        println!("| {} |", cells.join(" | "));
    }
}

/// A product of `count` random primes of this many digits, which has `count` times as many.
pub fn product_of_primes(count: u32, digits: u32, random: &mut RandState) -> Integer {
    let bound = Integer::from(Integer::u_pow_u(10, digits));
    loop {
        let prime = |_| bound.clone().random_below(random).next_prime();
        let product: Integer = (0..count).map(prime).product();
        if product.to_string().len() as u32 == count * digits {
            return product;
        }
    }
}

/// The next prime after each of some uniform numbers of this many digits, from a fixed seed.
pub fn seeded_primes(digits: u32, count: usize) -> Vec<String> {
    let mut random = RandState::new();
    random.seed(&digits.into());
    let least = Integer::from(Integer::u_pow_u(10, digits - 1));
    let mut draw = || (least.clone() * 9u32).random_below(&mut random) + &least;
    (0..count).map(|_| draw().next_prime().to_string()).collect()
}
