//! What a primeseal certificate is: expressions, claims, proofs, their encoding and their limits.
//!
//! This crate holds no number theory. A value of these types says nothing true until
//! `primeseal-verify` has checked it.
//!
//! ```
//! use primeseal_format::{Certificate, Seal, Statement};
//!
//! let statement: Statement = "641 divides F(5)".parse()?;
//! let bytes = Certificate::new(vec![statement.into()], Vec::new()).encode();
//! let seal = Seal::open(&bytes)?;
//! assert_eq!(seal.certificate.claims()[0].statement.to_string(), "641 divides F5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod certificate;
mod claim;
#[doc(hidden)]
pub mod clock;
mod cursor;
mod expr;
mod id;
mod input;
mod key;
pub mod limits;
mod lines;
mod names;
mod number;
mod packed;
mod proof;
mod seal;
mod signers;
mod stamp;
mod terminal;
mod wildcards;
mod wire;

pub use certificate::Certificate;
pub use claim::{
    Claim, Cofactor, Element, Equation, Factorization, Modular, PrimePower, Relation, Scope,
    Search, Statement, Status, Support, Support as Compositeness, Symbol, read_claims,
};
#[doc(hidden)]
pub use claim::{Syntax, half_below, read_line};
pub use cursor::ParseError;
pub use expr::{Binary, Expr, Unary};
pub use id::Id;
pub use input::{read_input, read_stream};
pub use key::{KeyError, PublicKey, SecretKey};
pub use lines::{LineError, decode_text, numbered_lines};
#[doc(hidden)]
pub use names::Names;
pub use number::{Number, Signed};
#[doc(hidden)]
pub use packed::PackedCertificate;
pub use proof::{CombinedStep, Curve, Cut, EllipticStep, Factor, Proof, Step, Witnessed};
pub use seal::{Seal, sign};
pub use signers::{Distrust, Signers};
pub use stamp::Stamp;
pub use terminal::printable;
#[doc(hidden)]
pub use wildcards::matches_wildcards;
#[doc(hidden)]
pub use wire::ClaimLog;
pub use wire::{DecodeError, LATEST_VERSION, VERSION};
