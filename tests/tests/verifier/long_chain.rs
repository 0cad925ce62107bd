//! A valid chain of 10,000 steps, which PARI/GP made with long_chain.gp.

use std::thread;

use primeseal_format::{Certificate, Seal};
use primeseal_verify::{Options, Verdict, verify};

#[test]
fn ten_thousand_valid_steps_need_no_deep_stack() {
    let check = || {
        let certificate = Seal::open(include_bytes!("long_chain.seal")).unwrap().certificate;
        let options = Options { threads: 1, ..Options::default() };
        let report = verify(&certificate, &options);
        let steps = &report.proofs[0].steps;
        assert!(report.is_proved() && steps.len() == 10_000);
        // So each step rests on the next, and none on the test below 2^64 but the last.
        assert!(steps.iter().all(|step| step.number.bits() > 64));

        let (claims, mut proofs) = certificate.into_parts();
        proofs[0].steps.pop();
        let report = verify(&Certificate::new(claims, proofs), &options);
        assert!(matches!(report.claims[0].verdict, Verdict::Undecided(_)));
    };
    // This is 13 bytes a step, less than any call takes.
    thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}
