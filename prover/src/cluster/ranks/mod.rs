//! Serves tasks on the ranks of an MPI job. Only `mpi.rs` needs the library.

mod board;
mod crew;
mod message;
#[cfg(feature = "mpi")]
mod mpi;
mod rank;
mod roll;
mod seat;
mod trace;
mod transport;
mod watchdog;

pub use board::{Order, Urgency};
pub use crew::{Crew, crew, join};
