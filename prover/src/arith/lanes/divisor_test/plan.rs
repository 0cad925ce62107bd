//! The question, and what every kernel needs to answer it: the limbs, and the ladder of squarings.

use rug::Integer;

use crate::arith::lanes::Mask;
use crate::arith::lanes::bits::{Register, bits_at};

/// Every k is below 2^`MULTIPLIER_BITS`, and then fills at most three limbs at any shift.
pub const MULTIPLIER_BITS: u32 = 100;

/// With a radix of at least 8d, a doubled square of a residue below 2d reduces to below 2d.
pub const HEADROOM_BITS: u32 = 3;

/// If a modulus leaves this many bits of two words, a few divisions on those beat GMP.
const SPARE_BITS: u32 = 24;

/// The question: is base^exponent ≡ ±1 modulo k·2^shift + 1? All three are positive.
#[derive(Clone, Debug)]
pub struct DivisorTest {
    pub base: u64,
    pub exponent: Integer,
    pub shift: u32,
}

/// What is done to a residue x. A Montgomery reduction follows each.
#[derive(Clone, Copy, PartialEq)]
pub enum Rung {
    Square,
    DoubledSquare,
    /// x·base
    Multiply,
    /// x itself, so that it leaves Montgomery's form.
    Leave,
}

/// How to reach the power, or its inverse, in Montgomery's form.
pub struct Ladder {
    pub start: Start,
    pub rungs: Vec<Rung>,
}

/// The first residue of a ladder.
#[derive(Clone, Copy)]
pub enum Start {
    /// The number with this one bit, whatever the modulus.
    Bit(u32),
    /// What [`DivisorTest::scaled_base`] gives.
    Base,
}

/// The limbs of moduli up to some size.
#[derive(Clone, Copy)]
pub struct Layout {
    pub limbs: usize,
    /// How many limbs at the top are not those of the number 1.
    pub top_limbs: usize,
}

impl DivisorTest {
    /// k·2^shift + 1
    pub fn modulus(&self, multiplier: u128) -> Integer {
        (Integer::from(multiplier) << self.shift) + 1u8
    }

    pub fn layout(&self, multipliers: &[u128], limb_bits: u32) -> Layout {
        let bits = u128::BITS - multipliers.iter().fold(1, |all, k| all | k).leading_zeros();
        assert!(bits <= MULTIPLIER_BITS, "a multiplier is too large");
        let limbs = (bits + self.shift + HEADROOM_BITS).div_ceil(limb_bits) as usize;
        Layout { limbs, top_limbs: limbs - (self.shift / limb_bits) as usize }
    }

    /// Limb `place` of k·2^shift, counted from the first limb that can hold a bit of k.
    pub fn top_limb(&self, multiplier: u128, place: usize, limb_bits: u32) -> u64 {
        let offset = self.shift % limb_bits;
        let limb = match place as u32 * limb_bits {
            0 => (multiplier as u64) << offset,
            start => multiplier.checked_shr(start - offset).unwrap_or(0) as u64,
        };
        limb & u64::MAX >> (64 - limb_bits)
    }

    /// Those limbs for a multiplier in each lane.
    pub fn top_limbs<R: Register, const TOP: usize, const WAYS: usize>(
        &self,
        multipliers: &[u128],
        limb_bits: u32,
    ) -> [[R; WAYS]; TOP] {
        std::array::from_fn(|place| gather(multipliers, |&k| self.top_limb(k, place, limb_bits)))
    }

    /// Sets x, which is zero, to the start of the ladder for a multiplier in each lane.
    pub fn load<R: Register, const WAYS: usize>(
        &self,
        x: &mut [[R; WAYS]],
        start: Start,
        multipliers: &[u128],
        limb_bits: u32,
    ) {
        if let Start::Bit(bit) = start {
            x[(bit / limb_bits) as usize] = [R::of(|_| 1 << (bit % limb_bits)); WAYS];
            return;
        }
        let radix_bits = limb_bits * x.len() as u32;
        let limbs = x.iter_mut().zip((0..).step_by(limb_bits as usize));
        let free_bits = multipliers.iter().fold(0, |all, k| all | k).leading_zeros();
        if free_bits.saturating_sub(self.shift) >= SPARE_BITS {
            let mut by_way = [[0; Mask::BITS as usize]; WAYS];
            let residues = &mut by_way.as_flattened_mut()[..WAYS * R::LANES];
            for (residue, &k) in residues.iter_mut().zip(multipliers) {
                *residue = self.short_scaled_base(k, radix_bits);
            }
            let mask = u64::MAX >> (64 - limb_bits);
            for (limb, start) in limbs {
                *limb = gather(residues, |it| it.checked_shr(start).unwrap_or(0) as u64 & mask);
            }
            return;
        }
        let residues = Vec::from_iter(multipliers.iter().map(|&k| self.scaled_base(k, radix_bits)));
        for (limb, start) in limbs {
            *limb = gather(&residues, |residue| bits_at(residue, start, limb_bits));
        }
    }

    /// [`Self::scaled_base`] for a modulus below 2^127, with no allocation.
    pub fn short_scaled_base(&self, multiplier: u128, mut radix_bits: u32) -> u128 {
        let (modulus, mut residue) = ((multiplier << self.shift) + 1, u128::from(self.base));
        if radix_bits <= 64 {
            return (residue << radix_bits) % modulus;
        }
        while radix_bits > 0 {
            let step = (residue | 1).leading_zeros().min(radix_bits);
            (residue, radix_bits) = ((residue << step) % modulus, radix_bits - step);
        }
        residue
    }

    pub fn is_all_squarings(&self) -> bool {
        self.exponent.is_power_of_two()
    }

    /// base·2^radix_bits modulo k·2^shift + 1
    pub fn scaled_base(&self, multiplier: u128, radix_bits: u32) -> Integer {
        (Integer::from(self.base) << radix_bits) % self.modulus(multiplier)
    }

    pub fn ladder(&self, radix_bits: u32) -> Ladder {
        let mut ladder =
            if self.base == 2 { self.inverse_ladder(radix_bits) } else { self.plain_ladder() };
        ladder.rungs.push(Rung::Leave);
        ladder
    }

    /// With a radix of 2^B, the number 2^(B−f) stands for 2^(−f). A squaring takes f−1 to
    /// 2(f−1)+1, and a doubled one to 2(f−1), so the rungs spell out exponent − 1.
    fn inverse_ladder(&self, radix_bits: u32) -> Ladder {
        let target = Integer::from(&self.exponent - 1u8);
        let mut left = target.significant_bits().saturating_sub(radix_bits.ilog2() + 1);
        let mut head = Integer::from(&target >> left).to_u32_wrapping();
        if head >= radix_bits {
            (head, left) = (head / 2, left + 1);
        }
        let rung = |bit| if target.get_bit(bit) { Rung::Square } else { Rung::DoubledSquare };
        Ladder {
            start: Start::Bit(radix_bits - head - 1),
            rungs: (0..left).rev().map(rung).collect(),
        }
    }

    fn plain_ladder(&self) -> Ladder {
        let rungs = (0..self.exponent.significant_bits() - 1).rev().flat_map(|bit| {
            [Rung::Square].into_iter().chain(self.exponent.get_bit(bit).then_some(Rung::Multiply))
        });
        Ladder { start: Start::Base, rungs: rungs.collect() }
    }
}

/// A limb of each item. Lanes past the last hold zero.
#[inline]
pub fn gather<R: Register, T, const N: usize>(items: &[T], limb: impl Fn(&T) -> u64) -> [R; N] {
    std::array::from_fn(|way| R::of(|lane| items.get(way * R::LANES + lane).map_or(0, &limb)))
}

/// The multipliers that pass, given a kernel that takes `width` of them and returns a bit for each.
pub fn passing(multipliers: &[u128], width: usize, kernel: impl Fn(&[u128]) -> u64) -> Vec<u128> {
    let mut passed = Vec::new();
    for pack in multipliers.chunks(width) {
        let lanes = kernel(pack);
        if lanes != 0 {
            passed.extend((0..pack.len()).filter(|i| lanes >> i & 1 == 1).map(|i| pack[i]));
        }
    }
    passed
}
