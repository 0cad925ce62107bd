//! The discriminants worth trying, cheapest first, and the choice among them for one N.

use std::collections::HashSet;
use std::sync::Arc;

use rug::Integer;
use serde::{Deserialize, Serialize};

use crate::arith::trial;
use crate::cluster::{Task, Workers};
use crate::job::{Cache, Control, stages};
use crate::prove::ecpp::discriminant::{Discriminant, fundamental, prime_discriminants};
use crate::prove::ecpp::prime_field::Field;
use crate::prove::ecpp::tuning::{Tuning, largest_degree};

/// The counts of forms for this many discriminants fit the second-level cache.
const BLOCK: u32 = 1 << 18;

/// A short batch is likely to need another, so its worth is this power of its size.
const SHORTFALL: f64 = 2.0;

/// A discriminant and the cost of one order from it, counted in runs of Cornacchia's algorithm.
type Priced = (Discriminant, f32);

struct Catalogue {
    entries: Vec<Priced>,
    /// The last three factors of each, with repeats if it has fewer. They rule out most entries, which
    /// then need not be fetched.
    last_factors: Vec<[i32; 3]>,
}

/// Lists the discriminants of a range whose towers have no degree above the largest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Discriminants {
    start: u32,
    end: u32,
    largest_degree: u32,
}

static BLOCKS: Cache<Discriminants, Vec<Discriminant>> = Cache::new();

impl Task for Discriminants {
    const NAME: &'static str = "discriminants";
    type Output = Vec<Discriminant>;

    fn run(&self, _: &Control) -> Vec<Discriminant> {
        let primes = trial::primes().map(|prime| prime as u32);
        let degrees = Vec::from_iter(primes.take_while(|&prime| prime <= self.largest_degree));
        let is_smooth = |mut size: u32| {
            for &degree in &degrees {
                while size > 1 && size.is_multiple_of(degree) {
                    size /= degree;
                }
            }
            size == 1
        };
        BLOCKS.get_or_compute(*self, || fundamental(self.start..self.end, is_smooth)).to_vec()
    }
}

/// The discriminants up to 2^tier.
fn catalogue(tier: u32, control: &Control) -> Arc<Catalogue> {
    static TIERS: Cache<u32, Catalogue> = Cache::new();
    if let Some(catalogue) = TIERS.get(tier) {
        return catalogue;
    }
    let tuning = Tuning::of_tier(tier);
    let block = |start: u32| {
        let end = start + start.clamp(1 << 11, BLOCK);
        Discriminants { start, end, largest_degree: largest_degree(tier) }
    };
    let blocks = std::iter::successors(Some(block(0)), |last| Some(block(last.end)));
    let blocks = Vec::from_iter(blocks.take_while(|block| block.start < 1 << tier));
    let missing =
        Vec::from_iter(blocks.iter().rev().copied().filter(|&it| BLOCKS.get(it).is_none()));
    // Tables are too large for a checkpoint, so these workers keep no journal.
    for (&block, listed) in missing.iter().zip(Workers::new(control).run(&missing)) {
        BLOCKS.get_or_compute(block, || listed);
    }
    let priced = stages::map(&blocks, |&block| {
        let price = |&d| (d, (tuning.order(&d) / tuning.trial()) as f32);
        Vec::from_iter(BLOCKS.get(block).unwrap_or_default().iter().map(price))
    });
    TIERS.get_or_compute(tier, || {
        let mut entries = priced.concat();
        entries.sort_unstable_by_key(|(d, cost)| (cost.to_bits(), d.magnitude));
        let last_three =
            |factors: &[i32]| [1, 2, 3].map(|i| factors[factors.len().saturating_sub(i)]);
        let last_factors = entries.iter().map(|(d, _)| last_three(d.factors())).collect();
        Catalogue { entries, last_factors }
    })
}

/// The prime discriminants that are squares modulo N: those with free roots, and then the smallest
/// first. N is in the principal genus of D just when all the factors of D are among them.
pub struct Residues {
    pub primes: Vec<i32>,
    /// The place in `primes` of each prime discriminant that has been looked at, by `slot`. The last
    /// stands for all the others, so that a search through them has no branch to guess.
    places: Vec<usize>,
}

impl Residues {
    const NO_PLACE: usize = usize::MAX;

    /// The free ones, and `count` more.
    pub fn new(Field { modulus, free_squares, .. }: &Field, count: usize) -> Self {
        let is_square = |&prime: &i32| Integer::from(prime).jacobi(modulus) == 1;
        let others = prime_discriminants().filter(|prime| !free_squares.contains(prime));
        let primes =
            [free_squares.clone(), others.filter(is_square).take(count).collect()].concat();
        let last_slot = primes.iter().map(|&prime| Self::slot(prime)).max().unwrap_or(0);
        let mut places = vec![Self::NO_PLACE; last_slot + 2];
        for (place, &prime) in primes.iter().enumerate() {
            places[Self::slot(prime)] = place;
        }
        Self { primes, places }
    }

    /// Where the prime discriminant is in `primes`, or past its end.
    pub fn place(&self, prime: i32) -> usize {
        self.places[Self::slot(prime).min(self.places.len() - 1)]
    }

    fn slot(prime: i32) -> usize {
        if prime == -8 { 0 } else { prime.unsigned_abs() as usize }
    }

    /// Whether all these are among the first `count` of `primes`.
    fn are_among(&self, primes: &[i32; 3], count: usize) -> bool {
        primes.iter().fold(0, |last, &prime| self.place(prime).max(last)) < count
    }

    /// How many of `primes` it takes to cover the discriminant, if `most` are enough.
    fn needed_for(&self, discriminant: &Discriminant, most: usize) -> Option<usize> {
        discriminant.factors().iter().rev().try_fold(0, |needed: usize, &prime| {
            Some(self.place(prime)).filter(|&place| place < most).map(|place| needed.max(place + 1))
        })
    }
}

/// A batch of discriminants to try.
pub struct Plan {
    /// How many of the residues need a square root.
    pub roots: usize,
    pub discriminants: Vec<Discriminant>,
    pub expected_orders: f64,
}

/// What a batch would be with some number of square roots.
#[derive(Clone, Copy)]
struct Draft {
    roots: usize,
    orders: f64,
    cost: f64,
    /// It takes what it can from this many of the usable discriminants.
    reach: usize,
}

/// The batch with the lowest cost for each order. More square roots open up cheaper discriminants.
/// `roots_paid` is a number of roots that costs nothing more.
pub fn plan(
    tuning: &Tuning,
    tier: u32,
    residues: &Residues,
    roots_paid: usize,
    tried: &HashSet<u32>,
    control: &Control,
) -> Plan {
    let draft = |roots: usize| {
        let cost = tuning.batch() + (roots - roots_paid) as f64 * tuning.square_root();
        Draft { roots, orders: 0.0, cost, reach: 0 }
    };
    let mut drafts: Vec<Draft> =
        (roots_paid..=residues.primes.len()).step_by(tuning.roots_at_once()).map(draft).collect();
    // The drafts with the most roots fill first, and then need no more discriminants.
    let mut open = drafts.len();
    let mut usable: Vec<(Discriminant, usize)> = Vec::new();
    let catalogue = catalogue(tier, control);
    let mut entries = catalogue.last_factors.iter().zip(&catalogue.entries);
    while let Some(most_roots) = drafts[..open].last().map(|draft| draft.roots)
        && let Some((_, (discriminant, cost))) =
            entries.find(|(last, _)| residues.are_among(last, most_roots))
    {
        let needed = residues.needed_for(discriminant, most_roots);
        let Some(needed) = needed.filter(|_| !tried.contains(&discriminant.magnitude)) else {
            continue;
        };
        usable.push((*discriminant, needed));
        let orders = f64::from(discriminant.twists()) / f64::from(discriminant.genus_size());
        for draft in drafts[..open].iter_mut().rev().take_while(|draft| draft.roots >= needed) {
            draft.orders += orders;
            draft.cost += orders * f64::from(*cost) * tuning.trial();
            draft.reach = usable.len();
        }
        open = drafts[..open].partition_point(|draft| draft.orders < tuning.orders);
    }
    let price = |draft: &Draft| draft.cost / draft.orders.min(tuning.orders).powf(SHORTFALL);
    let best = drafts
        .into_iter()
        .min_by(|a, b| price(a).total_cmp(&price(b)))
        .unwrap_or(draft(roots_paid));
    let chosen = usable[..best.reach].iter().filter(|&&(_, needed)| needed <= best.roots);
    let discriminants = chosen.map(|&(discriminant, _)| discriminant).collect();
    Plan { roots: best.roots, discriminants, expected_orders: best.orders }
}
