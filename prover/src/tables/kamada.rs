//! Makoto Kamada's list of the factors of Φ_n(10): `299980M 16498901 c58637_1342308165_2080222664`.

use primeseal_format::{Binary, Cofactor, Expr, Factorization, PrimePower, Statement, Status};
use rug::Integer;

use super::aurifeuille::{self, Side};
use super::notation::{decimal, index, is_digits};
use super::plain;
use super::row::{Claims, Detail, Row, excerpt, product};

/// How many rows are tried to tell this list from other columns of numbers.
const SAMPLE: usize = 20;

/// The rows, if the text is this list or a part of it.
pub fn read(text: &str) -> Option<Vec<Row>> {
    let entries = || super::lines(text).filter(|(_, line)| !line.starts_with('#'));
    let sample: Vec<&str> = entries().take(SAMPLE).map(|(_, line)| line).collect();
    let fitting = sample.iter().filter(|line| fits(line) == Some(true)).count();
    let mut comments = super::lines(text).take_while(|(_, line)| line.starts_with('#'));
    let is_named = comments.any(|(_, line)| line.contains("Phin10"));
    let mostly_numbers = 2 * sample.iter().filter_map(|line| fits(line)).count() > sample.len();
    if !(mostly_numbers && is_named || 2 * fitting > sample.len()) {
        return None;
    }
    let mut rows = Vec::new();
    for (number, line) in entries() {
        let reading = claims(line);
        if reading.is_ok() || !plain::read_stray(number, line, &mut rows) {
            rows.push(Row::new(number, line, reading));
        }
    }
    Some(rows)
}

/// For a line in the list's form, whether it has a fingerprint or starts with a factor of 10^n−1.
fn fits(line: &str) -> Option<bool> {
    let mut words = line.split_whitespace();
    let n = index(Side::split(words.next()?).0)?;
    let factor = words.next()?;
    if words.chain([factor]).any(|word| rest(word).is_some()) {
        return Some(true);
    }
    let factor: Integer = Some(factor).filter(|word| is_digits(word))?.parse().ok()?;
    Some(factor > 1 && Integer::from(10).pow_mod(&n.into(), &factor).is_ok_and(|power| power == 1))
}

/// `c58637_1342308165_2080222664`: the status and digits, the first ten digits, and the CRC-32.
fn rest(word: &str) -> Option<(Cofactor, &str, u32)> {
    let status = match word.as_bytes().first()? {
        b'p' => Status::Prime,
        b'c' => Status::Composite,
        b'x' => Status::Unproved,
        _ => return None,
    };
    let (digits, fingerprint) = word[1..].split_once('_')?;
    let (leading, crc) = fingerprint.split_once('_').filter(|(leading, _)| is_digits(leading))?;
    Some((Cofactor { status, digits: index(digits)? }, leading, crc.parse().ok()?))
}

fn claims(line: &str) -> Result<Claims, String> {
    let mut words = line.split_whitespace();
    let label = words.next().unwrap_or_default();
    let (n, side) = Side::split(label);
    let n = index(n).filter(|n| (1..1 << 32).contains(n));
    let n = n.ok_or_else(|| format!("`{}` is not the number of a row", excerpt(label)))?;
    let number = aurifeuille::primitive(10, n, side)?;

    let (mut listed, mut unlisted) = (Vec::<Expr>::new(), None);
    for word in words {
        match rest(word) {
            Some(_) if unlisted.is_some() => {
                return Err("only one p, c or x can stand for the rest of a row".into());
            }
            Some(rest) => unlisted = Some(rest),
            None => listed.push(decimal(word)?),
        }
    }
    if listed.is_empty() && unlisted.is_none() {
        return Err("the row lists no factor".into());
    }
    let fingerprint = unlisted.map(|(_, leading, crc)| Detail::Fingerprint {
        number: Expr::binary(Binary::Divide, number.clone(), product(&listed)),
        leading: leading.to_owned(),
        crc,
    });
    let primes = listed.into_iter().map(|prime| PrimePower { prime, exponent: 1 }).collect();
    let cofactor = unlisted.map(|(cofactor, ..)| cofactor);
    let factorization = Factorization { number, negative: false, primes, cofactor };
    Ok(Claims::from(Statement::Factorization(factorization)).with(fingerprint))
}
