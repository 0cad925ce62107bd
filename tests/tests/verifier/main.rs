//! Tests of the verifier's library, with GMP as the reference.

mod arithmetic;
mod budget;
mod coverage;
mod expressions;
mod fixtures;
mod foreign;
mod numbers;
mod pool;
mod small_cases;
mod trusted_core;
