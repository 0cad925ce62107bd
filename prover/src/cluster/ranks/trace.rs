//! Notes each batch of the ranks in the file that `PRIMESEAL_TRACE` names, for the simulation of more workers.
//!
//! A line has these fields, between tabs: the kind of task; `awaited` or `background`; its start, in
//! microseconds since 1970; rank 0's own microseconds since the batch before; the tasks that counted; their
//! microseconds of a core in all, and those of the longest; and the bytes sent and received. A line with
//! `unused` in the second place only counts how many tasks like those of the latest such batch one thread would have saved.

use std::fs::File;
use std::io::Write;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::time::{Duration, Instant, UNIX_EPOCH};

use super::clock;
use crate::job::{Urgency, locked};

const VARIABLE: &str = "PRIMESEAL_TRACE";
const WORKERS: &str = "PRIMESEAL_TRACE_WORKERS";

pub struct Trace {
    /// The number of threads that the batches are to be divided for, in place of the real one.
    pub workers: Option<usize>,
    file: Option<File>,
    /// When a batch last ended.
    last: Mutex<Moment>,
}

/// A time by the wall clock, and by the processor time of this process.
struct Moment(Instant, Duration);

impl Moment {
    fn now() -> Self {
        Self(Instant::now(), clock::of_process())
    }

    /// The wall clock counts other programs' turns too, and the other one counts the tasks of rank 0.
    fn own_time_since(&self) -> Duration {
        self.0.elapsed().min(clock::of_process().saturating_sub(self.1))
    }
}

/// A batch that is under way.
pub struct Record<'a> {
    trace: &'a Trace,
    head: String,
    /// The place, the time and the bytes of each finished task.
    tasks: Vec<(usize, Duration, usize)>,
    last_place: usize,
}

impl Trace {
    /// A run that goes on from a checkpoint adds to the file.
    pub fn open() -> Result<Self, String> {
        let open = |path| File::options().create(true).append(true).open(path);
        let file = std::env::var_os(VARIABLE).map(open).transpose();
        let file = file.map_err(|error| format!("{VARIABLE} cannot be written: {error}"))?;
        let count = |text: String| text.parse().map(NonZeroUsize::get);
        let workers = std::env::var(WORKERS).ok().map(count).transpose();
        let workers = workers.map_err(|_| format!("{WORKERS} must be a number from 1 up"))?;
        Ok(Self { workers, file, last: Mutex::new(Moment::now()) })
    }

    pub fn begin(&self, kind: &str, urgency: Urgency) -> Record<'_> {
        let (name, own) = match urgency {
            Urgency::Awaited => ("awaited", locked(&self.last).own_time_since()),
            Urgency::Background => ("background", Duration::ZERO),
        };
        Record {
            trace: self,
            head: head(kind, name, own),
            tasks: Vec::new(),
            last_place: usize::MAX,
        }
    }

    pub fn note_worth(&self, kind: &str, tasks: usize, worth: f64) {
        let unused = tasks.saturating_sub(worth as usize);
        if unused > 0 {
            self.write(&format!("{}\t{unused}\t0\t0\t0\n", head(kind, "unused", Duration::ZERO)));
        }
    }

    fn write(&self, line: &str) {
        // A full disk must not end a proof.
        self.file.iter().for_each(|mut file| _ = file.write_all(line.as_bytes()));
    }
}

fn head(kind: &str, role: &str, own: Duration) -> String {
    let start = UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    format!("{kind}\t{role}\t{start}\t{}", own.as_micros())
}

impl Record<'_> {
    pub fn add(&mut self, place: usize, time: Duration, bytes: usize) {
        self.tasks.push((place, time, bytes));
    }

    /// The tasks after this one do not count.
    pub fn end_at(&mut self, place: usize) {
        self.last_place = self.last_place.min(place);
    }

    pub fn end(mut self) {
        if self.trace.file.is_none() {
            return;
        }
        self.tasks.retain(|&(place, ..)| place <= self.last_place);
        let times = || self.tasks.iter().map(|(_, time, _)| time.as_micros());
        let (total, longest) = (times().sum::<u128>(), times().max().unwrap_or(0));
        let (count, bytes) =
            (self.tasks.len(), self.tasks.iter().map(|task| task.2).sum::<usize>());
        self.trace.write(&format!("{}\t{count}\t{total}\t{longest}\t{bytes}\n", self.head));
        *locked(&self.trace.last) = Moment::now();
    }
}
