//! The second phase: a curve and a point for each link. Links are independent, so those of all the
//! chains share the lanes.

mod cantor_zassenhaus;
mod cubic;
mod eigenvalue;
mod jacobian;
mod quartic;
mod tower_roots;
mod twist;
mod weights;

use primeseal_format::Step;
use serde::{Deserialize, Serialize};

use tower_roots::RootProblem;
use twist::Family;

use super::chain_link::{Group, Link};
use super::class_field::Invariant;
use super::discriminant::Discriminant;
use super::pocklington_morrison;
use super::tuning::Tuning;
use crate::job::spread;
use crate::job::stages::timed;

/// A link, and each choice for its step that depends on the arithmetic path. Those are made before
/// it is handed out, as another rank may have another path.
#[derive(Serialize, Deserialize)]
pub struct Blueprint {
    pub link: Link,
    /// That of a curve.
    invariant: Option<Invariant>,
}

impl Blueprint {
    pub fn new(link: Link) -> Self {
        let invariant = match &link.group {
            Group::Curve { discriminant, .. } => {
                Some(invariant_for(discriminant, link.field.bits()))
            }
            Group::MinusOne | Group::PlusOne => None,
        };
        Self { link, invariant }
    }
}

/// The step of each link. `None` where none was found, or `go_on` cut the work short.
pub fn steps(blueprints: &[Blueprint], go_on: impl Fn() -> bool + Sync) -> Vec<Option<Step>> {
    let (curves, problems): (Vec<&Link>, Vec<RootProblem>) = (blueprints.iter())
        .filter_map(|Blueprint { link, invariant }| match &link.group {
            Group::Curve { discriminant, roots } => {
                let invariant = (*invariant)?;
                Some((link, RootProblem { field: &link.field, discriminant, roots, invariant }))
            }
            Group::MinusOne | Group::PlusOne => None,
        })
        .unzip();
    let invariants = tower_roots::invariants(&problems, &go_on);
    let mut families: Vec<Option<Family>> = spread::each(
        curves.into_iter().zip(&problems).zip(invariants),
        |((link, problem), value)| {
            timed("twists", || Family::new(link, problem, &value.filter(|_| go_on())?))
        },
    );
    let mut elliptic = timed("twists", || twist::steps(&mut families)).into_iter();
    let step = |Blueprint { link, .. }: &Blueprint| match link.group {
        Group::Curve { .. } => elliptic.next()?.map(Step::Elliptic),
        Group::MinusOne => pocklington_morrison::minus_one(link),
        Group::PlusOne => pocklington_morrison::plus_one(link),
    };
    blueprints.iter().map(step).collect()
}

/// The shortest invariant, unless a longer one saves more by telling the twist than its tower costs.
fn invariant_for(discriminant: &Discriminant, bits: u32) -> Invariant {
    let (tuning, shortest) = (Tuning::new(bits), Invariant::best_for(discriminant));
    let most = tuning.tower(discriminant, shortest) + tuning.twist();
    let telling = Invariant::all_for(discriminant).find(|&it| eigenvalue::tells_twist(it));
    telling.filter(|&it| tuning.tower(discriminant, it) < most).unwrap_or(shortest)
}
