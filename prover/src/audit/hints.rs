//! Guesses what the author of a false row meant, and offers the guess only if it is true.

use std::time::Duration;

use primeseal_format::{Binary, Expr, Modular, Relation, Statement, Unary};
use rug::Integer;

use super::unproved::{brief, in_full};
use crate::arith::{evaluate, literal};
use crate::read::power;

/// The most that one guess may cost.
const PATIENCE: Duration = Duration::from_secs(1);

/// Such as `divides 2^p+1, not 2^p-1`, for a divisor that does not divide `dividend`.
pub fn other_multiple(dividend: &Expr, divisor: &Integer) -> Option<String> {
    let is_cheap =
        |expr: &Expr| evaluate::modulo_cost(expr, divisor).is_ok_and(|cost| cost < PATIENCE);
    let divides = |expr: &Expr| {
        is_cheap(expr) && evaluate::modulo(expr, divisor).is_ok_and(|residue| residue == 0)
    };
    if let Expr::Unary(Unary::Fermat, _) = dividend {
        // A divisor of F(m) is 1 modulo 2^(m+1).
        let bound = Integer::from(divisor - 1).find_one(0)?;
        let fermat = |m: u32| Expr::unary(Unary::Fermat, u64::from(m));
        let mut square = is_cheap(&fermat(bound)).then(|| Integer::from(2))?;
        let m = (0..bound).find(|_| {
            let found = Integer::from(&square + 1) == *divisor;
            square.square_mut();
            square %= divisor;
            found
        })?;
        return Some(format!("divides {}, not {}", fermat(m), brief(dividend)));
    }
    let meant = neighbours(dividend).into_iter().find(divides)?;
    let written =
        Binomial::of(dividend).filter(|_| matches!(dividend, Expr::Unary(Unary::Mersenne, _)));
    Some(format!(
        "divides {meant}, not {}",
        written.map_or_else(|| brief(dividend), |binomial| binomial.expr().to_string())
    ))
}

/// What shows a congruence to be false: the residue of its left side if that is cheap, or else a division.
pub fn true_residue(congruence: &Modular, modulus: &Integer) -> Option<(String, Statement)> {
    let Relation::Congruent(left, right) = &congruence.relation else { return None };
    let residue = |expr: &Expr| {
        evaluate::modulo_cost(expr, modulus).ok().filter(|&cost| cost < PATIENCE)?;
        evaluate::modulo(expr, modulus).ok()
    };
    let (written, dividend) = (congruence.modulus.clone(), congruence.difference()?);
    let is_reduced = |expr: &Expr| residue(expr).is_some_and(|it| literal(&it) == *expr);
    let side = if is_reduced(left) && !is_reduced(right) { right } else { left };
    Some(match residue(side) {
        Some(residue) => {
            let reason =
                format!("{} = {} (mod {})", brief(side), in_full(&residue), brief(&written));
            let relation = Relation::Congruent(side.clone(), literal(&residue));
            (reason, Modular { modulus: written, relation }.into())
        }
        None => {
            let reason = format!("{} does not divide {}", brief(&written), brief(&dividend));
            (reason, Statement::Divides { divisor: written, dividend, holds: false })
        }
    })
}

/// A number one slip of the pen from `number` that has this value.
pub fn equal_neighbour(number: &Expr, value: &Integer) -> Option<Expr> {
    let is_near = |expr: &Expr| {
        evaluate::bits(expr)
            .is_ok_and(|bits| bits < 4.0 * f64::from(value.significant_bits()) + 64.0)
    };
    let equals =
        |expr: &Expr| is_near(expr) && evaluate::exact(expr).is_ok_and(|other| other == *value);
    neighbours(number).into_iter().find(equals)
}

/// The other sign or the companion sequence, then the nearest exponents.
fn neighbours(number: &Expr) -> Vec<Expr> {
    let near = |index: u64| {
        [1, -1, 2, -2].into_iter().filter_map(move |step| index.checked_add_signed(step))
    };
    if let Some(binomial) = Binomial::of(number) {
        let flipped = Binomial { plus: !binomial.plus, ..binomial };
        let shifted = near(binomial.exponent).map(|exponent| Binomial { exponent, ..binomial });
        // Any number divides b^0−1.
        return [flipped]
            .into_iter()
            .chain(shifted)
            .filter(|near| near.exponent > 0)
            .map(Binomial::expr)
            .collect();
    }
    let indices = |index| small(index).into_iter().flat_map(near).filter(|&index| index > 0);
    match number {
        Expr::Unary(kind @ (Unary::Fermat | Unary::Repunit), index) => {
            let namesake = Expr::Unary(Unary::Fibonacci, index.clone());
            let shifted = indices(index).map(|index| Expr::unary(*kind, index));
            shifted.chain((*kind == Unary::Fermat).then_some(namesake)).collect()
        }
        Expr::Unary(kind @ (Unary::Fibonacci | Unary::Lucas), index) => {
            let other = if *kind == Unary::Lucas { Unary::Fibonacci } else { Unary::Lucas };
            let shifted = indices(index).map(|index| Expr::unary(*kind, index));
            [Expr::Unary(other, index.clone())].into_iter().chain(shifted).collect()
        }
        Expr::Binary(sign @ (Binary::Add | Binary::Subtract), term, one)
            if matches!(**term, Expr::Binary(Binary::Multifactorial, ..))
                && small(one) == Some(1) =>
        {
            let other = if *sign == Binary::Add { Binary::Subtract } else { Binary::Add };
            vec![Expr::binary(other, (**term).clone(), 1)]
        }
        Expr::Binary(Binary::Cyclotomic, index, base) => indices(index)
            .map(|index| Expr::binary(Binary::Cyclotomic, index, (**base).clone()))
            .collect(),
        _ => Vec::new(),
    }
}

fn small(expr: &Expr) -> Option<u64> {
    if let Expr::Number(number) = expr { number.to_u64() } else { None }
}

/// b^n ± 1.
#[derive(Clone, Copy)]
struct Binomial {
    base: u64,
    exponent: u64,
    plus: bool,
}

impl Binomial {
    /// The binomial that the number is, or for W(p) is a third of.
    fn of(number: &Expr) -> Option<Self> {
        match number {
            Expr::Unary(kind @ (Unary::Mersenne | Unary::Wagstaff), exponent) => {
                Some(Self { base: 2, exponent: small(exponent)?, plus: *kind == Unary::Wagstaff })
            }
            Expr::Binary(sign @ (Binary::Add | Binary::Subtract), power, one)
                if small(one) == Some(1) =>
            {
                let Expr::Binary(Binary::Power, base, exponent) = &**power else { return None };
                Some(Self {
                    base: small(base)?,
                    exponent: small(exponent)?,
                    plus: *sign == Binary::Add,
                })
            }
            _ => None,
        }
    }

    fn expr(self) -> Expr {
        let sign = if self.plus { Binary::Add } else { Binary::Subtract };
        Expr::binary(sign, power(self.base, self.exponent), 1)
    }
}
