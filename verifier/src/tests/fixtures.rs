//! Replays the fixtures, which are outside this package.

use std::fs;
use std::path::Path;

use crate::{Options, open, verify};

/// Why the file, its proofs and its claims are not proved.
fn reasons(path: &Path) -> String {
    let options = Options { threads: 1, ..Options::default() };
    let certificate = match open(&fs::read(path).unwrap(), options.budget) {
        Ok(opened) => opened.certificate,
        Err(error) => return error.cause,
    };
    let report = verify(&certificate, &options);
    let lines = report.each_line(&certificate).filter(|_| !report.is_proved());
    lines.filter_map(|line| line.reason).collect()
}

#[test]
#[ignore = "for `make mutants`: tests/ has the same check"]
fn each_fixture_has_its_verdict() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures");
    let expected = fs::read_to_string(fixtures.join("forged/expected.tsv")).unwrap();
    for (file, error) in expected.lines().skip(1).filter_map(|row| row.split_once('\t')) {
        assert!(reasons(&fixtures.join("forged").join(file)).contains(error), "{file}");
    }
    let valid = fs::read_dir(fixtures.join("valid")).unwrap().map(|entry| entry.unwrap().path());
    let mut valid: Vec<_> =
        valid.filter(|path| path.extension() == Some("seal".as_ref())).collect();
    valid.sort();
    for path in valid {
        assert_eq!(reasons(&path), "", "{path:?}");
    }
}
