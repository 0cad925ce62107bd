//! Proves a number prime or composite, and writes the unsigned certificate.
//!
//! `cargo run -p primeseal --example prove_number -- '10^99+289' prime.seal`

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let (number, path) =
        arguments.next().zip(arguments.next()).ok_or("give a number and a file")?;
    let findings = primeseal::prove(&number.parse()?, &primeseal::Options::default())?;
    findings.verdicts.iter().for_each(|verdict| println!("{verdict}"));
    Ok(fs::write(path, findings.certificate.encode())?)
}
