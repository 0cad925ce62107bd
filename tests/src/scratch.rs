//! A folder in which a test runs programs.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::{Run, prover, verifier};

/// The names of the arithmetic paths that this processor has, the fastest first. Emulated
/// programs have only the portable one, but Wine is no emulator.
pub fn arithmetic_paths() -> &'static [&'static str] {
    const ALL: &[&str] = &["avx512-ifma", "avx2", "portable"];
    let is_set = |name| std::env::var_os(name).is_some();
    if is_set("PRIMESEAL_PROGRAMS") && !is_set("PRIMESEAL_EXE") {
        return &ALL[2..];
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        return if is_x86_feature_detected!("avx512ifma") { ALL } else { &ALL[1..] };
    }
    &ALL[2..]
}

/// A temporary folder that is both the working directory and the home of each program run in it.
pub struct Scratch {
    folder: TempDir,
    /// The arithmetic path, unless the program is left to choose.
    arithmetic: Option<&'static str>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl Scratch {
    /// An empty folder, removed on drop.
    pub fn new() -> Self {
        Self { folder: TempDir::new().expect("a temporary folder can be made"), arithmetic: None }
    }

    /// An empty folder whose commands run with the SIMD paths turned off.
    pub fn portable() -> Self {
        Self::on("portable")
    }

    /// An empty folder whose commands run on the arithmetic path of this name.
    pub fn on(arithmetic: &'static str) -> Self {
        Self { arithmetic: Some(arithmetic), ..Self::new() }
    }

    /// The path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        let made = path.parent().map_or(Ok(()), fs::create_dir_all);
        made.and_then(|()| fs::write(&path, content)).expect("the folder is writable");
    }

    /// Reads a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    /// A command for any program, to be adjusted and given to [`Run::of`], or spawned.
    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.folder);
        command.env("HOME", self.folder.path()).env("XDG_CONFIG_HOME", self.path("config"));
        command.env("XDG_CACHE_HOME", self.path("cache")).env_remove("PRIMESEAL_TABLES");
        command.envs(self.arithmetic.map(|name| ("PRIMESEAL_ARITH", name)));
        command
    }

    /// Runs `primeseal`.
    #[track_caller]
    pub fn primeseal(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(prover(), arguments), b"")
    }

    /// Runs `primeseal-verify`.
    #[track_caller]
    pub fn verify(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(verifier(), arguments), b"")
    }

    /// Runs a script in PARI/GP on this many threads. An error in the script fails the test.
    #[track_caller]
    pub fn gp(&self, threads: usize, script: &str) -> Run {
        let threads = format!("nbthreads={threads}");
        let mut command = self.command("gp", &["-q", "-f", "-D", &threads]);
        for setting in ["parisize=128M", "parisizemax=2G", "threadsizemax=1G", "debugmem=0"] {
            command.args(["-D", setting]);
        }
        Run::of(&mut command, format!("{script}\n").as_bytes()).exits(0).never_says("***")
    }
}
