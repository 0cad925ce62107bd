//! Chooses the twist that has the order of the link, and a point on it.
//!
//! With L = x³ + Ax + B, the point (xL, L²) lies on the twist by L. So the Jacobi symbol of L picks
//! the twist, and no square root is needed.

use primeseal_format::{Curve, EllipticStep};
use rug::Integer;

use super::jacobian::Curves;
use crate::convert::{to_number, to_signed};
use crate::lanes::{self, Job, Lanes};
use crate::prove::ecpp::descent::traces;
use crate::prove::ecpp::discriminant::Discriminant;
use crate::prove::ecpp::link::Link;

/// Modulo a prime, only the few points of small order fail on the right twist.
const MOST_ROUNDS: usize = 8;

/// A curve y² = x³ + Ax + B, of which one quadratic twist has the order of the link.
pub struct Family<'a> {
    link: &'a Link,
    stored: Curve,
    a: Integer,
    b: Integer,
    /// Whether a failure on one twist is enough to choose the other.
    trusts_elimination: bool,
}

impl<'a> Family<'a> {
    /// The curve with this j. A step that is `doubted` has its point tested in full.
    pub fn new(
        link: &'a Link,
        discriminant: &Discriminant,
        j: Integer,
        doubted: bool,
    ) -> Option<Self> {
        let field = &link.field;
        if discriminant.twists() > 2 {
            let c = special_coefficient(link, discriminant)?;
            let (a, b) = if j == 0 { (Integer::new(), c) } else { (-c, Integer::new()) };
            let stored = Curve::Coefficients(to_signed(&a), to_signed(&b));
            return Some(Self { link, stored, a, b, trusts_elimination: false });
        }
        let k = Integer::from(1728 - &j);
        let product = field.reduce(&j * &k);
        let (a, b) = (field.reduce(3 * &product), field.reduce(2 * product * k));
        let (_, least_j) = j.div_rem_round(field.modulus.clone());
        // An untested point is killed by the cofactor with the chance 1/q.
        let trusts_elimination = !doubted && link.next.significant_bits() > 64;
        let stored = Curve::Invariant(to_signed(&least_j));
        (a != 0).then_some(Self { link, stored, a, b, trusts_elimination })
    }

    /// The n-th point on the twist with this Jacobi symbol.
    fn trial(&self, symbol: i32, n: usize) -> Option<Trial<'_>> {
        let field = &self.link.field;
        let at = |x: u32| {
            let l = field.reduce((self.a.clone() + x * x) * x + &self.b);
            (l.jacobi(&field.modulus) == symbol).then_some(Trial { family: self, x, l })
        };
        (1..1 << 12).filter_map(at).nth(n)
    }

    fn step(&self, x: u32) -> EllipticStep {
        let Link { field, cofactor, next, .. } = self.link;
        EllipticStep {
            cofactor: to_number(cofactor),
            offset: to_signed(&(next - Integer::from(&field.modulus / cofactor))),
            curve: self.stored.clone(),
            x: u64::from(x).into(),
        }
    }
}

/// The step of each family. `None` if neither twist has the order, so that N is composite.
pub fn steps(families: &[Option<Family>]) -> Vec<Option<EllipticStep>> {
    let mut steps = vec![None; families.len()];
    for round in 0..MOST_ROUNDS {
        let open = (families.iter().enumerate()).filter(|&(place, _)| steps[place].is_none());
        let (places, trials): (Vec<usize>, Vec<Trial>) = open
            .filter_map(|(place, family)| Some((place, family.as_ref()?)))
            .flat_map(|(place, family)| {
                let symbols: &[i32] = if family.trusts_elimination { &[1] } else { &[1, -1] };
                symbols
                    .iter()
                    .filter_map(move |&symbol| Some((place, family.trial(symbol, round)?)))
            })
            .unzip();
        for ((place, trial), has_order) in places.into_iter().zip(&trials).zip(lanes::run(&trials))
        {
            let family = trial.family;
            if has_order {
                steps[place] = Some(family.step(trial.x));
            } else if family.trusts_elimination {
                steps[place] = family.trial(-1, 0).map(|other| family.step(other.x));
            }
        }
    }
    steps
}

/// The c for which y² = x³ + c (D = −3) or y² = x³ − cx (D = −4) has a quadratic twist of the order.
///
/// The trace of that curve is t₁·c^((N−1)/w) modulo N, where w counts the twists. At c = 1 its
/// rational torsion makes the order a multiple of 12 or 8, which tells t₁ from the other traces.
fn special_coefficient(link: &Link, discriminant: &Discriminant) -> Option<Integer> {
    let field = &link.field;
    let successor = Integer::from(&field.modulus + 1);
    let trace = &successor - Integer::from(&link.cofactor * &link.next);
    let first_trace = traces(&field.modulus, discriminant, &trace).into_iter().find(|trace| {
        Integer::from(&successor - trace).is_divisible_u(2 * discriminant.twists())
    })?;
    let exponent = Integer::from(&field.modulus / discriminant.twists());
    let wanted = field.reduce(trace.square());
    let serves =
        |c: &Integer| field.reduce((field.power(c, &exponent) * &first_trace).square()) == wanted;
    // Some c below the square of the length serves any prime, by Bach's bound.
    (1..2 * u64::from(field.bits()).pow(2)).map(Integer::from).find(serves)
}

/// Tests whether a point's multiple by the cofactor has the order q.
struct Trial<'a> {
    family: &'a Family<'a>,
    x: u32,
    l: Integer,
}

impl Job for Trial<'_> {
    type Output = bool;

    fn modulus(&self) -> &Integer {
        &self.family.link.field.modulus
    }

    fn run<L: Lanes>(lanes: &mut L, jobs: &[&Self]) -> Vec<bool> {
        let l_squared = |lane: usize| jobs[lane].l.clone().square();
        let a = lanes.load(|lane| l_squared(lane) * &jobs[lane].family.a);
        let x = lanes.load(|lane| jobs[lane].l.clone() * jobs[lane].x);
        let point = [x, lanes.load(l_squared), lanes.constant(1)];
        let links = || jobs.iter().map(|job| job.family.link);
        let predecessors: Vec<Integer> = links().map(|link| link.next.clone() - 1).collect();

        let mut curves = Curves::new(lanes, a);
        let u = curves.multiple(&point, &links().map(|link| &link.cofactor).collect::<Vec<_>>());
        let v = curves.multiple(&u, &predecessors.iter().collect::<Vec<_>>());
        let [ux, uz, vx, vz] = [&u[0], &u[2], &v[0], &v[2]].map(|value| lanes.store(value));
        let are_opposite = |(i, link): (usize, &Link)| {
            let gap = uz[i].clone().square() * &vx[i] - vz[i].clone().square() * &ux[i];
            vz[i] != 0 && gap.is_divisible(&link.field.modulus)
        };
        links().enumerate().map(are_opposite).collect()
    }
}
