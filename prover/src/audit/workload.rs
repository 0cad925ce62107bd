//! What a row or a certificate will cost, for assigning it to a shard.

use primeseal_format::{Expr, Factorization, PackedCertificate, Statement, Status, half_below};
use rug::Integer;

use crate::cluster::{Size, Unit, weight};
use crate::read::Row;

/// Rows share the proof of a prime, or the test of a composite.
pub type Subject = (Status, Integer);

pub fn of_row(row: &Row) -> Unit<Subject> {
    let mut unit = Unit::alone(weight::ROW);
    for statement in row.statements() {
        match statement {
            Statement::Prime(number) => add_named(&mut unit, Status::Prime, number),
            Statement::SafePrime(number) => {
                add_named(&mut unit, Status::Prime, &half_below(number))
            }
            Statement::Modular(modular) => {
                let field = modular.curve().map(|_| &modular.modulus);
                // Most orders are a prime, or nearly.
                for prime in field.into_iter().chain(modular.size()) {
                    add_named(&mut unit, Status::Prime, prime);
                }
            }
            Statement::Composite(number) => add_named(&mut unit, Status::Composite, number),
            Statement::Factorization(product) => {
                for power in &product.primes {
                    add_named(&mut unit, Status::Prime, &power.prime);
                }
                if let Some(rest) = product.cofactor.filter(|it| it.status != Status::Unproved) {
                    let bits = Size::power_bits(&10.into(), rest.digits);
                    add(&mut unit, rest.status, bits, quotient(product));
                }
            }
            _ => {}
        }
        unit.own += arithmetic(statement);
    }
    unit
}

/// A certificate is only verified. A step takes several powers, but the numbers of a chain shrink.
pub fn of_certificate(certificate: &PackedCertificate) -> Unit<Subject> {
    let proofs = (certificate.proofs().iter())
        .map(|proof| proof.steps.len() as f64 * weight::test(Size::of(&proof.number).bits as f64));
    let claims = certificate.claims().iter().map(|claim| {
        let witness = match (&claim.statement, &claim.compositeness) {
            (Statement::Composite(number), _)
            | (Statement::Factorization(Factorization { number, .. }), Some(_)) => {
                weight::test(Size::of(number).bits as f64)
            }
            (Statement::ProbablePrime(number), _)
            | (Statement::ProbableFactorization(Factorization { number, .. }), _) => {
                4.0 * weight::test(Size::of(number).bits as f64)
            }
            _ => 0.0,
        };
        weight::ROW + arithmetic(&claim.statement) + witness
    });
    Unit::alone(proofs.chain(claims).sum())
}

/// The work on a statement besides telling its primes from its composites.
fn arithmetic(statement: &Statement) -> f64 {
    match statement {
        Statement::Divides { divisor, dividend, .. } => {
            weight::chain(Size::of(dividend).squarings as f64, Size::of(divisor).bits as f64)
        }
        Statement::Factorization(product) => {
            weight::chain(4.0, Size::of(&product.number).bits as f64)
        }
        Statement::Symbol(symbol) => weight::chain(symbol.exponent as f64, 64.0),
        Statement::Modular(modular) => {
            let bits = Size::of(&modular.modulus).bits as f64;
            let squarings = modular.residues().into_iter().map(|it| Size::of(it).squarings as f64);
            let order = modular.size().map_or(0.0, |size| Size::of(size).bits as f64);
            weight::chain(squarings.sum::<f64>() + order, bits)
        }
        _ => 0.0,
    }
}

fn add_named(unit: &mut Unit<Subject>, status: Status, number: &Expr) {
    let size = Size::of(number);
    add(unit, status, size.bits, size.value(number));
}

fn add(unit: &mut Unit<Subject>, status: Status, bits: u64, value: Option<Integer>) {
    let bits = value.as_ref().map_or(bits, |value| value.significant_bits().into());
    let needs_curves = status == Status::Prime && !value.as_ref().is_some_and(is_next_to_a_power);
    let weight = if needs_curves { weight::proof } else { weight::test }(bits as f64);
    match value.filter(|_| bits > 64) {
        Some(value) => unit.tasks.push(((status, value), weight)),
        None => unit.own += weight,
    }
}

/// Whether it is k·2^n ± 1 with a k of at most twice n bits, so that one chain proves it.
fn is_next_to_a_power(number: &Integer) -> bool {
    let twos = number.find_one(1).max(number.find_zero(0)).unwrap_or(0);
    twos >= number.significant_bits() / 3
}

/// What the listed primes leave of the number.
fn quotient(product: &Factorization) -> Option<Integer> {
    let value = |expr: &Expr| Size::of(expr).value(expr).map(Integer::abs);
    product.primes.iter().try_fold(value(&product.number)?, |mut rest, power| {
        let prime = value(&power.prime).filter(|prime| *prime > 1 && rest > 0)?;
        rest.remove_factor_mut(&prime);
        Some(rest)
    })
}
