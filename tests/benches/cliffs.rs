//! Sweeps sizes and forms on one thread, and lists the cliffs: where a way is slower than the one that it
//! should beat or match, and where the time jumps or falls from one size to the next.
//!
//! Times are processor times of whole processes, so other work on the machine moves them little.

use std::path::Path;
use std::time::Duration;

use primeseal_format::{Certificate, Statement};
use primeseal_tests::bench::{Table, is_wanted, processor_time, seeded_primes, time_text};
use primeseal_tests::{Scratch, arithmetic_paths, prover, verifier};
use rug::Integer;
use rug::rand::RandState;

/// The work at each size is set to take about this long, which outweighs the start of a process.
const SECONDS: f64 = 0.15;

/// A time is a cliff if it is this many times what it should be at most.
const TOLERANCE: f64 = 1.3;

/// The numbers of so many bits, of one form.
type Form = fn(u32) -> String;

/// Prints some sweeps, and returns their cliffs.
type Part = fn() -> Vec<String>;

/// The others should be no slower than the first.
const FORMS: [(&str, Form); 6] = [
    ("odd", |bits| rough(bits).to_string()),
    ("multiple of 255", |bits| (rough(bits - 8) * 255u32).to_string()),
    ("multiple of 641", |bits| (rough(bits - 10) * 641u32).to_string()),
    ("even", |bits| (rough(bits - 1) * 2u32).to_string()),
    ("13·2^n+1", |bits| format!("13*2^{}+1", bits - 4)),
    ("k·2^n−1, k a third", |bits| format!("{}*2^{}-1", rough(bits / 3), bits - bits / 3)),
];

struct Sweep<'a> {
    title: String,
    /// What the size counts.
    measure: &'static str,
    sizes: Vec<u32>,
    /// The time of a unit grows at most as this power of the size.
    growth: f64,
    /// The fewest units of work at a size.
    least: fn(u32) -> u64,
    /// Each way, with the one that it should not be slower than.
    ways: Vec<(&'static str, Option<usize>)>,
    /// The time of a way at a size, for so many units.
    time: &'a dyn Fn(usize, u32, u64) -> Duration,
}

fn main() {
    let parts: [(&str, Part); 5] = [
        ("verifier", verifier_powers),
        ("powers", prover_powers),
        ("curves", curves),
        ("searches", searches),
        ("proving", proving),
    ];
    let wanted = parts.into_iter().filter(|(name, _)| is_wanted(name));
    let cliffs = Vec::from_iter(wanted.flat_map(|(_, sweep)| sweep()));
    println!("\n## Cliffs: {}\n", cliffs.len());
    cliffs.iter().for_each(|cliff| println!("- {cliff}"));
}

/// A number of about so many bits, whose primes have 128 each, or half of its own.
fn rough(bits: u32) -> Integer {
    let (count, mut random) = ((bits / 128).max(2), RandState::new());
    let prime = |place: u32| {
        let length = (bits + place) / count;
        let below = Integer::from(Integer::random_bits(length - 12, &mut random));
        ((Integer::from(1) << length) - below).prev_prime()
    };
    (0..count).map(prime).product()
}

/// From `least` to `most`, in so many steps to each doubling.
fn sizes(least: u32, most: u32, steps: u32) -> Vec<u32> {
    let size = |i: u32| (f64::from(least) * (f64::from(i) / f64::from(steps)).exp2()) as u32;
    (0..).map(size).take_while(|&size| size <= most).collect()
}

fn verifier_powers() -> Vec<String> {
    let time = |form: usize, bits: u32, squarings: u64| {
        let claim = format!("{} does not divide 7^2^{squarings}+1", FORMS[form].1(bits));
        let claim = claim.parse::<Statement>().expect("it is a statement");
        let scratch = Scratch::new();
        scratch.write("power.seal", Certificate::new(vec![claim.into()], Vec::new()).encode());
        timed(&scratch, &verifier(), "power.seal")
    };
    let ways = FORMS.iter().enumerate().map(|(i, form)| (form.0, (i > 0).then_some(0))).collect();
    // A shorter chain would not repay the inverse that the transform needs.
    let least = |bits| u64::from(bits) / 100;
    let title = "The verifier's squaring".into();
    let sizes = sizes(256, 100_000, 2);
    Sweep { title, measure: "bits", sizes, growth: 2.0, least, ways, time: &time }.run()
}

fn prover_powers() -> Vec<String> {
    let sweep = |(name, form): (&str, Form)| {
        let title = format!("`divides`, a squaring and its check: {name}");
        let line = |_: &Scratch, bits, count| format!("divides {} 7^2^{count}+1", form(bits));
        on_paths(title, "bits", sizes(256, 140_000, 2), 2.0, |bits| u64::from(bits) / 100, &line)
    };
    [FORMS[0], FORMS[4]].into_iter().flat_map(sweep).collect()
}

fn curves() -> Vec<String> {
    let line = |_: &Scratch, bits, packs: u64| {
        format!("factor {} --b1 500 --curves {}", rough(bits), 8 * packs)
    };
    on_paths("`factor`, eight curves".into(), "bits", sizes(256, 12_000, 2), 2.0, |_| 1, &line)
}

fn searches() -> Vec<String> {
    let sweeps = |base: u32| {
        let fermat = |_: &Scratch, n, count: u64| {
            format!("search fermat --base {base} --n {n} --k 2^30..2^30+{}", 1000 * count)
        };
        // Long ones are only ever evaluated modulo the candidates.
        let cyclotomic = |_: &Scratch, bits: u32, count: u64| {
            let n = (Integer::from(3) << (bits - 2)).next_prime();
            format!("search cyclotomic --base {base} --n {n} --below {n}*{count}000")
        };
        let title = |name| format!("`search {name} --base {base}`, a thousand k");
        let lengths = Vec::from_iter((20..=60).step_by(5));
        [
            on_paths(title("fermat"), "n", sizes(16, 3000, 2), 3.0, |_| 1, &fermat),
            on_paths(title("cyclotomic"), "bits of n", lengths, 3.0, |_| 1, &cyclotomic),
        ]
    };
    [2, 10].into_iter().flat_map(sweeps).flatten().collect()
}

fn proving() -> Vec<String> {
    let line = |scratch: &Scratch, digits, count: u64| {
        let primes = seeded_primes(digits, count as usize).into_iter();
        scratch.write("primes.txt", String::from_iter(primes.map(|it| it + " is prime\n")));
        "certify primes.txt --unsigned -o primes.seal".into()
    };
    on_paths("`certify`, a prime".into(), "digits", sizes(30, 480, 2), 4.0, |_| 4, &line)
}

/// Sweeps a command of the prover on each path, which should be no slower than the next.
fn on_paths(
    title: String,
    measure: &'static str,
    sizes: Vec<u32>,
    growth: f64,
    least: fn(u32) -> u64,
    line: &dyn Fn(&Scratch, u32, u64) -> String,
) -> Vec<String> {
    let paths = arithmetic_paths();
    let ways = (1..).zip(paths).map(|(next, &path)| (path, (next < paths.len()).then_some(next)));
    let time = |path: usize, size: u32, count: u64| {
        let scratch = Scratch::on(paths[path]);
        timed(&scratch, &prover(), &line(&scratch, size, count))
    };
    Sweep { title, measure, sizes, growth, least, ways: ways.collect(), time: &time }.run()
}

fn timed(scratch: &Scratch, program: &Path, line: &str) -> Duration {
    let arguments = Vec::from_iter(line.split(' ').chain(["--threads", "1"]));
    let (run, time) = processor_time(scratch, program, &arguments);
    // No number here divides, and the curves find no factor.
    run.exits(match arguments[0] {
        "divides" => 1,
        "factor" => 3,
        _ => 0,
    });
    time
}

impl Sweep<'_> {
    /// Prints the time of a unit at each size, and returns the cliffs.
    fn run(&self) -> Vec<String> {
        let names = self.ways.iter().map(|way| way.0);
        let header = Vec::from_iter([self.measure].into_iter().chain(names));
        let table = Table::new(&self.title, &header);
        let (mut rows, mut cliffs) = (Vec::<(u32, Vec<f64>)>::new(), Vec::new());
        for &size in &self.sizes {
            let count = self.count(size, rows.last().map(|(before, row)| (*before, row[0])));
            let unit = |way| (self.time)(way, size, count).as_secs_f64() / count as f64;
            let mut row = Vec::from_iter((0..self.ways.len()).map(unit));
            // What looks like a cliff may be chance, so it gets a second run.
            if !self.cliffs(size, &row, rows.last()).is_empty() {
                row.iter_mut().enumerate().for_each(|(way, time)| *time = time.min(unit(way)));
            }
            cliffs.extend(self.cliffs(size, &row, rows.last()));
            let times = row.iter().map(|&seconds| unit_text(seconds));
            table.row(&Vec::from_iter([size.to_string()].into_iter().chain(times)));
            rows.push((size, row));
        }
        cliffs
    }

    /// The units of work at a size, from the time of one at the size before, or else by trial.
    fn count(&self, size: u32, before: Option<(u32, f64)>) -> u64 {
        let least = (self.least)(size);
        let Some((smaller, unit)) = before else {
            let mut counts = (0..40).map(|doublings| least << doublings);
            let is_enough = |&count: &u64| (self.time)(0, size, count).as_secs_f64() > SECONDS;
            return counts.find(is_enough).unwrap_or(least);
        };
        let expected = unit * (f64::from(size) / f64::from(smaller)).powf(self.growth - 0.5);
        least.max((SECONDS / expected) as u64)
    }

    fn cliffs(&self, size: u32, row: &[f64], before: Option<&(u32, Vec<f64>)>) -> Vec<String> {
        let Self { title, measure, .. } = self;
        let mut cliffs = Vec::new();
        for (way, &(name, rival)) in self.ways.iter().enumerate() {
            let mut compare = |other: f64, allowed: std::ops::Range<f64>, what: String| {
                let ratio = row[way] / other;
                if ratio * TOLERANCE < allowed.start || ratio > TOLERANCE * allowed.end {
                    let place = format!("{title}; {name}, {measure} = {size}");
                    cliffs.push(format!("{place}: {ratio:.2} times the time {what}"));
                }
            };
            if let Some(rival) = rival {
                compare(row[rival], 0.0..1.0, format!("of {}", self.ways[rival].0));
            }
            if let Some((smaller, times)) = before {
                let most = (f64::from(size) / f64::from(*smaller)).powf(self.growth);
                compare(times[way], 1.0..most, format!("at {smaller}"));
            }
        }
        cliffs
    }
}

/// A `Duration` is too coarse for the shortest units.
fn unit_text(seconds: f64) -> String {
    match seconds < 1e-6 {
        true => format!("{:.0} ns", seconds * 1e9),
        false => time_text(Duration::from_secs_f64(seconds)),
    }
}
