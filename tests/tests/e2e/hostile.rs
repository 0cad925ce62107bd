//! Input that asks `primeseal-verify` for endless time or memory. Each run has 1 GiB of address space.
#![cfg(target_os = "linux")]

use primeseal_format::{Certificate, Claim, Curve, EllipticStep, Number, Proof, Statement, Step};
use primeseal_tests::{Run, Scratch, verifier};

/// Runs a line of shell in which `$0` is the verifier.
fn capped(scratch: &Scratch, line: &str) -> Run {
    let script = format!("ulimit -v 1048576 && {line}");
    Run::of(scratch.command("sh", &["-c", &script]).arg(verifier()), b"")
}

fn check(file: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::new();
    scratch.write("file", file);
    capped(&scratch, "$0 file")
}

fn claim(text: &str) -> Claim {
    text.parse::<Statement>().unwrap().into()
}

fn prime_by(number: &str, step: Step) -> Vec<u8> {
    let proof = Proof { number: number.parse().unwrap(), steps: vec![step] };
    Certificate::new(vec![claim(&format!("{number} is prime"))], vec![proof]).encode()
}

#[test]
fn numbers_past_the_limit_are_refused_in_a_claim_and_in_a_proof() {
    for number in ["9^9^9^9", "(10^9)!", "F(10^12)"] {
        check(prime_by(number, Step::LucasLehmer)).exits(2).says("2^28 bits");
        let division = Certificate::new(vec![claim(&format!("{number} divides 7"))], vec![]);
        check(division.encode()).exits(2).says("2^28 bits");
    }
}

#[test]
fn deep_nesting_is_refused_in_text_and_in_cbor() {
    let scratch = Scratch::new();
    let brackets = format!("{}7", "(".repeat(100_000));
    scratch.write("claims", format!("{brackets}{} is prime", ")".repeat(100_000)));
    for demand in ["--claims claims".into(), format!("--expect '{brackets}'")] {
        capped(&scratch, &format!("$0 - {demand}")).exits(2).says("limit of 200");
    }
    check(format!("{}7,", "[".repeat(100_000))).exits(2).says("limit of 200");
    let negations = [&b"\x83\x01\x80\x81\x82\x00"[..], &b"\x82\x00".repeat(1_000_000), b"\x07"];
    check(negations.concat()).exits(2).says("limit of 200");
}

#[test]
fn a_length_of_two_to_the_60_is_not_believed() {
    let length = (1u64 << 60).to_be_bytes();
    // The pool, the claims, the digits of a number, and the header of a signed file.
    for start in [
        &b"\x83\x01\x9b"[..],
        b"\x83\x01\x80\x9b",
        b"\x83\x01\x80\x81\x82\x00\xc2\x5b",
        b"\xd2\x84\x5b",
    ] {
        check([start, &length].concat()).exits(2).says("past the limit");
    }
}

#[test]
fn a_gzip_bomb_stays_packed_and_an_endless_stream_is_cut() {
    let scratch = Scratch::new();
    let member = Run::of(&mut scratch.command("sh", &["-c", "gzip > member"]), &[0; 1 << 22]);
    member.exits(0);
    // The members of one file unpack one after another, here to 4 GiB.
    check(scratch.read("member").repeat(1024)).exits(2).says("not a certificate");
    capped(&scratch, "$0 - < /dev/zero").exits(2).says("limit of 256 MiB");
}

#[test]
fn years_of_work_in_a_few_bytes_are_over_budget() {
    let years = |file| check(file).exits(3).says("over budget").says("years");
    years(prime_by("M(10^8+7)", Step::LucasLehmer));
    let with_huge_s = Step::Elliptic(EllipticStep {
        cofactor: Number::from_limbs(&[u64::MAX; 1 << 16]),
        offset: 1.into(),
        curve: Curve::Invariant(1.into()),
        x: 1.into(),
    });
    years(prime_by("3^(10^7)+2", with_huge_s.clone()));
    check(prime_by("M89", with_huge_s)).exits(1).says("1 <= s < N");
}

#[test]
fn a_million_costly_claims_are_over_budget() {
    let scratch = Scratch::new();
    let flood = |count| Certificate::new(vec![claim("7*2^95330+1 divides F95328"); count], vec![]);
    scratch.write("million", flood(1_000_000).encode());
    capped(&scratch, "($0 million; echo exit $?) | tail -n 2").says("1000000 undecided\nexit 3");
    // Written out, each divisor would take 28,699 digits.
    scratch.write("many", flood(10_000).encode());
    let lines = capped(&scratch, "$0 many --json").exits(3).json();
    assert_eq!(lines[0]["divisor"], "7*2^95330+1");
}
