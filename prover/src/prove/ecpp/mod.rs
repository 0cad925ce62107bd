//! Elliptic curve primality proving (Atkin and Morain, 1993), in the fast form of Morain (2007) and
//! of Franke, Kleinjung, Morain and Wirth (2004).
//!
//! The [`descent`] finds a chain of probable primes, each a large factor of the order of a group
//! modulo the one before. [`construction`] then builds those groups, with the help of [`class_field`].

mod chain_link;
mod class_field;
mod construction;
mod descent;
mod discriminant;
mod pocklington_morrison;
mod polynomial;
mod prime_field;
mod saved;
#[cfg(test)]
mod tests;
mod tuning;
mod waves;

use std::cmp::Reverse;
use std::f64::consts::LOG10_2;
use std::time::Duration;

use primeseal_format::Step;
use rug::Integer;

use chain_link::Link;
use descent::Route;
pub use descent::{Failure, Groups};
use prime_field::SmallRoots;
use tuning::{DESCENT_SHARE, proof_seconds};
pub use tuning::{certificate_bytes, proof_bytes};
use waves::{Wave, Waves};

use crate::arith::cost;
use crate::cluster::{Kind, drive};
use crate::job::{Control, Progress, sort, spread, stages};

/// What a proof asks of ranks.
pub const TASKS: &[Kind] = &[
    Kind::of::<descent::Discriminants>(),
    Kind::of::<SmallRoots>(),
    Kind::of::<descent::Trials>(),
    Kind::of::<descent::SmallFactors>(),
    Kind::of::<descent::Tests>(),
    Kind::of::<Wave>(),
];

/// About how long one core takes to prove a prime of this size.
pub fn estimate(bits: u32) -> Duration {
    Duration::try_from_secs_f64(proof_seconds(bits)).unwrap_or(Duration::MAX)
}

/// A chain of steps for each number, which must be above 2^32 and have passed the screen. A chain
/// depends on its number, the arithmetic path and the limit on memory alone.
pub fn prove_all(
    numbers: &[Integer],
    groups: Groups,
    control: &Control,
) -> Vec<Result<Vec<Step>, Failure>> {
    let mut attempts: Vec<Attempt> =
        numbers.iter().map(|n| Attempt::new(n, groups, control)).collect();
    loop {
        let mut open: Vec<&mut Attempt> =
            attempts.iter_mut().filter(|a| a.result.is_none()).collect();
        if open.is_empty() {
            return attempts.into_iter().filter_map(|attempt| attempt.result).collect();
        }
        sort::by_key(&mut open, |attempt| Reverse(attempt.number.significant_bits()));
        let total: f64 = open.iter().map(|attempt| attempt.seconds()).sum();
        control.report(Progress::Planned(total));
        for attempt in &mut open {
            attempt.route.own_threads = tuning::descent_threads(control, attempt.seconds() / total);
        }
        let waves = Waves::new(open.len(), control);
        // Inside the pool, the many small parallel stages need no hand-over from this thread.
        let descend_all = || {
            rayon::scope(|scope| {
                let (found, lull) = (|link| waves.add(link, scope), || waves.fill_lull(scope));
                spread::in_turn(&mut open, |attempt| attempt.descend(control, found, lull));
                waves.finish();
            })
        };
        stages::shared(|_| drive(control, descend_all));
        open.into_iter().for_each(|attempt| attempt.settle(&waves, control));
    }
}

/// The work on one number. It nearly always takes one descent.
struct Attempt<'a> {
    number: &'a Integer,
    route: Route,
    /// The numbers of the latest descent.
    chain: Vec<Integer>,
    result: Option<Result<Vec<Step>, Failure>>,
}

impl<'a> Attempt<'a> {
    fn new(number: &'a Integer, groups: Groups, control: &Control) -> Self {
        let refusal = control.admit(estimate(number.significant_bits())).err();
        let result = refusal.map(|stop| Err(Failure::Stopped(stop)));
        Self { number, route: Route::new(number, groups), chain: Vec::new(), result }
    }

    /// About what the whole proof takes of one core.
    fn seconds(&self) -> f64 {
        proof_seconds(self.number.significant_bits())
    }

    fn descend(&mut self, control: &Control, found: impl Fn(Link), lull: impl Fn()) {
        let mut left = self.seconds();
        let found = |link: Link| {
            let bits = link.next.significant_bits();
            let gain = (left - proof_seconds(bits)).max(0.0);
            left -= gain;
            control.report(Progress::Done(DESCENT_SHARE * gain));
            control.report(Progress::DigitsLeft((f64::from(bits) * LOG10_2).ceil() as u32));
            found(link);
        };
        match descent::descend(self.number, &mut self.route, control, found, lull) {
            Ok(chain) => self.chain = chain,
            Err(failure) => {
                control.report(Progress::Done(left));
                self.result = Some(Err(match failure {
                    Failure::Stopped(stop) => Failure::Stopped(stop.leaving(cost::duration(left))),
                    failure => failure,
                }));
            }
        }
    }

    /// Takes the steps of the chain. If a link has none, the next descent goes round it.
    fn settle(&mut self, waves: &Waves, control: &Control) {
        if self.result.is_some() {
            return;
        }
        let steps = self.chain.windows(2).map(|ends| waves.step(&ends[0], &ends[1]).ok_or(ends));
        match (steps.collect(), control.check()) {
            (Ok(steps), _) => self.result = Some(Ok(steps)),
            (Err(_), Err(stop)) => self.result = Some(Err(Failure::Stopped(stop))),
            (Err(ends), Ok(())) => self.route.dead_ends.extend(ends.iter().cloned()),
        }
    }
}
