//! Integers, residues, Lucas sequences and elliptic curves, in safe Rust and on `std` alone.

pub mod curve;
mod divide;
mod euclid;
mod integer;
mod limbs;
pub mod lucas;
mod multiply;
mod reduce;
mod ring;

pub use integer::Integer;
pub use ring::{Residue, Ring};
