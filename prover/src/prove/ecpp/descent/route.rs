//! Where a descent may go, and why it can end without a chain.

use std::collections::HashSet;

use rug::Integer;

use crate::job::Stop;

/// The groups that a chain may go through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Groups {
    /// Curves, and N−1 or N+1 where one happens to serve, as those steps cost next to nothing.
    #[default]
    Any,
    /// Curves alone, which is all that some other formats can hold.
    Curves,
}

/// Where a chain may go.
pub struct Route {
    pub groups: Groups,
    /// The length of the number that it starts from.
    pub first_bits: u32,
    /// Numbers that no link may lead to.
    pub dead_ends: HashSet<Integer>,
    /// The threads of ranks that it has to itself. They change how soon it goes, and not where.
    pub own_threads: usize,
}

impl Route {
    pub fn new(number: &Integer, groups: Groups) -> Self {
        Self {
            groups,
            first_bits: number.significant_bits(),
            dead_ends: HashSet::new(),
            own_threads: 0,
        }
    }
}

/// Why a number has no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Composite,
    /// No discriminant that fits the memory leads on from it.
    Exhausted,
    Stopped(Stop),
}
