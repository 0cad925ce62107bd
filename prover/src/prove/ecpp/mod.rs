//! Elliptic curve primality proving (Atkin and Morain, 1993), in the fast form of Morain (2007) and
//! of Franke, Kleinjung, Morain and Wirth (2004).
//!
//! The [`descent`] finds a chain of probable primes, each a large factor of the order of a group
//! modulo the one before. [`curves`] then builds those groups, with the help of [`class_field`].

mod cache;
mod class_field;
mod curves;
mod descent;
mod discriminant;
mod field;
mod link;
mod neighbours;
mod polynomial;
mod saved;
#[cfg(test)]
mod tests;
mod tuning;

use std::cmp::Reverse;

use std::time::Duration;

use primeseal_format::Step;
use rayon::prelude::*;
use rug::Integer;

use descent::Route;
use link::Link;
use tuning::proof_seconds;

use crate::control::{Control, Progress, Stop};
use crate::stages;

/// The descent's part of the time, for the progress reports.
const DESCENT_SHARE: f64 = 0.75;

/// The second phase goes in waves, so that a crash loses only one. A wave has at least this many
/// links, to fill the lanes, and at least this many seconds of work.
const WAVE: (usize, f64) = (48, 5.0);

/// Why a number has no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Composite,
    Stopped(Stop),
}

/// The groups that a chain may go through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Groups {
    /// Curves, and N−1 or N+1 where one happens to serve, as those steps cost next to nothing.
    #[default]
    Any,
    /// Curves alone, which is all that some other formats can hold.
    Curves,
}

/// About how long one core takes to prove a prime of this size.
pub fn estimate(bits: u32) -> Duration {
    Duration::try_from_secs_f64(proof_seconds(bits)).unwrap_or(Duration::MAX)
}

/// A chain of steps for each number, which must be odd and above 2^32. A chain depends on its
/// number and on the arithmetic path alone.
pub fn prove_all(
    numbers: &[Integer],
    groups: Groups,
    control: &Control,
) -> Vec<Result<Vec<Step>, Failure>> {
    // Inside the pool, the many small parallel stages need no hand-over from this thread.
    stages::shared(|_| rayon::scope(|_| prove_in_pool(numbers, groups, control)))
}

fn prove_in_pool(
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
        open.sort_by_key(|attempt| Reverse(attempt.number.significant_bits()));
        control.report(Progress::Planned(open.iter().map(|a| seconds_from(a.number)).sum()));
        open.iter_mut().par_bridge().for_each(|attempt| attempt.descend(control));
        let mut steps =
            build_steps(open.iter().map(|attempt| &attempt.chain[..]), control).into_iter();
        for attempt in open.into_iter().filter(|attempt| attempt.result.is_none()) {
            attempt.settle(steps.by_ref().take(attempt.chain.len()).collect(), control);
        }
    }
}

/// The work on one number. It nearly always takes one descent.
struct Attempt<'a> {
    number: &'a Integer,
    route: Route,
    chain: Vec<Link>,
    result: Option<Result<Vec<Step>, Failure>>,
}

impl<'a> Attempt<'a> {
    fn new(number: &'a Integer, groups: Groups, control: &Control) -> Self {
        let refusal = control.admit(estimate(number.significant_bits())).err();
        let result = refusal.map(|stop| Err(Failure::Stopped(stop)));
        Self { number, route: Route { groups, ..Route::default() }, chain: Vec::new(), result }
    }

    fn descend(&mut self, control: &Control) {
        let mut left = seconds_from(self.number);
        let reached = |next: &Integer| {
            let gain = (left - seconds_from(next)).max(0.0);
            left -= gain;
            control.report(Progress::Done(DESCENT_SHARE * gain));
            let digits = f64::from(next.significant_bits()) * std::f64::consts::LOG10_2;
            control.report(Progress::DigitsLeft(digits.ceil() as u32));
        };
        match descent::descend(self.number, &mut self.route, control, reached) {
            Ok(chain) => self.chain = chain,
            Err(failure) => {
                let second_phase = (1.0 - DESCENT_SHARE) * seconds_from(self.number);
                control.report(Progress::Done(DESCENT_SHARE * left + second_phase));
                self.result = Some(Err(failure));
            }
        }
    }

    /// Takes the steps of the chain. If a link has none, the next descent goes round it.
    fn settle(&mut self, steps: Vec<Option<Step>>, control: &Control) {
        let chain = std::mem::take(&mut self.chain);
        if steps.iter().all(Option::is_some) {
            self.result = Some(Ok(steps.into_iter().flatten().collect()));
        } else if control.is_interrupted() {
            self.result = Some(Err(Failure::Stopped(Stop::Interrupted)));
        } else {
            let broken = chain.into_iter().zip(steps).filter(|(_, step)| step.is_none());
            self.route
                .dead_ends
                .extend(broken.flat_map(|(link, _)| [link.field.modulus, link.next]));
        }
    }
}

/// The seconds that the rest of a proof takes from this number on.
fn seconds_from(number: &Integer) -> f64 {
    if number.significant_bits() <= 64 { 0.0 } else { proof_seconds(number.significant_bits()) }
}

/// The step of each link of each chain, in order.
fn build_steps<'a>(
    chains: impl Iterator<Item = &'a [Link]>,
    control: &Control,
) -> Vec<Option<Step>> {
    let links: Vec<&Link> = chains.flatten().collect();
    let seconds = |place: usize| {
        let link = links[place];
        (1.0 - DESCENT_SHARE) * (seconds_from(&link.field.modulus) - seconds_from(&link.next))
    };
    let mut steps: Vec<Option<Step>> =
        links.iter().map(|link| saved::step(control, link)).collect();
    let (mut missing, known): (Vec<usize>, Vec<usize>) =
        (0..links.len()).partition(|&i| steps[i].is_none());
    control.report(Progress::Done(known.into_iter().map(seconds).sum()));
    missing.sort_by_key(|&place| links[place].field.bits());
    while !missing.is_empty() && !control.is_interrupted() {
        let (mut wave, mut work) = (Vec::new(), 0.0);
        while let Some(place) = missing.pop_if(|_| wave.len() < WAVE.0 || work < WAVE.1) {
            wave.push(place);
            work += seconds(place);
        }
        let members: Vec<&Link> = wave.iter().map(|&place| links[place]).collect();
        for (place, step) in
            wave.into_iter().zip(curves::steps(&members, || !control.is_interrupted()))
        {
            steps[place] = step.inspect(|step| saved::keep_step(control, links[place], step));
        }
        control.report(Progress::Done(work));
    }
    steps
}
