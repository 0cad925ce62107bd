//! How a caller watches, limits and stops a long computation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use primeseal_verify::internal::{Watcher, duration_text};

use super::checkpoint::Checkpoint;
use super::memo::Memo;
use super::ranks::{Ranks, Urgency};

/// After an interruption, or under a shorter budget, what was found still gets this long for its proof.
pub const GRACE: Duration = Duration::from_secs(3);

/// What a long computation is handed besides its input.
#[derive(Clone, Copy, Default)]
pub struct Control<'a> {
    /// The time allowed for each number.
    pub budget: Option<Duration>,
    /// When that time ends, once it has begun to run: see [`Control::started`].
    pub deadline: Option<Instant>,
    /// Set from outside to stop the work soon.
    pub interrupted: Option<&'a AtomicBool>,
    /// Set from outside if the result is no longer wanted, so that even its check may stop.
    pub abandoned: Option<&'a Arc<AtomicBool>>,
    /// Called from any thread as the work goes on.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    /// Where finished work is kept, and looked up before it is done again.
    pub checkpoint: Option<&'a Checkpoint>,
    /// Gives each check a watcher of its progress.
    pub watch_check: Option<&'a (dyn Fn() -> Option<Watcher> + Sync)>,
    /// What the verifier has said of each step so far, so that none is checked twice.
    pub memo: Option<&'a Memo>,
    /// The bytes that the tables of elliptic proofs may take.
    pub memory: Option<u64>,
    /// Other processes that serve tasks.
    pub ranks: Option<&'a dyn Ranks>,
    /// That of the tasks for those.
    pub urgency: Urgency,
}

/// News from a running proof. Work is counted in estimated seconds of one core.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// This much more work lies ahead.
    Planned(f64),
    /// This much of the planned work is done.
    Done(f64),
    /// A chain of primes has come down to this many digits.
    DigitsLeft(u32),
    /// A search has covered this many more candidates.
    Candidates(f64),
}

/// Why work ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The work was not begun, as it needs about this long.
    OverBudget(Duration),
    /// The budget ran out. The piece of work at hand needs about this much more, if that is known.
    OutOfTime(Option<Duration>),
    Interrupted,
}

impl Control<'_> {
    pub fn report(&self, news: Progress) {
        if let Some(progress) = self.progress {
            progress(news);
        }
    }

    pub fn is_interrupted(&self) -> bool {
        let mut flags = self.interrupted.into_iter().chain(self.abandoned.map(Arc::as_ref));
        flags.any(|flag| flag.load(Ordering::Relaxed))
    }

    /// Refuses work that is estimated to take longer than the budget.
    pub fn admit(&self, estimate: Duration) -> Result<(), Stop> {
        match self.budget {
            _ if self.is_interrupted() => Err(Stop::Interrupted),
            Some(budget) if estimate > budget => Err(Stop::OverBudget(estimate)),
            _ => Ok(()),
        }
    }

    /// Starts the budget's clock. One that is running already goes on, so that all the pieces of
    /// some work share it.
    pub fn started(&self) -> Self {
        let deadline = self.deadline.or_else(|| Instant::now().checked_add(self.budget?));
        Self { deadline, ..*self }
    }

    /// What is left of the budget, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now())).or(self.budget)
    }

    /// Whether the work may go on. Every loop that can be long asks this.
    pub fn check(&self) -> Result<(), Stop> {
        match self.deadline {
            _ if self.is_interrupted() => Err(Stop::Interrupted),
            Some(end) if Instant::now() >= end => Err(Stop::OutOfTime(None)),
            _ => Ok(()),
        }
    }
}

impl Stop {
    /// The reason for an undecided verdict. `task` completes "... would take", as "testing M99991" does.
    pub fn reason(self, task: &str) -> String {
        let advice = "raise --budget to allow it";
        match self {
            Self::OverBudget(time) => {
                format!("{task} would take about {}: {advice}", duration_text(time))
            }
            Self::OutOfTime(Some(rest)) => {
                let rest = duration_text(rest);
                format!("{task} ran out of time, {rest} or more before its end: {advice}")
            }
            Self::OutOfTime(None) => format!("{task} ran out of time: {advice}"),
            Self::Interrupted => format!("{task} was interrupted"),
        }
    }

    /// Adds what is left to do, if the budget has run out.
    pub fn leaving(self, rest: Duration) -> Self {
        if matches!(self, Self::OutOfTime(_)) { Self::OutOfTime(Some(rest)) } else { self }
    }
}
