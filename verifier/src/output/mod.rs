//! The lines, the summary and the exit code that both programs end with.

mod details;
mod line;
mod summary;
mod text;

pub use line::{Label, Line};
pub use primeseal_format::printable;
pub use summary::{Exit, Summary};
pub use text::{duration_text, parse_duration, shortened};
