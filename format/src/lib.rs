//! What a primeseal certificate is: expressions, claims, proofs, their encoding and their limits.
//!
//! This crate holds no number theory. A value of these types says nothing true until
//! `primeseal-verify` has checked it.

#![forbid(unsafe_code)]

mod claim;
mod expr;
pub mod limits;
mod number;
mod proof;

pub use claim::{Claim, Cofactor, Compositeness, Factorization, PrimePower, Statement, Status};
pub use expr::{Binary, Expr, Unary};
pub use number::{Number, Signed};
pub use proof::{Curve, EllipticStep, Factor, Proof, Step, Witnessed};
