//! How evenly 16 shards share a job, and what they cost beyond a single run.
//!
//! Each shard runs alone on one thread, so that it has the machine to itself as it would a node.

use std::time::Duration;

use primeseal_format::Seal;
use primeseal_tests::bench::{Table, median_time, time_text};
use primeseal_tests::{Scratch, shared};

const SHARDS: u32 = 16;

fn main() {
    let header =
        ["job", "one run", "mean shard", "slowest", "slowest/mean", "all shards/one run", "merge"];
    let table = Table::new("16 shards, each on one thread (target: slowest/mean ≤ 1.5)", &header);
    if cfg!(shared) {
        let path = shared("tables/cunningham-2001-table-2minus.txt");
        table.row(&measure("`certify` Cunningham table 2−", &["certify", &path], 5));
    }
    for job in [
        "search fermat --n 30..60 --k 1..2^26",
        "search fermat --n 500..1000 --k 1..2^15",
        "search trinomial --p 3..1200 --below 2^33",
    ] {
        table.row(&measure(&format!("`{job}`"), &Vec::from_iter(job.split(' ')), 1));
    }
}

/// Each time is the median of so many runs.
fn measure(name: &str, job: &[&str], runs: usize) -> Vec<String> {
    let scratch = Scratch::new();
    let time = |command: &[&str], more: &[&str]| {
        median_time(runs, || scratch.primeseal(&[command, more, &["--threads", "1"]].concat()))
    };
    let single = time(job, &["-o", "one.seal"]);
    let shard = |index| time(job, &["-o", "all.seal", "--shard", &format!("{index}/{SHARDS}")]);
    let times = Vec::from_iter((0..SHARDS).map(shard));
    let parts = Vec::from_iter((0..SHARDS).map(|at| format!("all.shard-{at}-of-{SHARDS}.seal")));
    let merge =
        time(&["merge", "-o", "all.seal"], &Vec::from_iter(parts.iter().map(String::as_str)));

    let open = |name| Seal::open(&scratch.read(name)).expect("it is a certificate").certificate;
    assert!(open("all.seal").claims() == open("one.seal").claims(), "{name}: the claims differ");
    let total: Duration = times.iter().sum();
    let (mean, slowest) = (total / SHARDS, times.into_iter().max().unwrap_or_default());
    vec![
        name.into(),
        time_text(single),
        time_text(mean),
        time_text(slowest),
        format!("{:.2}", slowest.div_duration_f64(mean)),
        format!("{:.2}", total.div_duration_f64(single)),
        time_text(merge),
    ]
}
