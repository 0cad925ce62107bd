//! Runs each job of a check with the caller's hooks: counts its work, and ends it if it is to stop.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::core::arith::{RingHooks, Rings};
use crate::core::check::PriorChecks;
use crate::cost::product_seconds;
use crate::hooks::{Hooks, Meter, Multipliers};

/// A job tells the meter of its products once they come to this many seconds.
const TOLD_SECONDS: f64 = 0.02;

/// A check that is expected to take fewer seconds than this is not watched.
const WATCHED_SECONDS: f64 = 0.2;

/// Unwinds a job that is to stop. The core then needs no way out of its loops.
struct Stopped;

/// The hooks of one check, as all its threads share them.
pub struct Supervisor<'a> {
    pub prior: PriorChecks<'a>,
    multipliers: Option<Multipliers>,
    meter: Option<Arc<Meter>>,
    stop: Option<Arc<AtomicBool>>,
    on_product: Option<fn(usize)>,
    /// Later jobs may need the one that was dropped, so none runs, even if `stop` is cleared.
    has_dropped: AtomicBool,
}

impl<'a> Supervisor<'a> {
    /// For a check that is expected to take so many seconds of one core.
    pub fn new(hooks: Hooks<'a>, seconds: f64) -> Self {
        let Hooks { memo, vouched, multipliers, watcher, stop, on_product } = hooks;
        let watcher = watcher.filter(|_| seconds > WATCHED_SECONDS);
        let meter = watcher.map(|watcher| Arc::new(Meter::new(seconds, watcher)));
        let prior = PriorChecks { memo, vouched };
        Self { prior, multipliers, meter, stop, on_product, has_dropped: AtomicBool::new(false) }
    }

    /// Whether a stop has left some job undone.
    pub fn has_dropped(&self) -> bool {
        self.has_dropped.load(Ordering::Relaxed)
    }

    /// Runs a job that is expected to take so many seconds, unless it is stopped.
    pub fn run<T>(&self, seconds: Option<f64>, job: impl FnOnce(Rings) -> T) -> Option<T> {
        let result = self.attempt(seconds, job);
        if result.is_none() {
            self.has_dropped.store(true, Ordering::Relaxed);
        }
        result
    }

    fn attempt<T>(&self, seconds: Option<f64>, job: impl FnOnce(Rings) -> T) -> Option<T> {
        if is_set(&self.stop) || self.has_dropped() {
            return None;
        }
        let progress = (self.meter.is_some() || self.stop.is_some()).then(|| {
            Rc::new(JobProgress {
                meter: self.meter.clone(),
                stop: self.stop.clone(),
                left: Cell::new(seconds.unwrap_or(0.0)),
                untold: Cell::new(0.0),
            })
        });
        let ring_hooks = |n: &[u64]| {
            unwind_if_set(&self.stop);
            RingHooks {
                on_product: self.product_hook(n, progress.clone()),
                multiplier: self.multipliers.as_ref().and_then(|give| give(n)),
            }
        };
        match catch_unwind(AssertUnwindSafe(|| job(Rings(&ring_hooks)))) {
            Err(cause) if !cause.is::<Stopped>() => resume_unwind(cause),
            result => result.ok(),
        }
    }

    /// What to call after each product modulo the N with these limbs, if anyone listens.
    fn product_hook(&self, n: &[u64], progress: Option<Rc<JobProgress>>) -> Option<Box<dyn Fn()>> {
        if progress.is_none() && self.on_product.is_none() {
            return None;
        }
        let (seconds, limbs, on_product) = (product_seconds(n), n.len(), self.on_product);
        Some(Box::new(move || {
            on_product.iter().for_each(|tell| tell(limbs));
            progress.iter().for_each(|progress| progress.spend(seconds));
        }))
    }
}

fn is_set(stop: &Option<Arc<AtomicBool>>) -> bool {
    stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))
}

fn unwind_if_set(stop: &Option<Arc<AtomicBool>>) {
    if is_set(stop) {
        resume_unwind(Box::new(Stopped));
    }
}

/// One job's part of the estimate. However many products the job has, it counts for just that much.
struct JobProgress {
    meter: Option<Arc<Meter>>,
    stop: Option<Arc<AtomicBool>>,
    left: Cell<f64>,
    untold: Cell<f64>,
}

impl JobProgress {
    fn spend(&self, seconds: f64) {
        self.untold.set(self.untold.get() + seconds);
        if self.untold.get() > TOLD_SECONDS {
            self.tell(self.untold.take().min(self.left.get()));
            unwind_if_set(&self.stop);
        }
    }

    fn tell(&self, seconds: f64) {
        self.left.set(self.left.get() - seconds);
        self.meter.iter().for_each(|meter| meter.add(seconds));
    }
}

impl Drop for JobProgress {
    fn drop(&mut self) {
        self.tell(self.left.get());
    }
}
