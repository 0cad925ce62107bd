//! The second phase: a curve and a point for each link. Links are independent, so those of all the
//! chains share the lanes.

mod cantor_zassenhaus;
mod cubic;
mod j_invariant;
mod jacobian;
mod kronecker;
mod quartic;
mod twist;

use primeseal_format::Step;
use rayon::prelude::*;

use j_invariant::Start;
use twist::Family;

use super::chain_link::{Group, Link};
use super::pocklington_morrison;
use crate::job::stages::timed;

/// The step of each link. `None` where none was found, or `go_on` cut the work short.
pub fn steps(links: &[Link], go_on: impl Fn() -> bool + Sync) -> Vec<Option<Step>> {
    let (curves, starts): (Vec<&Link>, Vec<Start>) = (links.iter())
        .filter_map(|link| match &link.group {
            Group::Curve { discriminant, roots } => {
                Some((link, Start { field: &link.field, discriminant, roots }))
            }
            Group::MinusOne | Group::PlusOne => None,
        })
        .unzip();
    let invariants = j_invariant::j_invariants(&starts, &go_on);
    let mut families: Vec<Option<Family>> = (curves.into_par_iter().zip(&starts).zip(invariants))
        .map(|((link, start), j)| {
            timed("twists", || Family::new(link, start.discriminant, j.filter(|_| go_on())?))
        })
        .collect();
    let mut elliptic = timed("twists", || twist::steps(&mut families)).into_iter();
    let step = |link: &Link| match link.group {
        Group::Curve { .. } => elliptic.next()?.map(Step::Elliptic),
        Group::MinusOne => pocklington_morrison::minus_one(link),
        Group::PlusOne => pocklington_morrison::plus_one(link),
    };
    links.iter().map(step).collect()
}
