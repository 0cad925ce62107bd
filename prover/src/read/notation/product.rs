//! Reads the product of primes after an `=`.

use std::cell::Cell;

use primeseal_format::{Cofactor, Expr, Factorization, PrimePower, Statement, Status, Unary};
use rug::Integer;

use super::cursor::{Cursor, Place};
use super::expression::in_field;
use super::functions;
use super::literal::{decimal, index, is_marked, split_digits};
use crate::arith::evaluate;
use crate::read::row::{Claims, Detail, excerpt, powers};

#[derive(Default)]
pub struct Product {
    pub negative: bool,
    pub primes: Vec<PrimePower>,
    pub cofactor: Option<Cofactor>,
    /// Factors that are written out and not called prime, each with its value. They take the cofactor's place.
    pub others: Vec<(Expr, Status, Integer)>,
    pub details: Vec<Detail>,
    /// Those of the `primes` that are called only probable primes.
    pub probable: Vec<Expr>,
    pub is_cofactor_probable: bool,
}

/// What a label such as `prp39` or `C` says of its factor.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Plain(Status),
    ProbablePrime,
}

impl Mark {
    pub const PRIME: Self = Self::Plain(Status::Prime);
    pub const COMPOSITE: Self = Self::Plain(Status::Composite);

    /// What a run tries to prove.
    pub fn status(self) -> Status {
        match self {
            Self::Plain(status) => status,
            Self::ProbablePrime => Status::Prime,
        }
    }
}

const ONE_SIZE: &str =
    "only one factor may be given by its size, and none beside a written composite";

impl Product {
    /// That the number is this product.
    pub fn of(self, number: Expr) -> Claims {
        let Self { negative, mut primes, mut cofactor, mut others, mut details, .. } = self;
        // Tables list 1, or 1^1, for the number that has no primes.
        primes.pop_if(|last| last.prime == 1.into() && number == 1.into());
        if !others.is_empty() {
            let digits = evaluate::digits(&others.iter().map(|(.., value)| value).product());
            let sign = negative.then(|| Expr::unary(Unary::Negate, 1));
            let unlisted = others.iter().map(|it| it.0.clone());
            let factors = sign.into_iter().chain(powers(&primes)).chain(unlisted).collect();
            details.insert(0, Detail::Product { number: number.clone(), factors });
            // A single one is the cofactor. Several make a composite cofactor, and each gets a claim.
            let is_only = others.len() == 1;
            let status = others.pop_if(|_| is_only).map_or(Status::Composite, |it| it.1);
            cofactor = Some(Cofactor { status, digits });
        }
        let factorization = Factorization { number, negative, primes, cofactor };
        let statement = match self.is_cofactor_probable {
            true => Statement::ProbableFactorization(factorization),
            false => Statement::Factorization(factorization),
        };
        let claims = Claims::from(statement).with(details).with_probable(&self.probable);
        let labels = others.into_iter().filter_map(|it| labelled(it.0, Mark::Plain(it.1)));
        labels.fold(claims, Claims::and)
    }

    pub fn set_cofactor(&mut self, cofactor: Cofactor) -> Result<(), String> {
        match self.cofactor.replace(cofactor).is_some() || !self.others.is_empty() {
            true => Err(ONE_SIZE.into()),
            false => Ok(()),
        }
    }

    /// Adds a factor that is written out, with what its label says.
    pub fn add(&mut self, factor: Expr, status: Status) -> Result<(), String> {
        if status == Status::Prime {
            self.primes.push(PrimePower { prime: factor, exponent: 1 });
        } else if self.cofactor.is_some() {
            return Err(ONE_SIZE.into());
        } else {
            let value = functions::value(&factor)?;
            self.others.push((factor, status, value));
        }
        Ok(())
    }

    /// Adds `C120` or `C2304167` as a factor of `number`. A number too large to be a count of digits
    /// is the factor itself.
    pub fn add_labelled(&mut self, mark: Mark, written: Expr, number: &Expr) -> Result<(), String> {
        /// A number below this is as likely to be a wrong count as a factor.
        const LEAST_VALUE: u64 = 1000;
        let count = match &written {
            Expr::Number(count) if count.bits() > 0 => count.to_u64().unwrap_or(u64::MAX),
            _ => return Err("a number of digits must be from 1 to 2^64-1".into()),
        };
        let is_too_many = evaluate::bits(number).is_ok_and(|bits| count as f64 > bits + 2.0);
        let divides = || functions::residue(number, &written).is_ok_and(|rest| rest == 0);
        let (status, is_probable) = (mark.status(), mark == Mark::ProbablePrime);
        if is_too_many && count >= LEAST_VALUE || count == u64::MAX {
            self.probable.extend(is_probable.then(|| written.clone()));
            self.add(written, status)
        } else if is_too_many && divides() {
            Err(format!("{count} may count the digits of a factor, or be the factor itself"))
        } else {
            self.is_cofactor_probable = is_probable;
            self.set_cofactor(Cofactor { status, digits: count })
        }
    }
}

/// From the decimal digits of both.
pub fn prime_power(prime: &str, exponent: &str) -> Result<PrimePower, String> {
    let (prime, exponent) = (decimal(prime)?, index(exponent).filter(|&exponent| exponent > 0));
    Ok(PrimePower { prime, exponent: exponent.ok_or("an exponent is a whole number above 0")? })
}

/// What its label says of a factor.
pub fn labelled(factor: Expr, mark: Mark) -> Option<Statement> {
    match mark {
        Mark::Plain(Status::Prime) => Some(Statement::Prime(factor)),
        Mark::ProbablePrime => Some(Statement::ProbablePrime(factor)),
        Mark::Plain(Status::Composite) => Some(Statement::Composite(factor)),
        Mark::Plain(Status::Unproved) => None,
    }
}

/// The mark of a label, and its digits, which may be missing.
pub fn split_label(label: &str) -> Option<(Mark, &str)> {
    let letters = label.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let mark = match letters {
        "p" | "P" => Mark::PRIME,
        "prp" | "PRP" => Mark::ProbablePrime,
        "c" | "C" => Mark::COMPOSITE,
        "U" => Mark::Plain(Status::Unproved),
        _ => return None,
    };
    Some((mark, &label[letters.len()..]))
}

/// What a file's products have shown of its commas and its blanks: `7,11,13` settles `101,103`.
#[derive(Clone, Default)]
pub struct Separators([Use; 2]);

#[derive(Clone, Default)]
struct Use {
    parts_factors: Cell<bool>,
    groups_digits: Cell<bool>,
}

pub fn read(cursor: Cursor, number: &Expr, separators: &Separators) -> Result<Product, String> {
    let text = cursor.ahead();
    let has_sign = text.replace("0x", "").replace("**", "").contains(['*', '·', 'x', 'X']);
    let place = if has_sign { Place::Product } else { Place::DottedProduct };
    let with = |separator| factors(Cursor { separator, place, ..cursor }, number, separators);
    let grouped = with(None);
    let separator = if text.contains(',') { ',' } else { ' ' };
    let is_between_digits = |three: &[u8]| {
        three[0].is_ascii_digit() && three[1] == separator as u8 && three[2].is_ascii_digit()
    };
    let has_groups = text.as_bytes().windows(3).any(is_between_digits);
    if grouped.is_ok() && !has_groups || cursor.fields.is_some() {
        return grouped;
    }
    let convention = &separators.0[usize::from(separator == ',')];
    let parted = (!has_sign && !text.contains('.')).then(|| with(Some(separator)).ok()).flatten();
    match (grouped, parted) {
        (Ok(grouped), None) => {
            convention.groups_digits.set(true);
            Ok(grouped)
        }
        (Err(_), Some(parted)) => {
            convention.parts_factors.set(convention.parts_factors.get() || has_groups);
            Ok(parted)
        }
        (Err(cause), None) => Err(cause),
        (Ok(grouped), Some(parted)) => {
            // If the digits joined are the number itself, that is no accident: they are one number.
            let spells_number = || match &grouped.primes[..] {
                [only] if only.exponent == 1 => {
                    functions::value(number).is_ok_and(|it| Ok(it) == functions::value(&only.prime))
                }
                _ => false,
            };
            match (convention.parts_factors.get(), convention.groups_digits.get()) {
                (true, false) => Ok(parted),
                _ if spells_number() => Ok(grouped),
                (false, true) => Ok(grouped),
                _ => Err(format!(
                    "`{}` may be {} or {}: write one of these",
                    excerpt(text),
                    written(&grouped),
                    written(&parted)
                )),
            }
        }
    }
}

fn written(product: &Product) -> String {
    excerpt(&Vec::from_iter(product.primes.iter().map(ToString::to_string)).join(" * "))
}

fn factors(mut cursor: Cursor, number: &Expr, separators: &Separators) -> Result<Product, String> {
    let mut product = Product { negative: cursor.eat("-"), ..Product::default() };
    let mut after_one = cursor;
    let is_one = after_one.eat("1");
    if is_one && after_one.is_at_end() {
        return Ok(product);
    } else if product.negative && !(is_one && after_one.eat_times()) {
        return Err(cursor.error("a negative product starts with `-1 *`"));
    } else if product.negative {
        cursor = after_one;
    }
    loop {
        let (first, _) = split_digits(cursor.ahead());
        if cursor.separator.is_some() && (first.starts_with('0') || first == "1") {
            return Err(cursor.expected("a prime"));
        }
        factor(&mut cursor, &mut product, number, separators)?;
        let is_parted = match cursor.separator {
            Some(',') => cursor.eat(","),
            Some(_) => cursor.rest.starts_with([' ', '\t']),
            None => false,
        };
        if cursor.is_at_end() {
            return Ok(product);
        }
        // `(3)(5)`, `(3)^2(5)`, but never `641(3)`.
        let is_bracketed = cursor.ahead().starts_with('(') && cursor.previous() == Some(')');
        if !(is_parted || cursor.separator.is_none() && (cursor.eat_times() || is_bracketed)) {
            return Err(cursor.expected("`*` (a factor such as 2^7-1 needs brackets)"));
        }
    }
}

fn factor(
    cursor: &mut Cursor,
    product: &mut Product,
    number: &Expr,
    separators: &Separators,
) -> Result<(), String> {
    let mut ahead = *cursor;
    if let Some(Ok((name, cell))) = ahead.field()
        && !ahead.eat_caret()
        && !is_marked(cell)
    {
        match cursor.notation.product(number, cell, separators) {
            Ok(inner) => {
                *cursor = ahead;
                product.negative ^= inner.negative;
                product.primes.extend(inner.primes);
                product.details.extend(inner.details);
                product.probable.extend(inner.probable);
                product.is_cofactor_probable |= inner.is_cofactor_probable;
                for (factor, status, _) in inner.others {
                    product.add(factor, status)?;
                }
                return inner.cofactor.map_or(Ok(()), |cofactor| product.set_cofactor(cofactor));
            }
            // A cell such as 2^7-1 is one factor, and needs no brackets.
            Err(cause) if !cell.contains(['+', '-', '/']) => {
                return Err(in_field(name, &cause));
            }
            Err(_) => {}
        }
    }
    let mut ahead = *cursor;
    if let Some((mark, _)) = split_label(ahead.word())
        && !ahead.rest.starts_with('(')
        && !cursor.is_at_name()
    {
        ahead.eat_adjacent("_");
        let written = ahead.atom(true)?;
        product.add_labelled(mark, written, number).map_err(|cause| cursor.error(cause))?;
        *cursor = ahead;
        return Ok(());
    }
    let prime = cursor.operand(false)?;
    product.details.extend(cursor.digit_count(&prime));
    let exponent = if cursor.eat_caret() { exponent(cursor)? } else { 1 };
    product.primes.push(PrimePower { prime, exponent });
    Ok(())
}

fn exponent(cursor: &mut Cursor) -> Result<u64, String> {
    let start = *cursor;
    let count = match cursor.atom(true)? {
        Expr::Number(number) => number.to_u64().filter(|&count| count > 0),
        _ => None,
    };
    count.ok_or_else(|| start.error("an exponent must be from 1 to 2^64-1"))
}

impl Cursor<'_> {
    /// Takes `(39 digits)`, which says how long the number is.
    pub fn digit_count(&mut self, number: &Expr) -> Option<Detail> {
        let (digits, rest) = split_digits(self.ahead().strip_prefix('(')?);
        let mut ahead = Self { rest, ..*self };
        ahead.eat_phrase("decimal");
        let is_count = (ahead.eat_phrase("digits") || ahead.eat_phrase("digit")) && ahead.eat(")");
        let digits = index(digits).filter(|_| is_count)?;
        *self = ahead;
        Some(Detail::digits(number, digits))
    }
}
