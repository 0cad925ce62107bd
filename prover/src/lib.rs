//! Proves claims about large integers and writes certificates for them.

mod checkpoint;
mod control;
mod convert;
mod files;
mod lanes;
mod stages;
