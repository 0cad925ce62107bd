//! What both programs share: their lines, summary, exit code and version, and how they take arguments.

mod argument;
mod details;
mod line;
mod lines;
mod object;
mod place;
mod summary;
mod version;
mod wildcards;

pub use crate::label::Label;
pub use crate::text::{duration_text, parse_duration, shortened};
pub use argument::{refuse_if_file, refuse_single_quotes};
pub use line::Line;
pub use place::{fault_of_name, is_closed_pipe, is_device, is_same_file, write_to_device};
pub use primeseal_format::printable;
pub use summary::{Exit, Summary};
pub use version::build_lines;
pub use wildcards::named_files;
