//! Replays the trace of a real run on a larger crew. `prover/src/cluster/ranks/trace.rs` has its format.
//!
//! The batches that a proof waits for follow each other, and waves of curves take workers as they come.
//! A batch has its longest task and others of equal length. All messages pass rank 0's one link.

use std::collections::HashMap;

/// Each way, in seconds. A rank that has long been quiet looks for messages every 5 ms.
pub const LATENCY: f64 = 2.5e-3;

/// In bytes a second: 10 Gbit/s.
pub const BANDWIDTH: f64 = 1.25e9;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Awaited,
    Background,
    /// No batch, but a count of tasks, like those in the latest one of its kind, that one thread would save.
    /// It takes no power ahead, and takes them in full packs.
    Unused,
}

/// A line of a trace, with its times in seconds.
pub struct Batch<'a> {
    /// The kind of its tasks.
    pub kind: &'a str,
    role: Role,
    start: f64,
    /// Rank 0's own time before it.
    own: f64,
    count: usize,
    /// The time of all its tasks.
    pub total: f64,
    longest: f64,
    bytes: f64,
}

/// The batches of a trace, in the order of their starts. A wave of curves includes its check.
pub fn parse(trace: &str) -> Vec<Batch<'_>> {
    let batch = |line| {
        let fields = Vec::from_iter(str::split(line, '\t'));
        let number = |place: usize| fields[place].parse::<f64>().expect("a trace has numbers");
        let [start, own, total, longest] = [2, 3, 5, 6].map(|place| number(place) / 1e6);
        let role = match fields[1] {
            "awaited" => Role::Awaited,
            "unused" => Role::Unused,
            _ => Role::Background,
        };
        let count = number(4) as usize;
        Batch { kind: fields[0], role, start, own, count, total, longest, bytes: number(7) }
    };
    let mut batches = Vec::from_iter(trace.lines().map(batch));
    batches.sort_by(|a, b| a.start.total_cmp(&b.start));
    // The check of a wave follows it, but when the real one began tells nothing about a larger crew.
    let is_behind = |batch: &Batch, kind| batch.role == Role::Background && batch.kind == kind;
    let checks = Vec::from_iter(batches.extract_if(.., |batch| is_behind(batch, "check")));
    for (wave, check) in batches.iter_mut().filter(|batch| is_behind(batch, "curves")).zip(checks) {
        wave.total += check.total;
        wave.longest += check.total;
        wave.bytes += check.bytes;
    }
    batches
}

/// The seconds that one thread would take. It finds its small factors in fewer passes than ranks do,
/// so it is not charged for them, nor for the tasks that it would save.
pub fn alone(batches: &[Batch]) -> f64 {
    let mut task_seconds = HashMap::new();
    let seconds = |batch: &Batch| match batch.role {
        Role::Unused => -(batch.count as f64) * task_seconds[batch.kind],
        _ if batch.kind == "small factors" => batch.own,
        _ => {
            task_seconds.insert(batch.kind.to_owned(), batch.total / batch.count.max(1) as f64);
            batch.own + batch.total
        }
    };
    batches.iter().map(seconds).sum()
}

/// The seconds that so many workers would take.
pub fn replay(batches: &[Batch], workers: usize) -> f64 {
    let (mut now, mut free) = (0.0f64, vec![0.0f64; workers]);
    let latest = |free: &[f64]| free.iter().copied().fold(0.0, f64::max);
    for batch in batches.iter().filter(|batch| batch.role != Role::Unused) {
        if batch.kind == "check" {
            now = now.max(latest(&free));
        }
        now += batch.own;
        let (mut link, mut end) = (now, now);
        let usual = (batch.total - batch.longest) / (batch.count as f64 - 1.0);
        for seconds in [batch.longest].into_iter().chain(std::iter::repeat(usual)).take(batch.count)
        {
            let worker = free.iter_mut().min_by(|a, b| a.total_cmp(b)).expect("there are workers");
            link = link.max(*worker) + batch.bytes / batch.count as f64 / BANDWIDTH;
            *worker = link + LATENCY + seconds + LATENCY;
            end = end.max(*worker);
        }
        if batch.role == Role::Awaited {
            now = end;
        }
    }
    now.max(latest(&free))
}
