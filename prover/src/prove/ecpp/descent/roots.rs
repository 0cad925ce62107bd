//! The square roots that one search has taken, some of them ahead of their use.
//!
//! A batch of roots takes the time of one power, however many ranks share it. So threads that it would
//! leave idle take the roots for the next batch of orders, which then need not wait for a power.

use std::sync::Arc;

use rug::Integer;

use crate::arith::lanes;
use crate::cluster::{Task, Workers};
use crate::prove::ecpp::prime_field::{Field, SmallRoots};

/// The roots of the first residues.
pub struct Roots<'a> {
    known: Vec<Arc<Integer>>,
    /// How many have been asked for. A plan sees only these, so it is the same on any number of threads.
    asked: usize,
    pack_length: usize,
    /// How many can be taken side by side.
    at_once: usize,
    workers: &'a Workers<'a>,
}

impl<'a> Roots<'a> {
    pub fn new(field: &Field, threads: usize, workers: &'a Workers) -> Self {
        let pack_length = lanes::pack_length(field.bits());
        Self { known: Vec::new(), asked: 0, pack_length, at_once: threads * pack_length, workers }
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
            // The generator may take a lane, and few searches need more than twice their first roots.
            let ahead = (start + self.at_once).saturating_sub(1).min(2 * count).min(residues.len());
            let roots = field.small_square_roots(&residues[start..count.max(ahead)], self.workers);
            self.known.extend(roots.into_iter().map_while(|root| root.map(Arc::new)));
        }
        self.asked = count;
        (self.known.len() >= count).then_some(())
    }
}

impl Drop for Roots<'_> {
    fn drop(&mut self) {
        let unused = self.known.len().saturating_sub(self.asked).div_ceil(self.pack_length);
        if let Some(ranks) = self.workers.control.ranks.filter(|_| unused > 0) {
            ranks.note_unused(SmallRoots::NAME, unused);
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
            let mut roots = Roots::new(&field, threads, &workers);
            assert_eq!(roots.ask(3, &residues, &field), Some(()));
            assert_eq!((roots.asked(), roots.known.len()), (3, taken));
            assert_eq!(roots.ask(5, &residues, &field), Some(()));
            assert_eq!(**roots.get(4), 6);
            assert_eq!(roots.ask(6, &residues, &field), None);
        }
    }
}
