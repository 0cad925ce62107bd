//! Tests of the verifier's library, with GMP as the reference.

mod arithmetic;
mod expressions;
mod numbers;
mod small_cases;
