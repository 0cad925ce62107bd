//! Checks what tables say besides their statements: digit counts, fingerprints and citations.

use primeseal_format::{Expr, Factorization, Statement, Status};
use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::Pow;

use super::unproved::{Unproved, brief, in_full, value};
use crate::arith::evaluate;
use crate::job::{Control, sort};
use crate::prove::Candidate;
use crate::read::{Detail, product};

pub fn check(detail: &Detail, control: &Control) -> Result<(), Unproved> {
    let value = |expr: &Expr| value(expr, control);
    let fault = match detail {
        Detail::Digits { number, digits } => {
            let size = evaluate::digits(&value(number)?);
            (size != *digits).then(|| format!("{} has {size} digits, not {digits}", brief(number)))
        }
        Detail::Bits { number, bits } => {
            let size = u64::from(value(number)?.significant_bits());
            (size != *bits).then(|| format!("{} has {size} bits, not {bits}", brief(number)))
        }
        Detail::Logarithm { number, written } => {
            let (mantissa, exponent) = value(number)?.to_f64_exp();
            let log = mantissa.abs().log2() + f64::from(exponent);
            let places = written.split_once('.').map_or(0, |(_, places)| places.len()).min(6);
            // Programs round in the last place either way.
            let is_near = |shown: f64| (shown - log).abs() <= 0.1f64.powi(places as i32);
            let fits = written.parse().is_ok_and(is_near);
            (!fits).then(|| format!("{} has {log:.places$} bits, not {written}", brief(number)))
        }
        Detail::Ends { number, leading, trailing } => {
            let digits = value(number)?.to_string();
            let fits = digits.starts_with(leading) && digits.ends_with(trailing);
            (!fits).then(|| format!("the number is {}", brief(&digits)))
        }
        Detail::Successor { term, before } => {
            let term = value(term)?;
            let sum = aliquot_sum(before, control, |sum| *sum != term);
            sum.map(|sum| format!("the sum of the proper divisors is {}", in_full(&sum)))
        }
        Detail::Product { number, factors } => {
            let product = product(factors);
            let differs = value(number)? != value(&product)?;
            differs.then(|| format!("{} is not {}", brief(&product), brief(number)))
        }
        Detail::Fingerprint { number, leading, crc } => {
            let digits = value(number)?.to_string();
            let (start, actual) =
                (&digits[..leading.len().min(digits.len())], crc32fast::hash(digits.as_bytes()));
            if start != leading {
                Some(format!("the cofactor starts with {start}, not {}", brief(leading)))
            } else {
                (actual != *crc).then(|| format!("the cofactor has the CRC-32 {actual}, not {crc}"))
            }
        }
        Detail::Proper { divisor, number } => {
            let factor = value(divisor)?;
            let what = if factor < 2 {
                Some("is below 2")
            } else if may_be_improper(&factor, number, control) {
                let number = value(number)?;
                (factor >= number.abs()).then_some("is not below the number")
            } else {
                None
            };
            what.map(|what| format!("{} {what}, and so is no proper factor", brief(divisor)))
        }
        Detail::Below { number, bound } => (value(number)? >= value(bound)?)
            .then(|| format!("{} is not below {}", brief(number), brief(bound))),
        Detail::Square { number, modulus } => {
            let modulus = value(modulus)?;
            let is_square = modulus.is_odd() && value(number)?.jacobi(&modulus) >= 0;
            // A reader finds the root of every square, unless the modulus is composite.
            let cause = if is_square {
                "the modulus is not prime"
            } else {
                "no point has the generator's x"
            };
            Some(cause.to_owned())
        }
        Detail::Intrinsic { prime, index } => {
            let divides = Integer::from(*index).is_divisible(&value(prime)?);
            (!divides).then(|| {
                format!("{} has a star, but does not divide the index {index}", brief(prime))
            })
        }
        Detail::Citations { whole, own, cited, .. } => {
            return citations(whole, own, cited, control);
        }
    };
    fault.map_or(Ok(()), |reason| Err(Unproved::refuted(reason, None)))
}

/// Whether the number may be 0 or ±`factor`. One residue tells that of a number too large to write out.
fn may_be_improper(factor: &Integer, number: &Expr, control: &Control) -> bool {
    // A prime in which 2 has a large order, unlike 2^61−1.
    let modulus = Integer::from(0xffff_ffff_ffff_ffc5_u64);
    let is_allowed =
        evaluate::modulo_cost(number, &modulus).is_ok_and(|it| control.admit(it).is_ok());
    let Some(Ok(residue)) = is_allowed.then(|| evaluate::modulo(number, &modulus)) else {
        return true;
    };
    residue == 0
        || [factor.clone(), -factor.clone()].iter().any(|it| it.is_congruent(&residue, &modulus))
}

/// σ(N) − N, if it is of interest and the row before is right. If not, that row has the blame.
fn aliquot_sum(
    before: &Factorization,
    control: &Control,
    is_of_interest: impl Fn(&Integer) -> bool,
) -> Option<Integer> {
    let candidate = |expr: &Expr| Some(Candidate::new(expr.clone(), value(expr, control).ok()?));
    let listed = before.primes.iter().map(|it| candidate(&it.prime)).collect::<Option<Vec<_>>>()?;
    let number = value(&before.number, control).ok()?;
    let rest = super::product::quotient(before, &number, &listed).ok()?;
    let mut primes = Vec::from_iter(listed.into_iter().map(|candidate| candidate.value));
    match before.cofactor.map(|cofactor| cofactor.status) {
        Some(Status::Prime) => primes.push(rest),
        Some(_) => return None,
        None => {}
    }
    sort::ascending(&mut primes);
    primes.dedup();
    let share = |prime: &Integer| {
        let exponent = number.clone().remove_factor(prime).1;
        (prime.clone().pow(exponent + 1) - 1u32) / Integer::from(prime - 1u32)
    };
    let sum = primes.iter().map(share).product::<Integer>() - &number;
    let is_prime = |prime: &Integer| {
        control.admit(crate::prove::screen_cost(prime)).is_ok()
            && prime.is_probably_prime(0) != IsPrime::No
    };
    (is_of_interest(&sum) && primes.iter().all(is_prime)).then_some(sum)
}

fn citations(
    whole: &Expr,
    own: &Expr,
    cited: &[(String, Expr)],
    control: &Control,
) -> Result<(), Unproved> {
    let number = value(whole, control)?;
    let mut rest = &number / value(own, control)?;
    for (label, expr) in cited {
        let factor = value(expr, control)?;
        if !number.is_divisible(&factor) {
            let reason = format!("the brackets cite row {label}, which does not divide {whole}");
            let (divisor, dividend) = (expr.clone(), whole.clone());
            let negation = Statement::Divides { divisor, dividend, holds: false };
            return Err(Unproved::refuted(reason, Some(negation)));
        }
        if !rest.is_divisible(&factor) {
            let reason =
                format!("the brackets cite row {label}, whose factors are already counted");
            return Err(Unproved::refuted(reason, None));
        }
        rest.div_exact_mut(&factor);
    }
    if rest != 1 {
        let reason =
            format!("the brackets lack a row: {whole} has the further factor {}", in_full(&rest));
        return Err(Unproved::refuted(reason, None));
    }
    Ok(())
}
