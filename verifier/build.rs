//! Finds the commit that `--version` names, for both programs.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=PRIMESEAL_COMMIT");
    let given = env::var("PRIMESEAL_COMMIT").ok().filter(|name| !name.is_empty());
    let commit = given.or_else(development).or_else(packaged).or_else(checked_out);
    println!("cargo::rustc-env=SOURCE_COMMIT={}", commit.as_deref().unwrap_or("unknown"));
}

/// To name its commit, such a build would have to be compiled again after each one.
fn development() -> Option<String> {
    (env::var("PROFILE").ok()? != "release").then(|| "unknown (a development build)".into())
}

/// From the note that `cargo package` and `make dist` put beside the sources.
fn packaged() -> Option<String> {
    let note = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let note: String = note.split_whitespace().collect();
    let (commit, _) = note.split_once(r#""sha1":""#)?.1.split_once('"')?;
    let suffix = if note.contains(r#""dirty":true"#) { "-modified" } else { "" };
    Some(format!("{commit}{suffix}"))
}

fn checked_out() -> Option<String> {
    // Another project's repository, above unpacked sources, has this file elsewhere or not at all.
    if git(&["ls-files", "--full-name", "build.rs"])? != "verifier/build.rs" {
        return None;
    }
    let path_of = |name: &str| git(&["rev-parse", "--git-path", name]);
    for path in ["HEAD", "reftable"].into_iter().filter_map(path_of) {
        if Path::new(&path).exists() {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    // A packed branch has no file until its next commit, and Cargo takes a missing file as changed.
    if let Some(branch) = git(&["symbolic-ref", "HEAD"]).and_then(|name| path_of(&name))
        && let Some(path) = Path::new(&branch).ancestors().find(|path| path.exists())
    {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    git(&["rev-parse", "--verify", "HEAD"])
}

fn git(arguments: &[&str]) -> Option<String> {
    let mut git = Command::new("git");
    // A hook of another repository may have started this build.
    for name in ["GIT_DIR", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
        git.env_remove(name);
    }
    let output = git.args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim_end().into())
}
