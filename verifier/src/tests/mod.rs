//! Tests that build in a second and run in less, so that `make mutants` can try each mutant on them.
//! The thorough ones, against GMP, are in `tests/tests/verifier/`.

mod arithmetic;
mod claims;
mod cuts;
mod edges;
mod fixtures;
mod groups;
mod memo;
mod multipliers;
mod sequences;
