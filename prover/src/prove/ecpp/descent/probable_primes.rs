//! Finds the first probable prime among many numbers.

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::cut::Cut;
use crate::arith::{lanes, screen};
use crate::cluster::{Task, Workers, naturals};
use crate::job::Control;

/// One pack of odd numbers.
#[derive(Serialize, Deserialize)]
pub struct Tests(#[serde(with = "naturals")] Vec<Integer>);

impl Task for Tests {
    const NAME: &'static str = "probable-prime tests";
    /// The place of the first that passes.
    type Output = Option<usize>;

    fn run(&self, _: &Control) -> Option<usize> {
        // Below 2^64 GMP's test is exact, as the verifier's will be.
        let is_prime = |(number, passed): (&Integer, bool)| {
            passed && (number.significant_bits() > 64 || screen::is_probable_prime(number))
        };
        let passes = lanes::strong_tests(&2.into(), &Vec::from_iter(&self.0));
        self.0.iter().zip(passes).position(is_prime)
    }

    fn ends_batch(found: &Option<usize>) -> bool {
        found.is_some()
    }
}

/// The place of the first probable prime, whichever workers end first.
pub fn first(numbers: &[&Integer], cut: Cut, workers: &Workers) -> Option<usize> {
    let task = |pack: &[&Integer]| Tests(pack.iter().copied().cloned().collect());
    let mut found = workers.run(&Vec::from_iter(numbers.chunks(cut.length).map(task)));
    let place = found.pop()?.map(|place| place + found.len() * cut.length);
    let tested = place.map_or(numbers.len(), |place| place + 1);
    workers.note_worth::<Tests>(tested.div_ceil(cut.length), cut.worth(tested));
    place
}
