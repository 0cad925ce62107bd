//! What `--version` says of a build.

use primeseal_format::{LATEST_VERSION, VERSION};

/// The lines below the first: the commit, and the versions of the format that are read.
pub fn build_lines() -> String {
    let formats = Vec::from_iter((VERSION..=LATEST_VERSION).map(|version| version.to_string()));
    format!("commit: {}\ncertificate formats: {}", env!("SOURCE_COMMIT"), formats.join(", "))
}
