//! Sets `cfg(shared)` when the folder of real inputs is there, so that the tests which read it show
//! as ignored when it is not.

use std::env;
use std::path::{Path, PathBuf};

fn main() {
    let beside_checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let folder = env::var_os("PRIMESEAL_SHARED").map_or(beside_checkout, PathBuf::from);
    let tables = folder.join("tables");
    println!("cargo::rerun-if-env-changed=PRIMESEAL_SHARED");
    println!("cargo::rerun-if-changed={}", tables.display());
    println!("cargo::rustc-check-cfg=cfg(shared)");
    if tables.is_dir() {
        println!("cargo::rustc-cfg=shared");
    }
    println!("cargo::rustc-env=SHARED_FOLDER={}", folder.display());
    println!("cargo::rustc-env=BUILD_PROFILE={}", env::var("PROFILE").unwrap_or_default());
}
