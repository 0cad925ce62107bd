//! What the N−1 and N+1 rules share: the factored part of the group order N∓1, and its powers.
//!
//! Their proofs rest on one lemma: if x^m = 1 and x^(m/q) ≠ 1 in a group, then the full power of the
//! prime q in m divides the order of x.

use std::collections::BTreeMap;

use primeseal_format::{Factor, Number, Witnessed};

use super::{Flaw, require};
use crate::core::arith::Integer;

/// The number that a factor of `order` names.
pub fn value(order: &Integer, factor: &Factor) -> Result<Integer, Flaw> {
    match factor {
        Factor::Listed(prime) => Ok(prime.into()),
        Factor::Quotient(cofactor) => order.div_exact(&cofactor.into()).ok_or(Flaw::NotAFactor),
    }
}

/// The listed primes of `order` > 0, and F, the product of their full powers in it.
pub fn part<'a>(
    order: &Integer,
    factors: impl Iterator<Item = &'a Factor>,
) -> Result<(Vec<Integer>, Integer), Flaw> {
    let (mut primes, mut rest) = (Vec::new(), order.clone());
    for factor in factors {
        let q = value(order, factor)?;
        require(q > 1 && primes.last().is_none_or(|last| *last < q), Flaw::NotAscending)?;
        rest = rest.remove(&q).ok_or(Flaw::NotAFactor)?;
        primes.push(q);
    }
    Ok((primes, order / rest))
}

/// The primes that each witness serves.
pub fn by_witness<'a>(
    listed: &'a [Witnessed],
    primes: &[Integer],
) -> BTreeMap<&'a Number, Vec<Integer>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (Witnessed { witness, .. }, q) in listed.iter().zip(primes) {
        groups.entry(witness).or_default().push(q.clone());
    }
    groups
}

/// x^order, and x^(order/q) for each q of `primes` in turn, whose product divides `order`. They share one
/// long power, and then a tree of short ones.
pub fn powers<T>(
    x: &T,
    order: &Integer,
    primes: &[Integer],
    pow: &impl Fn(&T, &Integer) -> T,
) -> (T, Vec<T>) {
    let product = |primes: &[Integer]| primes.iter().fold(Integer::from(1), |all, q| all * q);
    let (mut pending, mut leaves) = (vec![(pow(x, &(order / product(primes))), primes)], vec![]);
    // Each pending pair is x^(order/Q), and the primes whose product is Q.
    while let Some((power, primes)) = pending.pop() {
        let (left, right) = primes.split_at(middle(primes));
        if left.is_empty() {
            leaves.push(power);
        } else {
            pending.push((pow(&power, &product(left)), right));
            pending.push((pow(&power, &product(right)), left));
        }
    }
    let whole = pow(&leaves[0], primes.first().unwrap_or(&1.into()));
    leaves.truncate(primes.len());
    (whole, leaves)
}

/// The place that best halves their bits, so that a long prime goes into few exponents. Of two or
/// more primes, each side has one.
fn middle(primes: &[Integer]) -> usize {
    let (all, mut passed) = (primes.iter().map(Integer::bits).sum(), 0);
    let is_left = |bits: &u64| {
        passed += bits;
        2 * passed - bits < all
    };
    primes.iter().map(Integer::bits).take_while(is_left).count()
}
