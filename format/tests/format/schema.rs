//! Holds `docs/primeseal.cddl` to what is really written.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use primeseal_format::{SecretKey, sign};

use crate::{arbitrary, bytes};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn validate(file: &[u8]) -> Result<(), String> {
    let schema = fs::read_to_string(in_repository("docs/primeseal.cddl")).unwrap();
    cddl::validate_cbor_from_slice(&schema, file, None).map_err(|error| format!("{error:.600}"))
}

fn signed(payload: &[u8]) -> Vec<u8> {
    sign(payload, &SecretKey::from_seed([7; 32]).unwrap())
}

#[test]
fn the_valid_fixtures_match_the_schema() {
    let files =
        fs::read_dir(in_repository("fixtures/valid")).unwrap().map(|entry| entry.unwrap().path());
    let seals: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|it| it == "seal")).collect();
    assert!(!seals.is_empty());
    for path in seals {
        assert_eq!(validate(&fs::read(&path).unwrap()), Ok(()), "{}", path.display());
    }
}

#[test]
fn every_shape_that_is_written_matches_the_schema() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..40 {
        let payload = arbitrary::certificate(&mut rng).encode();
        assert_eq!(validate(&payload), Ok(()), "{payload:02x?}");
        assert_eq!(validate(&signed(&payload)), Ok(()), "{payload:02x?}");
    }
}

#[test]
fn the_schema_refuses_wrong_shapes() {
    let cases = [
        ("8304 80 80", "another version"),
        ("8201 80", "no list of claims"),
        ("8301 80 81 820c07", "an unknown claim"),
        ("8301 80 81 820307", "a division with one operand"),
        ("8301 80 81 83000702", "evidence for a prime"),
        ("8301 80 81 8200 6137", "text for a number"),
        ("8302 80 81 8200 820907", "an unknown operation"),
        ("8301 81 8107 80", "a proof with no steps"),
        ("8301 81 8207 820102 80", "a prime with no witness"),
        ("8301 81 8207 820320 80", "a negative witness"),
    ];
    for (hex, what) in cases {
        assert!(validate(&bytes(hex)).is_err(), "{what}");
        assert!(validate(&signed(&bytes(hex))).is_err(), "{what}, signed");
    }
}
