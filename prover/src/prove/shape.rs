//! Reads from a number's form the likely divisors of N − 1 and N + 1.
//!
//! Next to k·b^n ± 1 lie k and b. Next to a number built on b^n, such as Φ_n(b), a repunit or
//! 2·10^n − 3, often lies a multiple of b^m ± 1 for an m close to n, which splits into cyclotomic parts.

use std::collections::BTreeSet;

use primeseal_format::{Binary, Expr, Unary};
use rug::Integer;

use crate::factor::{Binomial, Factoring};
use crate::{evaluate, word};

/// Below this, the whole proof takes less time than the reading would save.
const LEAST_BITS: u32 = 160;

/// More than this many powers or factors in one expression make no special form.
const MOST_CLUES: usize = 8;

/// Likely divisors, each with a number modulo which its primes are 1.
#[derive(Default)]
pub struct Shape(Vec<(Integer, u64)>);

#[derive(Default)]
struct Clues {
    factors: Vec<Integer>,
    /// Pairs of b and n.
    powers: BTreeSet<(Integer, u64)>,
}

impl Shape {
    pub fn of(number: &Integer, expr: Option<&Expr>) -> Self {
        let bits = number.significant_bits();
        if bits < LEAST_BITS {
            return Self::default();
        }
        let mut clues = Clues::default();
        expr.into_iter().for_each(|expr| clues.gather(expr, bits));
        clues
            .powers
            .extend(Binomial::over_repunit(number).map(|form| (form.a, form.exponent.into())));
        let mut divisors: Vec<_> =
            clues.factors.into_iter().take(MOST_CLUES).map(|factor| (factor, 1)).collect();
        for (base, exponent) in clues.powers.into_iter().take(MOST_CLUES) {
            let degree_bound = u64::from(bits / (base.significant_bits() - 1)) + 1;
            let orders = nearby_orders(exponent).into_iter();
            for order in orders.filter(|&order| word::totient(order) <= degree_bound) {
                divisors.push((evaluate::cyclotomic(order as u32, &base, Integer::ONE), order));
            }
            divisors.push((base, 1));
        }
        // Trial division finds the small ones.
        divisors.retain(|(divisor, _)| divisor.significant_bits() > 11);
        Self(divisors)
    }

    pub fn split(&self, factoring: &mut Factoring) {
        self.0.iter().for_each(|(divisor, congruence)| factoring.split(divisor, *congruence));
    }
}

impl Clues {
    fn gather(&mut self, expr: &Expr, bits: u32) {
        let value = |part: &Expr| {
            evaluate::bits(part).ok().filter(|&size| size <= f64::from(bits))?;
            evaluate::exact(part).ok().map(Integer::abs)
        };
        let mut power = |base: Option<Integer>, exponent: &Expr| {
            let exponent = value(exponent)
                .and_then(|n| n.to_u64())
                .filter(|n| (2..=8 * u64::from(bits)).contains(n));
            self.powers.extend(base.filter(|base| *base > 1).zip(exponent));
        };
        match expr {
            Expr::Unary(Unary::Mersenne | Unary::Wagstaff, n) => power(Some(2.into()), n),
            Expr::Unary(Unary::Repunit, n) => power(Some(10.into()), n),
            Expr::Binary(Binary::Cyclotomic, n, base) | Expr::Binary(Binary::Power, base, n) => {
                power(value(base), n)
            }
            Expr::Binary(kind, a, b) => {
                for operand in [a, b] {
                    if *kind == Binary::Multiply && self.factors.len() < MOST_CLUES {
                        self.factors.extend(value(operand));
                    }
                    self.gather(operand, bits);
                }
            }
            _ => {}
        }
    }
}

/// The d for which Φ_d(b) may divide a neighbour of a number built on b^n.
///
/// With r the product of the primes p of n, b^((p−1)n/r) − 1 has most of its parts in Φ_n(b) − 1.
fn nearby_orders(exponent: u64) -> BTreeSet<u64> {
    let primes = word::factor(exponent);
    let stretch = exponent / primes.iter().map(|(prime, _)| prime).product::<u64>();
    let inner = primes.iter().map(|(prime, _)| (prime - 1) * stretch);
    inner.chain(exponent - 1..=exponent + 1).flat_map(|m| word::divisors(2 * m)).collect()
}
