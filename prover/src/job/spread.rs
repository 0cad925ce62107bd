//! Spreads jobs of very unequal cost over the cores.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// The results of jobs 0 to `count` − 1. The costliest start first, so that none is left to run alone.
pub fn map<T: Send>(
    count: usize,
    cost: impl Fn(usize) -> f64,
    job: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut order: Vec<(f64, usize)> = (0..count).map(|i| (cost(i), i)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let taken = AtomicUsize::new(0);
    let next = || order.get(taken.fetch_add(1, Ordering::Relaxed)).map(|&(_, i)| (i, job(i)));
    let workers = (0..rayon::current_num_threads().min(count)).into_par_iter();
    let mut results: Vec<(usize, T)> =
        workers.flat_map_iter(|_| std::iter::from_fn(next)).collect();
    results.sort_unstable_by_key(|&(i, _)| i);
    results.into_iter().map(|(_, result)| result).collect()
}

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Runs work that is to hand no part of itself to another thread. A thread that waits for such a part
/// takes up other tasks, and one of those could last for hours, or wait for this very work.
pub fn alone<T>(work: impl FnOnce() -> T) -> T {
    let outer = IS_ALONE.replace(true);
    let result = work();
    IS_ALONE.set(outer);
    result
}

/// Whether this thread is in [`alone`].
pub fn is_alone() -> bool {
    IS_ALONE.get()
}
