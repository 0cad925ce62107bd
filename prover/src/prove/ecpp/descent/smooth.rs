//! Strips the small primes from many numbers at once (Franke, Kleinjung, Morain and Wirth, 2004).
//!
//! The primorial is divided once, by the product of all the numbers, and the remainder goes down a
//! tree. Near the leaves, or when the primorial is short, the lanes take it the rest of the way.

use std::sync::Arc;

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::primorial::{Slice, prime_product};
use crate::arith::lanes::{self, LaneJob, Lanes, Path, long};
use crate::cluster::{Task, Workers, naturals};
use crate::job::stages::{self, timed};
use crate::job::{Control, spread};

const STAGE: &str = "small factors";

/// A leaf of the tree has whole packs of moduli, and about this many bits.
const LEAF_BITS: u32 = 30_000;

/// The primes of a wider range than this would take over a gigabyte to multiply.
const WIDEST_PIECE: u64 = 1 << 28;

/// A longer product of moduli would not fit the transform.
const MOST_GROUP_BITS: u64 = 1 << 25;

/// Ranks cannot share one tree, so each task has a slice of the primes and a group of the moduli.
/// Every slice costs another tree and every group another pass, so more tasks would gain little.
const MOST_TASKS: u64 = 127;

/// A batch with a lower bound takes less time than its messages.
const LEAST_CUT_BOUND: u64 = 1 << 22;

/// Finds what each odd modulus has in common with a slice of the primes below a power of 2.
#[derive(Serialize, Deserialize)]
pub struct SmallFactors {
    #[serde(with = "naturals")]
    moduli: Arc<[Integer]>,
    slice: Slice,
    bound: u64,
}

impl Task for SmallFactors {
    const NAME: &'static str = STAGE;
    type Output = Vec<Integer>;

    fn run(&self, _: &Control) -> Vec<Integer> {
        stages::shared(|_| shared_parts(&self.moduli, self.slice, self.bound))
    }

    fn table(&self) -> Option<u64> {
        Some(self.slice.count + self.slice.index)
    }
}

/// Splits each number into the part whose primes are below the bound, a power of 2, and the rest.
/// The work is cut for so many threads of ranks.
pub fn strip(
    numbers: &[Integer],
    bound: u64,
    threads: usize,
    workers: &Workers,
) -> Vec<(Integer, Integer)> {
    let bits: u64 = numbers.iter().map(|number| u64::from(number.significant_bits())).sum();
    let tasks = if bound < LEAST_CUT_BOUND { 1 } else { (threads as u64).clamp(1, MOST_TASKS) };
    // A tree with its gcds costs about as much as a pass, or more, so the groups are no fewer than the slices.
    let count = 1 << (tasks.ilog2() / 2);
    let groups = (tasks / count).max(bits.div_ceil(MOST_GROUP_BITS));
    let length = numbers.len().div_ceil(groups as usize).max(1);
    // A modulus in the lanes is odd and above 1. Its factor 3 does no harm.
    let modulus =
        |number: &Integer| Integer::from(number >> number.find_one(0).unwrap_or(0)).max(3.into());
    let groups: Vec<Arc<[Integer]>> =
        numbers.chunks(length).map(|group| group.iter().map(modulus).collect()).collect();
    let tasks_of = |index: u64| {
        groups.iter().map(move |moduli| SmallFactors {
            moduli: moduli.clone(),
            slice: Slice { index, count },
            bound,
        })
    };
    let parts = workers.run(&Vec::from_iter((0..count).flat_map(tasks_of)));
    let mut shared = vec![Integer::from(2); numbers.len()];
    for (place, part) in (0..numbers.len()).cycle().zip(parts.into_iter().flatten()) {
        shared[place] *= part;
    }
    let pairs = Vec::from_iter(numbers.iter().zip(shared));
    timed(STAGE, || stages::map(&pairs, |(number, shared)| strip_one(number, shared.clone())))
}

/// The gcd of each modulus with the product of the primes.
fn shared_parts(moduli: &[Integer], slice: Slice, bound: u64) -> Vec<Integer> {
    let total_bits: u32 = moduli.iter().map(Integer::significant_bits).sum();
    let span = bound / slice.count;
    if span <= WIDEST_PIECE && !tree_pays(span, total_bits) {
        return gcds(&prime_product(slice, 0, bound), moduli);
    }
    // One piece for each thread, while a piece is several times as long as the product.
    let most_pieces = (span / u64::from(total_bits) / 2).max(1);
    let width = bound >> most_pieces.min(rayon::current_num_threads() as u64).ilog2();
    let width = width.min(WIDEST_PIECE * slice.count);
    let pieces = spread::each(0..bound / width, |piece| prime_product(slice, piece * width, width));
    let pieces: Vec<&Integer> = pieces.iter().map(Arc::as_ref).collect();

    let leaf = match lanes::path().width() {
        1 => 1,
        width => {
            (moduli.len() / total_bits.div_ceil(LEAF_BITS) as usize).max(1).next_multiple_of(width)
        }
    };
    let leaves: Vec<&[Integer]> = moduli.chunks(leaf).collect();
    let remainders = timed(STAGE, || {
        let products = stages::map(&leaves, |leaf| long::product_of(leaf));
        long::remainders(lanes::path(), &pieces, &products)
    });
    let by_leaf = spread::each(leaves.iter().zip(&remainders), |(leaf, rest)| gcds(rest, leaf));
    by_leaf.into_iter().flatten().collect()
}

/// Whether to shorten the primorial by the tree, before the lanes take it.
fn tree_pays(span: u64, total_bits: u32) -> bool {
    let (primorial_bits, total_bits) = (1.44 * span as f64, f64::from(total_bits));
    // Measured nanoseconds: for each pair of bits in the lanes; for each bit of the primorial, by
    // folding; and for each bit of the moduli, in the tree.
    let (in_lanes, folding, in_tree) = match lanes::path() {
        Path::Ifma => (2.7e-5, 0.3, 5.0),
        Path::Avx2 => (6e-5, 0.5, 12.0),
        Path::Portable => return total_bits > 0.0 && primorial_bits > total_bits / 8.0,
    };
    primorial_bits * (in_lanes * total_bits - folding) > in_tree * total_bits
}

fn gcds(multiple: &Integer, moduli: &[Integer]) -> Vec<Integer> {
    let jobs: Vec<SharedPart> =
        moduli.iter().map(|modulus| SharedPart { multiple, modulus }).collect();
    timed(STAGE, || lanes::run(&jobs))
}

struct SharedPart<'a> {
    multiple: &'a Integer,
    modulus: &'a Integer,
}

impl LaneJob for SharedPart<'_> {
    type Output = Integer;
    const IS_CHAIN: bool = false;

    fn modulus(&self) -> &Integer {
        self.modulus
    }

    /// The jobs of one call all have the same multiple.
    fn run<L: Lanes>(lanes: &mut L, jobs: &[&Self]) -> Vec<Integer> {
        let residue = lanes.load_up_to_a_unit(jobs[0].multiple);
        let values = lanes.store(&residue).into_iter();
        values.zip(jobs).map(|(value, job)| value.gcd(job.modulus)).collect()
    }

    fn run_alone(&self) -> Integer {
        self.multiple.gcd_ref(self.modulus).into()
    }
}

/// Splits off the primes that the number has in common with `shared`.
fn strip_one(number: &Integer, mut shared: Integer) -> (Integer, Integer) {
    let (mut smooth, mut rest) = (Integer::from(1), number.clone());
    loop {
        shared.gcd_mut(&rest);
        if shared == 1 {
            return (smooth, rest);
        }
        rest.div_exact_mut(&shared);
        smooth *= &shared;
    }
}

#[cfg(test)]
mod tests {
    use rug::rand::RandState;

    use super::*;

    #[test]
    fn a_slice_has_its_own_primes_alone() {
        // Modulo 8 these are 3, 1, 1, 7 and 5, and the last is above the bound.
        let moduli = vec![Integer::from(3 * 65_521 * 65_537u64) * 131_071 * 131_101; 9];
        for (index, part) in (0..).zip([65_521 * 65_537u64, 3, 1, 131_071]) {
            let slice = Slice { index, count: 4 };
            let task = SmallFactors { moduli: moduli.clone().into(), slice, bound: 1 << 17 };
            assert_eq!(task.run(&Control::default()), vec![part; 9]);
        }
    }

    #[test]
    fn agrees_with_trial_division() {
        let mut random = RandState::new();
        let cases =
            [(128, 70, 9, 0), (1 << 13, 300, 1, 0), (1 << 17, 900, 40, 0), (1 << 22, 300, 5, 17)];
        for (bound, bits, count, threads) in cases {
            let planted = Integer::from(127 * 127 * 131 * 8191_u64) * 131071;
            let numbers: Vec<Integer> = (0..count)
                .map(|i| (Integer::from(Integer::random_bits(bits, &mut random)) * &planted) << i)
                .collect();
            let stripped = strip(&numbers, bound, threads, &Workers::new(&Control::default()));
            for (number, (smooth, rest)) in numbers.iter().zip(stripped) {
                let mut expected = number.clone();
                for prime in primal::Primes::all().take_while(|&prime| prime < bound as usize) {
                    expected.remove_factor_mut(&prime.into());
                }
                assert_eq!((smooth * &rest, rest), (number.clone(), expected));
            }
        }
    }
}
