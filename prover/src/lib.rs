//! Proves claims about large integers and writes certificates for them.

mod chain;
mod checkpoint;
mod control;
mod convert;
mod cost;
pub mod evaluate;
mod factor;
mod files;
mod lanes;
pub mod prove;
mod screen;
mod spread;
mod stages;
mod trial;
mod word;
