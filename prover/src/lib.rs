//! Proves claims about large integers and writes certificates for them.

mod chain;
mod checkpoint;
mod control;
mod convert;
mod cost;
pub mod evaluate;
mod files;
mod lanes;
mod prove;
mod spread;
mod stages;
mod word;
