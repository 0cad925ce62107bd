//! The numbers mP + k that stage 2 tries, where k takes one value in each class that is coprime to P.
//!
//! For a prime power q of P, the odd numbers between −φ(q) and φ(q) are the units modulo q. Times P/q,
//! and summed over the q, they give the k. Such a progression is itself a sum: of pairs ±1, ±2, ±4 and
//! so on, and of one progression of odd length.

use crate::arith::word;

const ODD_PARTS: [u64; 6] = [3, 15, 105, 1155, 15_015, 255_255];

/// What building the polynomial costs for each root, in terms of a long product.
const ROOT_COST: u64 = 4;

pub struct Wheel {
    /// P, a multiple of 4.
    pub period: u64,
    /// The m are those below this.
    pub turns: u64,
    /// The turns that one long product takes.
    pub block: usize,
    /// A k is one of these, which are symmetric about 0, plus or minus each of the `shifts`.
    pub centres: Vec<i64>,
    pub shifts: Vec<u64>,
}

impl Wheel {
    /// The cheapest that covers the primes from 19 to `b2`, with so many terms in a product.
    pub fn new(b2: u64, most_terms: u64) -> Self {
        // A k is less than P for each prime of P, and those are at most 7.
        let turns = |period: u64| b2 / period + 8;
        let block = |roots: u64| most_terms.saturating_sub(roots).max(1);
        let cost = |&period: &u64| {
            let roots = word::totient(period);
            let terms = turns(period) + roots;
            terms + (terms.div_ceil(block(roots)) + ROOT_COST) * roots
        };
        let periods = (2..20).flat_map(|twos| ODD_PARTS.map(|odd| odd << twos));
        let fits = |&period: &u64| word::totient(period) < most_terms;
        let period = periods.filter(fits).min_by_key(cost).unwrap_or(12);
        let (mut centres, mut shifts) = (vec![0], Vec::new());
        for (prime, exponent) in word::factor(period) {
            let power = prime.pow(exponent);
            let (unit, count) = (period / power, word::totient(power));
            let twos = count.trailing_zeros();
            shifts.extend((0..twos).map(|place| unit << place));
            let (step, end) = ((unit << twos) as i64, (count >> twos) as i64);
            let around = |centre: i64| (1 - end..end).step_by(2).map(move |i| centre + i * step);
            centres = centres.into_iter().flat_map(around).collect();
        }
        let block = block(word::totient(period)) as usize;
        Self { period, turns: turns(period), block, centres, shifts }
    }

    /// The |mP + k| for one m.
    pub fn numbers(&self, turn: u64) -> impl Iterator<Item = u64> {
        let middle = (turn * self.period) as i64;
        let mut numbers = Vec::from_iter(self.centres.iter().map(|centre| middle + centre));
        for shift in self.shifts.iter().map(|&shift| shift as i64) {
            numbers = numbers.iter().flat_map(|number| [number - shift, number + shift]).collect();
        }
        numbers.into_iter().map(i64::unsigned_abs)
    }
}
