//! Settles the count of a curve's points by a point of large order. It counts none.

use primeseal_format::Support;
use primeseal_verify::Label;
use rug::Integer;
use rug::ops::Pow;

use super::curve::{Curve, Point};
use super::factoring::{Factoring, Setting};
use crate::arith::{to_number, trial};
use crate::audit::unproved::Unproved;
use crate::job::Control;
use crate::prove::Candidate;

/// So many points are tried, among those with so many first values of x.
const POINTS: usize = 12;
const ABSCISSAS: u64 = 256;

/// Below this many bits in p, every count that Hasse allows is worth a try as the true one.
const TINY_BITS: u32 = 22;

/// A cofactor is taken to be made of primes below this.
const COFACTOR_PRIMES: u32 = 1 << 12;

/// Whether a count is right, with the evidence for that.
pub enum Finding {
    Right(Support),
    OutOfRange,
    /// It is no multiple of the order of the point with this x.
    NoMultiple(u64),
}

struct Sample {
    x: u64,
    twist: Curve,
    point: Point,
}

impl Sample {
    fn is_killed_by(&self, k: &Integer, control: &Control) -> Result<bool, Unproved> {
        control.check().map_err(|stop| Unproved::stopped("multiplying a point", stop))?;
        Ok(self.twist.kills(&self.point, k))
    }
}

/// For a hint, it does next to no factoring.
pub fn compare(
    curve: &Curve,
    count: &Candidate,
    setting: Setting,
    is_hint: bool,
) -> Result<Finding, Unproved> {
    let (n, control) = (&count.value, setting.control);
    if !curve.may_have(n) {
        return Ok(Finding::OutOfRange);
    }
    let sample = |x| curve.with_point_at(x).map(|(twist, point)| Sample { x, twist, point });
    let abscissas = (0..ABSCISSAS).take_while(|&x| curve.p > x);
    let samples = Vec::from_iter(abscissas.filter_map(sample).take(POINTS));
    for sample in &samples {
        if !sample.is_killed_by(n, control)? {
            return Ok(Finding::NoMultiple(sample.x));
        }
    }
    let is_enough =
        |part: &Integer| !curve.may_have(&(n - part).into()) && !curve.may_have(&(n + part).into());
    let mut factoring = Factoring::new(count, setting);
    if is_hint {
        factoring.hurry();
    }
    loop {
        for sample in samples.iter().filter(|_| is_enough(factoring.factored())) {
            // The largest primes go first, so that few are listed.
            let (mut part, mut primes) = (Integer::from(1), Vec::new());
            for (prime, exponent) in factoring.primes().iter().rev() {
                if !sample.is_killed_by(&(n / prime).into(), control)? {
                    part *= Integer::from(prime.pow(exponent));
                    primes.insert(0, to_number(prime));
                }
                if is_enough(&part) {
                    return Ok(Finding::Right(Support::Point(sample.x, primes)));
                }
            }
        }
        if factoring.is_complete() {
            let reason = "the count fits the points that were tried, but none has an order large \
                          enough to rule out other counts, and primeseal counts no points";
            return Err(Unproved::new(Label::Undecided, reason));
        }
        factoring.advance("the count")?;
    }
}

/// The counts that the author of a wrong count or order may have missed: with another cofactor, or
/// that of the twist. On a tiny curve they are all that are possible.
pub fn guesses(curve: &Curve, stated: &Integer) -> Vec<Integer> {
    let middle = Integer::from(&curve.p + 1);
    if let Some(middle) = middle.to_u64().filter(|_| curve.p.significant_bits() < TINY_BITS) {
        let reach = 2 * middle.isqrt() + 2;
        let near = (middle.saturating_sub(reach)..=middle + reach).map(Integer::from);
        return near.filter(|count| curve.may_have(count)).collect();
    }
    let mut rough = stated.clone().max(1.into());
    for prime in trial::primes_below(COFACTOR_PRIMES) {
        rough.remove_factor_mut(&prime.into());
    }
    let multiple = middle.clone().div_rem_round(rough.clone()).0 * rough;
    let twists = [&multiple, stated].map(|count| Integer::from(&middle * 2) - count);
    [multiple].into_iter().chain(twists).filter(|count| curve.may_have(count)).collect()
}

/// The true count, if it is among the [`guesses`].
pub fn correction(curve: &Curve, stated: &Integer, setting: Setting) -> Option<Integer> {
    guesses(curve, stated).into_iter().find(|guess| {
        matches!(compare(curve, &guess.clone().into(), setting, true), Ok(Finding::Right(_)))
    })
}
