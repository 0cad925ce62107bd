//! From a file or a pipe to text.

pub mod decode;
pub mod der;
pub mod source;
