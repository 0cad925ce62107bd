//! Verifies a certificate's bytes, and prints the claims that it proves.
//!
//! `cargo run -p primeseal-verify --example proved_claims -- fixtures/valid/fermat-divisor.seal`

use std::error::Error;
use std::{env, fs};

use primeseal_verify::{Options, Verdict, open, verify};

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = fs::read(env::args_os().nth(1).ok_or("name a certificate")?)?;
    let options = Options::default();
    let certificate = open(&bytes, options.budget)?.certificate;
    let report = verify(&certificate, &options);
    for (claim, found) in certificate.claims().iter().zip(&report.claims) {
        if found.verdict == Verdict::Proved {
            println!("{}", claim.statement);
        }
    }
    if report.is_proved() { Ok(()) } else { Err("not all of the certificate is proved".into()) }
}
