//! Orders and counts modulo a small prime, against plain counting.

use crate::core::arith::{Integer, Rings};
use crate::core::rules::points::Curve;
use crate::core::rules::{Flaw, order};

const P: u64 = 43;

fn primes_of(n: u64) -> Vec<Integer> {
    let is_prime = |q: &u64| (2..*q).all(|d| !q.is_multiple_of(d));
    (2..=n).filter(|&q| n.is_multiple_of(q)).filter(is_prime).map(Integer::from).collect()
}

fn solutions(holds: impl Fn(u64, u64) -> bool) -> Vec<[u64; 2]> {
    (0..P * P).map(|at| [at / P, at % P]).filter(|&[x, y]| holds(x, y)).collect()
}

/// The points have just one order each, and as many have each order as in a cyclic group of this count.
fn assert_cyclic(curve: &Curve, points: &[[u64; 2]], count: u64, unlisted: &[u64]) {
    let mut orders = unlisted.to_vec();
    for point in points {
        let has_order = |&n: &u64| {
            let divisor =
                curve.point_order(point.map(Integer::from), &n.into(), &primes_of(n), Rings::PLAIN);
            order::conclude(divisor, &n.into(), true).is_ok()
        };
        orders.extend((1..=count).filter(|&n| count.is_multiple_of(n)).filter(has_order));
    }
    let order_of = |k: u64| (1..=count).find(|n| (n * k).is_multiple_of(count));
    let mut expected = Vec::from_iter((0..count).filter_map(order_of));
    orders.sort();
    expected.sort();
    assert_eq!(orders, expected);
}

#[test]
fn the_points_of_a_cubic_have_the_orders_of_its_group() {
    let p = P.into();
    let curve = Curve::cubic([5, 7, 11, 1].map(Integer::from), &p).unwrap();
    let points = solutions(|x, y| 5 * y * y % P == (((x + 7) * x + 11) * x + 1) % P);
    let count = points.len() as u64 + 1;
    assert_cyclic(&curve, &points, count, &[1]);
    for n in 0..2 * P {
        for holds in [true, false] {
            let primes = primes_of(n);
            let is_proved = (0..P)
                .any(|x| curve.count((&n.into(), holds), Some((x, &primes)), Rings::PLAIN).is_ok());
            assert_eq!(is_proved, holds == (n == count), "{n}");
        }
    }
}

#[test]
fn the_points_of_an_edwards_curve_have_the_orders_of_its_group() {
    // Neither d nor ad is a square, so no point is at infinity.
    let p = P.into();
    let curve = Curve::edwards([9, 2].map(Integer::from), &p).unwrap();
    let points = solutions(|x, y| (9 * x * x + y * y) % P == (1 + 2 * x * x * y * y) % P);
    assert_cyclic(&curve, &points, points.len() as u64, &[]);
    let neutral = curve.point_order([0, 1].map(Integer::from), &1.into(), &[], Rings::PLAIN);
    assert_eq!(neutral, Ok(1.into()));
}

/// Hasse's bound allows 31 to 57 points. PARI counts 33 and 51 on these curves.
#[test]
fn a_count_is_open_while_the_bound_allows_another_on_either_side() {
    let p = P.into();
    for (a6, n, prime) in [(12, 33, 11), (7, 51, 17)] {
        let (curve, primes) =
            (Curve::cubic([5, 7, 11, a6].map(Integer::from), &p).unwrap(), [prime.into()]);
        let outcome = |x| curve.count((&n.into(), true), Some((x, &primes)), Rings::PLAIN);
        let outcomes = Vec::from_iter((0..P).map(outcome));
        assert!(outcomes.contains(&Err(Flaw::CountNotSettled)) && !outcomes.contains(&Ok(())));
        let is_denied = |n: u64| curve.count((&n.into(), false), None, Rings::PLAIN).is_ok();
        assert_eq!([30, 31, 57, 58].map(is_denied), [true, false, false, true]);
    }
}

#[test]
fn a_cubic_is_refused_just_if_it_has_a_double_root() {
    let p = P.into();
    for (a2, a4, a6) in (0..P).flat_map(|a6| [(7, 11, a6), (3, 20, a6), (5, 2, a6)]) {
        let values = |x| [((x + a2) * x + a4) * x + a6, (3 * x + 2 * a2) * x + a4];
        let is_singular = (0..P).any(|x| values(x).map(|it| it % P) == [0, 0]);
        let flaw = Curve::cubic([5, a2, a4, a6].map(Integer::from), &p).err();
        assert_eq!(flaw, is_singular.then_some(Flaw::NotElliptic));
    }
}

#[test]
fn the_bound_on_the_units_is_their_count_unless_a_composite_is_left() {
    for (m, listed, expected) in
        [(1, 1, 1), (45, 15, 24), (45, 3, 24), (45, 5, 32), (43, 42, 42), (343, 7, 294)]
    {
        let primes = [vec![1.into()], primes_of(listed)].concat();
        assert_eq!(order::most_units(&m.into(), &primes), expected, "{m}");
    }
}
