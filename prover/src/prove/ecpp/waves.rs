//! Runs the second phase in waves while the descents go on, so that it fills their idle moments.

use std::collections::HashMap;
use std::sync::Mutex;
use std::time::Duration;

use primeseal_format::{Proof, Step};
use rayon::Scope;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::chain_link::Link;
use super::construction::{self, Blueprint};
use super::saved;
use super::tuning::{DESCENT_SHARE, LONG_BITS, proof_seconds};
use crate::arith::{lanes, to_number};
use crate::cluster::{PackedStep, Task, Workers};
use crate::evidence;
use crate::job::{Control, Progress, Urgency, locked, stages};

/// A wave has this many links for each descent. Fewer would leave too many lanes empty.
const LINKS_IN_WAVE: usize = 16;

/// A wave of more links than this gains nothing, and a crash would lose more.
const LONGEST_WAVE: usize = 1024;

/// The longest wave on ranks, where it has only one thread.
const LONGEST_ON_RANKS: usize = 32;

/// Builds the steps of some links.
#[derive(Serialize, Deserialize)]
pub struct Wave(Vec<Blueprint>);

impl Task for Wave {
    const NAME: &'static str = "curves";
    type Output = Vec<Option<PackedStep>>;

    fn run(&self, control: &Control) -> Self::Output {
        let steps = stages::shared(|_| construction::steps(&self.0, || control.check().is_ok()));
        steps.iter().map(|step| step.as_ref().map(PackedStep::new)).collect()
    }
}

pub struct Waves<'a> {
    control: Control<'a>,
    wave_length: usize,
    /// Whether links have no lanes, towers or messages to share, and so gain nothing by waiting.
    is_eager: bool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    waiting: Vec<Link>,
    /// By the two ends of their links.
    steps: HashMap<(Integer, Integer), Step>,
}

impl<'a> Waves<'a> {
    pub fn new(descents: usize, control: &'a Control<'a>) -> Self {
        let wave_length = match control.ranks.map(|ranks| ranks.planned_threads()) {
            Some(threads) => (LINKS_IN_WAVE * descents / threads).min(LONGEST_ON_RANKS),
            None => (LINKS_IN_WAVE * descents).min(LONGEST_WAVE),
        };
        let is_eager = descents == 1 && lanes::path().width() == 1 && control.ranks.is_none();
        let control = Control { urgency: Urgency::Background, ..*control };
        Self { control, wave_length, is_eager, state: Mutex::default() }
    }

    /// Takes a link. Its step is built by the end of the scope, or else by `finish`.
    pub fn add<'scope>(&'scope self, link: Link, scope: &Scope<'scope>) {
        if let Some(step) = saved::step(&self.control, &link) {
            return self.record(link, Some(step));
        }
        let bits = link.field.bits();
        let wanted = if bits < LONG_BITS { self.wave_length } else { 0 };
        let length = wanted.max(lanes::pack_length(bits));
        let waiting = &mut locked(&self.state).waiting;
        waiting.push(link);
        if waiting.len() >= length {
            self.start(std::mem::take(waiting), scope);
        }
    }

    /// Gives the waiting links to a thread that the descent is about to leave idle.
    pub fn fill_lull<'scope>(&'scope self, scope: &Scope<'scope>) {
        if self.is_eager {
            self.start(std::mem::take(&mut locked(&self.state).waiting), scope);
        }
    }

    /// Builds the steps of the links that are still waiting.
    pub fn finish(&self) {
        let wave = std::mem::take(&mut locked(&self.state).waiting);
        self.build(wave);
    }

    pub fn step(&self, from: &Integer, to: &Integer) -> Option<Step> {
        locked(&self.state).steps.get(&(from.clone(), to.clone())).cloned()
    }

    fn start<'scope>(&'scope self, wave: Vec<Link>, scope: &Scope<'scope>) {
        scope.spawn(|_| stages::shared(|_| self.build(wave)));
    }

    fn build(&self, wave: Vec<Link>) {
        let wave = Wave(wave.into_iter().map(Blueprint::new).collect());
        let steps = Workers::new(&self.control).run(std::slice::from_ref(&wave));
        let mut built = Vec::new();
        for (Blueprint { link, .. }, step) in wave.0.into_iter().zip(steps.into_iter().flatten()) {
            let step = step.and_then(|packed| packed.step());
            step.iter().for_each(|step| saved::keep_step(&self.control, &link, step));
            if self.control.ranks.is_some() {
                let number = to_number(&link.field.modulus).into();
                built.extend(step.clone().map(|step| Proof { number, steps: vec![step] }));
            }
            self.record(link, step);
        }
        self.check_ahead(&built);
    }

    /// Has idle ranks vouch for these steps now, which spares them the check at the end.
    fn check_ahead(&self, steps: &[Proof]) {
        if !steps.is_empty() && self.control.check().is_ok() {
            evidence::with_hooks(steps, Duration::MAX, &self.control, |_, _| ());
        }
    }

    fn record(&self, Link { field, next, .. }: Link, step: Option<Step>) {
        let gain = proof_seconds(field.bits()) - proof_seconds(next.significant_bits());
        self.control.report(Progress::Done((1.0 - DESCENT_SHARE) * gain));
        locked(&self.state).steps.extend(step.map(|step| ((field.modulus, next), step)));
    }
}
