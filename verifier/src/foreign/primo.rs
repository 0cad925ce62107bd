//! Primo's formats 3 and 4: sections `[1]`, `[2]`, ..., each of which turns N into a smaller R.

use primeseal_format::{Proof, Step, numbered_lines};

use super::number::{Fields, excerpt, integer};
use super::{invalid, literal, steps, unreadable};
use crate::OpenError;
use crate::arith::Integer;

pub const HEADING: &str = "[PRIMO - Primality Certificate]";

pub fn read(text: &str) -> Result<(Integer, Vec<Proof>), OpenError> {
    let (candidate, sections) = sections(text)?;
    let (mut n, mut chain, count) = (candidate.clone(), Vec::new(), sections.len());
    for (number, mut fields) in (1..).zip(sections) {
        let kind = kind(&mut fields)?;
        if kind == 0 && number < count {
            return Err(unreadable(fields.line, "steps follow this one, which ends the chain"));
        } else if kind != 0 {
            let (step, r) = step(&n, kind, &mut fields, number)?;
            chain.push(step);
            n = r;
        }
        fields.finish()?;
    }
    let proof = Proof { number: literal(&candidate), steps: chain };
    Ok((candidate, vec![proof]))
}

/// The candidate, and the values of each step. Comments, times and the signature are passed over.
fn sections(text: &str) -> Result<(Integer, Vec<Fields>), OpenError> {
    let (mut candidate, mut steps, mut section) = (None, Vec::<Fields>::new(), "");
    let is_step =
        |section: &str| !section.is_empty() && section.bytes().all(|b| b.is_ascii_digit());
    let mut last_line = 1;
    for (line, text) in numbered_lines(text).map(|(line, text)| (line, text.trim())) {
        last_line = line;
        if let Some(name) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            section = name;
            if is_step(name) && name.parse() != Ok(steps.len() + 1) {
                return Err(unreadable(line, format!("expected step [{}]", steps.len() + 1)));
            }
            steps.extend(is_step(name).then(|| Fields::new(line)));
            continue;
        }
        let (key, value) = text.split_once('=').map_or((text, ""), |(k, v)| (k.trim(), v.trim()));
        // Format 3 marks hexadecimal on the key, and format 4 on the value.
        let (key, base) = key.strip_suffix('$').map_or((key, 10), |key| (key, 16));
        match (section, key, steps.last_mut()) {
            ("PRIMO - Primality Certificate", "Format", _) if !matches!(value, "3" | "4") => {
                let cause =
                    format!("this is Primo's format {}; 3 and 4 can be read", excerpt(value));
                return Err(unreadable(line, cause));
            }
            ("Candidate", "N", _) if candidate.is_some() => {
                return Err(unreadable(line, "a second candidate: a file holds one certificate"));
            }
            ("Candidate", "N", _) if value.starts_with('-') => {
                return Err(unreadable(line, "N is negative"));
            }
            ("Candidate", "N", _) => candidate = Some(integer(value, base, line)?),
            (_, _, Some(_)) if is_step(section) && !text.contains('=') => {
                return Err(unreadable(
                    line,
                    format!("expected KEY=VALUE, not `{}`", excerpt(text)),
                ));
            }
            (_, _, Some(fields)) if is_step(section) => {
                fields.insert(key, integer(value, base, line)?, line)?;
            }
            _ => {}
        }
    }
    Ok((
        candidate.ok_or_else(|| unreadable(last_line, "there is no [Candidate] with an N"))?,
        steps,
    ))
}

/// Format 3 numbers the kinds of step, and format 4 tells them by their keys.
fn kind(fields: &mut Fields) -> Result<u64, OpenError> {
    let by_keys =
        [("J", 4), ("A", 3), ("Q", 2), ("B", 1)].into_iter().find(|(key, _)| fields.has(key));
    let kind = fields.optional("TYPE").map_or(by_keys.map(|(_, kind)| kind), |kind| kind.to_u64());
    kind.filter(|&kind| kind <= 4)
        .ok_or_else(|| unreadable(fields.line, "this step is of no known type"))
}

/// The step on N, and its R.
fn step(
    n: &Integer,
    kind: u64,
    fields: &mut Fields,
    number: usize,
) -> Result<(Step, Integer), OpenError> {
    let line = fields.line;
    let broken = |cause: &str| invalid(line, number, cause);
    let (s, given) = (fields.natural("S")?, fields.optional("R"));
    let (order, name) = match (kind, &given) {
        (1, _) => (n - 1, "N-1"),
        (2, _) => (n + 1, "N+1"),
        (_, Some(r)) if !fields.has("W") => (&s * r, "S*R"),
        _ => (n + 1 - fields.take("W")?, "N+1-W"),
    };
    let r = order.div_exact(&s).ok_or_else(|| broken(&format!("S does not divide {name}")))?;
    if given.is_some_and(|given| given != r) {
        return Err(broken(&format!("S*R is not {name}")));
    } else if r < 2 || r >= *n {
        return Err(broken("R is not in 1 < R < N"));
    }
    let step = match kind {
        1 => steps::pocklington(n, vec![(r.clone(), fields.natural("B")?)]),
        2 => {
            let q = fields.take("Q")?;
            steps::n_plus_one(n, &r, &(1 + q.low() % 2).into(), &q)
        }
        _ => {
            let curve = match kind {
                3 => steps::coefficients(n, &fields.take("A")?, &fields.take("B")?),
                _ => steps::invariant(&fields.take("J")?),
            };
            steps::elliptic(n, &s, &r, curve, &fields.natural("T")?).map_err(broken)?
        }
    };
    Ok((step, r))
}
