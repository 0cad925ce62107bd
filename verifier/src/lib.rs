//! Checks primeseal certificates with its own arithmetic.
//!
//! Only the modules `arith`, `rules` and `check` decide whether a claim is proved. The rest
//! estimates work, translates other programs' certificates, and words the results.
//!
//! [`open()`] reads the bytes of a file, and [`verify`] gives a [`Verdict`] on each claim. What these
//! pages do not show serves the two programs, and may change in any release.
//!
//! ```
//! use primeseal_verify::{Options, Verdict, open, verify};
//!
//! # use primeseal_verify::{Certificate, Statement};
//! # let statement: Statement = "641 divides F5".parse()?;
//! # let bytes = Certificate::new(vec![statement.into()], Vec::new()).encode();
//! let options = Options::default();
//! let certificate = open(&bytes, options.budget)?.certificate;
//! let report = verify(&certificate, &options);
//! assert!(report.is_proved());
//! for (claim, found) in certificate.claims().iter().zip(&report.claims) {
//!     assert_eq!(found.verdict, Verdict::Proved);
//!     println!("proved: {}", claim.statement);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod aids;
#[doc(hidden)]
pub mod apart;
mod arith;
mod budget;
mod check;
mod claims;
mod coverage;
mod demands;
mod examiner;
mod foreign;
mod inquiry;
mod label;
mod mangled;
mod open;
mod open_error;
mod options;
#[doc(hidden)]
pub mod output;
mod progress;
mod report;
mod rules;
mod schedule;
#[cfg(test)]
mod tests;
mod text;
mod threads;
mod value;
mod verdict;
mod verification;
mod wording;

use std::time::Duration;

#[doc(hidden)]
pub use aids::{Aids, Multipliers};
#[doc(hidden)]
pub use arith::checked::Multiplier;
#[doc(hidden)]
pub use check::Memo;
#[doc(hidden)]
pub use coverage::Coverage;
#[doc(hidden)]
pub use demands::{Trust, Wanted};
#[doc(hidden)]
pub use examiner::{Examiner, Finding};
pub use foreign::Program;
#[doc(hidden)]
pub use foreign::text_around;
#[doc(hidden)]
pub use inquiry::{Answer, Inquiry};
pub use label::Label;
pub use open::{Opened, Origin, open};
#[doc(hidden)]
pub use open::{is_certificate, is_gzipped, is_unmistakable, open_packed};
pub use open_error::OpenError;
pub use options::Options;
#[doc(inline)]
pub use output::Line;
pub use primeseal_format::{Certificate, Claim, Statement};
#[doc(hidden)]
pub use progress::{Progress, Watcher};
pub use report::{ClaimReport, ProofReport, Report, StepReport};
pub use rules::Flaw;
pub use verdict::{Doubt, Fault, Place, Verdict};
#[doc(hidden)]
pub use verification::Verification;

/// Checks every proof and every claim of a certificate.
///
/// ```
/// use primeseal_verify::{Certificate, Options, Statement, verify};
///
/// let wrong: Statement = "643 divides F5".parse()?;
/// let certificate = Certificate::new(vec![wrong.into()], Vec::new());
/// assert!(!verify(&certificate, &Options::default()).is_proved());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(certificate: &Certificate, options: &Options) -> Report {
    verification::report(certificate, options, true, Aids::default())
}

/// The same, with aids.
#[doc(hidden)]
pub fn verify_with(certificate: &Certificate, options: &Options, aids: Aids) -> Report {
    verification::report(certificate, options, true, aids)
}

/// The time that one core needs to check a claim, apart from the proofs of its primes, or `None`
/// if the claim is past a limit.
#[doc(hidden)]
pub fn estimate(claim: &Claim) -> Option<Duration> {
    budget::estimate(claim)
}

/// The insides, for this project's own tests. They may change in any release.
#[doc(hidden)]
pub mod testing {
    pub use crate::arith::checked::AID;
    pub use crate::arith::{Integer, Residue, Ring};
    pub use crate::check::evaluate::evaluate;
    pub use crate::rules::check as check_step;
    pub use crate::rules::small::is_prime as is_small_prime;
    use crate::{Certificate, Options, Report};

    /// Verifies as if primes below 2^64 needed proofs too, so that the rules alone are tried.
    pub fn verify_without_shortcut(certificate: &Certificate, options: &Options) -> Report {
        crate::verification::report(certificate, options, false, crate::Aids::default())
    }
}
