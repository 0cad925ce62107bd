//! Tests of the verifier's library, with GMP as the reference.

mod arithmetic;
mod batches;
mod budget;
mod conditions;
mod coverage;
mod cuts;
mod demands;
mod dependencies;
mod estimates;
mod expressions;
mod fixtures;
mod foreign;
mod forgers;
mod groups;
mod json;
mod long_chain;
mod meter;
mod numbers;
mod pick;
mod plain_cbor;
mod pool;
mod probable;
mod small_cases;
mod small_claims;
mod stops;
mod trusted_core;
