//! Where the time goes: the seconds that all threads have spent in each named stage.

use std::cell::Cell;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

static TOTALS: Mutex<Vec<(&'static str, Duration)>> = Mutex::new(Vec::new());

thread_local! {
    /// The stage that this thread is in, and since when.
    static CURRENT: Cell<Option<(&'static str, Instant)>> = const { Cell::new(None) };
}

/// Counts this thread's time in `work` towards the stage, less that of stages within it.
pub fn timed<T>(stage: &'static str, work: impl FnOnce() -> T) -> T {
    within(Some(stage), work)
}

/// The stage that this thread is in, to hand to the threads that share its work.
pub fn current() -> Option<&'static str> {
    CURRENT.get().map(|(stage, _)| stage)
}

/// As `timed`, but time in no stage is not counted.
pub fn within<T>(stage: Option<&'static str>, work: impl FnOnce() -> T) -> T {
    let outer = switch(stage);
    let result = work();
    switch(outer);
    result
}

/// Each stage so far with its time, the longest first.
pub fn shares() -> Vec<(&'static str, Duration)> {
    let mut totals = TOTALS.lock().unwrap_or_else(PoisonError::into_inner).clone();
    totals.sort_by_key(|&(_, time)| std::cmp::Reverse(time));
    totals
}

fn switch(next: Option<&'static str>) -> Option<&'static str> {
    let now = Instant::now();
    let (stage, since) = CURRENT.replace(next.map(|stage| (stage, now)))?;
    let mut totals = TOTALS.lock().unwrap_or_else(PoisonError::into_inner);
    match totals.iter_mut().find(|(name, _)| *name == stage) {
        Some((_, total)) => *total += now - since,
        None => totals.push((stage, now - since)),
    }
    Some(stage)
}
