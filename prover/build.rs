//! Gives a build with MPI a digest of its sources and its lock file, by which ranks know that they
//! are one program.
//! Gives the main thread on Windows the stack that it has on Linux.
//! With `PRIMESEAL_STAND_INS`, sets `cfg(lacks_ifma)` on such a processor, and the unit tests then run
//! that path on stand-ins.

use std::fs;
use std::path::Path;

fn main() {
    let mut digest = 0;
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_FEATURE_MPI").is_some() {
        // A published crate has a lock file of its own, and names the other two at exact versions.
        let sources = match Path::new("Cargo.lock").exists() {
            true => &["src", "Cargo.lock"][..],
            false => &["src", "../verifier/src", "../format/src", "../Cargo.lock"],
        };
        for source in sources.iter().map(Path::new).filter(|source| source.exists()) {
            println!("cargo::rerun-if-changed={}", source.display());
            digest = absorb(digest, source);
        }
    }
    println!("cargo::rustc-env=SOURCE_DIGEST={digest:016x}");
    println!("cargo::rustc-check-cfg=cfg(lacks_ifma)");
    println!("cargo::rerun-if-env-changed=PRIMESEAL_STAND_INS");
    if std::env::var_os("PRIMESEAL_STAND_INS").is_some() && !has_ifma() {
        println!("cargo::rustc-cfg=lacks_ifma");
    }
    if std::env::var("TARGET").is_ok_and(|target| target.contains("windows-gnu")) {
        println!("cargo::rustc-link-arg-bins=-Wl,--stack,{}", 8 << 20);
    }
}

fn has_ifma() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// FNV-1a, which unlike the standard library's hash is the same under every compiler.
fn absorb(digest: u64, path: &Path) -> u64 {
    if let Ok(entries) = fs::read_dir(path) {
        let mut paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
        paths.sort();
        return paths.iter().fold(digest, |digest, path| absorb(digest, path));
    }
    let is_source =
        path.extension().is_some_and(|extension| extension == "rs" || extension == "lock");
    let bytes = fs::read(path).ok().filter(|_| is_source).unwrap_or_default();
    bytes
        .iter()
        .fold(digest, |digest, &byte| (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
