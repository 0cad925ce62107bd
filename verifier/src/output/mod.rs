//! The lines, the summary and the exit code that both programs end with.

mod details;
mod line;
mod summary;

pub use crate::label::Label;
pub use crate::text::{duration_text, parse_duration, shortened};
pub use line::Line;
pub use primeseal_format::printable;
pub use summary::{Exit, Summary};
