//! The first phase: a chain of ever smaller probable primes, down to one below 2^64.

mod catalogue;
mod cornacchia;
mod half_gcd;
mod primorial;
mod search;
mod smooth;

use std::collections::HashSet;
use std::time::Instant;

use rug::Integer;
use rug::integer::IsPrime;

pub use cornacchia::traces;
use search::{Miss, Patience};

use super::link::Link;
use super::{Failure, Groups, saved};
use crate::control::Control;
use crate::stages::timed;

/// Where a chain may go.
#[derive(Default)]
pub struct Route {
    pub groups: Groups,
    /// Numbers that no link may lead to.
    pub dead_ends: HashSet<Integer>,
}

/// The chain from `number`. The descent may add dead ends. `reached` hears of each number on the way.
pub fn descend(
    number: &Integer,
    route: &mut Route,
    control: &Control,
    mut reached: impl FnMut(&Integer),
) -> Result<Vec<Link>, Failure> {
    let start = Instant::now();
    // The rest takes N to be prime, and would search for ever or build a wrong step if it were not.
    if timed("probable-prime tests", || number.is_probably_prime(24)) == IsPrime::No {
        return Err(Failure::Composite);
    }
    let mut chain: Vec<Link> = Vec::new();
    loop {
        let (current, patience) = match chain.last() {
            None => (number, Patience::Endless),
            Some(link) if link.next.significant_bits() <= 64 => return Ok(chain),
            Some(link) => (&link.next, Patience::Short),
        };
        let known =
            saved::link(control, current).filter(|link| !route.dead_ends.contains(&link.next));
        let found = known.map(Ok).unwrap_or_else(|| {
            search::find_link(current, route, patience, || control.check(start))
                .inspect(|link| saved::keep_link(control, link))
        });
        match found {
            Ok(link) => {
                reached(&link.next);
                chain.push(link);
            }
            Err(Miss::Stopped(stop)) => return Err(Failure::Stopped(stop)),
            // Go back a step. Searching there again is cheaper than keeping every step's leftovers.
            Err(Miss::Barren | Miss::Composite) => {
                route.dead_ends.insert(chain.pop().ok_or(Failure::Composite)?.next);
            }
        }
    }
}
