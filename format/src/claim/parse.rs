//! Reads statements, one at a time or from a list.

use std::str::FromStr;

use crate::cursor::{Cursor, ParseError};
use crate::expr::{expression, operand, power};
use crate::lines::{LineError, decode_text, numbered_lines};
use crate::{
    Cofactor, Expr, Factorization, Modular, Names, Number, PrimePower, Search, Statement, Status,
    Symbol, Syntax,
};

/// Definitions may come first, as in `let p = 1019; p is a safe prime`.
impl FromStr for Statement {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let statement = read_line(text, &mut Names::default())?;
        statement.ok_or_else(|| Cursor::within(text, "").expected("`;` and a claim"))
    }
}

/// Reads any definitions, which add to the names, and then any statement.
pub fn read_line(line: &str, names: &mut Names) -> Result<Option<Statement>, ParseError> {
    read_until(line, names, |cursor| cursor.peek().is_none())
}

/// Reads a file of claims, one a line with `#` comments, and gives each with its line number.
pub fn read_claims(file: &[u8]) -> Result<Vec<(usize, Statement)>, LineError> {
    let (text, mut names, mut claims) = (decode_text(file), Names::default(), Vec::new());
    let mut lines = numbered_lines(&text).peekable();
    while let Some((number, mut last)) = lines.next() {
        let (mut line, is_definition) = (last.to_owned(), Names::definition(last).is_some());
        while let Some(next) = lines.next_if(|next| is_definition && Names::goes_on(last, next.1)) {
            last = next.1;
            line.extend([" ", last]);
        }
        let claim =
            read_until(&line, &mut names, at_end).map_err(|it| LineError::new(number, it))?;
        claims.extend(claim.map(|statement| (number, statement)));
    }
    Ok(claims)
}

fn read_until(
    line: &str,
    names: &mut Names,
    is_end: fn(&Cursor) -> bool,
) -> Result<Option<Statement>, ParseError> {
    let mut rest = line;
    while let Some(definition) = Names::definition(rest) {
        let (name, value) = definition.map_err(|cause| Cursor::within(line, rest).error(cause))?;
        let mut cursor = Cursor::within(line, value).with_names(names);
        let value = match Number::read_hexadecimal_block(&mut cursor) {
            Some(number) => number?.into(),
            None => expression(&mut cursor)?,
        };
        if !cursor.eat(";") && !is_end(&cursor) {
            return Err(cursor.expected("an operator or the end"));
        }
        let has_ended = is_end(&cursor);
        rest = &line[line.len() - cursor.rest().len()..];
        names.set(name, Some(value));
        if has_ended {
            return Ok(None);
        }
    }
    let mut cursor = Cursor::within(line, rest).with_names(names);
    let statement = statement(&mut cursor)?;
    if is_end(&cursor) { Ok(Some(statement)) } else { Err(cursor.expected("the end of the claim")) }
}

impl Syntax for Cursor<'_> {
    type Error = ParseError;

    fn ahead(&self) -> &str {
        self.rest().trim_ascii_start()
    }

    fn eat(&mut self, token: &str) -> bool {
        token.is_ascii() && Cursor::eat(self, token)
    }

    fn eat_phrase(&mut self, phrase: &str) -> bool {
        Cursor::eat_phrase(self, phrase)
    }

    fn expression(&mut self) -> Result<Expr, ParseError> {
        expression(self)
    }

    fn coordinate(&mut self) -> Result<Expr, ParseError> {
        expression(self)
    }

    fn factor(&mut self) -> Result<Expr, ParseError> {
        power(self)
    }

    fn error(&self, cause: &str) -> ParseError {
        { *self }.skip_blanks().error(cause)
    }

    fn expected(&self, wanted: &str) -> ParseError {
        Cursor::expected(*self, wanted)
    }
}

fn at_end(cursor: &Cursor) -> bool {
    matches!(cursor.peek(), None | Some(b'#'))
}

fn statement(cursor: &mut Cursor) -> Result<Statement, ParseError> {
    if cursor.eat_phrase("searched") {
        return Ok(Statement::Search(Box::new(Search::read(cursor)?)));
    }
    if let Some(modular) = Modular::read_on_curve(cursor)? {
        return Ok(modular.into());
    }
    let subject = expression(cursor)?;
    if let Some(modular) = Modular::read_on_number(&subject, cursor)? {
        Ok(modular.into())
    } else if cursor.eat("=") {
        match Symbol::read(&subject, cursor)? {
            Some(symbol) => Ok(Statement::Symbol(symbol)),
            None if Modular::has_modulus(cursor.rest()) => {
                Ok(Modular::read_congruence(subject, cursor)?.into())
            }
            None => factorization(subject, cursor),
        }
    } else if cursor.eat_phrase("divides") {
        Ok(Statement::Divides { divisor: subject, dividend: expression(cursor)?, holds: true })
    } else if cursor.eat_phrase("does not divide") {
        Ok(Statement::Divides { divisor: subject, dividend: expression(cursor)?, holds: false })
    } else if !cursor.eat_phrase("is") {
        Err(cursor.expected(
            "`is prime`, `is composite`, `divides`, `does not divide`, `has order` or `=`",
        ))
    } else if cursor.eat_phrase("prime") {
        Ok(Statement::Prime(subject))
    } else if cursor.eat_phrase("a probable prime") || cursor.eat_phrase("PRP") {
        Ok(Statement::ProbablePrime(subject))
    } else if cursor.eat_phrase("a safe prime") {
        Ok(Statement::SafePrime(subject))
    } else if cursor.eat_phrase("composite") {
        Ok(Statement::Composite(subject))
    } else if cursor.eat_phrase("neither prime nor composite") {
        Ok(Statement::Neither(subject))
    } else {
        Err(cursor.expected(
            "`prime`, `a probable prime`, `a safe prime`, `a primitive root`, `composite` or \
             `neither prime nor composite`",
        ))
    }
}

/// Reads the product after `=`. A lone `1` is the empty product, and `-1` may come first.
fn factorization(number: Expr, cursor: &mut Cursor) -> Result<Statement, ParseError> {
    let negative = cursor.eat("-");
    let mut product = Factorization { number, negative, primes: Vec::new(), cofactor: None };
    let mut after_one = *cursor;
    let one = after_one.eat("1") && after_one.peek_adjacent() != Some(b'#');
    if one && at_end(&after_one) {
        *cursor = after_one;
        return Ok(Statement::Factorization(product));
    }
    if negative {
        if !(one && after_one.eat("*")) {
            return Err(cursor.error("a negative product starts with `-1 *`"));
        }
        *cursor = after_one;
    }
    let mut statement: fn(Factorization) -> Statement = Statement::Factorization;
    loop {
        let start = cursor.skip_blanks();
        if !start.is_at_name() && { start }.word() == "PRP" {
            statement = Statement::ProbableFactorization;
        }
        match cofactor(cursor)? {
            Some(_) if product.cofactor.is_some() => {
                return Err(start.error("only one factor may be given by its size"));
            }
            Some(cofactor) => product.cofactor = Some(cofactor),
            None => product.primes.push(prime_power(cursor)?),
        }
        if at_end(cursor) {
            return Ok(statement(product));
        }
        if !cursor.eat("*") {
            return Err(cursor.expected("`*` (a factor such as 2^7-1 needs brackets)"));
        }
    }
}

fn cofactor(cursor: &mut Cursor) -> Result<Option<Cofactor>, ParseError> {
    let mut ahead = *cursor;
    let status = match ahead.word() {
        _ if cursor.is_at_name() => return Ok(None),
        "P" | "PRP" => Status::Prime,
        "C" => Status::Composite,
        "U" => Status::Unproved,
        _ => return Ok(None),
    };
    *cursor = ahead;
    Ok(Some(Cofactor { status, digits: count(cursor, "a number of digits")? }))
}

fn prime_power(cursor: &mut Cursor) -> Result<PrimePower, ParseError> {
    let prime = operand(cursor)?;
    let exponent = if cursor.eat("^") { count(cursor, "an exponent")? } else { 1 };
    Ok(PrimePower { prime, exponent })
}

/// Reads a literal from 1 to 2^64 − 1.
fn count(cursor: &mut Cursor, name: &str) -> Result<u64, ParseError> {
    let start = cursor.skip_blanks();
    let value = Number::read(cursor)?.to_u64().filter(|&value| value > 0);
    if cursor.peek_adjacent() == Some(b'#') {
        return Err(cursor.error(format!("{name} cannot be a primorial; a comment needs a blank")));
    }
    value.ok_or_else(|| start.error(format!("{name} must be from 1 to 2^64-1")))
}
