//! What the end-to-end tests and the benchmarks share. Every helper panics when it cannot do its job.

pub mod bench;
mod browser;
mod hosts;
pub mod mpi;
mod partial;
mod programs;
mod run;
mod scratch;
mod server;
pub mod simulation;

pub use browser::Browser;
pub use hosts::Hosts;
pub use partial::{PartlyFactored, claimed_proof};
pub use programs::{
    fixture, mpi_prover, native_prover, path_with, prover, repository, shared, verifier, web_page,
};
pub use run::Run;
pub use scratch::{Scratch, arithmetic_paths};
pub use server::Server;
