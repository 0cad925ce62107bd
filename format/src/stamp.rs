//! The mark on a certificate that holds one shard of a larger job.

use crate::Id;

/// Which part of which job a certificate is. It proves nothing: it lets the parts be joined in
/// order, and a missing one be named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// The same for all shards of one job, and for no other job.
    pub job: Id,
    /// Less than `count`.
    pub index: u64,
    /// The number of shards in the job.
    pub count: u64,
    /// One for each claim. The whole job has its claims in the order of these, and then by shard.
    pub places: Vec<u64>,
    /// The shard's lines that were refuted or invalid.
    pub failed: u64,
    /// Its lines that could not be read.
    pub unreadable: u64,
    /// Its lines that were left undecided.
    pub undecided: u64,
}
