//! Serves tasks on the ranks of an MPI job. Only `mpi.rs` needs the library.

mod clock;
mod coordinator;
mod handshake;
mod message;
#[cfg(feature = "mpi")]
mod mpi;
mod rank;
mod scheduler;
mod terms;
mod trace;
mod transport;
mod watchdog;
mod worker;

pub use coordinator::join;
