//! Between GMP's integers, the verifier's, and the pieces of a step.

use primeseal_format::{
    Certificate, Claim, Compositeness, Curve, EllipticStep, Factor, Number, Proof, Signed,
    Statement, Step, Support, Witnessed,
};
use primeseal_verify::internal::Label;
use primeseal_verify::internal::testing::Integer;
use primeseal_verify::{Options, verify};
use rug::Integer as Gmp;
use rug::integer::Order;

pub fn ours(value: &Gmp) -> Integer {
    Integer::new(value.is_negative(), value.to_digits(Order::Lsf))
}

pub fn gmp(number: &Number) -> Gmp {
    Gmp::from_digits(number.limbs(), Order::Lsf)
}

pub fn gmp_signed(value: &Signed) -> Gmp {
    if value.is_negative() { -gmp(value.magnitude()) } else { gmp(value.magnitude()) }
}

pub fn number(value: impl Into<Gmp>) -> Number {
    Number::from_limbs(&value.into().to_digits(Order::Lsf))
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

/// Each of the first with each of the second.
pub fn pairs<A: Clone, B>(
    first: impl IntoIterator<Item = A>,
    second: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    first.into_iter().flat_map(move |a| second.clone().into_iter().map(move |b| (a.clone(), b)))
}

pub fn pratt(witness: u64, primes: &[u64]) -> Step {
    let primes = primes.iter().map(|&q| Factor::Listed(q.into())).collect();
    Step::Pratt { witness: witness.into(), primes }
}

/// From pairs of a prime and its witness.
pub fn witnessed(pairs: &[(u64, u64)]) -> Vec<Witnessed> {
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
pub fn elliptic(
    n: impl Into<Gmp>,
    s: impl Into<Gmp>,
    q: impl Into<Gmp>,
    (a, b): (impl Into<Gmp>, impl Into<Gmp>),
    x: impl Into<Gmp>,
) -> Step {
    let s = s.into();
    Step::Elliptic(EllipticStep {
        cofactor: number(&s),
        offset: signed(q.into() - n.into() / s.max(1.into())),
        curve: Curve::Coefficients(signed(a), signed(b)),
        x: number(x),
    })
}

pub fn statement(text: &str) -> Statement {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn with_evidence(text: &str, evidence: Compositeness) -> Claim {
    Claim { statement: statement(text), compositeness: Some(evidence) }
}

/// A claim on an order with these primes, or with an `x` on a count of points.
pub fn supported(text: &str, x: Option<u64>, primes: &[u64]) -> Claim {
    let primes = Vec::from_iter(primes.iter().map(|&prime| prime.into()));
    let compositeness = match x {
        Some(x) => Some(Support::Point(x, primes)),
        None => (!primes.is_empty()).then_some(Support::Primes(primes)),
    };
    Claim { statement: statement(text), compositeness }
}

pub fn proof(number: impl ToString, steps: impl Into<Vec<Step>>) -> Proof {
    Proof { number: number.to_string().parse().unwrap(), steps: steps.into() }
}

pub fn certificate(claims: &[&str], proofs: impl Into<Vec<Proof>>) -> Certificate {
    Certificate::new(
        claims.iter().map(|text| Claim::from(statement(text))).collect(),
        proofs.into(),
    )
}

/// The certificate that claims that a number is prime, with these steps as its proof.
pub fn prime_by(number: impl ToString, steps: impl Into<Vec<Step>>) -> Certificate {
    certificate(&[&format!("{} is prime", number.to_string())], [proof(number, steps)])
}

/// The verdict on each claim.
pub fn labels(certificate: &Certificate) -> Vec<Label> {
    let report = verify(certificate, &Options { threads: 1, ..Options::default() });
    report.claims.iter().map(|claim| claim.verdict.label()).collect()
}

/// The primes k·step + offset, for k = 1, 2, ...
pub fn primes_in(step: impl Into<Gmp>, offset: i32) -> impl Iterator<Item = Gmp> {
    let step = step.into();
    (1u32..).map(move |k| step.clone() * k + offset).filter(|p| is_prime(p))
}

/// The least prime N = 8kq − 1, and its cofactor 8k. The curves y² = x³ + x and j = 8000 are
/// supersingular modulo N, so they have N+1 points.
pub fn supersingular(q: &Gmp) -> (Gmp, u64) {
    let n: Gmp = primes_in(q.clone() * 8, -1).next().unwrap();
    (n.clone(), Gmp::to_u64(&((n + 1) / q)).unwrap())
}

pub fn prime_above(bits: u32) -> Gmp {
    Gmp::next_prime(Gmp::from(1) << bits)
}
