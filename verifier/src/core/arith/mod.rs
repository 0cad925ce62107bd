//! Integers, residues, Lucas sequences and elliptic curves, in safe Rust and on `std` alone.

pub mod checked;
pub mod cubic;
pub mod curve;
mod divide;
pub mod euclid;
mod field;
mod integer;
pub mod limbs;
pub mod lucas;
pub mod mclaughlin;
mod modular;
pub mod montgomery;
mod multiply;
mod ring;
pub mod transform;
pub mod wide;
pub mod word;

pub use integer::Integer;
pub use ring::{Residue, Ring, RingHooks, Rings};
