//! Sums of residues times whole numbers of a few words, in linear time.
//!
//! The lanes have such products only for short factors. So a weight is cut into digits, and the sums for
//! its digits are joined by Horner's rule.

use std::array::from_fn;

use rug::Integer;

use crate::arith::lanes::{Factors, Lanes, bits_at};

/// A weight for each term at each of some points, which go to the lanes by blocks.
pub struct Weights {
    /// For each block, for each digit in its turn, for each term.
    blocks: Vec<Vec<Vec<Factors>>>,
    /// What the sum so far is multiplied by, when the next digit comes.
    step: Factors,
    /// A sum comes out divided by 2 to this power, which depends on the lanes, the terms and the largest weight.
    pub shift: u32,
}

impl Weights {
    /// The table has a row of positive weights for each point.
    pub fn new<L: Lanes>(table: &[Vec<Integer>]) -> Self {
        let terms = table[0].len();
        let bits = table.iter().flatten().map(Integer::significant_bits).fold(1, u32::max);
        // The factors of the terms and of the sum so far must add up to less than 2^48.
        let digit_bits = 47 - terms.ilog2();
        let digits = bits.div_ceil(digit_bits);
        let mut places = Vec::from_iter((0..digits).map(|digit| digit * digit_bits));
        // Lanes that divide each sum by a limb start from the lowest digit, and the others from the highest.
        let (step, shift) = match L::LIMB_BITS {
            0 => {
                places.reverse();
                (digit_bits, 0)
            }
            limb_bits => (limb_bits - digit_bits, limb_bits + (digits - 1) * digit_bits),
        };
        let factors = |rows: &[Vec<Integer>], place: u32, term: usize| {
            from_fn(|lane| rows.get(lane).map_or(0, |row| bits_at(&row[term], place, digit_bits)))
        };
        let block = |rows| {
            let digit = |&place| (0..terms).map(|term| factors(rows, place, term)).collect();
            places.iter().map(digit).collect()
        };
        let blocks = table.chunks(L::WIDTH).map(block).collect();
        Self { blocks, step: [1 << step; _], shift }
    }

    /// out = the sum of the terms by their weights at this block of points, over 2^`shift`.
    pub fn sum<L: Lanes>(
        &self,
        lanes: &mut L,
        out: &mut L::Residue,
        terms: &[L::Residue],
        block: usize,
    ) {
        for (turn, digits) in self.blocks[block].iter().enumerate() {
            if turn > 0 {
                lanes.add_short_product(out, &self.step);
            }
            terms.iter().zip(digits).for_each(|(term, digit)| lanes.add_short_product(term, digit));
            lanes.reduce_short(out);
        }
    }
}
