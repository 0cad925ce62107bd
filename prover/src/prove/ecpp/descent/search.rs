//! The search for one link: batches of group orders, until one is a small number times a prime.

use std::collections::HashSet;
use std::sync::Arc;

use rug::Integer;

use super::catalogue::{self, Plan, Residues};
use super::cut::Cut;
use super::roots::Roots;
use super::route::{Groups, Route};
use super::{cornacchia, probable_primes, smooth};
use crate::arith::lanes;
use crate::cluster::Workers;
use crate::job::stages::timed;
use crate::job::{Stop, sort};
use crate::prove::ecpp::chain_link::{Group, Link};
use crate::prove::ecpp::discriminant::Discriminant;
use crate::prove::ecpp::prime_field::Field;
use crate::prove::ecpp::tuning::Tuning;

/// More residues than this would take longer to plan with than their square roots do.
const MOST_RESIDUES: usize = 1 << 17;

/// A new batch is a better bet than the worst of this one, while batches are easy to find.
const TESTED_SHARE: f64 = 0.7;

/// How hard to try when the usual discriminants run out.
#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    /// Give up soon, since the step before has other ways to go.
    Short,
    /// Use up all the discriminants that fit the memory: this is the number to prove.
    Endless,
}

pub enum Miss {
    Barren,
    Composite,
    Stopped(Stop),
}

/// Where an order comes from.
#[derive(Clone, Copy)]
enum Source {
    MinusOne,
    PlusOne,
    Curve(Discriminant),
}

struct Candidate {
    source: Source,
    cofactor: Integer,
    next: Integer,
    /// The bits that it would gain, less what its step would cost in time and space.
    score: f64,
}

struct Search<'a> {
    field: Field,
    tuning: Tuning,
    workers: &'a Workers<'a>,
    route: &'a Route,
    /// How many times the search has widened.
    strain: u32,
    residues: Residues,
    roots: Roots<'a>,
    tried: HashSet<u32>,
}

/// A link from `number` that keeps to the route. `go_on` is asked between the stages, and `lull` is
/// called before the small factors, much of whose work is on one thread.
pub fn find_link(
    number: &Integer,
    route: &Route,
    patience: Patience,
    workers: &Workers,
    go_on: impl Fn() -> Result<(), Stop>,
    lull: impl Fn(),
) -> Result<Link, Miss> {
    if number.is_perfect_square() {
        return Err(Miss::Composite);
    }
    let go_on = || go_on().map_err(Miss::Stopped);
    let mut search = Search::new(number, route, workers);
    let mut orders = match route.groups {
        Groups::Any => {
            vec![(Source::MinusOne, number.clone() - 1), (Source::PlusOne, number.clone() + 1)]
        }
        Groups::Curves => Vec::new(),
    };
    let least = match route.groups {
        // This is above (N^¼ + 1)², which is enough for N−1 and N+1 as well.
        Groups::Any => (number.clone().root(4) + 2u32).square(),
        // Coqprime asks for (q − 1)² > 4N, which is more.
        Groups::Curves => number.clone().sqrt() * 2u32 + 3u32,
    };
    let mut waiting: Vec<Candidate> = Vec::new();
    let cut = Cut::new(number.significant_bits(), search.tuning.tests, route.own_threads);
    loop {
        go_on()?;
        let plan = timed("discriminants", || search.plan(patience))?;
        search.take_roots(plan.roots)?;
        go_on()?;
        orders.extend(search.curve_orders(plan.discriminants));
        lull();
        waiting.extend(search.candidates(std::mem::take(&mut orders), &least));
        go_on()?;
        sort::by(&mut waiting, |a, b| b.score.total_cmp(&a.score));
        let worth_a_test = match search.strain {
            0 => ((waiting.len() as f64 * TESTED_SHARE) as usize)
                .next_multiple_of(lanes::path().width())
                .min(waiting.len()),
            _ => waiting.len(),
        };
        let tested =
            Vec::from_iter(waiting[..worth_a_test].iter().map(|candidate| &candidate.next));
        if let Some(place) = probable_primes::first(&tested, cut, workers) {
            return Ok(search.link(waiting.swap_remove(place)));
        }
        waiting.drain(..worth_a_test);
    }
}

impl<'a> Search<'a> {
    fn new(number: &Integer, route: &'a Route, workers: &'a Workers) -> Self {
        let tuning =
            Tuning::in_descent(number.significant_bits(), route.first_bits, workers.control.memory);
        let field = Field::new(number.clone());
        let residues = timed("discriminants", || Self::residues(&field, &tuning, 0));
        let (roots, tried) = (Roots::new(route.own_threads, workers), HashSet::new());
        Self { field, tuning, workers, route, strain: 0, residues, roots, tried }
    }

    fn residues(field: &Field, tuning: &Tuning, strain: u32) -> Residues {
        let count = (16 + (tuning.orders / 4.0) as usize) << strain.min(16);
        Residues::new(field, count.min(MOST_RESIDUES))
    }

    /// The next batch, from a wider choice if the present one is nearly used up.
    fn plan(&mut self, patience: Patience) -> Result<Plan, Miss> {
        loop {
            // The generator takes one lane of the first pack.
            let first = self.tuning.roots_at_once() - usize::from(self.field.lacks_generator());
            let paid = self.roots.asked().max(self.field.free_squares.len() + first);
            let tier = (self.tuning.tier + self.strain).min(self.tuning.last_tier);
            let Self { tuning, residues, tried, workers, .. } = &*self;
            let plan = catalogue::plan(tuning, tier, residues, paid, tried, workers.control);
            if plan.expected_orders >= self.tuning.orders / f64::from(4 + 4 * self.strain) {
                return Ok(plan);
            }
            if tier == self.tuning.last_tier && self.residues.primes.len() >= MOST_RESIDUES {
                return if plan.discriminants.is_empty() { Err(Miss::Barren) } else { Ok(plan) };
            }
            self.strain += 1;
            if patience == Patience::Short && self.strain > 1 {
                return Err(Miss::Barren);
            }
            self.residues = Self::residues(&self.field, &self.tuning, self.strain);
        }
    }

    fn take_roots(&mut self, count: usize) -> Result<(), Miss> {
        timed("square roots", || self.roots.ask(count, &self.residues.primes, &self.field))
            .ok_or(Miss::Composite)
    }

    fn root(&self, prime: i32) -> &Arc<Integer> {
        self.roots.get(self.residues.place(prime))
    }

    fn curve_orders(&mut self, discriminants: Vec<Discriminant>) -> Vec<(Source, Integer)> {
        self.tried.extend(discriminants.iter().map(|discriminant| discriminant.magnitude));
        let number = &self.field.modulus;
        let orders_of = |(discriminant, trace): (Discriminant, Integer)| {
            let traces = cornacchia::traces(number, &discriminant, &trace).into_iter();
            traces.map(move |trace| (Source::Curve(discriminant), number - trace + 1))
        };
        let (root, threads) = (|prime| self.root(prime), self.route.own_threads);
        let solutions = cornacchia::solve_all(number, discriminants, root, threads, self.workers);
        solutions.into_iter().flat_map(orders_of).collect()
    }

    fn candidates(&self, orders: Vec<(Source, Integer)>, least: &Integer) -> Vec<Candidate> {
        let (sources, orders): (Vec<Source>, Vec<Integer>) = orders.into_iter().unzip();
        let (bound, threads) = (self.tuning.smooth_bound, self.route.own_threads);
        let stripped = smooth::strip(&orders, bound, threads, self.workers);
        (sources.into_iter().zip(stripped))
            .filter(|(_, (cofactor, next))| *cofactor > 1 && next >= least)
            .filter(|(_, (_, next))| !self.route.dead_ends.contains(next))
            .map(|(source, (cofactor, next))| {
                let score = self.score(source, &next);
                Candidate { source, cofactor, next, score }
            })
            .collect()
    }

    fn score(&self, source: Source, next: &Integer) -> f64 {
        let tuning = &self.tuning;
        let burden = match source {
            Source::MinusOne | Source::PlusOne => 0.0,
            // With one class, j is small and takes no room.
            Source::Curve(d) if d.class_number == 1 => tuning.stored_number(),
            Source::Curve(d) => 2.0 * tuning.stored_number() + tuning.in_bits(tuning.curve(&d)),
        };
        // A number of 64 bits ends the chain, which saves a whole step.
        let left = if next.significant_bits() <= 64 { 40 } else { next.significant_bits() };
        f64::from(self.field.bits()) - f64::from(left) - burden + tuning.prospects(fertility(next))
    }

    fn link(self, Candidate { source, cofactor, next, .. }: Candidate) -> Link {
        let group = match source {
            Source::MinusOne => Group::MinusOne,
            Source::PlusOne => Group::PlusOne,
            Source::Curve(discriminant) => {
                let roots =
                    discriminant.factors().iter().map(|&prime| Integer::clone(self.root(prime)));
                Group::Curve { discriminant, roots: roots.collect() }
            }
        };
        Link { field: self.field, group, cofactor, next }
    }
}

/// About the logarithm of how many discriminants will serve this number, when its turn comes.
fn fertility(number: &Integer) -> f64 {
    const PRIMES: [u32; 8] = [3, 5, 7, 11, 13, 17, 19, 23];
    let residue = number.mod_u(8 * PRIMES.iter().product::<u32>());
    let weight = |prime: u32| (1.0 + 2.0 / f64::from(prime).sqrt()).ln();
    let is_square =
        |&prime: &u32| (1..=prime / 2).any(|root| root * root % prime == residue % prime);
    let even_part = [1.2, 0.55, 0.7, 0.55][residue as usize % 8 / 2];
    even_part + PRIMES.into_iter().filter(is_square).map(weight).sum::<f64>()
}
