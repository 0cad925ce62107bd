//! Reads a plain claim: a number, any that are to equal it, and then a verb or a product.

use primeseal_format::{Expr, Modular, Statement, Syntax};

use super::cursor::Cursor;
use super::functions::value;
use super::product::{self, Product, Separators};
use crate::read::row::{Claims, Detail};

#[derive(Clone, Copy)]
enum Verb {
    Prime,
    ProbablePrime,
    SafePrime,
    Composite,
    NotPrime,
    Neither,
    Divides(bool),
    IsMultipleOf(bool),
}

/// The first that matches counts, so a phrase comes before any shorter one that it starts with.
const VERBS: [(&str, Verb); 21] = [
    ("is prime", Verb::Prime),
    ("is a prime number", Verb::Prime),
    ("is a prime", Verb::Prime),
    ("is a probable prime", Verb::ProbablePrime),
    ("is probably prime", Verb::ProbablePrime),
    ("is PRP", Verb::ProbablePrime),
    ("is a safe prime", Verb::SafePrime),
    ("is composite", Verb::Composite),
    ("is a composite number", Verb::Composite),
    ("is not prime", Verb::NotPrime),
    ("is not a prime number", Verb::NotPrime),
    ("is not a prime", Verb::NotPrime),
    ("is neither prime nor composite", Verb::Neither),
    ("divides", Verb::Divides(true)),
    ("is a divisor of", Verb::Divides(true)),
    ("is a factor of", Verb::Divides(true)),
    ("does not divide", Verb::Divides(false)),
    ("is not a factor of", Verb::Divides(false)),
    ("is divisible by", Verb::IsMultipleOf(true)),
    ("is a multiple of", Verb::IsMultipleOf(true)),
    ("is not divisible by", Verb::IsMultipleOf(false)),
];

pub fn read(mut cursor: Cursor, separators: &Separators) -> Result<Claims, String> {
    let text = cursor.text;
    if text.ends_with('\\') {
        return Err("it ends in `\\`, but no number goes on in the next line".into());
    } else if cursor.fields.is_none()
        && (text.starts_with("searched ") || text.contains("(mod") && text.contains("), least"))
    {
        let text = text.replace('≡', "=").replace("**", "^").replace(['{', '}'], "");
        let statement = text.trim_end_matches('.').parse::<Statement>();
        return statement.map(Claims::from).map_err(|error| error.to_string());
    } else if text.starts_with(['-', '+']) && text[1..].starts_with(' ') && !text.contains("= -") {
        return Err("a sign and a blank before a number may be a bullet".into());
    }
    if let Some(claim) = Modular::read_on_curve(&mut cursor)? {
        return modular(cursor, claim);
    }
    let subject = cursor.expression()?;
    if cursor.ahead().starts_with(['≡', '='])
        && Modular::has_modulus(cursor.rest)
        && (cursor.eat("≡") || cursor.eat("="))
    {
        let claim = Modular::read_congruence(subject, &mut cursor)?;
        return modular(cursor, claim);
    } else if let Some(claim) = Modular::read_on_number(&subject, &mut cursor)? {
        return modular(cursor, claim);
    }
    let mut details = Vec::from_iter(cursor.digit_count(&subject));
    while cursor.eat("=") {
        let mut ahead = cursor;
        let other = ahead.expression();
        let size = other.as_ref().ok().and_then(|other| ahead.digit_count(other));
        let mut further = ahead;
        let goes_on = cursor.rest.contains('=') || other.is_ok() && verb(&mut further).is_some();
        if !goes_on {
            return Ok(factorization(cursor, subject, separators)?.with(details));
        }
        details.extend([Detail::equal(subject.clone(), other?)].into_iter().chain(size));
        cursor = ahead;
    }
    let Some(verb) = verb(&mut cursor) else {
        return Err(match cursor.eat_phrase("is") {
            true => cursor.expected("`prime`, `composite`, `a safe prime`, `a primitive root` or `neither prime nor composite`"),
            false => {
                cursor.expected("`is prime`, `is composite`, `divides`, `does not divide`, `has order` or `=`")
            }
        });
    };
    if !matches!(verb, Verb::Divides(_) | Verb::IsMultipleOf(_)) {
        details.extend(cursor.digit_count(&subject));
    }
    let statement = match verb {
        Verb::Prime => Statement::Prime(subject),
        Verb::ProbablePrime => Statement::ProbablePrime(subject),
        Verb::SafePrime => Statement::SafePrime(subject),
        Verb::Composite => Statement::Composite(subject),
        Verb::NotPrime => crate::read::row::not_prime(subject),
        Verb::Neither => Statement::Neither(subject),
        Verb::Divides(holds) => {
            let dividend = object(&mut cursor, &mut details)?;
            Statement::Divides { divisor: subject, dividend, holds }
        }
        Verb::IsMultipleOf(holds) => {
            let divisor = object(&mut cursor, &mut details)?;
            Statement::Divides { divisor, dividend: subject, holds }
        }
    };
    // Only after `divides` is a final `!` surely a factorial.
    if cursor.text.ends_with('!') && cursor.text.contains(" is ") {
        return Err("the final `!` may be a factorial, or may end the sentence".into());
    }
    cursor.eat(".");
    match cursor.is_at_end() {
        true => Ok(Claims::from(statement).with(details)),
        false => Err(cursor.expected("the end of the claim")),
    }
}

/// A claim that ends with its modulus, or with a count of points.
fn modular(mut cursor: Cursor, claim: Modular) -> Result<Claims, String> {
    cursor.eat(".");
    match cursor.is_at_end() {
        true => Ok(Statement::from(claim).into()),
        false => Err(cursor.expected("the end of the claim")),
    }
}

impl Syntax for Cursor<'_> {
    type Error = String;

    fn is_perfect_power(size: &Expr) -> bool {
        value(size).is_ok_and(|size| size > 1 && size.is_perfect_power())
    }

    fn ahead(&self) -> &str {
        Cursor::ahead(self)
    }

    fn eat(&mut self, token: &str) -> bool {
        Cursor::eat(self, token)
    }

    fn eat_phrase(&mut self, phrase: &str) -> bool {
        Cursor::eat_phrase(self, phrase)
    }

    fn expression(&mut self) -> Result<Expr, String> {
        Cursor::expression(self)
    }

    fn coordinate(&mut self) -> Result<Expr, String> {
        self.enclosed(Some(','), Cursor::expression)
    }

    fn factor(&mut self) -> Result<Expr, String> {
        self.signed()
    }

    fn error(&self, cause: &str) -> String {
        Cursor::error(self, cause)
    }

    fn expected(&self, wanted: &str) -> String {
        Cursor::expected(self, wanted)
    }
}

fn verb(cursor: &mut Cursor) -> Option<Verb> {
    if cursor.eat("|") || cursor.eat("∣") {
        return Some(Verb::Divides(true));
    } else if cursor.eat("∤") {
        return Some(Verb::Divides(false));
    }
    VERBS.iter().find(|(phrase, _)| cursor.eat_phrase(phrase)).map(|&(_, verb)| verb)
}

/// The number after a verb, and any that are to equal it.
fn object(cursor: &mut Cursor, details: &mut Vec<Detail>) -> Result<Expr, String> {
    let object = cursor.expression()?;
    while cursor.eat("=") {
        details.push(Detail::equal(object.clone(), cursor.expression()?));
    }
    Ok(object)
}

fn factorization(cursor: Cursor, number: Expr, separators: &Separators) -> Result<Claims, String> {
    // Tables have a word where a number has no proper factor.
    let mut ahead = cursor;
    let cell = ahead.field().transpose()?.filter(|_| ahead.is_at_end());
    let text = cell.map_or(cursor.ahead(), |(_, cell)| cell);
    if text.eq_ignore_ascii_case("prime") {
        Ok(Statement::Prime(number).into())
    } else if number == 1.into() && !text.contains(|digit: char| digit.is_ascii_digit()) {
        Ok(Product::default().of(number))
    } else {
        Ok(product::read(cursor, &number, separators)?.of(number))
    }
}
