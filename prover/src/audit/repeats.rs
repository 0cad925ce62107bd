//! Keeps one copy of a claim that several rows make.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};

use primeseal_format::Claim;
use rayon::prelude::*;

/// A claim that was hashed on the core that made it, while its parts were in the cache.
#[derive(PartialEq, Eq)]
struct Hashed(u64, Claim);

impl Hash for Hashed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0);
    }
}

/// The distinct claims in order, and for each row where its claims stand among them.
pub fn remove(rows: impl ParallelIterator<Item = Vec<Claim>>) -> (Vec<Claim>, Vec<Vec<usize>>) {
    let keys = RandomState::new();
    let hashed = |claim| Hashed(keys.hash_one(&claim), claim);
    let rows: Vec<Vec<Hashed>> = rows.map(|row| row.into_iter().map(hashed).collect()).collect();
    let mut seen: HashMap<&Hashed, usize> = HashMap::with_capacity(rows.len());
    let mut place = |claim| {
        let next = seen.len();
        *seen.entry(claim).or_insert(next)
    };
    let places: Vec<Vec<usize>> =
        rows.iter().map(|row| row.iter().map(&mut place).collect()).collect();
    let mut distinct = Vec::with_capacity(seen.len());
    for (Hashed(_, claim), &place) in rows.into_iter().flatten().zip(places.iter().flatten()) {
        if place == distinct.len() {
            distinct.push(claim);
        }
    }
    (distinct, places)
}
