//! The first phase: a chain of ever smaller probable primes, down to one below 2^64.

mod catalogue;
mod cornacchia;
mod cut;
mod half_gcd;
mod primorial;
mod probable_primes;
mod roots;
mod route;
mod search;
mod smooth;

use rug::Integer;

pub use catalogue::Discriminants;
pub use cornacchia::{Trials, partner, traces};
pub use probable_primes::Tests;
pub use route::{Failure, Groups, Route};
use search::{Miss, Patience};
pub use smooth::SmallFactors;

use super::chain_link::Link;
use super::saved;
use super::tuning::LONG_BITS;
use crate::cluster::Workers;
use crate::job::Control;

/// The numbers of a chain, from `number` on. `found` is given each link, those too that the descent
/// later backs out of; then it adds a dead end. `number` must have passed the screen. `lull` is
/// called before the stage that leaves threads idle the most.
pub fn descend(
    number: &Integer,
    route: &mut Route,
    control: &Control,
    mut found: impl FnMut(Link),
    lull: impl Fn(),
) -> Result<Vec<Integer>, Failure> {
    let control = &control.started();
    let mut chain = vec![number.clone()];
    loop {
        let (current, patience) = match &chain[..] {
            [] => return Err(Failure::Composite),
            [only] => (only, Patience::Endless),
            [.., last] if last.significant_bits() <= 64 => return Ok(chain),
            [.., last] => (last, Patience::Short),
        };
        let known =
            saved::link(control, current).filter(|link| !route.dead_ends.contains(&link.next));
        let link = known.map(Ok).unwrap_or_else(|| {
            let workers = match current.significant_bits() {
                ..LONG_BITS => Workers::new(control),
                _ => Workers::with_journal(control),
            };
            let link =
                search::find_link(current, route, patience, &workers, || control.check(), &lull);
            link.iter().for_each(|link| saved::keep_link(control, link));
            if !matches!(link, Err(Miss::Stopped(_))) {
                workers.finish();
            }
            link
        });
        match link {
            Ok(link) => {
                chain.push(link.next.clone());
                found(link);
            }
            Err(Miss::Stopped(stop)) => return Err(Failure::Stopped(stop)),
            Err(Miss::Barren) if patience == Patience::Endless => return Err(Failure::Exhausted),
            // Go back a step. Searching there again is cheaper than keeping every step's leftovers.
            Err(Miss::Barren | Miss::Composite) => route.dead_ends.extend(chain.pop()),
        }
    }
}
