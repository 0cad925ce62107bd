//! Climbs the towers of many links together, one root at a time, to reach each one's j modulo N.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rug::Integer;

use super::cubic::{self, Cardano};
use super::splitting::HalfPower;
use crate::prove::ecpp::class_field::{Embedding, Tower};
use crate::prove::ecpp::discriminant::Discriminant;
use crate::prove::ecpp::field::{self, Field};
use crate::prove::ecpp::polynomial::Polynomial;
use crate::stages::timed;
use crate::{lanes, spread};

const STAGE: &str = "roots of class polynomials";

/// Modulo a prime, a shift fails to split a polynomial at most one time in four, and
/// Cardano's formula two times in three.
const MOST_SHIFTS: i32 = 200;

/// Numbers share a pack while they have this part of the bits of its largest.
const ALIKE: f64 = 0.65;

/// A discriminant, and the square roots of its factors modulo N.
pub struct Start<'a> {
    pub field: &'a Field,
    pub discriminant: &'a Discriminant,
    pub roots: &'a [Integer],
}

/// A j for each start. `None` if N is composite, if the tower is degenerate modulo N, or if `go_on`
/// says no between two rounds.
pub fn j_invariants(starts: &[Start], go_on: impl Fn() -> bool + Sync) -> Vec<Option<Integer>> {
    let mut distinct: Vec<&Discriminant> = starts.iter().map(|start| start.discriminant).collect();
    distinct.sort_unstable_by_key(|discriminant| discriminant.magnitude);
    distinct.dedup();
    let build =
        |i: usize| go_on().then(|| timed("class polynomials", || Tower::new(distinct[i])))?;
    let built = spread::map(distinct.len(), |i| distinct[i].class_number.into(), build);
    let towers: BTreeMap<u32, Tower> =
        distinct.iter().zip(built).filter_map(|(d, tower)| Some((d.magnitude, tower?))).collect();
    let mut climbs: Vec<Option<Climb>> = (starts.par_iter())
        .map(|start| timed(STAGE, || Climb::new(start, towers.get(&start.discriminant.magnitude)?)))
        .collect();
    // The cheaper methods wait for the dearer, so that each comes in few rounds with full lanes.
    while let Some(method) =
        climbs.iter().flatten().filter_map(Climb::method).max().filter(|_| go_on())
    {
        let mut round: Vec<&mut Climb> =
            climbs.iter_mut().flatten().filter(|climb| climb.method() == Some(method)).collect();
        round.sort_by_key(|climb| Reverse((climb.degree(), climb.field.bits())));
        match method {
            Method::Splitting => split(round),
            Method::Cardano => solve_cubics(round),
            Method::SquareRoot => solve_quadratics(round),
        }
    }
    climbs.into_iter().map(|climb| climb?.j).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Method {
    SquareRoot,
    Cardano,
    Splitting,
}

struct Climb<'a> {
    field: &'a Field,
    tower: &'a Tower,
    embedding: Embedding,
    next_level: usize,
    /// A factor of the present level's polynomial. `None` at the top, and after a failure.
    factor: Option<Polynomial>,
    /// The shifts of the present level that have been used.
    shifts: i32,
    j: Option<Integer>,
}

impl<'a> Climb<'a> {
    fn new(&Start { field, roots, .. }: &Start<'a>, tower: &'a Tower) -> Option<Self> {
        let embedding = Embedding::new(roots, field)?;
        let foot = field.reduce(tower.foot(&embedding));
        let mut climb =
            Self { field, tower, embedding, next_level: 0, factor: None, shifts: 0, j: None };
        climb.rise(&foot);
        Some(climb)
    }

    fn degree(&self) -> usize {
        self.factor.as_ref().map_or(0, Polynomial::degree)
    }

    fn method(&self) -> Option<Method> {
        match self.degree() {
            0 | 1 => None,
            2 => Some(Method::SquareRoot),
            3 if cubic::attempts(self.field).is_some() => Some(Method::Cardano),
            _ => Some(Method::Splitting),
        }
    }

    /// Goes on from a root of the present level.
    fn rise(&mut self, root: &Integer) {
        if self.next_level == self.tower.height() {
            (self.factor, self.j) = (None, self.tower.invariant.j(root, self.field));
        } else {
            self.factor = self.tower.polynomial(self.next_level, root, &self.embedding, self.field);
            (self.next_level, self.shifts) = (self.next_level + 1, 0);
        }
    }

    /// The next few powers that may split the factor: each is (x + shift)^((N−1)/2).
    fn half_powers(&self, count: usize) -> impl Iterator<Item = HalfPower<'a>> {
        let shifted = |shift: i32| self.factor.as_ref().map(|f| f.shifted(-shift, self.field));
        let polynomials = (self.shifts..).take(count).filter_map(shifted);
        polynomials.map(|polynomial| HalfPower { field: self.field, polynomial })
    }

    /// Uses the powers in order, and only while it would have asked for them one at a time, so
    /// that the root does not depend on how many lanes were free.
    fn take_half_powers(&mut self, powers: Vec<Vec<Integer>>) {
        for mut power in powers {
            let splits = self.method() == Some(Method::Splitting);
            let Some(factor) = self.factor.take_if(|_| splits) else { return };
            power[0] -= 1;
            let power = Polynomial::new(power, self.field).shifted(self.shifts, self.field);
            self.shifts += 1;
            let squares = power.gcd(&factor, self.field).filter(|_| self.shifts < MOST_SHIFTS);
            self.factor = squares.and_then(|squares| {
                let (others, _) = factor.divide(&squares, self.field);
                [squares, others]
                    .into_iter()
                    .filter(|f| f.degree() > 0)
                    .min_by_key(Polynomial::degree)
            });
            if let Some(linear) = self.factor.take_if(|factor| factor.degree() == 1) {
                return self.rise(&self.field.reduce(-&linear.0[0]));
            }
        }
    }

    fn cardano_attempts(&self, count: usize) -> Vec<Cardano<'_>> {
        let attempt = |shift| Cardano::new(self.factor.as_ref()?, shift, self.field);
        (self.shifts..).take(count).filter_map(attempt).collect()
    }

    /// b and b² − 4c, for the factor x² + bx + c.
    fn take_quadratic(&mut self) -> (Integer, Integer) {
        let mut coefficients = self.factor.take().into_iter().flat_map(|factor| factor.0);
        let [c, b] = [(); 2].map(|()| coefficients.next().unwrap_or_default());
        let discriminant = self.field.reduce(b.square_ref() - 4u32 * c);
        (b, discriminant)
    }
}

fn split(climbs: Vec<&mut Climb>) {
    let counts: Vec<usize> =
        climbs.chunk_by(|a, b| a.degree() == b.degree()).flat_map(lanes_for).collect();
    let jobs: Vec<HalfPower> =
        climbs.iter().zip(&counts).flat_map(|(climb, &count)| climb.half_powers(count)).collect();
    let mut powers = timed(STAGE, || lanes::run(&jobs)).into_iter();
    let shares: Vec<Vec<_>> =
        counts.iter().map(|&count| powers.by_ref().take(count).collect()).collect();
    (climbs.into_par_iter().zip(shares))
        .for_each(|(climb, powers)| timed(STAGE, || climb.take_half_powers(powers)));
}

fn solve_cubics(climbs: Vec<&mut Climb>) {
    let counts = lanes_for(&climbs);
    let jobs: Vec<Vec<Cardano>> = (climbs.par_iter().zip(&counts))
        .map(|(climb, &count)| timed(STAGE, || climb.cardano_attempts(count)))
        .collect();
    let made: Vec<usize> = jobs.iter().map(Vec::len).collect();
    let mut results =
        timed(STAGE, || lanes::run(&jobs.into_iter().flatten().collect::<Vec<_>>())).into_iter();
    let first_root = |made| results.by_ref().take(made).fold(None, Option::or);
    let roots: Vec<Option<Integer>> = made.into_iter().map(first_root).collect();
    climbs.into_par_iter().zip(counts).zip(roots).for_each(|((climb, count), root)| match root {
        Some(root) => timed(STAGE, || climb.rise(&root)),
        None if climb.shifts < MOST_SHIFTS => climb.shifts += count as i32,
        None => climb.factor = None,
    });
}

/// How many lanes each of these climbs of one degree gets. A lane in a pack of large numbers does
/// more good as a further shift for one of them, which may save a round, than for a small number.
fn lanes_for(largest_first: &[&mut Climb]) -> Vec<usize> {
    let width = lanes::width();
    let mut counts = Vec::new();
    while let Some(largest) = largest_first.get(counts.len()) {
        let alike = |climb: &&&mut Climb| {
            f64::from(climb.field.bits()) >= ALIKE * f64::from(largest.field.bits())
        };
        let members: Vec<_> =
            largest_first[counts.len()..].iter().take(width).take_while(alike).collect();
        let mut pack = vec![1; members.len()];
        let may_fail = |&member: &usize| {
            members[member].degree() > 3 || cubic::attempts(members[member].field) != Some(1)
        };
        for member in (0..members.len()).filter(may_fail).cycle().take(width - members.len()) {
            pack[member] += 1;
        }
        counts.extend(pack);
    }
    counts
}

fn solve_quadratics(mut climbs: Vec<&mut Climb>) {
    let (linear_terms, squares): (Vec<Integer>, Vec<(&Field, Integer)>) = (climbs.iter_mut())
        .map(|climb| {
            let (b, discriminant) = climb.take_quadratic();
            (b, (climb.field, discriminant))
        })
        .unzip();
    let roots = timed(STAGE, || field::square_roots(&squares));
    climbs.into_par_iter().zip(linear_terms).zip(roots).for_each(|((climb, b), root)| {
        if let Some(root) = root.and_then(|root| climb.field.divide(root - b, &2.into())) {
            timed(STAGE, || climb.rise(&root));
        }
    });
}
