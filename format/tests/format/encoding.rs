//! The payload.

use std::collections::HashSet;

use fastrand::Rng;
use primeseal_format::limits::{CUT_HINTS, NESTING, REFERENCED_BYTES};
use primeseal_format::{Certificate, Claim, Id, Number, Proof, Seal, Stamp, Statement, Step};

use crate::{arbitrary, bytes};

fn claim(text: &str) -> Claim {
    text.parse::<Statement>().unwrap().into()
}

fn proth(number: &str, witness: u64) -> Proof {
    Proof { number: number.parse().unwrap(), steps: vec![Step::Proth { witness: witness.into() }] }
}

#[test]
fn the_example_in_the_specification_is_what_is_written() {
    let claims = vec![claim("641 divides F5"), claim("221360928884514619393 is prime")];
    let certificate = Certificate::new(claims, vec![proth("221360928884514619393", 5)]);
    let expected = "83 01  81 82 c249 0c0000000000000001 820305  82 83 03 190281 820305  82 00 20";
    assert_eq!(certificate.encode(), bytes(expected));
}

#[test]
fn a_shard_has_its_stamp_after_the_claims() {
    let (job, places) = (Id([0xaa; 32]), vec![300]);
    let stamp = Stamp { job, index: 3, count: 16, places, failed: 1, unreadable: 0, undecided: 2 };
    let payload = Certificate::new(vec![claim("7 is prime")], vec![]).stamped(stamp).encode();
    let job = "aa".repeat(32);
    assert_eq!(payload, bytes(&format!("8401 80 81820007 87 5820{job} 03 10 010002 81 19012c")));
    assert!(Seal::recognises(&payload));
}

#[test]
fn the_version_is_the_lowest_that_holds_the_content() {
    let payload = |text| Certificate::new(vec![claim(text)], vec![]).encode();
    assert_eq!(payload("lucas(5) divides fibonacci(10)"), bytes("8302 80 81 8303 820805 82070a"));
    assert_eq!(payload("7!3+1 is prime"), bytes("8302 80 81 8200 8300 83070703 01"));
    assert_eq!(payload("7 is PRP"), bytes("8303 80 81 820907"));
    assert_eq!(payload("21 = 3 * PRP1"), bytes("8303 80 81 8505 15 8103 03 01"));

    let (mut rng, mut seen) = (Rng::with_seed(7), HashSet::new());
    for _ in 0..3000 {
        let certificate = arbitrary::certificate(&mut rng);
        let content = format!("{certificate:?}");
        let is_new = ["(Fibonacci,", "(Lucas,", "(Multifactorial,"]
            .iter()
            .any(|name| content.contains(name));
        let mut payload = certificate.encode();
        let is_newest = ["Probable", "Combined", "SafePrime", "Modular"]
            .iter()
            .any(|name| content.contains(name));
        let version = if is_newest { 3 } else { 1 + u8::from(is_new) };
        assert_eq!(payload[1], version, "{content}");
        seen.insert((payload[0], payload[1]));
        for other in (1..=3).filter(|&other| other != version) {
            payload[1] = other;
            assert!(Seal::recognises(&payload) && Seal::open(&payload).unwrap_err().is_invalid());
        }
        payload[1] = 4;
        assert!(Seal::recognises(&payload));
        assert!(Seal::open(&payload).unwrap_err().to_string().ends_with("needs a newer primeseal"));
    }
    assert_eq!(seen.len(), 6, "whole certificates and shards, in each version");
}

#[test]
fn a_probable_factorization_without_a_prime_cofactor_has_no_encoding() {
    for text in ["21 = 3 * 7", "21 = 3 * U1", "27 = 3 * C1"] {
        let Statement::Factorization(product) = claim(text).statement else { panic!("{text}") };
        let claims = vec![Statement::ProbableFactorization(product).into()];
        assert!(Certificate::decode(&Certificate::new(claims, vec![]).encode()).is_err(), "{text}");
    }
}

#[test]
fn what_is_encoded_decodes_to_the_same_value() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..3000 {
        let certificate = arbitrary::certificate(&mut rng);
        assert_eq!(Certificate::decode(&certificate.encode()), Ok(certificate));
    }
}

#[test]
fn damaged_bytes_never_decode_to_the_same_value() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..150 {
        let certificate = arbitrary::certificate(&mut rng);
        let payload = certificate.encode();
        for place in 0..payload.len() {
            assert!(Certificate::decode(&payload[..place]).is_err());
            let mut changed = payload.clone();
            changed[place] ^= rng.u8(1..);
            assert_ne!(Certificate::decode(&changed).as_ref(), Ok(&certificate));
        }
    }
}

#[test]
fn the_pool_does_not_depend_on_the_order_of_its_proofs() {
    let proofs = [proth("F4", 3), proth("641", 300), proth("17", 3), proth("641", 3)];
    let forwards = Certificate::new(vec![], proofs.to_vec());
    assert_eq!(forwards.proofs(), [proth("17", 3), proth("641", 3), proth("F4", 3)]);
    assert_eq!(forwards, Certificate::new(vec![], proofs.into_iter().rev().collect()));
}

#[test]
fn every_other_encoding_is_invalid_at_its_byte() {
    let big = "c249 010000000000000001";
    let shard = |rest| format!("8401 80 81820007 87 5820 {} {rest}", "aa".repeat(32));
    let cases = [
        ("8301 80 81 8200 1807", "byte 6: this is not the one encoding"),
        ("8301 80 81 8200 c24107", "byte 6: this is not the one encoding"),
        ("8301 80 81 8200 c24a 00010000000000000001", "byte 7: this is not the one encoding"),
        ("8301 80 9f 820007 ff", "byte 3: an array has no definite length"),
        ("8301 80 81 820007 00", "byte 7: there are bytes after the end"),
        ("8301 80 82 820007", "byte 7: the certificate is cut short"),
        ("8301 80 81 8200 6137", "byte 6: expected an expression"),
        ("8301 80 81 820c07", "byte 4: no claim has the code 12"),
        ("8301 80 81 820907", "byte 1: the format version is 1, but this content has version 3"),
        ("8302 80 81 8505 07 80 03 01", "byte 1: the format version is 2"),
        ("8303 80 81 820007", "byte 1: the format version is 3, but this content has version 1"),
        ("8303 80 81 830907 02", "byte 4: no claim has the code 9 and 3 items"),
        ("8303 80 81 8505 07 80 04 01", "byte 8: a cofactor has an unknown status"),
        ("8303 80 81 8605 07 80 03 01 02", "byte 8: only a composite cofactor has evidence"),
        ("8301 80 81 830007 02", "byte 4: no claim has the code 0 and 3 items"),
        ("8301 80 81 8305 07 81 83170107", "byte 8: this is not the one encoding"),
        ("8301 80 81 8305 07 81 83170007", "byte 10: an exponent is 0"),
        ("8301 80 81 8605 07 80 00 01 02", "byte 8: only a composite cofactor has evidence"),
        ("8301 80 81 8607 02 03 00 07 01", "byte 8: this is not the one encoding"),
        ("8301 81 8207 8508 00 80 80 80 80", "byte 1: the format version is 1"),
        ("8303 81 8207 8408 00 80 80 80", "byte 5: no step has the code 8 and 4 items"),
        ("8303 81 8207 8508 00 8102 80 80 80", "byte 8: a factor has no witness"),
        ("8303 81 8207 8508 00 80 80 81 83010002 80", "byte 11: a cut has no hints"),
        ("8303 81 8207 8508 00 80 80 81 84 01 190100 02 00 80", "byte 13: expected a shift below"),
        ("8303 81 8207 8508 00 80 80 81 84 01 00 1a00010000 00 80", "byte 14: expected a modulus"),
        ("8301 81 8107 80", "byte 3: a proof has no steps"),
        ("8301 82 82078104 82078104 80", "byte 7: the pool is not strictly ascending"),
        ("8301 81 82208104 80", "byte 4: a reference names no literal"),
        ("8301 81 82078104 81 820020", "byte 10: this is not the one encoding"),
        (&format!("8301 81 82 {big} 8104 81 8200 {big}"), "byte 20: this is not the one encoding"),
        ("8301 80 81 8708 03 03 07 00 17 00", "byte 4: this is not the one encoding"),
        ("8302 80 81 820007", "byte 1: the format version is 2, but this content has version 1"),
        ("8302 80 80", "byte 1: the format version is 2"),
        (
            "8301 80 81 8200 820707",
            "byte 1: the format version is 1, but this content has version 2",
        ),
        ("8301 81 82 83070702 8104 80", "byte 1: the format version is 1"),
        ("8302 80 81 8200 820907", "byte 6: no operation has the code 9 and 2 items"),
        ("8302 80 81 8200 83080702", "byte 6: no operation has the code 8 and 3 items"),
        (
            &shard("01 02 000000 8100").replacen("8401", "8402", 1),
            "byte 1: the format version is 2",
        ),
        ("8401 80 81820007", "byte 7: the certificate is cut short"),
        ("8401 80 81820007 80", "byte 7: the shard's stamp must have 7 items"),
        ("8401 80 81820007 87 4100 0001 000000 8100", "needs a job of 32 bytes"),
        (&shard("02 02 000000 8100"), "an index that is not below the number of shards"),
        (&shard("01 02 000000 80"), "one place for each claim"),
        (&shard("01 1802 000000 8100"), "byte 43: this is not the one encoding"),
    ];
    for (hex, expected) in cases {
        let error = Certificate::decode(&bytes(hex)).unwrap_err();
        assert!(error.is_invalid() && error.to_string().contains(expected), "{hex}: {error}");
    }
}

#[test]
fn what_cannot_be_judged_is_not_called_invalid() {
    let nested = |depth| bytes(&format!("8301 80 81 8200 {} 07", "8200".repeat(depth)));
    assert!(Certificate::decode(&nested(NESTING)).is_ok());
    let long_number = [bytes("8301 80 81 8200 c2 5a02000001"), vec![1; (1 << 25) + 1]].concat();
    let cut = |hints| {
        bytes(&format!(
            "8303 81 8207 8508 00 80 80 81 99{:04x} 010002 {} 80",
            hints + 3,
            "00".repeat(hints)
        ))
    };
    assert!(Certificate::decode(&cut(CUT_HINTS)).is_ok());
    let cases = [
        (cut(CUT_HINTS + 1), "past the limit of 256 hints"),
        (Vec::new(), "not a primeseal certificate"),
        (b"7 is prime".to_vec(), "not a primeseal certificate"),
        (vec![0x81; 100_000], "not a primeseal certificate"),
        (bytes("8404 000000"), "format version 4 needs a newer primeseal"),
        (bytes("8301 9b1000000000000000"), "past the limit of 1073741824 bytes"),
        (bytes("8301 80 81 8200 c2 5b1000000000000000"), "past the limit of 1073741824 bytes"),
        (nested(NESTING + 1), "past the limit of 200 levels"),
        (nested(100_000), "past the limit of 200 levels"),
        (long_number, "past the limit of 268435456 bits"),
    ];
    for (payload, expected) in cases {
        let error = Certificate::decode(&payload).unwrap_err();
        assert!(!error.is_invalid() && error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn references_stop_at_their_limit() {
    let size = REFERENCED_BYTES as usize / 16;
    let number = Number::from_limbs(&vec![u64::MAX; size / 8]);
    let certificate = |claims| {
        let proof = Proof { number: number.clone().into(), steps: vec![Step::LucasLehmer] };
        Certificate::new(vec![Statement::Prime(number.clone().into()).into(); claims], vec![proof])
    };
    let (at_limit, past_it) = (certificate(16).encode(), certificate(17).encode());
    assert_eq!((at_limit.len() / size, past_it.len() / size), (1, 2));
    assert!(Certificate::decode(&past_it) == Ok(certificate(17)));

    let mut one_more = [at_limit, bytes("820020")].concat();
    let count = one_more.len() - 17 * 3 - 1;
    one_more[count] += 1;
    assert!(
        Certificate::decode(&one_more)
            .unwrap_err()
            .to_string()
            .contains("references are past the limit")
    );
}
