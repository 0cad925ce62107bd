//! The JSON results of PrimeNet, YAFU and FactorDB: one a line, indented, or in an array.

use primeseal_format::{Binary, Expr, Factorization, PrimePower, Statement, Unary};
use serde_json::value::RawValue;
use serde_json::{Deserializer, Value};

use super::listing;
use super::results::NO_FACTOR;
use crate::tables::notation::{SPREADSHEET_DIGITS, expression};
use crate::tables::row::{Claims, Detail, Row, power, product};

/// From here on, a FactorDB id is a key in the database and no longer the number itself.
const FACTORDB_KEYS: u64 = 1_000_000_000_000_000_000;

pub fn starts(line: &str) -> bool {
    let inner = line.strip_prefix('[').map_or(line, str::trim_start);
    inner.starts_with('{') || inner.is_empty()
}

/// Reads the values that begin on the first line of `text`, and returns the line they end on.
pub fn read(first: u64, text: &str, rows: &mut Vec<Row>) -> u64 {
    let mut lines = LineCounter { text, offset: 0, line: first };
    let mut values = Deserializer::from_str(text).into_iter::<&RawValue>();
    while let Some(value) = values.next() {
        let Ok(raw) = value.map(RawValue::get) else {
            let line = text[lines.offset..].lines().next().unwrap_or_default();
            rows.push(Row::unreadable(lines.line, line, "this is not complete and valid JSON"));
            break;
        };
        let elements = serde_json::from_str::<Vec<&RawValue>>(raw);
        for element in
            elements.map_or(vec![raw], |list| list.into_iter().map(RawValue::get).collect())
        {
            let line = lines.advance(element.as_ptr().addr() - text.as_ptr().addr());
            let text = element.split_whitespace().collect::<Vec<_>>().join(" ");
            match serde_json::from_str(element)
                .map_err(|error| error.to_string())
                .and_then(|value| result(&value))
            {
                Ok(Report::Claims(all)) => {
                    rows.extend(all.into_iter().map(|claims| Row::new(line, &text, Ok(claims))));
                }
                Ok(Report::Nothing(reason)) => rows.push(Row::skipped(line, &text, reason)),
                Err(reason) => rows.push(Row::unreadable(line, &text, reason)),
            }
        }
        lines.advance(values.byte_offset());
        if text[lines.offset..].trim_start_matches([' ', '\t']).starts_with('\n') {
            break;
        }
    }
    lines.line
}

struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: u64,
}

impl LineCounter<'_> {
    fn advance(&mut self, offset: usize) -> u64 {
        self.line += self.text[self.offset..offset].matches('\n').count() as u64;
        self.offset = offset;
        self.line
    }
}

enum Report {
    Claims(Vec<Claims>),
    Nothing(&'static str),
}

impl From<Claims> for Report {
    fn from(claims: Claims) -> Self {
        Self::Claims(vec![claims])
    }
}

fn result(object: &Value) -> Result<Report, String> {
    let has = |key| object.get(key).is_some();
    if has("input-decimal") {
        yafu(object)
    } else if has("status") && (has("exponent") || has("b") && has("n")) {
        primenet(object)
    } else if has("status") && has("id") {
        factordb(object)
    } else {
        Err("this JSON is no result of PrimeNet, YAFU or FactorDB".into())
    }
}

fn number(value: &Value) -> Result<Expr, String> {
    match value {
        Value::String(text) => expression(text),
        Value::Number(number) if number.is_f64() => {
            let text = number.to_string();
            match text.strip_suffix(".0").filter(|whole| whole.len() <= SPREADSHEET_DIGITS) {
                Some(whole) => expression(whole),
                None => Err(format!("`{text}` has lost digits: write it as a JSON string")),
            }
        }
        Value::Number(number) => expression(&number.to_string()),
        _ => Err("a number is missing".into()),
    }
}

fn numbers(list: &Value) -> Result<Vec<Expr>, String> {
    match list {
        Value::Null => Ok(Vec::new()),
        Value::Array(values) => values.iter().map(number).collect(),
        single => Ok(vec![number(single)?]),
    }
}

fn yafu(job: &Value) -> Result<Report, String> {
    let primes = [numbers(&job["factors-prime"])?, numbers(&job["factors-prp"])?].concat();
    let composites = numbers(&job["factors-composite"])?;
    if primes.is_empty() && composites.is_empty() {
        return Ok(Report::Nothing("the job has no result"));
    }
    Ok(listing::complete(number(&job["input-decimal"])?, primes, composites)?.into())
}

fn primenet(result: &Value) -> Result<Report, String> {
    let tested = if let Some(exponent) = result.get("exponent") {
        Expr::unary(Unary::Mersenne, number(exponent)?)
    } else {
        let power = Expr::binary(Binary::Power, number(&result["b"])?, number(&result["n"])?);
        let multiple = Expr::binary(Binary::Multiply, number(&result["k"])?, power);
        match number(&result["c"])? {
            Expr::Unary(Unary::Negate, c) => Expr::binary(Binary::Subtract, multiple, *c),
            c => Expr::binary(Binary::Add, multiple, c),
        }
    };
    let cofactor = match &numbers(&result["known-factors"])?[..] {
        [] => tested.clone(),
        known => Expr::binary(Binary::Divide, tested.clone(), product(known)),
    };
    match result["status"].as_str() {
        Some("F") => {
            let factors = numbers(&result["factors"])?;
            if factors.is_empty() {
                return Err("the status is F, but no factors are listed".into());
            }
            let divides = |factor| Claims::divides(factor, tested.clone());
            Ok(Report::Claims(factors.into_iter().map(divides).collect()))
        }
        Some("NF") => Ok(Report::Nothing(NO_FACTOR)),
        Some("P") => Ok(Claims::from(Statement::Prime(cofactor)).into()),
        Some("C") => Ok(Claims::from(Statement::Composite(cofactor)).into()),
        _ => Err("the status is none of F, NF, P and C".into()),
    }
}

fn factordb(reply: &Value) -> Result<Report, String> {
    let pair = |pair: &Value| {
        let exponent = pair[1].as_u64().or(pair[1].as_str().and_then(|text| text.parse().ok()));
        let exponent =
            exponent.filter(|&exponent| exponent > 0).ok_or("a factor has no exponent")?;
        Ok(PrimePower { prime: number(&pair[0])?, exponent })
    };
    let pairs = reply["factors"].as_array().filter(|pairs| !pairs.is_empty());
    let primes = pairs.ok_or("no factors are listed")?.iter().map(pair);
    let primes = primes.collect::<Result<Vec<_>, String>>()?;
    let factors: Vec<Expr> =
        primes.iter().map(|factor| power(factor.prime.clone(), factor.exponent)).collect();
    let number = match number(&reply["id"])? {
        Expr::Number(id) if id.to_u64().is_some_and(|id| id < FACTORDB_KEYS) => id.into(),
        _ => product(&factors),
    };
    let statement = match reply["status"].as_str() {
        Some("FF") => {
            let factorization = Factorization { number, negative: false, primes, cofactor: None };
            return Ok(Claims::from(Statement::Factorization(factorization)).into());
        }
        Some("P" | "PRP") => Statement::Prime(number.clone()),
        // CF does not say which of the factors are prime.
        Some("C" | "CF") => Statement::Composite(number.clone()),
        Some("Unit" | "Zero") => Statement::Neither(number.clone()),
        Some("U" | "N") => return Ok(Report::Nothing("the database knows nothing of this number")),
        _ => return Err("the status is not one of FactorDB's".into()),
    };
    Ok(Claims::from(statement).with([Detail::Product { number, factors }]).into())
}
