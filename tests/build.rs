//! Sets `cfg(shared)` when the folder of real inputs is there, so that the tests which read it show
//! as ignored when it is not. With `PRIMESEAL_SHARED` they always run, and fail if it names no such folder.

use std::env;
use std::path::{Path, PathBuf};

fn main() {
    let beside_checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let named = env::var_os("PRIMESEAL_SHARED").map(PathBuf::from);
    let folder = named.as_ref().unwrap_or(&beside_checkout);
    let tables = folder.join("tables");
    println!("cargo::rerun-if-env-changed=PRIMESEAL_SHARED");
    println!("cargo::rustc-check-cfg=cfg(shared)");
    if tables.is_dir() || named.is_some() {
        println!("cargo::rustc-cfg=shared");
    }
    // Watching a folder that is missing would have cargo compile the tests again on every call.
    if tables.is_dir() {
        println!("cargo::rerun-if-changed={}", tables.display());
    }
    println!("cargo::rustc-env=SHARED_FOLDER={}", folder.display());
    println!("cargo::rustc-env=BUILD_PROFILE={}", env::var("PROFILE").unwrap_or_default());
}
