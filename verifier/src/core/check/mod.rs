//! Applies the rules to the steps of a pool, and checks claims against what the steps show.

pub mod claims;
pub mod cyclotomic;
pub mod evaluate;
mod failure;
mod memo;
mod modular;
mod pool;
pub mod power;
mod vouched;

pub use failure::Failure;
pub use memo::Memo;
pub use pool::{CheckedStep, Pool, PriorChecks, StepOutcome, numbers};
pub use vouched::VouchedSteps;
