//! Climbs the towers of many links together, one root at a time, to each one's invariant modulo N.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rug::Integer;

use super::cantor_zassenhaus::half_power;
use super::cubic::{self, Cardano};
use crate::arith::lanes;
use crate::job::stages::timed;
use crate::job::{sort, spread};
use crate::prove::ecpp::class_field::{Embedding, Invariant, Tower};
use crate::prove::ecpp::discriminant::Discriminant;
use crate::prove::ecpp::polynomial::Polynomial;
use crate::prove::ecpp::prime_field::{self, Field};

const STAGE: &str = "roots of class polynomials";

/// Modulo a prime, a shift fails to split a polynomial at most one time in four, and
/// Cardano's formula two times in three.
const MOST_SHIFTS: i32 = 200;

/// A discriminant, the square roots of its factors modulo N, and the invariant to find.
pub struct Start<'a> {
    pub field: &'a Field,
    pub discriminant: &'a Discriminant,
    pub roots: &'a [Integer],
    pub invariant: Invariant,
}

impl Start<'_> {
    /// The same for all starts that can share a tower.
    fn key(&self) -> (u32, Invariant) {
        (self.discriminant.magnitude, self.invariant)
    }
}

/// A value of each start's invariant. `None` if N is composite, if the tower is degenerate modulo N,
/// or if `go_on` says no between two rounds.
pub fn invariants(starts: &[Start], go_on: impl Fn() -> bool + Sync) -> Vec<Option<Integer>> {
    let distinct = BTreeMap::from_iter(starts.iter().map(|start| (start.key(), start)));
    let distinct = Vec::from_iter(distinct.into_values());
    let build = |i: usize| {
        let start = Some(distinct[i]).filter(|_| go_on())?;
        let tower = timed("class polynomials", || Tower::new(start.discriminant, start.invariant))?;
        Some((start.key(), tower))
    };
    let built =
        spread::map(distinct.len(), |i| distinct[i].discriminant.class_number.into(), build);
    let towers = BTreeMap::from_iter(built.into_iter().flatten());
    let mut climbs: Vec<Option<Climb>> =
        spread::each(starts, |start| timed(STAGE, || Climb::new(start, towers.get(&start.key())?)));
    // The cheaper methods wait for the dearer, so that each comes in few rounds with full lanes.
    while let Some(method) =
        climbs.iter().flatten().filter_map(Climb::method).max().filter(|_| go_on())
    {
        let mut round: Vec<&mut Climb> =
            climbs.iter_mut().flatten().filter(|climb| climb.method() == Some(method)).collect();
        sort::by_key(&mut round, |climb| Reverse(climb.field.bits()));
        match method {
            Method::Splitting => split(round),
            Method::Cardano => solve_cubics(round),
            Method::SquareRoot => solve_quadratics(round),
        }
    }
    climbs.into_iter().map(|climb| climb?.top).collect()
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
    top: Option<Integer>,
}

impl<'a> Climb<'a> {
    fn new(&Start { field, roots, .. }: &Start<'a>, tower: &'a Tower) -> Option<Self> {
        let embedding = Embedding::new(roots, field)?;
        let foot = field.reduce(tower.foot(&embedding));
        let mut climb =
            Self { field, tower, embedding, next_level: 0, factor: None, shifts: 0, top: None };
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
            (self.factor, self.top) = (None, Some(root.clone()));
        } else {
            self.factor = self.tower.polynomial(self.next_level, root, &self.embedding, self.field);
            (self.next_level, self.shifts) = (self.next_level + 1, 0);
        }
    }

    /// Splits the factor with (x + shift)^((N−1)/2), and keeps the smaller part.
    fn split(&mut self) -> Option<()> {
        let (field, factor, shift) = (self.field, self.factor.take()?, self.shifts);
        self.shifts = Some(shift + 1).filter(|&shifts| shifts < MOST_SHIFTS)?;
        let polynomial = factor.shifted(-shift, field);
        let power = half_power(polynomial, field);
        let squares =
            power.unwrap_or(Polynomial(Vec::new())).shifted(shift, field).gcd(&factor, field)?;
        let (others, _) = factor.divide(&squares, field);
        let parts = [squares, others].into_iter().filter(|part| part.degree() > 0);
        match parts.min_by_key(Polynomial::degree)? {
            linear if linear.degree() == 1 => self.rise(&field.reduce(-&linear.0[0])),
            smaller => self.factor = Some(smaller),
        }
        Some(())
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
    spread::in_turn(climbs, |climb| {
        while climb.method() == Some(Method::Splitting) {
            timed(STAGE, || climb.split());
        }
    });
}

fn solve_cubics(climbs: Vec<&mut Climb>) {
    let counts = attempts_for(&climbs);
    let jobs: Vec<Vec<Cardano>> = spread::each(climbs.iter().zip(&counts), |(climb, &count)| {
        timed(STAGE, || climb.cardano_attempts(count))
    });
    let made: Vec<usize> = jobs.iter().map(Vec::len).collect();
    let mut results =
        timed(STAGE, || lanes::run(&jobs.into_iter().flatten().collect::<Vec<_>>())).into_iter();
    let first_root = |made| results.by_ref().take(made).fold(None, Option::or);
    let roots: Vec<Option<Integer>> = made.into_iter().map(first_root).collect();
    spread::each(climbs.into_iter().zip(counts).zip(roots), |((climb, count), root)| match root {
        Some(root) => timed(STAGE, || climb.rise(&root)),
        None if climb.shifts < MOST_SHIFTS => climb.shifts += count as i32,
        None => climb.factor = None,
    });
}

/// How many attempts each of these climbs makes at once. The last pack's free lanes go to those that
/// may fail. The first success counts, so the root does not depend on how many lanes were free.
fn attempts_for(climbs: &[&mut Climb]) -> Vec<usize> {
    let mut counts = vec![1; climbs.len()];
    let free = climbs.len().next_multiple_of(lanes::path().width()) - climbs.len();
    let may_fail = |&i: &usize| cubic::attempts(climbs[i].field) != Some(1);
    (0..climbs.len()).filter(may_fail).cycle().take(free).for_each(|i| counts[i] += 1);
    counts
}

fn solve_quadratics(mut climbs: Vec<&mut Climb>) {
    let (linear_terms, squares): (Vec<Integer>, Vec<(&Field, Integer)>) = (climbs.iter_mut())
        .map(|climb| {
            let (b, discriminant) = climb.take_quadratic();
            (b, (climb.field, discriminant))
        })
        .unzip();
    let roots = timed(STAGE, || prime_field::square_roots(&squares));
    spread::each(climbs.into_iter().zip(linear_terms).zip(roots), |((climb, b), root)| {
        if let Some(root) = root.and_then(|root| climb.field.divide(root - b, &2.into())) {
            timed(STAGE, || climb.rise(&root));
        }
    });
}
