//! The square roots that one search has taken, some of them ahead of their use.
//!
//! A batch of roots takes at least the time of one power, however many ranks share it. So threads that it
//! would leave idle take the roots for the next batch of orders, which then need not wait for a power.

use std::sync::Arc;

use rug::Integer;

use super::cut::Cut;
use crate::cluster::Workers;
use crate::prove::ecpp::prime_field::{Field, SmallRoots};

/// The roots of the first residues.
pub struct Roots<'a> {
    known: Vec<Arc<Integer>>,
    /// How many have been asked for. A plan sees only these, so it is the same on any number of threads.
    asked: usize,
    threads: usize,
    /// That of the first batch, which the later ones keep.
    cut: Option<Cut>,
    workers: &'a Workers<'a>,
}

impl<'a> Roots<'a> {
    pub fn new(threads: usize, workers: &'a Workers) -> Self {
        Self { known: Vec::new(), asked: 0, threads, cut: None, workers }
    }

    pub fn asked(&self) -> usize {
        self.asked
    }

    pub fn get(&self, place: usize) -> &Arc<Integer> {
        &self.known[place]
    }

    /// Takes the roots of the first `count` residues. `None` shows that the modulus is composite.
    pub fn ask(&mut self, count: usize, residues: &[i32], field: &Field) -> Option<()> {
        let start = self.known.len();
        if start < count {
            let Cut { length, .. } =
                *self.cut.get_or_insert(Cut::new(field.bits(), count as f64, self.threads));
            // The generator may take a lane, and few searches need more than twice their first roots.
            let room = (self.threads * length).saturating_sub(1);
            let end = (start + room).min(2 * count).min(residues.len()).max(count);
            let roots = field.small_square_roots(&residues[start..end], length, self.workers);
            self.known.extend(roots.into_iter().map_while(|root| root.map(Arc::new)));
        }
        self.asked = count;
        (self.known.len() >= count).then_some(())
    }
}

impl Drop for Roots<'_> {
    fn drop(&mut self) {
        if let Some(cut) = self.cut {
            let tasks = self.known.len().div_ceil(cut.length);
            self.workers.note_worth::<SmallRoots>(tasks, cut.worth(self.asked));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Control;

    #[test]
    fn idle_threads_take_later_roots_and_a_failure_among_those_waits_for_its_turn() {
        let (field, control) = (Field::new(8675309.into()), Control::default());
        let workers = Workers::new(&control);
        // 2 is no square.
        let residues = [4, 9, 16, 25, 36, 2, 49];
        for (threads, taken) in [(0, 3), (100, 5)] {
            let mut roots = Roots::new(threads, &workers);
            assert_eq!(roots.ask(3, &residues, &field), Some(()));
            assert_eq!((roots.asked(), roots.known.len()), (3, taken));
            assert_eq!(roots.ask(5, &residues, &field), Some(()));
            assert_eq!(**roots.get(4), 6);
            assert_eq!(roots.ask(6, &residues, &field), None);
        }
    }
}
