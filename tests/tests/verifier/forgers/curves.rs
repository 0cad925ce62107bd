//! Elliptic steps on composites.

use primeseal_format::Step;
use primeseal_verify::{Options, verify};
use rug::Integer as Gmp;

use super::{Forged, assert_stopped_by, combined};
use crate::conditions::{Condition::*, broken};
use crate::numbers::{certificate, elliptic, is_prime, prime_above, primes_in, proof};

/// Curves over the rationals as (a, b, x), whose point at x has the order 3, 4, 6, 5 and 7.
const TORSION: [(i64, i64, i64); 5] =
    [(0, 1, 0), (4, 0, 2), (0, 1, 2), (-432, 8208, -12), (-43, 166, 3)];

/// A point of small order modulo both primes of N. From its first wrong addition on, every coordinate
/// is 0, so that each comparison holds.
pub fn small_orders(bits: u32, [first, second]: [usize; 2], s: u64) -> Forged {
    let (p, r) = (prime_above(bits), prime_above(bits + 1));
    let both = |a: i64, b: i64| combined((&Gmp::from(a).modulo(&p), &p), (&b.into(), &r));
    let (first, second, n) = (TORSION[first], TORSION[second], p.clone() * &r);
    let (curve, x) = ((both(first.0, second.0), both(first.1, second.1)), both(first.2, second.2));
    // This q starts with many ones, so that the chain soon adds to the point at infinity.
    let q = (Gmp::from(0xfb6d_a7e5u32) << bits.min(31)).next_prime();
    (n.clone(), elliptic(n, s, q, curve, x))
}

/// Each u ≥ 2^bits for which p = u² + u + 1 and q = p + 2u + 2 are prime, with p and q. Some curve
/// y² = x³ + b has q points modulo p, which is as many as Hasse allows, and another has p modulo q.
pub fn neighbours(bits: u32) -> impl Iterator<Item = [Gmp; 3]> {
    let value = |u: u64| Gmp::from(u) * (u + 1) + 1u32;
    let triples = (1u64 << bits..).map(move |u| [u.into(), value(u), value(u + 1)]);
    triples.filter(|[_, p, q]| is_prime(p) && is_prime(q))
}

/// The b for which the point at x = 1 of y² = x³ + b, twisted, has this order modulo p.
pub fn curve_of_order(p: &Gmp, order: &Gmp) -> i64 {
    let fits = |b: &i64| {
        broken(p, &elliptic(p, 1, order, (0, *b), 1)).iter().all(|&c| c == LeansOnSmaller)
    };
    (1..1000).find(fits).unwrap()
}

/// N = p², and q is the integer part of (N^¼ + 1)². With the root rounded down, it would pass.
pub fn just_under_the_bound([_, p, q]: [Gmp; 3]) -> Forged {
    let n = p.clone().square();
    assert!(q > (n.clone().root(4) + 1u32).square());
    (n.clone(), elliptic(n, &p, &q, (0, curve_of_order(&p, &q)), 1))
}

/// Modulo both primes of N, y² = x³ + x is supersingular, and s·P has an order r that is below √N.
/// The step claims `times` as much.
pub fn far_under_the_bound(bits: u32, times: impl Into<Gmp>) -> Forged {
    let r = prime_above(bits);
    let primes: Vec<_> = primes_in(r.clone() * 4, -1).take(2).collect();
    let s: Gmp = primes.iter().map(|p| (p.clone() + 1u32) / &r).product();
    let n: Gmp = primes.iter().product();
    (n.clone(), elliptic(n, s, r * times.into(), (1, 0), 2))
}

/// N = pq, with a point of order q modulo p and of order p modulo q: N is prime if N is.
fn leaning_on_itself([_, p, q]: [Gmp; 3]) -> Forged {
    let b = combined((&curve_of_order(&p, &q).into(), &p), (&curve_of_order(&q, &p).into(), &q));
    let n = p * q;
    (n.clone(), elliptic(&n, 1, &n, (0, b), 1))
}

#[test]
fn points_of_small_order_modulo_each_prime_are_not_finite() {
    for (bits, s) in [(33, 1), (40, 420), (48, 11)] {
        for pair in (0..25).map(|index| [index / 5, index % 5]) {
            assert_stopped_by(&[PointFinite], small_orders(bits, pair, s));
        }
    }
}

#[test]
fn an_order_under_its_bound_is_refused() {
    for bits in [17, 20, 24, 28, 31] {
        for primes in neighbours(bits).take(2) {
            assert_stopped_by(&[OrderAboveBound], just_under_the_bound(primes));
        }
        assert_stopped_by(&[OrderAboveRoot], far_under_the_bound(bits + 14, 1));
        assert_stopped_by(&[LeansOnPrimes], far_under_the_bound(bits + 14, 65537));
    }
}

#[test]
fn a_step_cannot_lean_on_itself() {
    for primes in [17, 24, 40].into_iter().flat_map(|bits| neighbours(bits).take(2)) {
        // It is just the second of these that the circle would supply.
        assert_stopped_by(&[LeansOnSmaller, LeansOnPrimes], leaning_on_itself(primes));
    }
}

#[test]
fn two_steps_cannot_lean_on_each_other() {
    for [_, p, q] in neighbours(33).take(3) {
        let step = |n: &Gmp, q: &Gmp| -> Step { elliptic(n, 1, q, (0, curve_of_order(n, q)), 1) };
        let (up, down) = (step(&p, &q), step(&q, &p));
        assert_eq!((broken(&p, &up), broken(&q, &down)), (vec![LeansOnSmaller], vec![]));
        let apart = vec![proof(&p, [up.clone()]), proof(&q, [down.clone()])];
        for pool in [apart, vec![proof(&q, [down.clone(), up, down])]] {
            let circle = certificate(&[&format!("{q} is prime")], pool);
            let verdict = &verify(&circle, &Options::default()).claims[0].verdict;
            assert!(verdict.reason().unwrap().contains("not smaller than N"), "{verdict:?}");
        }
    }
}
