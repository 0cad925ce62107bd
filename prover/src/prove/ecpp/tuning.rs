//! What each stage costs at a given size, and the balance between the stages that follows.
//!
//! Costs are in microseconds of one Zen 4 core. Only their ratios steer the proof, and they depend
//! on nothing but the size, the arithmetic path and the limit on memory, so that a proof can be reproduced.

use super::class_field::Invariant;
use super::discriminant::Discriminant;
use crate::arith::lanes::{self, Path};
use crate::job::Control;

/// The size at which the constants below hold: 1000 digits.
const REFERENCE_BITS: f64 = 3322.0;

/// From this size a step takes many seconds, so a checkpoint keeps its single tasks.
pub const LONG_BITS: u32 = 12_000;

/// The bytes that one process may fill with primorials and discriminants, unless it is told.
const USUAL_MEMORY: u64 = 4 << 30;

/// log₂ of the smoothness bound. Twice the bound gains 2 bits a step, and doubles the cost of the
/// remainder tree.
const SMOOTH_BITS: f64 = 26.0;

/// The bound grows with this power of the size, as the rest of a step does.
const SMOOTH_GROWTH: f64 = 3.2;

/// A smaller primorial saves nothing. A larger one leaves the caches, and takes several passes when
/// the orders are many, so from 2,500 digits the bound grows with the lower power.
const SMOOTH_RANGE: (f64, f64) = (9.0, 28.0);
const LATE_SMOOTH: (f64, f64) = (8305.0, 1.5);

/// A table of twice the size is worth building only if it serves down to this part of the first number.
const TABLE_REACH: f64 = 0.9;

/// The primes expected in a batch of orders. The step takes the best, so more make shorter chains.
const PRIMES_IN_BATCH: f64 = 5.5;

/// Smaller steps weigh less in the certificate, so their batches shrink with this power of the size.
const BATCH_GROWTH: f64 = 0.3;

/// log₂ of the largest discriminant.
const TIER: f64 = 21.0;

/// The largest discriminant grows with this power of the size.
const TIER_GROWTH: f64 = 3.0;

/// Past this range, counting the forms takes longer than it saves. But the orders that a step needs
/// grow as its size, and those on offer as the root of the largest discriminant, so from 3,000 digits
/// that grows again.
const TIER_RANGE: (f64, f64) = (11.0, 23.0);
const LATE_TIER: (f64, f64) = (9966.0, 2.0);

/// Above this, a class number may not fit its counter.
const HIGHEST_TIER: u32 = 29;

/// A whole step, with its check and its room in the file, is worth this many times its tests.
const STEP_OVER_TESTS: f64 = 8.0;

/// The products for each bit in a square root, counting its share of the empty lanes.
const ROOT_PASSES: f64 = 1.5;

/// The products for each bit in a root of a cubic, counting the attempts that fail.
const CUBIC_PASSES: f64 = 12.0;

/// The passes that tell a curve from its twist: half the time a quartic symbol, and else a multiple of a point.
const TWIST_PASSES: f64 = 7.0;

/// The products for each bit and each point in one splitting of a polynomial.
const SPLITTING_PASSES: f64 = 5.0;

/// Storing one more N is as bad as losing this part of the smoothness bound's bits.
const SPACE_WEIGHT: f64 = 0.35;

/// A prime with e times the discriminants is worth this part of the smoothness bound's bits.
const FERTILITY_WEIGHT: f64 = 0.2;

/// The plan for one step from a number of this many bits.
#[derive(Clone, Copy)]
pub struct Tuning {
    bits: f64,
    /// The primes below this bound are stripped from the orders.
    pub smooth_bound: u64,
    /// The tests that find one prime among what is left of them, on average.
    pub tests: f64,
    /// How many orders to find at a time.
    pub orders: f64,
    /// Discriminants go up to 2^tier.
    pub tier: u32,
    /// The largest tier that fits the memory.
    pub last_tier: u32,
    /// As many products of two residues as the modulus has bits, in one lane.
    pass: f64,
    bit_value: f64,
}

impl Tuning {
    pub fn new(bits: u32) -> Self {
        Self::in_descent(bits, u32::MAX, None)
    }

    /// For a descent that began at `first_bits`.
    pub fn in_descent(bits: u32, first_bits: u32, memory: Option<u64>) -> Self {
        let memory_bits = memory.unwrap_or(USUAL_MEMORY).ilog2();
        // Half of the memory, at up to 32 bytes for each number below 2^tier.
        let last_tier = (memory_bits - 6).min(HIGHEST_TIER);
        let pass = 1e6 * lanes::chain_seconds(bits) * f64::from(bits);
        let bits = f64::from(bits);
        let served = bits.min(TABLE_REACH * f64::from(first_bits));
        let exponent = |usual: f64, growth: f64, (least, most), (from, late_growth): (f64, f64)| {
            let early =
                (growth * (served / REFERENCE_BITS).log2() + usual).round().clamp(least, most);
            early + (late_growth * (bits / from).log2()).max(0.0).floor()
        };
        // A primorial and its sieve take a quarter of a byte for each number below the bound.
        let smooth_bits =
            exponent(SMOOTH_BITS, SMOOTH_GROWTH, SMOOTH_RANGE, LATE_SMOOTH).min(memory_bits.into());
        // By Mertens, a number with no prime factor below B is prime e^γ·ln B times as often.
        let tests = bits / (1.781 * smooth_bits);
        let size = (bits / REFERENCE_BITS).min(1.0);
        let primes_in_batch = PRIMES_IN_BATCH * size.powf(BATCH_GROWTH);
        Self {
            bits,
            smooth_bound: 1 << smooth_bits as u32,
            tests,
            orders: primes_in_batch * tests,
            tier: (exponent(TIER, TIER_GROWTH, TIER_RANGE, LATE_TIER) as u32).min(last_tier - 1),
            last_tier,
            pass,
            bit_value: STEP_OVER_TESTS * 1.5 * pass * tests / (2.0 * smooth_bits),
        }
    }

    /// The plan at the size for which this tier is the usual one.
    pub fn of_tier(tier: u32) -> Self {
        let bits = match f64::from(tier) {
            tier if tier > TIER_RANGE.1 => {
                LATE_TIER.0 * ((tier - TIER_RANGE.1) / LATE_TIER.1).exp2()
            }
            tier => REFERENCE_BITS * ((tier - TIER) / TIER_GROWTH).exp2(),
        };
        Self::new(bits as u32)
    }

    /// Square roots come by the pack, and by two packs where a step is long enough for two threads.
    pub fn roots_at_once(&self) -> usize {
        lanes::path().width().max(2) * if self.bits < 1500.0 { 1 } else { 2 }
    }

    pub fn square_root(&self) -> f64 {
        ROOT_PASSES * self.pass
    }

    /// What a batch costs however few orders it has: one pass over the primorial.
    pub fn batch(&self) -> f64 {
        let each = match lanes::path() {
            Path::Ifma => 0.0004,
            Path::Avx2 => 0.0006,
            Path::Portable => 0.002,
        };
        self.smooth_bound as f64 * each
    }

    /// One run of Cornacchia's algorithm.
    pub fn trial(&self) -> f64 {
        0.4 + 0.0018 * self.bits + 0.5e-6 * self.bits * self.bits
    }

    /// Finding j for this discriminant: its tower, and a root at each level.
    pub fn curve(&self, discriminant: &Discriminant) -> f64 {
        let level = |degree| match f64::from(degree) {
            2.0 => self.square_root(),
            3.0 => CUBIC_PASSES * self.pass,
            // A splitting takes whole packs of lanes, and leaves the more to do the higher its degree.
            degree => {
                let width = lanes::path().width() as f64;
                let filled = (degree / width).ceil() * width;
                SPLITTING_PASSES * filled * (1.0 + degree / 20.0) * self.pass
            }
        };
        discriminant.degrees().map(level).sum::<f64>()
            + self.tower(discriminant, Invariant::best_for(discriminant))
    }

    /// Computing the tower over the complex numbers.
    pub fn tower(&self, discriminant: &Discriminant, invariant: Invariant) -> f64 {
        let size = f64::from(discriminant.genus_size());
        let height = 12.0 * f64::from(discriminant.magnitude).sqrt();
        let precision = height / f64::from(invariant.index()) + 4.0 * size;
        let class = (30.0 + 0.5 * size) * (1.0 + precision / 900.0 * (precision / 900.0).sqrt());
        f64::from(discriminant.class_number) * class
    }

    /// Telling a curve from its twist without the invariant's help.
    pub fn twist(&self) -> f64 {
        TWIST_PASSES * self.pass
    }

    /// The cost of one order from this discriminant: its trials, and its share of the one curve.
    pub fn order(&self, discriminant: &Discriminant) -> f64 {
        let trials = f64::from(discriminant.genus_size()) / f64::from(discriminant.twists());
        trials * self.trial() + self.curve(discriminant) / self.orders
    }

    /// How many bits of descent are worth this cost.
    pub fn in_bits(&self, cost: f64) -> f64 {
        cost / self.bit_value
    }

    /// The bits of descent that it is worth to go on from a number of this fertility.
    pub fn prospects(&self, fertility: f64) -> f64 {
        FERTILITY_WEIGHT * f64::from(self.smooth_bound.ilog2()) * fertility
    }

    /// The bits of descent that are worth one more N in the certificate.
    pub fn stored_number(&self) -> f64 {
        SPACE_WEIGHT * f64::from(self.smooth_bound.ilog2())
    }
}

/// The descent's part of the time of a proof.
pub const DESCENT_SHARE: f64 = 0.75;

/// The threads of ranks that a descent cuts its batches for, if it has this share of the job's work. An
/// eighth of all is left to the curves.
pub fn descent_threads(control: &Control, share: f64) -> usize {
    let threads = control.ranks.map_or(0, |ranks| ranks.planned_threads());
    ((threads - threads / 8) as f64 * share).round() as usize
}

/// The seconds of one core that a whole proof takes. Below 2^64 a prime needs none.
pub fn proof_seconds(bits: u32) -> f64 {
    let size = f64::from(bits) / REFERENCE_BITS;
    let on_lanes = if bits > 64 { 9.0 * size.powf(4.0) + 0.15 * size.powf(1.8) } else { 0.0 };
    match lanes::path() {
        Path::Ifma => on_lanes,
        // From 1000 digits on, the Fourier lanes make up some of the gap.
        Path::Avx2 => (2.0 * size.powf(-0.35)).clamp(1.3, 2.0) * on_lanes,
        Path::Portable => 4.0 * on_lanes,
    }
}

/// The bytes of a certificate, fitted to those of 100 to 3,000 digits.
pub fn certificate_bytes(bits: u32) -> f64 {
    200.0 + 24_400.0 * (f64::from(bits) / REFERENCE_BITS).powf(1.83)
}

/// The most memory that a proof takes on a few threads: its tables, and room to build a primorial.
pub fn proof_bytes(bits: u32, memory: Option<u64>) -> f64 {
    let Tuning { smooth_bound, tier, .. } = Tuning::in_descent(bits, u32::MAX, memory);
    let building = 2.0 * smooth_bound.min(1 << 28) as f64;
    1e7 + 0.25 * smooth_bound as f64 + building + 20.0 * f64::from(tier).exp2()
}

/// The largest degree in a tower. Large class numbers are seldom smoother.
pub fn largest_degree(tier: u32) -> u32 {
    if tier > 24 { 31 } else { 13 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_grow_with_the_number_until_they_fill_the_memory() {
        let bounds = |digits: u32| {
            let tuning = Tuning::new(digits * 3322 / 1000);
            (tuning.smooth_bound.ilog2(), tuning.tier)
        };
        let expected = [(26, 21), (28, 23), (29, 24), (31, 25), (32, 25)];
        assert_eq!([1000, 3000, 5000, 10_100, 50_000].map(bounds), expected);
    }

    #[test]
    fn a_bound_that_would_serve_only_the_first_steps_is_not_reached() {
        let bound = |first_bits| Tuning::in_descent(1600, first_bits, None).smooth_bound.ilog2();
        assert_eq!([1600, 1700, 1800, 9000].map(bound), [22, 22, 23, 23]);
    }
}
