//! The moment at which work on one number must end.

use std::time::Instant;

use crate::control::{Control, Stop};

/// A budget that has begun to run.
#[derive(Clone, Copy)]
pub struct Deadline<'a> {
    pub control: &'a Control<'a>,
    start: Instant,
}

impl<'a> Deadline<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, start: Instant::now() }
    }

    /// Whether the work may go on.
    pub fn check(&self) -> Result<(), Stop> {
        self.control.check(self.start)
    }
}
