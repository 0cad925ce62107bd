//! The steps of links through N−1 and N+1, where the one large prime is enough.

use primeseal_format::{Factor, Step, Witnessed};
use rug::Integer;

use super::field::Field;
use super::link::Link;
use crate::convert::to_number;

/// Modulo a prime, a parameter fails only if its order divides the cofactor.
const MOST_TRIES: u32 = 1 << 16;

pub fn minus_one(link: &Link) -> Option<Step> {
    let field = &link.field;
    let at = |base: u32| (base, field.power(&base.into(), &link.cofactor));
    let (base, power) = (2..MOST_TRIES).map(at).find(|(_, power)| *power != 1)?;
    let holds = field.power(&power, &link.next) == 1 && (power - 1u32).gcd(&field.modulus) == 1;
    holds.then(|| Step::Pocklington { primes: large_prime(link, base) })
}

/// With D = 4d and P = 2, the Lucas sequence is that of 1 + √d: U(k) is the part of its k-th power
/// that goes with √d, and Q = 1 − d.
pub fn plus_one(link: &Link) -> Option<Step> {
    let field = &link.field;
    let at = |d: u32| (d, quadratic_power(&[1.into(), 1.into()], &link.cofactor, d, field));
    let non_residues = (2..MOST_TRIES).filter(|&d| Integer::from(d).jacobi(&field.modulus) == -1);
    let (d, power) = non_residues.map(at).find(|(_, [_, u])| *u != 0)?;
    let [_, u_of_order] = quadratic_power(&power, &link.next, d, field);
    let holds = u_of_order == 0 && (power[1].clone() * (d - 1)).gcd(&field.modulus) == 1;
    holds.then(|| Step::Morrison {
        discriminant: i64::from(4 * d).into(),
        primes: large_prime(link, 2),
    })
}

fn large_prime(link: &Link, witness: u32) -> Vec<Witnessed> {
    let prime = Factor::Quotient(to_number(&link.cofactor));
    vec![Witnessed { prime, witness: u64::from(witness).into() }]
}

/// (x + y√d)^exponent
fn quadratic_power(base: &[Integer; 2], exponent: &Integer, d: u32, field: &Field) -> [Integer; 2] {
    let times = |[x, y]: &[Integer; 2], [u, v]: &[Integer; 2]| {
        [field.reduce(x * u + Integer::from(y * v) * d), field.reduce(x * v + Integer::from(y * u))]
    };
    (0..exponent.significant_bits()).rev().fold([1.into(), 0.into()], |power, bit| {
        let square = times(&power, &power);
        if exponent.get_bit(bit) { times(&square, base) } else { square }
    })
}
