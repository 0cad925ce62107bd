//! Every claim on orders and on curves with small numbers, held to what counting finds.

use primeseal_format::{Certificate, Claim, Support};
use primeseal_verify::internal::Label;

use crate::numbers::{is_prime, labels, number, pairs, primes_of, supported, with_evidence};

/// A claim, whether it is true, and whether its support is such that it must then be proved.
type Case = (Claim, bool, bool);

/// No false claim is proved, and at least `least` of the others are.
#[track_caller]
fn assert_sound(cases: impl IntoIterator<Item = Case>, least: usize) {
    let cases = Vec::from_iter(cases);
    let labels = labels(&Certificate::new(cases.iter().map(|it| it.0.clone()).collect(), vec![]));
    for ((claim, is_true, is_due), &label) in cases.iter().zip(&labels) {
        let is_right = match label {
            Label::Proved => *is_true,
            _ => label == Label::Invalid && !(*is_true && *is_due),
        };
        assert!(is_right, "{label}: {} with {:?}", claim.statement, claim.compositeness);
    }
    let proved = labels.iter().filter(|&&label| label == Label::Proved).count();
    assert!(proved >= least, "only {proved} are proved");
}

/// All the primes of n, then all but one of them, and then lists that are wrong.
fn lists(n: u64) -> Vec<Vec<u64>> {
    let all = primes_of(n.max(1));
    let fewer = all.iter().map(|q| all.iter().copied().filter(|it| it != q).collect());
    let wrong = [vec![n], vec![1], vec![n + 1], [&all[..], &all].concat()];
    [all.clone()].into_iter().chain(fewer).chain(wrong).collect()
}

/// The claims that an element whose order is `order` has the order n, and that it has not.
fn on_order(element: &str, place: &str, order: Option<u64>, n: u64) -> Vec<Case> {
    let cases = pairs(lists(n).into_iter().enumerate(), [("has", true), ("does not have", false)]);
    Vec::from_iter(cases.map(|((at, primes), (verb, holds))| {
        let claim = supported(&format!("{element} {verb} order {n} {place}"), None, &primes);
        (claim, n > 0 && (order == Some(n)) == holds, at == 0)
    }))
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn order_of(g: u64, m: u64) -> Option<u64> {
    (1..=m).find(|&k| (0..k).fold(1, |power, _| power * g % m) == 1 % m)
}

#[test]
fn just_the_true_orders_of_residues_are_proved() {
    let cases = pairs(pairs(1..22, 0..9), 0..22)
        .flat_map(|((m, g), n)| on_order(&g.to_string(), &format!("mod {m}"), order_of(g, m), n));
    assert_sound(cases, 8000);
}

#[test]
fn just_the_primitive_roots_are_proved() {
    let cases = pairs(1..130, 0..12).flat_map(|(m, g)| {
        let units = (1..=m).filter(|&k| gcd(k, m) == 1).count() as u64;
        let lists = [units, m - 1, m, units * m].into_iter().flat_map(lists).enumerate();
        let text = format!("{g} is a primitive root mod {m}");
        lists.map(move |(at, it)| {
            (supported(&text, None, &it), order_of(g, m) == Some(units), at == 0)
        })
    });
    assert_sound(cases, 150);
}

#[test]
fn safe_primes_and_congruences_are_judged_by_their_values() {
    let safe =
        (-9..1100).map(|p| (format!("{p} is a safe prime"), is_prime(p) && is_prime((p - 1) / 2)));
    let congruences = pairs(pairs(-2..9, -9..9), -9..9)
        .map(|((m, a), b)| (format!("{a} = {b} (mod {m})"), m > 0 && (a - b) % m == 0));
    assert_sound(
        safe.chain(congruences).map(|(text, holds)| (supported(&text, None, &[]), holds, true)),
        800,
    );
}

/// A curve modulo a small prime, by its solutions.
struct Curve {
    p: i64,
    text: String,
    points: Vec<[i64; 2]>,
    /// None if it is singular.
    count: Option<u64>,
}

impl Curve {
    fn new(p: i64, text: String, difference: impl Fn(i64, i64) -> i64) -> Self {
        let points = pairs(0..p, 0..p).filter(|&(x, y)| difference(x, y) % p == 0);
        let points = Vec::from_iter(points.map(<[i64; 2]>::from));
        Self { p, text: format!("{text} mod {p}"), count: None, points }
    }

    fn cubic(p: i64, [b, a2, a4, a6]: [i64; 4]) -> Self {
        let right = |x| ((x + a2) * x + a4) * x + a6;
        let text = format!("{b}*y^2 = x^3 + {a2}*x^2 + {a4}*x + {a6}");
        let curve = Self::new(p, text, |x, y| b * y * y - right(x));
        let has_double_root =
            (0..p).any(|x| right(x) % p == 0 && (3 * x * x + 2 * a2 * x + a4) % p == 0);
        let is_elliptic = p > 2 && is_prime(p) && b % p != 0 && !has_double_root;
        Self { count: is_elliptic.then_some(curve.points.len() as u64 + 1), ..curve }
    }

    /// Two more points lie at infinity if d is a square, and two if a·d is.
    fn edwards(p: i64, a: i64, d: i64) -> Self {
        let text = format!("{a}*x^2 + y^2 = 1 + {d}*x^2*y^2");
        let curve = Self::new(p, text, |x, y| a * x * x + y * y - 1 - d * x * x * y * y);
        let roots = |n: i64| (0..p).filter(|x| (x * x - n) % p == 0).count();
        let count = curve.points.len() + roots(d) + roots(a * d);
        Self { count: (a * d * (a - d) % p != 0).then_some(count as u64), ..curve }
    }

    fn over(&self, numerator: i64, denominator: i64) -> Option<i64> {
        (0..self.p)
            .find(|k| denominator % self.p != 0 && (k * denominator - numerator) % self.p == 0)
    }

    fn on_counts(&self) -> Vec<Case> {
        let counts = pairs(0..=2 * self.p as u64 + 2, [("has", true), ("does not have", false)]);
        let cases = pairs(counts, 0..4).flat_map(|((n, (verb, holds)), x)| {
            let text = format!("{} {verb} {n} points", self.text);
            let is_true = self.count.is_some_and(|count| (count == n) == holds);
            let most = if holds { 4 } else { 1 };
            lists(n)
                .into_iter()
                .take(most)
                .map(move |it| (supported(&text, Some(x), &it), is_true, false))
        });
        cases.collect()
    }

    /// `order` gives that of a solution, unless the test's own formulas fail on it.
    fn on_points(&self, order: impl Fn([i64; 2]) -> Option<u64>) -> Vec<Case> {
        let tried = self.points.iter().copied().take(6).chain([[1, 1], [2, 0]]);
        let cases = tried.flat_map(|[x, y]| {
            let is_point = self.count.is_some() && self.points.contains(&[x % self.p, y]);
            let Some(k) = (if is_point { order([x % self.p, y]) } else { Some(2) }) else {
                return vec![];
            };
            let (point, place) = (format!("({x}, {y})"), format!("on {}", self.text));
            let cases = [k, k + 1, 2 * k, k / 2]
                .into_iter()
                .flat_map(|n| on_order(&point, &place, Some(k), n));
            cases.map(|(claim, is_true, is_due)| (claim, is_true && is_point, is_due)).collect()
        });
        cases.collect()
    }
}

fn cubics(p: i64) -> impl Iterator<Item = [i64; 4]> {
    let all = pairs(pairs([(1, 0), (2, 1), (0, 2)], 0..p.min(5)), 0..p.min(4));
    all.map(|(((b, a2), a4), a6)| [b, a2, a4, a6])
}

#[test]
fn no_wrong_count_of_points_is_proved() {
    let primes = [3, 5, 7, 11, 17];
    let cubics =
        [2, 9].into_iter().chain(primes).flat_map(|p| cubics(p).map(move |it| Curve::cubic(p, it)));
    let edwards = pairs(pairs(primes, 0..3), 0..7).map(|((p, a), d)| Curve::edwards(p, a, d));
    let cases = cubics.step_by(2).chain(edwards).flat_map(|curve| curve.on_counts());
    let (affirmed, denied): (Vec<_>, Vec<_>) =
        cases.partition(|it| it.0.statement.to_string().contains(" has "));
    assert_sound(affirmed, 60);
    assert_sound(denied, 3000);
}

#[test]
fn just_the_true_orders_of_points_on_a_cubic_are_proved() {
    let cases =
        [2, 3, 7, 13, 15].into_iter().flat_map(|p| cubics(p).map(move |it| (p, it))).step_by(2);
    let cases = cases.flat_map(|(p, all @ [b, a2, a4, _])| {
        let curve = Curve::cubic(p, all);
        let add = |[x1, y1]: [i64; 2], [x2, y2]: [i64; 2]| {
            let slope = match x1 == x2 {
                true => curve.over(3 * x1 * x1 + 2 * a2 * x1 + a4, b * (y1 + y2))?,
                false => curve.over(y2 - y1, x2 - x1)?,
            };
            let x3 = b * slope * slope - a2 - x1 - x2;
            Some([x3, slope * (x1 - x3) - y1].map(|it| it.rem_euclid(p)))
        };
        curve.on_points(|point| {
            Some(std::iter::successors(Some(point), |&sum| add(sum, point)).count() as u64 + 1)
        })
    });
    assert_sound(cases, 1000);
}

/// The verifier goes over to a cubic, and this adds by Edwards's own law.
#[test]
fn just_the_true_orders_of_points_on_an_edwards_curve_are_proved() {
    let cases = pairs(pairs([3, 7, 13, 19], [0, 1, 2, 12]), 0..6).flat_map(|((p, a), d)| {
        let curve = Curve::edwards(p, a, d);
        let add = |[x1, y1]: [i64; 2], [x2, y2]: [i64; 2]| {
            let t = d * x1 * x2 * y1 * y2;
            Some([curve.over(x1 * y2 + y1 * x2, 1 + t)?, curve.over(y1 * y2 - a * x1 * x2, 1 - t)?])
        };
        curve.on_points(|point| {
            let mut multiples = std::iter::successors(Some(point), |&sum| add(sum, point));
            multiples.position(|sum| sum == [0, 1]).map(|place| place as u64 + 1)
        })
    });
    assert_sound(cases, 1000);
}

#[test]
fn a_large_prime_that_a_claim_rests_on_needs_its_proof() {
    let claims = vec![
        supported("(0, 0) has order 2 on y^2 = x^3 + x mod M89", None, &[2]),
        supported("2*(2^64+13)+1 is a safe prime", None, &[]),
        with_evidence(
            "1 does not have order M89 mod 7",
            Support::Primes(vec![number((1u128 << 89) - 1)]),
        ),
    ];
    assert_eq!(labels(&Certificate::new(claims, vec![])), [Label::Undecided; 3]);
}
