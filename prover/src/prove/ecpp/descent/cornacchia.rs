//! Cornacchia's algorithm: solves 4N = t² + |D|v², so that N+1−t is the order of a curve.

use std::collections::BTreeSet;
use std::sync::Arc;

use rug::{Assign, Integer};
use serde::{Deserialize, Serialize};

use super::half_gcd::HalfGcd;
use crate::cluster::{Task, Workers, naturals};
use crate::job::{Control, sort};
use crate::prove::ecpp::discriminant::Discriminant;

/// Enough trials to share their partial products and outweigh the hand-over to another worker.
const USUAL_TRIALS: usize = 192;

/// A task may be as short as this, if that gives work to a rank that would have none.
const FEWEST_TRIALS: usize = 48;

/// Each task carries its square roots, so more tasks than this would only fill the network.
const MOST_TASKS: usize = 96;

/// From this many tasks on ranks, each keeps to one class of last factors modulo 8. It then shares fewer
/// products, but carries a third of the roots.
const LEAST_CLASSED_TASKS: usize = 32;

/// Some discriminants, and a square root modulo N of each of their factors.
#[derive(Serialize, Deserialize)]
pub struct Trials {
    number: Integer,
    discriminants: Vec<Discriminant>,
    /// Ascending.
    primes: Vec<i32>,
    #[serde(with = "naturals")]
    roots: Vec<Arc<Integer>>,
}

impl Task for Trials {
    const NAME: &'static str = "Cornacchia";
    type Output = Vec<(Discriminant, Integer)>;

    fn run(&self, _: &Control) -> Self::Output {
        let Self { number, discriminants, primes, roots } = self;
        let root = |prime| &*roots[primes.partition_point(|&lower| lower < prime)];
        let four_n = Integer::from(number << 2);
        let (two_n, limit) = (Integer::from(number << 1), Integer::from(four_n.sqrt_ref()));
        let mut products = Products::default();
        let mut euclid = HalfGcd::default();
        let (mut start, mut trace) = (Integer::new(), Integer::new());
        let solve = |discriminant: &Discriminant| {
            // Of the two roots modulo N, the one with the parity of D is a root modulo 4N.
            start.assign(products.of(discriminant.factors(), root, number));
            if start.is_odd() != (discriminant.magnitude % 2 == 1) {
                start = number - std::mem::take(&mut start);
            }
            euclid.first_remainder_within(&two_n, &start, &limit, &mut trace);
            partner(&four_n, &trace, discriminant.magnitude)?;
            Some((*discriminant, trace.clone()))
        };
        discriminants.iter().filter_map(solve).collect()
    }
}

/// Each discriminant that has a solution, with its t. `root` gives a square root modulo N of a
/// prime discriminant. The work is cut for so many threads of ranks.
pub fn solve_all<'a>(
    number: &Integer,
    mut discriminants: Vec<Discriminant>,
    root: impl Fn(i32) -> &'a Arc<Integer>,
    threads: usize,
    workers: &Workers,
) -> Vec<(Discriminant, Integer)> {
    let for_idle_ranks = threads.min(discriminants.len() / FEWEST_TRIALS);
    let count = (discriminants.len() / USUAL_TRIALS).max(for_idle_ranks).clamp(1, MOST_TASKS);
    let classes =
        if count >= LEAST_CLASSED_TASKS && workers.control.ranks.is_some() { 8 } else { 1 };
    let class =
        |it: &Discriminant| it.factors().last().map(|last| last.unsigned_abs() & (classes - 1));
    discriminants.sort_unstable_by(|a, b| (class(a), a.factors()).cmp(&(class(b), b.factors())));
    let task = |part: &[Discriminant]| {
        let primes = BTreeSet::from_iter(part.iter().flat_map(Discriminant::factors));
        let (primes, roots) = primes.into_iter().map(|&prime| (prime, root(prime).clone())).unzip();
        Trials { number: number.clone(), discriminants: part.into(), primes, roots }
    };
    let parts = discriminants.chunks(discriminants.len().div_ceil(count).max(1));
    let tasks = Vec::from_iter(parts.map(task));
    let mut solutions = Vec::from_iter(workers.run(&tasks).into_iter().flatten());
    sort::by(&mut solutions, |(a, _), (b, _)| a.factors().cmp(b.factors()));
    solutions
}

/// The traces of all the twists of a curve with the trace t.
pub fn traces(number: &Integer, discriminant: &Discriminant, t: &Integer) -> Vec<Integer> {
    let mut traces = vec![t.clone()];
    let v = || partner(&(number << 2u32).into(), t, discriminant.magnitude);
    match discriminant.magnitude {
        3 => traces.extend(v().into_iter().flat_map(|v| [3, -3].map(|k| (v.clone() * k + t) / 2))),
        4 => traces.extend(v().map(|v| 2 * v)),
        _ => {}
    }
    traces.into_iter().flat_map(|trace| [Integer::from(-&trace), trace]).collect()
}

/// The v of 4N = t² + |D|v².
pub fn partner(four_n: &Integer, t: &Integer, magnitude: u32) -> Option<Integer> {
    let mut rest = four_n - t.clone().square();
    if !rest.is_divisible_u(magnitude) {
        return None;
    }
    rest.div_exact_u_mut(magnitude);
    rest.is_perfect_square().then(|| rest.sqrt())
}

/// The product of the roots of a list of primes, reusing what it shares with the list before it.
#[derive(Default)]
struct Products(Vec<(i32, Integer)>);

impl Products {
    fn of<'a>(
        &mut self,
        primes: &[i32],
        root: impl Fn(i32) -> &'a Integer,
        modulus: &Integer,
    ) -> &Integer {
        let shared = self.0.iter().zip(primes).take_while(|((old, _), new)| old == *new).count();
        self.0.truncate(shared);
        for &prime in &primes[shared..] {
            let product = match self.0.last() {
                Some((_, product)) => Integer::from(product * root(prime)) % modulus,
                None => root(prime).clone(),
            };
            self.0.push((prime, product));
        }
        self.0.last().map_or(Integer::ONE, |(_, product)| product)
    }
}
