//! The logs and result files of factoring programs.

pub mod jobs;
pub mod json;
mod listing;
pub mod results;
