//! What a computation sees of the processes of an MPI job.

use rayon::ThreadPool;

/// Processes that serve tasks.
pub trait Ranks: Send + Sync {
    /// How many threads they have in all. No two of them share a task.
    fn threads(&self) -> usize;

    /// How many threads a batch is to be divided for: all, unless a trace asks for another number.
    fn planned_threads(&self) -> usize;

    /// Tells a trace how many of the latest tasks of this kind would have paid for their useful part on one thread.
    fn note_worth(&self, kind: &str, tasks: usize, worth: f64);

    /// Enough threads of this process to keep the ranks busy, as each mostly waits for its tasks.
    fn drivers(&self) -> Option<&ThreadPool>;

    /// Gives `take` the place and the output of each order as it is done, until all are that come
    /// before the end of the batch. `take` gives `None` for an output that it cannot read.
    fn serve(
        &self,
        kind: &'static str,
        urgency: Urgency,
        orders: Vec<Order>,
        take: &mut dyn FnMut(usize, &[u8]) -> Option<()>,
    );
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Urgency {
    /// Nothing else can start until it is done.
    #[default]
    Awaited,
    /// It takes the time that awaited tasks leave.
    Background,
}

/// A task at its place in a batch.
pub struct Order {
    pub place: usize,
    pub body: Vec<u8>,
    pub table: Option<u64>,
}
