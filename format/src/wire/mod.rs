//! The payload in deterministic CBOR, as `docs/primeseal.cddl` specifies it.

mod cbor;
mod decode;
mod encode;
mod error;
mod log;
mod version;

pub(crate) use cbor::{Reader, Writer};
pub(crate) use decode::decode;
pub(crate) use encode::{encode, encode_expr, encode_proof};
pub use error::DecodeError;
pub(crate) use error::require_same;
pub use log::ClaimLog;
pub use version::{LATEST_VERSION, VERSION};

use crate::{Binary, Number, Status, Unary};

/// The first item of a step.
mod step {
    pub const PRATT: u64 = 0;
    pub const POCKLINGTON: u64 = 1;
    pub const MORRISON: u64 = 2;
    pub const PROTH: u64 = 3;
    pub const LUCAS_LEHMER: u64 = 4;
    pub const FERMAT_DIVISOR: u64 = 5;
    pub const ELLIPTIC_INVARIANT: u64 = 6;
    pub const ELLIPTIC_COEFFICIENTS: u64 = 7;
    pub const COMBINED: u64 = 8;
}

/// The first item of a claim.
mod claim {
    pub const PRIME: u64 = 0;
    pub const COMPOSITE: u64 = 1;
    pub const NEITHER: u64 = 2;
    pub const DIVIDES: u64 = 3;
    pub const DOES_NOT_DIVIDE: u64 = 4;
    pub const FACTORIZATION: u64 = 5;
    pub const NEGATIVE_FACTORIZATION: u64 = 6;
    pub const SYMBOL: u64 = 7;
    pub const SEARCH: u64 = 8;
    pub const PROBABLE_PRIME: u64 = 9;
    pub const SAFE_PRIME: u64 = 10;
    pub const MODULAR: u64 = 11;
}

// In these three lists, an item's place is its code.

const UNARY: [Unary; 9] = {
    use Unary::*;
    [Negate, Factorial, Primorial, Fermat, Mersenne, Wagstaff, Repunit, Fibonacci, Lucas]
};

const BINARY: [Binary; 8] = {
    use Binary::*;
    [Add, Subtract, Multiply, Divide, Power, Cyclotomic, Gcd, Multifactorial]
};

const STATUS: [Status; 3] = [Status::Prime, Status::Composite, Status::Unproved];

/// Stands where a cofactor's status would, for a probable prime.
const PROBABLE: u64 = 3;

/// Stands where an operation's code would, for a listed prime with an exponent above 1.
const REPEATED: u64 = 23;

/// What a reference to this number counts towards the limit.
fn referenced_bytes(number: &Number) -> u64 {
    number.bits().div_ceil(8)
}
