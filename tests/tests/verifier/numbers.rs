//! Between GMP's integers, the verifier's, and the pieces of a step.

use primeseal_format::{Curve, EllipticStep, Factor, Number, Signed, Step, Witnessed};
use primeseal_verify::testing::Integer;
use rug::Integer as Gmp;
use rug::integer::Order;

pub fn ours(value: &Gmp) -> Integer {
    Integer::new(value.is_negative(), value.to_digits(Order::Lsf))
}

pub fn number(value: impl Into<Gmp>) -> Number {
    Number::from(&ours(&value.into()))
}

pub fn signed(value: impl Into<Gmp>) -> Signed {
    let value = value.into();
    Signed::new(value.is_negative(), number(value))
}

pub fn is_prime(n: impl Into<Gmp>) -> bool {
    let n = n.into();
    n > 1 && n.is_probably_prime(30) != rug::integer::IsPrime::No
}

/// The distinct primes of n, ascending.
pub fn primes_of(mut n: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    while n > 1 {
        let p = (2..=n.isqrt()).find(|&p| n.is_multiple_of(p)).unwrap_or(n);
        primes.push(p);
        n /= p;
    }
    primes.dedup();
    primes
}

pub fn pratt(witness: u64, primes: &[u64]) -> Step {
    let primes = primes.iter().map(|&q| Factor::Listed(q.into())).collect();
    Step::Pratt { witness: witness.into(), primes }
}

/// From pairs of a prime and its witness.
fn witnessed(pairs: &[(u64, u64)]) -> Vec<Witnessed> {
    let entry =
        |&(q, a): &(u64, u64)| Witnessed { prime: Factor::Listed(q.into()), witness: a.into() };
    pairs.iter().map(entry).collect()
}

pub fn pocklington(pairs: &[(u64, u64)]) -> Step {
    Step::Pocklington { primes: witnessed(pairs) }
}

pub fn morrison(discriminant: i64, pairs: &[(u64, u64)]) -> Step {
    Step::Morrison { discriminant: discriminant.into(), primes: witnessed(pairs) }
}

/// The step on N that claims the order q for s times the point at x of the curve (a, b).
pub fn elliptic(n: impl Into<Gmp>, s: u64, q: impl Into<Gmp>, (a, b): (i64, i64), x: u64) -> Step {
    Step::Elliptic(EllipticStep {
        cofactor: s.into(),
        offset: signed(q.into() - n.into() / s.max(1)),
        curve: Curve::Coefficients(a.into(), b.into()),
        x: x.into(),
    })
}
