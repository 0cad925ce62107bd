//! Where a stage hands in its batch of tasks. This process's threads serve it, or the ranks of MPI.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use sha2::{Digest, Sha256};

use super::task::Task;
use crate::job::cbor::{decode, encode};
use crate::job::{Checkpoint, Control, Order, Ranks, locked, spread, stages};

pub struct Workers<'a> {
    pub control: &'a Control<'a>,
    /// Keeps each finished task, under `task` and the SHA-256 of its name and its CBOR.
    journal: Option<&'a Checkpoint>,
    keys: Mutex<Vec<Vec<u8>>>,
}

impl<'a> Workers<'a> {
    pub fn new(control: &'a Control<'a>) -> Self {
        Self { control, journal: None, keys: Mutex::default() }
    }

    /// For tasks that are too costly to do again after a crash.
    pub fn with_journal(control: &'a Control<'a>) -> Self {
        Self { journal: control.checkpoint, ..Self::new(control) }
    }

    /// Drops the journal, once what its tasks were for is safe.
    pub fn finish(self) {
        let keys = locked(&self.keys);
        self.journal.iter().for_each(|journal| keys.iter().for_each(|key| journal.forget(key)));
    }

    /// The outputs in order, up to the first that ends the batch. Tasks start in order too.
    pub fn run<T: Task>(&self, tasks: &[T]) -> Vec<T::Output> {
        let (mut keys, mut bodies, ranks) = (Vec::new(), Vec::new(), self.control.ranks);
        for body in tasks.iter().filter(|_| self.journal.is_some() || ranks.is_some()).map(encode) {
            keys.extend(self.journal.map(|_| key::<T>(&body)));
            bodies.extend(ranks.map(|_| body));
        }
        let recall = |place: usize| decode(&self.journal?.get(&keys[place])?);
        let mut outputs: Vec<Option<T::Output>> = (0..tasks.len()).map(recall).collect();
        let open: Vec<usize> =
            (0..needed::<T>(&outputs)).filter(|&i| outputs[i].is_none()).collect();
        let keep = |place: usize, output: &T::Output| {
            if let Some(journal) = self.journal {
                journal.put(keys[place].clone(), encode(output));
            }
        };
        let order = |&place: &usize| Order {
            place,
            body: std::mem::take(&mut bodies[place]),
            table: tasks[place].table(),
        };
        stages::shared(|_| match ranks {
            Some(ranks) => {
                let orders = open.iter().map(order).collect();
                ranks.serve(T::NAME, self.control.urgency, orders, &mut |place, body| {
                    keep(place, outputs[place].insert(decode(body)?));
                    Some(())
                });
            }
            None => self.on_threads(tasks, &open, keep, &mut outputs),
        });
        locked(&self.keys).extend(keys);
        outputs.truncate(needed::<T>(&outputs));
        outputs.into_iter().flatten().collect()
    }

    /// Tells a trace that one thread would have done the useful part of these tasks in the time of `worth` of them.
    pub fn note_worth<T: Task>(&self, tasks: usize, worth: f64) {
        self.control.ranks.iter().for_each(|ranks| ranks.note_worth(T::NAME, tasks, worth));
    }

    fn on_threads<T: Task>(
        &self,
        tasks: &[T],
        open: &[usize],
        keep: impl Fn(usize, &T::Output) + Sync,
        outputs: &mut [Option<T::Output>],
    ) {
        let end = AtomicUsize::new(tasks.len());
        let run = |&place: &usize| {
            let task = tasks.get(place).filter(|_| place < end.load(Ordering::Relaxed))?;
            let output = stages::timed(T::NAME, || task.run(self.control));
            if T::ends_batch(&output) {
                end.fetch_min(place, Ordering::Relaxed);
            }
            keep(place, &output);
            Some(output)
        };
        open.iter().zip(spread::in_turn(open, run)).for_each(|(&place, it)| outputs[place] = it);
    }
}

/// How many of the tasks count, given the outputs so far.
fn needed<T: Task>(outputs: &[Option<T::Output>]) -> usize {
    let last = outputs.iter().position(|output| output.as_ref().is_some_and(T::ends_batch));
    last.map_or(outputs.len(), |place| place + 1)
}

fn key<T: Task>(body: &[u8]) -> Vec<u8> {
    [b"task", &Sha256::new_with_prefix(T::NAME).chain_update(body).finalize()[..]].concat()
}

/// Runs work whose parallel parts mostly wait for their tasks, on enough threads to keep any ranks busy.
pub fn drive<T: Send>(control: &Control, work: impl FnOnce() -> T + Send) -> T {
    match control.ranks.and_then(Ranks::drivers) {
        Some(drivers) => drivers.install(work),
        None => work(),
    }
}

#[cfg(test)]
mod tests {
    use serde::{Deserialize, Serialize};

    use super::*;

    static RUNS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Serialize, Deserialize)]
    struct Square(u32);

    impl Task for Square {
        const NAME: &'static str = "squares";
        type Output = u32;

        fn run(&self, _: &Control) -> u32 {
            RUNS.fetch_add(1, Ordering::Relaxed);
            self.0 * self.0
        }

        fn ends_batch(square: &u32) -> bool {
            square % 10 == 6
        }
    }

    #[test]
    fn a_batch_ends_at_its_first_hit_and_a_journal_spares_finished_tasks() {
        let (checkpoint, _folder) = crate::job::testing::checkpoint();
        let control = Control { checkpoint: Some(&checkpoint), ..Control::default() };
        let tasks = Vec::from_iter((1..50).map(Square));
        assert_eq!(Workers::with_journal(&control).run(&tasks[..2]), [1, 4]);
        assert_eq!(RUNS.swap(0, Ordering::Relaxed), 2);

        let workers = Workers::with_journal(&control);
        assert_eq!(workers.run(&tasks[..4]), [1, 4, 9, 16]);
        assert_eq!(workers.run(&tasks), [1, 4, 9, 16]);
        assert_eq!(RUNS.swap(0, Ordering::Relaxed), 2);
        let first = key::<Square>(&encode(&tasks[0]));
        assert!(checkpoint.get(&first).is_some());
        workers.finish();
        assert_eq!(checkpoint.get(&first), None);
        assert_eq!(Workers::new(&control).run(&tasks[4..]), [25, 36]);
    }
}
