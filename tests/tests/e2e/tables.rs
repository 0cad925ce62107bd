//! The tables that a proof keeps in the cache folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use primeseal_tests::{Run, Scratch, prover};

use crate::prove::random_prime;

fn tables(scratch: &Scratch) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries = fs::read_dir(scratch.path("cache/primeseal/tables")).into_iter().flatten();
    entries.flatten().map(|entry| (entry.path(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn tables_change_no_payload_and_damaged_ones_are_built_again() {
    let (scratch, prime) = (Scratch::new(), random_prime(640, 6));
    let payload = |place: &str| {
        let line = ["prove", &prime, "--unsigned", "--threads", "1", "-o", "p.seal"];
        let mut command = scratch.command(prover(), &line);
        Run::of(command.env("PRIMESEAL_TABLES", place), b"").exits(0).never_says("table");
        scratch.read("p.seal")
    };
    let expected = payload("none");
    assert!(tables(&scratch).is_empty() && !scratch.path("none").exists());
    assert!(payload("p.seal/no-folder") == expected);

    assert!(payload("") == expected);
    let kept = tables(&scratch);
    for kind in ["primes-", "forms-"] {
        assert!(kept.keys().any(|path| path.to_string_lossy().contains(kind)), "{kind}");
    }
    let time = |path| fs::metadata(path).unwrap().modified().unwrap();
    let written = || Vec::from_iter(kept.keys().map(time));
    let first = written();
    assert!(payload("") == expected && written() == first);

    for (path, bytes) in &kept {
        fs::write(path, [&[!bytes[0]], &bytes[1..]].concat()).unwrap();
    }
    assert!(payload("") == expected && tables(&scratch) == kept);
}
