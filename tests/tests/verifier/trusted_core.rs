//! The promises that docs/trust.md makes about the trusted core's source.

use std::fs;

use primeseal_tests::repository;

const FOLDERS: [&str; 3] = ["arith", "rules", "check"];

#[test]
fn the_trusted_core_is_small_and_imports_nothing_untrusted() {
    let folders = FOLDERS.map(|name| fs::read_dir(repository().join("verifier/src").join(name)));
    let files = folders.into_iter().flat_map(Result::unwrap).map(|entry| entry.unwrap().path());
    let source: String = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    assert!((1000..=2500).contains(&source.lines().count()), "{} lines", source.lines().count());
    for path in source.split("crate::").skip(1) {
        assert!(FOLDERS.iter().any(|folder| path.starts_with(folder)), "crate::{path:.40}");
    }
    for outsider in ["serde_json", "lexopt", "unsafe"] {
        assert!(!source.contains(outsider), "{outsider}");
    }
}

#[test]
fn the_page_on_trust_names_each_file_and_counts_the_lines() {
    let page = fs::read_to_string(repository().join("docs/trust.md")).unwrap();
    for folder in FOLDERS {
        let row = page.lines().find(|row| row.starts_with(&format!("| `{folder}/` |"))).unwrap();
        let mut lines = 0;
        for file in fs::read_dir(repository().join("verifier/src").join(folder)).unwrap().flatten()
        {
            assert!(row.contains(&format!("`{}`", file.file_name().display())), "{file:?}");
            lines += fs::read_to_string(file.path()).unwrap().lines().count();
        }
        assert!(
            row.contains(&format!("| {} |", (lines + 25) / 50 * 50)),
            "{folder}: {lines} lines"
        );
    }
}
