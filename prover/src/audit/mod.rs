//! From rows of claims to verdicts, and to the evidence that bears them out.
//!
//! Each statement is reduced, by exact arithmetic that is done at once, to conditions: this number is
//! prime, that residue is 0. These are pooled over all rows, so that each is settled once, the cheap
//! ones first. A statement that fails gives way to its negation. No row is called proved until the
//! verifier has proved its claims.

mod batch;
mod details;
mod document;
mod facts;
mod groups;
mod hints;
mod pairing;
mod pooled_rows;
mod product;
mod reduction;
mod row_check;
mod shard_part;
mod unmet;
mod unproved;
mod wanted;
mod workload;

use std::time::Duration;

pub use batch::{Batch, LINES_AT_ONCE};
pub use document::{BATCH_ROWS, Content, Document, Documents, Reading, Table};
pub use pairing::{PairedClaim, PairedRow, Pairing, Verified, open_cofactor, product_of};
pub use row_check::{PlacedRow, unclaimed_line};
pub use shard_part::ShardPart;
pub use wanted::{WantedPrime, wanted_primes};

/// What a table's claim is allowed, unless the user says otherwise.
pub const CLAIM_BUDGET: Duration = Duration::from_secs(5 * 60);
