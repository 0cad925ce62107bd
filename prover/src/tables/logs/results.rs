//! Results that fill one line, as mfaktc, Mfactor, Prime95 and PFGW write them.

use primeseal_format::{Binary, Expr, Statement, Unary};

use crate::tables::notation::{decimal, expression, split_digits};
use crate::tables::row::{Claims, Row, excerpt};

pub const NO_FACTOR: &str = "that a search found no factor cannot be certified";

/// Adds the line's rows, and says whether it is a result or such a program's chatter.
pub fn read(number: u64, line: &str, rows: &mut Vec<Row>) -> bool {
    // A comment on a plain claim may quote anything.
    let line = line
        .match_indices('#')
        .map(|(at, _)| &line[..at])
        .find(|before| before.ends_with(' '))
        .unwrap_or(line);
    if line.contains(HAS_FACTOR) {
        let found = line.match_indices(HAS_FACTOR).map(|(at, _)| line.split_at(at));
        for (before, after) in found {
            rows.push(Row::new(number, line, has_factor(before, &after[HAS_FACTOR.len()..])));
        }
    } else if let Some((divisor, dividend)) = line.split_once(" is a Factor of ") {
        rows.push(if dividend.contains('?') {
            Row::skipped(number, line, "it names no exact index")
        } else {
            Row::new(number, line, fermat_factor(divisor, dividend))
        });
    } else if line.contains("no factor") {
        rows.push(Row::skipped(number, line, NO_FACTOR));
    } else if let Some(reading) = tested(line) {
        rows.push(Row::new(number, line, reading));
    } else {
        return is_chatter(line);
    }
    true
}

const HAS_FACTOR: &str = " has a factor:";

/// `M50804297 has a factor: 180620316395899877719`, with anything before and after it.
fn has_factor(before: &str, after: &str) -> Result<Claims, String> {
    let name = before.rsplit([' ', '\t', '.', '"', ';']).next().unwrap_or_default();
    let dividend = match name.split_at_checked(1) {
        Some(("M", exponent)) if split_digits(exponent).1.is_empty() => {
            Expr::unary(Unary::Mersenne, decimal(exponent)?)
        }
        _ if name.contains(['M', 'W', 'F', '^']) => expression(name)?,
        _ => return Err(format!("`{}` names no number such as M67", excerpt(name))),
    };
    let after = after.trim_start();
    let (digits, rest) = split_digits(after);
    let is_separator = |character| " ,.'_".contains(character);
    let goes_on = rest
        .strip_prefix(is_separator)
        .unwrap_or(rest)
        .starts_with(|next: char| next.is_ascii_digit());
    let divisor = if goes_on || rest.starts_with(char::is_alphabetic) {
        // Grouped or rounded digits: never take the first few for the factor.
        expression(
            after
                .split(['(', '[', ';', '"'])
                .next()
                .unwrap_or(after)
                .trim_end_matches(is_separator),
        )?
    } else if rest.starts_with(['*', '^', '·', '+', '-', '\\']) {
        expression(after.split_whitespace().next().unwrap_or(after))?
    } else {
        decimal(digits).map_err(|_| "no number follows `has a factor:`")?
    };
    Ok(Claims::divides(divisor, dividend))
}

/// `5*2^7+1 is a Factor of F5!!!!`, or of `GF(m,a)` or `xGF(m,a,b)`.
fn fermat_factor(divisor: &str, dividend: &str) -> Result<Claims, String> {
    let name = dividend.split_once('!').map_or(dividend, |(name, _)| name).trim();
    let arguments =
        name.trim_start_matches('x').strip_prefix("GF(").and_then(|rest| rest.split_once(')'));
    let dividend = match arguments {
        None => expression(name.split_whitespace().next().unwrap_or(name))?,
        Some((arguments, _)) => {
            let arguments = arguments.split(',').map(expression).collect::<Result<Vec<_>, _>>()?;
            let raised = |base: &Expr| {
                let exponent = Expr::binary(Binary::Power, 2, arguments[0].clone());
                Expr::binary(Binary::Power, base.clone(), exponent)
            };
            match (&arguments[..], name.starts_with('x')) {
                ([_, a], false) => Expr::binary(Binary::Add, raised(a), 1),
                ([_, a, b], true) => Expr::binary(Binary::Add, raised(a), raised(b)),
                _ => return Err("expected GF(m,a) or xGF(m,a,b)".into()),
            }
        }
    };
    Ok(Claims::divides(expression(divisor)?, dividend))
}

/// PFGW's verdicts: `3*2^12+1 is 3-PRP!`, `is prime!`, `is composite: RES64` and `has factors: 5`.
fn tested(line: &str) -> Option<Result<Claims, String>> {
    let (name, verdict) = line.split_once(' ')?;
    let statement = if verdict.starts_with("is prime!")
        || verdict.starts_with("is ") && verdict.contains("PRP!")
    {
        Statement::Prime
    } else if verdict.starts_with("is composite: ") {
        Statement::Composite
    } else {
        let divisor = verdict.strip_prefix("has factors: ")?;
        return Some(
            expression(divisor).and_then(|divisor| Ok(Claims::divides(divisor, expression(name)?))),
        );
    };
    Some(expression(name).map(|number| statement(number).into()))
}

fn is_chatter(line: &str) -> bool {
    let weekdays = ["[Mon ", "[Tue ", "[Wed ", "[Thu ", "[Fri ", "[Sat ", "[Sun "];
    let is_date = weekdays.iter().any(|day| line.starts_with(day)) && line.ends_with(']');
    let is_tally = line.contains("found ")
        && (line.contains(" factor for ") || line.contains(" factors for "));
    let is_progress = line.starts_with("pass = ") || line.chars().all(|character| character == '.');
    let is_banner = ["PFGW Version", "Primality testing ", "Running N"]
        .iter()
        .any(|start| line.starts_with(start));
    is_date || is_tally || is_progress || is_banner || line.contains(" proof(")
}
