//! Fundamental discriminants, their class numbers and their factors.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::arith::trial;
use crate::job::TableFiles;

/// The least discriminant with more factors is above 2^28, and is left out.
const MOST_FACTORS: usize = 8;

/// The counts of forms go to a file for ranges that start here. Lower ones take a moment, and higher
/// ones serve only proofs that take far longer than they do.
const FILED_STARTS: Range<u32> = 1 << 18..1 << 23;

/// A negative fundamental discriminant D.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "(Vec<i32>, u32)", try_from = "(Vec<i32>, u32)")]
pub struct Discriminant {
    /// |D|
    pub magnitude: u32,
    pub class_number: u32,
    factors: [i32; MOST_FACTORS],
    factor_count: u8,
}

impl Discriminant {
    /// D from its prime discriminants (−4, ±8, and ±p ≡ 1 modulo 4), if their product is negative.
    pub fn new(primes: &[i32], class_number: u32) -> Option<Self> {
        let product =
            primes.iter().try_fold(-1i32, |product, &prime| product.checked_mul(prime))?;
        let mut factors = [0; MOST_FACTORS];
        factors.get_mut(..primes.len())?.copy_from_slice(primes);
        let magnitude = u32::try_from(product).ok()?;
        Some(Self { magnitude, class_number, factors, factor_count: primes.len() as u8 })
    }

    pub fn value(&self) -> i64 {
        -i64::from(self.magnitude)
    }

    /// The prime discriminants whose product is D, in the order of their primes.
    pub fn factors(&self) -> &[i32] {
        &self.factors[..self.factor_count.into()]
    }

    /// The number of classes in a genus: the degree of the class field over the genus field.
    pub fn genus_size(&self) -> u32 {
        self.class_number >> (self.factor_count - 1)
    }

    /// The prime factors of the genus size, ascending: the degrees in a tower of fields.
    pub fn degrees(&self) -> impl Iterator<Item = u32> {
        let (mut left, mut prime) = (self.genus_size(), 2);
        std::iter::from_fn(move || {
            prime = (prime..=left).find(|&divisor| left.is_multiple_of(divisor))?;
            left /= prime;
            Some(prime)
        })
    }

    /// The number of curves with this endomorphism ring, up to isomorphism, for one j.
    pub fn twists(&self) -> u32 {
        match self.magnitude {
            3 => 6,
            4 => 4,
            _ => 2,
        }
    }
}

impl From<Discriminant> for (Vec<i32>, u32) {
    fn from(discriminant: Discriminant) -> Self {
        (discriminant.factors().into(), discriminant.class_number)
    }
}

impl TryFrom<(Vec<i32>, u32)> for Discriminant {
    type Error = &'static str;

    fn try_from((primes, class_number): (Vec<i32>, u32)) -> Result<Self, Self::Error> {
        Self::new(&primes, class_number).ok_or("no negative discriminant")
    }
}

/// The prime discriminant of an odd prime.
fn signed_prime(prime: u32) -> i32 {
    if prime % 4 == 1 { prime as i32 } else { -(prime as i32) }
}

/// All of them, in the order of their primes.
pub fn prime_discriminants() -> impl Iterator<Item = i32> {
    [-4, 8, -8].into_iter().chain(trial::primes().skip(1).map(|prime| signed_prime(prime as u32)))
}

/// Every fundamental discriminant with |D| in the range, ascending, if its genus size is wanted.
pub fn fundamental(range: Range<u32>, is_wanted: impl Fn(u32) -> bool) -> Vec<Discriminant> {
    let counts = kept_counts(range.clone());
    let (start, end) = (range.start as usize, range.end as usize);
    // The odd primes up to the root of the end, for each magnitude at its place in `counts`.
    let mut divisors = vec![Divisors::default(); counts.len()];
    let primes = trial::primes().skip(1).map(|prime| prime as usize);
    for prime in primes.take_while(|prime| prime * prime < end) {
        for residue in [0, 3] {
            let first = (start.div_ceil(prime)..).map(|k| k * prime).find(|n| n % 4 == residue);
            let places = divisors.iter_mut().skip((first.unwrap_or(end) - start) / 2);
            places.step_by(2 * prime).for_each(|divisors| divisors.push(prime as u16));
        }
    }
    let discriminant = |magnitude: u32| {
        let place = (magnitude - range.start) as usize / 2;
        let (Divisors { primes, count }, class_number) = (divisors[place], counts[place].into());
        let (primes, twos) = (&primes[..count.into()], magnitude.trailing_zeros());
        let odd = magnitude >> twos;
        let last = odd / primes.iter().map(|&prime| u32::from(prime)).product::<u32>();
        let factor_count = u32::from(twos > 0) + u32::from(count) + u32::from(last > 1);
        let odd_primes = primes.iter().map(|&prime| u32::from(prime));
        if !is_wanted(class_number >> (factor_count - 1))
            || odd_primes.clone().any(|prime| last.is_multiple_of(prime))
        {
            return None;
        }
        let even = (twos > 0).then(|| -(magnitude as i32) / signed_prime(odd));
        let odd = odd_primes.chain(Some(last).filter(|&last| last > 1)).map(signed_prime);
        Discriminant::new(&Vec::from_iter(even.into_iter().chain(odd)), class_number)
    };
    let candidates =
        range.clone().filter(|magnitude| matches!(magnitude % 16, 3 | 4 | 7 | 8 | 11 | 15));
    candidates.filter_map(discriminant).collect()
}

#[derive(Clone, Copy, Default)]
struct Divisors {
    primes: [u16; MOST_FACTORS - 1],
    count: u16,
}

impl Divisors {
    /// Up to 2^29, one prime more than there is room for is what the others leave.
    fn push(&mut self, prime: u16) {
        if let Some(slot) = self.primes.get_mut(usize::from(self.count)) {
            (*slot, self.count) = (prime, self.count + 1);
        }
    }
}

/// What `count_forms` gives, from an earlier run if that has kept it.
fn kept_counts(range: Range<u32>) -> Vec<u16> {
    let Some(files) = TableFiles::in_use().filter(|_| FILED_STARTS.contains(&range.start)) else {
        return count_forms(range);
    };
    let name = format!("forms-{}-{}", range.start, range.end);
    if let Some(bytes) = files.read(&name).filter(|bytes| bytes.len() == range.len()) {
        return bytes.as_chunks().0.iter().map(|&count| u16::from_le_bytes(count)).collect();
    }
    let counts = count_forms(range);
    files
        .write(&name, Vec::from_iter(counts.iter().map(|it| it.to_le_bytes())).as_flattened())
        .ok();
    counts
}

/// Counts the reduced forms (a, b, c) by 4ac − b², which is 0 or 3 modulo 4, so that half of its
/// place in the range can serve as an index. The range starts at a multiple of 4.
fn count_forms(range: Range<u32>) -> Vec<u16> {
    let (start, end) = (range.start as usize, range.end as usize);
    let mut counts = vec![0u16; (end - start) / 2];
    for a in (1..).take_while(|a| 3 * a * a < end) {
        for b in 0..=a {
            let least_c = (start + b * b).div_ceil(4 * a).max(a);
            let mut place = (4 * a * least_c - b * b - start) / 2;
            // (a, −b, c) is a second reduced form, unless b = 0, b = a or a = c.
            let pair = if b == 0 || b == a { 1 } else { 2 };
            let mut weight = if least_c == a { 1 } else { pair };
            while let Some(count) = counts.get_mut(place) {
                *count = count.wrapping_add(weight);
                (place, weight) = (place + 2 * a, pair);
            }
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_class_numbers_have_their_known_counts() {
        let all = fundamental(0..8192, |_| true);
        let with = |h| all.iter().filter(move |d| d.class_number == h).map(|d| d.magnitude);
        assert_eq!(with(1).collect::<Vec<_>>(), [3, 4, 7, 8, 11, 19, 43, 67, 163]);
        // Watkins, "Class numbers of imaginary quadratic fields" (2004), table 4.
        assert_eq!([2, 3, 4, 5, 6, 7, 8].map(|h| with(h).count()), [18, 16, 54, 25, 51, 31, 131]);
    }

    #[test]
    fn a_range_is_a_slice_of_a_longer_one() {
        let whole = fundamental(0..20_000, |_| true);
        let parts = [0..4096, 4096..20_000].map(|range| fundamental(range, |_| true));
        assert_eq!(whole, parts.concat());
        let idoneal = whole.iter().find(|d| d.magnitude == 5460).unwrap();
        assert_eq!((idoneal.factors(), idoneal.genus_size()), (&[-4, -3, 5, -7, 13][..], 1));
    }
}
