//! Tells composites from probable primes, with evidence that the verifier can check.
//!
//! The test is Baillie and Wagstaff's: a strong test to base 2, then a Lucas test. No composite is
//! known to pass both. A certificate has no room for a Lucas witness, so a number that fails only
//! the second goes on to strong tests until one fails.

mod lucas;
mod squarings;

use std::time::Duration;

use primeseal_format::Compositeness;
use rug::Integer;
use rug::integer::IsPrime;

use super::convert::to_number;
use super::{chain, cost, lanes, trial, word};
use crate::job::{Control, Stop, sort, spread};
use squarings::reaches;

/// A test that takes longer runs alone, where it can be stopped and saved, and not in lanes.
const MOST_LANE_SECONDS: f64 = 0.3;

/// How many numbers go through the lanes between two looks at the interrupt flag, and for how many
/// seconds of each thread.
const BATCH: usize = 512;
const BATCH_SECONDS: f64 = 2.0;

/// A composite passes at most a quarter of all bases, so none will pass this many.
const MOST_BASES: u64 = 200;

/// Evidence for each composite. The others are probable primes, or below 2.
pub fn screen(numbers: &[Integer]) -> Vec<Option<Compositeness>> {
    let mut evidence = spread::each(numbers, plain_divisor);
    let open: Vec<usize> = (0..numbers.len()).filter(|&i| evidence[i].is_none()).collect();
    let rough: Vec<&Integer> = open.iter().map(|&i| &numbers[i]).collect();
    for (i, result) in open.into_iter().zip(test_all(&rough, &Control::default())) {
        evidence[i] = result.unwrap_or_default();
    }
    evidence
}

/// GMP's form of the same test, for one number and with no evidence. It is exact below 2^64.
pub fn is_probable_prime(number: &Integer) -> bool {
    number.is_probably_prime(24) != IsPrime::No
}

/// About how long `screen` takes on a composite. A prime takes three times as long.
pub fn screen_cost(number: &Integer) -> Duration {
    cost::duration(test_seconds(number))
}

pub fn test_seconds(number: &Integer) -> f64 {
    chain::power_cost(number.significant_bits().into(), number)
}

/// A small prime divisor, or the root of a square.
pub fn plain_divisor(number: &Integer) -> Option<Compositeness> {
    if *number < 4 {
        return None;
    }
    match trial::small_primes(number).first() {
        Some(&prime) => (*number != prime).then(|| Compositeness::Divisor(prime.into())),
        None if number.is_perfect_square() => {
            Some(Compositeness::Divisor(to_number(&number.sqrt_ref().into())))
        }
        None => None,
    }
}

/// Evidence for each composite among numbers that have no `plain_divisor`.
pub fn test_all(
    numbers: &[&Integer],
    control: &Control,
) -> Vec<Result<Option<Compositeness>, Stop>> {
    let mut results = vec![Ok(None); numbers.len()];
    let is_settled = |number: &Integer| *number < 2 || number.to_u64().is_some_and(word::is_prime);
    let (long, mut short): (Vec<usize>, Vec<usize>) =
        (0..numbers.len()).filter(|&i| !is_settled(numbers[i])).partition(|&i| is_long(numbers[i]));
    sort::by_key(&mut short, |&i| numbers[i].significant_bits());
    let mut rest = &short[..];
    while !rest.is_empty() {
        let batch;
        (batch, rest) = rest.split_at(batch_length(rest.iter().map(|&i| numbers[i])));
        let members: Vec<&Integer> = batch.iter().map(|&i| numbers[i]).collect();
        let evidence = control.admit(Duration::ZERO).map(|()| test_in_lanes(&members));
        for (place, &i) in batch.iter().enumerate() {
            results[i] = evidence.as_ref().map(|all| all[place].clone()).map_err(|stop| *stop);
        }
    }
    let seconds = |place: usize| test_seconds(numbers[long[place]]);
    let alone = spread::map(long.len(), seconds, |place| test_alone(numbers[long[place]], control));
    long.into_iter().zip(alone).for_each(|(i, result)| results[i] = result);
    results
}

fn is_long(number: &Integer) -> bool {
    let bits = number.significant_bits();
    let in_lanes = f64::from(bits) * lanes::lone_chain_seconds(bits);
    // The test of k·2^n ± 1 is mostly its last squarings, which the lanes do not take.
    test_seconds(number) > MOST_LANE_SECONDS
        && (in_lanes > MOST_LANE_SECONDS || chain::Modulus::new(number).has_form())
}

/// How many of these make the next batch.
fn batch_length<'a>(numbers: impl Iterator<Item = &'a Integer>) -> usize {
    let mut left = BATCH_SECONDS * rayon::current_num_threads() as f64;
    let is_in_time = |number: &&Integer| {
        let (bits, had_time) = (number.significant_bits(), left > 0.0);
        left -= f64::from(bits) * lanes::chain_seconds(bits);
        had_time
    };
    numbers.take(BATCH).take_while(is_in_time).count()
}

/// A witness for a number with no `plain_divisor` that some other test has shown to be composite.
pub fn find_witness(number: &Integer, control: &Control) -> Result<Option<Compositeness>, Stop> {
    let control = &control.started();
    for base in bases(number) {
        control.check()?;
        if !passes_strong_test(base, number, control)? {
            return Ok(Some(Compositeness::Witness(base.into())));
        }
    }
    Ok(None)
}

/// A few small bases, then scattered ones: a pseudoprime can be built for all the small ones.
fn bases(number: &Integer) -> impl Iterator<Item = u64> {
    let span = number.to_u32().unwrap_or(u32::MAX) - 3;
    let scattered = move |i: u64| 2 + i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % u64::from(span);
    [3, 5, 7].into_iter().chain((1..MOST_BASES).map(scattered))
}

fn test_in_lanes(numbers: &[&Integer]) -> Vec<Option<Compositeness>> {
    let mut evidence = vec![None; numbers.len()];
    let members = |open: &[usize]| open.iter().map(|&i| numbers[i]).collect::<Vec<_>>();
    let mut keep_passing = |base: u64, open: &mut Vec<usize>| {
        let passes = lanes::strong_tests(&base.into(), &members(open));
        for (&i, _) in open.iter().zip(passes).filter(|(_, passes)| !passes) {
            evidence[i] = Some(Compositeness::Witness(base.into()));
        }
        open.retain(|&i| evidence[i].is_none());
    };
    let mut open: Vec<usize> = (0..numbers.len()).collect();
    keep_passing(2, &mut open);
    let mut passes = lucas::passes_in_lanes(&members(&open)).into_iter();
    open.retain(|&i| passes.next() == Some(false) || numbers[i].significant_bits() <= 64);
    // Every cofactor of 2^n ± 1 passes base 2, so base 3 has whole tables to test.
    keep_passing(3, &mut open);
    for i in open {
        evidence[i] = find_witness(numbers[i], &Control::default()).unwrap_or_default();
    }
    evidence
}

/// Base 3 comes first, as the largest numbers that people bring divide 2^n ± 1.
fn test_alone(number: &Integer, control: &Control) -> Result<Option<Compositeness>, Stop> {
    let control = &control.started();
    if !passes_strong_test(3, number, control)? {
        return Ok(Some(Compositeness::Witness(3.into())));
    }
    if lucas::passes(number, control)? { Ok(None) } else { find_witness(number, control) }
}

fn passes_strong_test(base: u64, number: &Integer, control: &Control) -> Result<bool, Stop> {
    let minus_one = Integer::from(number - 1);
    let twos = minus_one.find_one(0).unwrap_or(1);
    let power = chain::power(&base.into(), &(&minus_one >> twos).into(), number, control)?;
    Ok(power == 1 || reaches(power, 0, twos - 1, &minus_one, number, control)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_of_long_numbers_is_short_but_never_empty() {
        let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let length = |bits: u32| {
            let number = Integer::from(1) << bits;
            thread.install(|| batch_length(std::iter::repeat(&number)))
        };
        assert_eq!([length(300), length(1 << 20)], [BATCH, 1]);
        assert!(length(30_000) < 20);
    }

    #[test]
    fn a_long_number_of_a_special_form_stays_out_of_the_lanes() {
        assert!(is_long(&((Integer::from(3) << 32_000u32) + 1u32)));
    }
}
