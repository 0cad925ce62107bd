//! Checks what tables say besides their statements: digit counts, fingerprints and citations.

use primeseal_format::{Expr, Statement};
use rug::Integer;

use super::setback::{Setback, brief, in_full, value};
use crate::control::Control;
use crate::evaluate;
use crate::tables::{Detail, product};

pub fn check(detail: &Detail, control: &Control) -> Result<(), Setback> {
    let value = |expr: &Expr| value(expr, control);
    let fault = match detail {
        Detail::Digits { number, digits } => {
            let size = evaluate::digits(&value(number)?);
            (size != *digits).then(|| format!("{} has {size} digits, not {digits}", brief(number)))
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
    fault.map_or(Ok(()), |reason| Err(Setback::refuted(reason, None)))
}

fn citations(
    whole: &Expr,
    own: &Expr,
    cited: &[(String, Expr)],
    control: &Control,
) -> Result<(), Setback> {
    let number = value(whole, control)?;
    let mut rest = &number / value(own, control)?;
    for (label, expr) in cited {
        let factor = value(expr, control)?;
        if !number.is_divisible(&factor) {
            let reason = format!("the brackets cite row {label}, which does not divide {whole}");
            let (divisor, dividend) = (expr.clone(), whole.clone());
            let negation = Statement::Divides { divisor, dividend, holds: false };
            return Err(Setback::refuted(reason, Some(negation)));
        }
        if !rest.is_divisible(&factor) {
            let reason =
                format!("the brackets cite row {label}, whose factors are already counted");
            return Err(Setback::refuted(reason, None));
        }
        rest.div_exact_mut(&factor);
    }
    if rest != 1 {
        let reason =
            format!("the brackets lack a row: {whole} has the further factor {}", in_full(&rest));
        return Err(Setback::refuted(reason, None));
    }
    Ok(())
}
