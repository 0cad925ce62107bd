//! The order of E. Manousos, "An algorithm for finding the factors of Fermat numbers".
//!
//! He takes each interval of k from 2^j to 2^(j+1) in turn, and walks it downwards in two classes:
//! k = 2^(j+1) − 3 − Sλ for λ = 0, 1, …, and k = 2^(j+1) − 5 − Sl for l = −1, 0, …. With S = 4 the two
//! are all the odd k, so the order changes and the work does not.

use std::ops::RangeInclusive;

use super::stretch::Progression;

/// k modulo 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    One,
    Three,
}

impl Class {
    /// k modulo the stride S.
    pub fn residue(self, stride: u128) -> u128 {
        (2 * stride - if self == Self::One { 3 } else { 5 }) % stride
    }
}

/// A run of one class, and how many of that class come before it in his order, in range or not.
pub struct Walk {
    pub multipliers: Progression,
    pub class: Class,
    pub before: u128,
}

/// Every k of the range in these classes modulo `stride`, a power of two from 4, in his order.
///
/// The few k of a class that lie below his first interval come last, so that the counts of
/// tests are his.
pub fn walks(k: &RangeInclusive<u128>, classes: &[Class], stride: u128) -> Vec<Walk> {
    let tops = (stride.ilog2() + 1..=k.end().max(&1).ilog2() + 1).map(|bits| 1u128 << bits);
    let intervals = tops.flat_map(|top| {
        // From l = −1, the second class lies one stride higher, unless that stays below the top.
        let lift = if stride == 4 { 0 } else { stride };
        let second = (top > 2 * stride).then_some((Class::Three, top / 2 + lift, top + lift));
        [(Class::One, top / 2, top)].into_iter().chain(second)
    });
    let leftovers =
        [(Class::One, 0, stride), (Class::Three, 0, if stride == 4 { 8 } else { 3 * stride })];
    let mut earlier = [0; 2];
    let chosen = intervals.chain(leftovers).filter(|(class, ..)| classes.contains(class));
    let walks = chosen.map(|(class, low, high)| {
        let between = |low, high| Progression::within(low, high, class.residue(stride), stride);
        let ascending = between(low.max(*k.start()), high.min(*k.end()));
        let before = earlier[class as usize] + between(low.max(k.end() + 1), high).count;
        earlier[class as usize] += between(low, high).count;
        Walk { multipliers: Progression { descending: true, ..ascending }, class, before }
    });
    walks.collect()
}
