//! Where the programs and the inputs are.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

use serde_json::Value;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in a workspace")
}

/// The path of a file in `fixtures/`, ready to be an argument.
pub fn fixture(name: &str) -> String {
    repository().join("fixtures").join(name).display().to_string()
}

/// The path of a file in `../shared/`, or in `$PRIMESEAL_SHARED`, ready to be an argument.
///
/// Mark a test that calls it with `#[cfg_attr(not(shared), ignore = "needs ../shared")]`.
pub fn shared(name: &str) -> String {
    const FOLDER: &str = env!("SHARED_FOLDER");
    assert!(Path::new(FOLDER).is_dir(), "the real inputs are missing: there is no {FOLDER}");
    format!("{FOLDER}/{name}")
}

/// The `primeseal` binary, up to date and in the profile of the caller.
pub fn prover() -> PathBuf {
    program("primeseal")
}

/// The `primeseal-verify` binary, up to date and in the profile of the caller.
pub fn verifier() -> PathBuf {
    program("primeseal-verify")
}

/// The `primeseal` binary for this machine, even if the tests are of other builds.
pub fn native_prover() -> PathBuf {
    built("primeseal")
}

/// The `primeseal` binary with MPI, in a folder of its own.
pub fn mpi_prover() -> PathBuf {
    static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
        let (plain, name) = (prover(), "primeseal");
        let folder = plain.with_file_name("mpi");
        // Cargo puts either build in the same place, so the plain one is asked for again.
        build(&["--features", "primeseal/mpi"]);
        _ = fs::remove_dir_all(&folder);
        let linked =
            fs::create_dir(&folder).and_then(|()| fs::hard_link(&plain, folder.join(name)));
        linked.expect("the target folder is writable");
        build(&[]);
        folder.join(name)
    });
    BUILT.clone()
}

/// The page that `make web` has written, or that which `$PRIMESEAL_PAGE` names.
pub fn web_page() -> Vec<u8> {
    let written = || verifier().with_file_name("../web/verify.html");
    let path = env::var_os("PRIMESEAL_PAGE").map_or_else(written, PathBuf::from);
    fs::read(path).expect("`make web` has written the page")
}

/// A search path on which this program comes first.
pub fn path_with(program: &Path) -> OsString {
    let inherited = env::var_os("PATH").unwrap_or_default();
    let folders = program.parent().map(Into::into).into_iter().chain(env::split_paths(&inherited));
    env::join_paths(folders).expect("no folder has a separator in its name")
}

/// `$PRIMESEAL_PROGRAMS` names a folder with other builds, such as those for an emulated processor.
fn program(name: &str) -> PathBuf {
    let folder = env::var_os("PRIMESEAL_PROGRAMS");
    folder.map_or_else(|| built(name), |folder| Path::new(&folder).join(name))
}

fn built(name: &str) -> PathBuf {
    static BUILT: LazyLock<Vec<PathBuf>> = LazyLock::new(|| build(&[]));
    let found = BUILT.iter().find(|path| path.file_stem().is_some_and(|stem| stem == name));
    found.unwrap_or_else(|| panic!("cargo built no {name}")).clone()
}

/// Cargo hands a test only the binaries of its own package, so ask it for the others.
fn build(options: &[&str]) -> Vec<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--bins"]).args(options);
    // The choice of packages sets the features, and these reuse what `make build` and `make test` compile.
    cargo.args(match env!("BUILD_PROFILE") {
        "release" => &["--release", "-p", "primeseal", "-p", "primeseal-verify"][..],
        _ => &["--workspace", "--test", "architecture"],
    });
    cargo.arg("--message-format=json-render-diagnostics").current_dir(repository());
    // Build scripts that watch these would run again for each test binary.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_")
            || text.starts_with("CARGO_MANIFEST_")
            || text == "OUT_DIR"
        {
            cargo.env_remove(&name);
        }
    }
    let output = cargo.stderr(Stdio::piped()).output().expect("cargo starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    messages
        .flatten()
        .filter_map(|message| message["executable"].as_str().map(PathBuf::from))
        .collect()
}
