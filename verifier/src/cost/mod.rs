//! Estimates work before it starts, as seconds of one desktop core.
//!
//! Nothing here is trusted: a wrong estimate can waste time, or leave a claim undecided.

mod allowance;
mod cut;
mod estimates;
pub mod glance;
mod modular;
mod operations;
mod size;
mod value;
pub mod work;

pub use allowance::Allowance;
pub use estimates::{duration, estimate, evaluation_seconds, power_time, product_seconds};
pub use size::Work;
pub use value::value_within;
