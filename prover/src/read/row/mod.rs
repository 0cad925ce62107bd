//! What a row of a table or log says.

mod probable;
mod quote;

use std::borrow::Cow;
use std::fmt::{self, Display};

use primeseal_format::{Binary, Expr, Factorization, PrimePower, Statement, Unary};

pub use probable::Weaker;
pub use quote::{excerpt, shell_word};

/// One entry of a table or log, which gets one verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The line on which it starts, counted from 1.
    pub line: u64,
    /// The layout that read it, if it comes from a file.
    pub layout: Option<&'static str>,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Claims(Claims),
    /// A result that no certificate can hold, such as "no factor below 2^60".
    Skipped {
        text: String,
        reason: String,
    },
    /// A claim of a kind that nothing here can check, such as a curve over a binary field.
    Unchecked {
        text: String,
        reason: String,
    },
    Unreadable {
        text: String,
        reason: String,
    },
}

/// All that a row asserts. The row is true if each part is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claims {
    /// At least one. The first names the row in reports. A probable prime stands here as a prime,
    /// which is what a run tries to prove.
    pub statements: Vec<Statement>,
    pub details: Vec<Detail>,
    /// The primes that the author calls only probable: the place of the statement, and the place
    /// among its listed primes, after which its cofactor comes.
    pub probable: Vec<(usize, usize)>,
    /// Boxed, so that the rows of a log, which have none, pay only a word for it.
    pub name: Option<Box<Name>>,
}

/// What a table's keeper calls a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// Such as `2,751-`.
    pub row: String,
    /// Such as `Table 2-`, in a layout whose files may hold several tables.
    pub table: Option<String>,
}

/// Something that a table says besides its statements. It is checked, but not certified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detail {
    /// The number has this many decimal digits.
    Digits { number: Expr, digits: u64 },
    /// The number has this many binary digits.
    Bits { number: Expr, bits: u64 },
    /// The number's logarithm to base 2 is this, to as many places as are written.
    Logarithm { number: Expr, written: String },
    /// The decimal digits of the number begin and end with these.
    Ends { number: Expr, leading: String, trailing: String },
    /// The term is the sum of the proper divisors of the one before, if that is rightly factored.
    Successor { term: Expr, before: Box<Factorization> },
    /// The number is the product of the factors.
    Product { number: Expr, factors: Vec<Expr> },
    /// The decimal digits of the number begin with `leading`, and have this CRC-32.
    Fingerprint { number: Expr, leading: String, crc: u32 },
    /// The divisor is neither 1 nor the number itself.
    Proper { divisor: Expr, number: Expr },
    /// The number is less than the bound.
    Below { number: Expr, bound: Expr },
    /// The number is a square modulo a prime, though the reader has found no root of it.
    Square { number: Expr, modulus: Expr },
    /// The prime divides the index of its cyclotomic number.
    Intrinsic { prime: Expr, index: u64 },
    /// `whole` is `own` times the numbers of the rows that are cited on this line.
    Citations { line: u64, whole: Expr, own: Expr, cited: Vec<(String, Expr)> },
}

impl Detail {
    pub fn digits(number: &Expr, digits: u64) -> Self {
        Self::Digits { number: number.clone(), digits }
    }

    /// What a number that is written as `123...789` shows.
    pub fn ends(number: &Expr, (leading, trailing): (&str, &str)) -> Self {
        Self::Ends { number: number.clone(), leading: leading.into(), trailing: trailing.into() }
    }

    pub fn equal(number: Expr, other: Expr) -> Self {
        Self::Product { number, factors: vec![other] }
    }
}

/// What the table says, in words.
impl Display for Detail {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digits { number, digits } => write!(formatter, "{number} has {digits} digits"),
            Self::Bits { number, bits } => write!(formatter, "{number} has {bits} bits"),
            Self::Logarithm { number, written } => write!(formatter, "{number} has {written} bits"),
            Self::Ends { number, leading, trailing } => {
                write!(formatter, "{number} is {leading}...{trailing}")
            }
            Self::Successor { term, before } => {
                write!(formatter, "{term} is the sum of the proper divisors of {}", before.number)
            }
            Self::Product { number, factors } => {
                write!(formatter, "{number} is {}", product(factors))
            }
            Self::Fingerprint { number, leading, crc } => {
                write!(formatter, "{number} is {leading}... with the CRC-32 {crc}")
            }
            Self::Proper { divisor, number } => {
                write!(formatter, "{number} has the proper factor {divisor}")
            }
            Self::Below { number, bound } => write!(formatter, "{number} is below {bound}"),
            Self::Square { number, modulus } => {
                write!(formatter, "{number} is a square mod {modulus}")
            }
            Self::Intrinsic { prime, index } => write!(formatter, "{prime} divides {index}"),
            Self::Citations { whole, own, cited, .. } => {
                let parts = cited.iter().map(|(_, part)| part).chain([own]);
                write!(formatter, "{whole} is {}", product(&Vec::from_iter(parts.cloned())))
            }
        }
    }
}

impl Content {
    /// The content for this text, given what its reader made of it.
    pub fn new(text: &str, reading: Result<Claims, String>) -> Self {
        reading.map_or_else(|reason| Self::unreadable(text, reason), Self::Claims)
    }

    pub fn unreadable(text: &str, reason: impl Into<String>) -> Self {
        Self::Unreadable { text: excerpt(text), reason: reason.into() }
    }

    pub fn unchecked(text: &str, reason: String) -> Self {
        Self::Unchecked { text: excerpt(text), reason }
    }

    pub fn skipped(text: &str, reason: impl Into<String>) -> Self {
        Self::Skipped { text: excerpt(text), reason: reason.into() }
    }
}

impl Row {
    pub fn statements(&self) -> &[Statement] {
        match &self.content {
            Content::Claims(claims) => &claims.statements,
            Content::Skipped { .. } | Content::Unchecked { .. } | Content::Unreadable { .. } => &[],
        }
    }

    /// Each statement in the weakest form that meets it: that with `PRP`, where it has one.
    pub fn weakest_statements(&self) -> impl Iterator<Item = Cow<'_, Statement>> {
        self.statements().iter().enumerate().map(|(at, statement)| {
            self.weaker(at).map_or(Cow::Borrowed(statement), |it| Cow::Owned(it.statement))
        })
    }

    /// The form with `PRP` of the statement at this place, if that is all that its author says.
    pub fn weaker(&self, at: usize) -> Option<Weaker> {
        let Content::Claims(claims) = &self.content else { return None };
        let own = claims.probable.iter().filter(|&&(statement, _)| statement == at);
        probable::weaken(claims.statements.get(at)?, &Vec::from_iter(own.map(|&(_, prime)| prime)))
    }
}

/// A statement that comes from no file.
impl From<Statement> for Row {
    fn from(statement: Statement) -> Self {
        Self { line: 1, layout: None, content: Content::Claims(statement.into()) }
    }
}

impl Claims {
    pub fn divides(divisor: Expr, dividend: Expr) -> Self {
        Statement::Divides { divisor, dividend, holds: true }.into()
    }

    /// What `has a factor` claims. The factor may be a product, of which each part is then proper.
    pub fn has_factor(number: Expr, factor: Expr) -> Self {
        let mut claims = Self::divides(factor.clone(), number.clone());
        let mut parts = vec![factor];
        while let Some(part) = parts.pop() {
            match part {
                Expr::Binary(Binary::Multiply, left, right) => parts.extend([*left, *right]),
                Expr::Binary(Binary::Power, base, _) => parts.push(*base),
                divisor if is_plainly_proper(&divisor, &number) => {}
                divisor => claims.details.push(Detail::Proper { divisor, number: number.clone() }),
            }
        }
        claims
    }

    pub fn with(mut self, details: impl IntoIterator<Item = Detail>) -> Self {
        self.details.extend(details);
        self
    }

    pub fn named(self, row: String, table: Option<String>) -> Self {
        Self { name: Some(Name { row, table }.into()), ..self }
    }

    pub fn and(mut self, more: impl Into<Self>) -> Self {
        let more = more.into();
        let before = self.statements.len();
        self.probable.extend(more.probable.iter().map(|&(at, prime)| (before + at, prime)));
        self.statements.extend(more.statements);
        self.with(more.details)
    }

    /// Notes that these numbers are only probable primes, wherever they are written out as primes.
    pub fn with_probable(mut self, numbers: &[Expr]) -> Self {
        for (at, statement) in self.statements.iter().enumerate().filter(|_| !numbers.is_empty()) {
            let primes = match statement {
                Statement::Prime(number) => vec![number],
                Statement::Factorization(row) => row.primes.iter().map(|it| &it.prime).collect(),
                _ => Vec::new(),
            };
            let places = (0..primes.len()).filter(|&place| numbers.contains(primes[place]));
            self.probable.extend(places.map(|place| (at, place)));
        }
        self
    }

    /// m, where the row says that a prime divides F(m).
    pub fn fermat_index(&self) -> Option<u64> {
        let [first, second, ..] = &self.statements[..] else { return None };
        [(first, second), (second, first)].into_iter().find_map(|pair| match pair {
            (
                Statement::Divides {
                    divisor,
                    dividend: Expr::Unary(Unary::Fermat, m),
                    holds: true,
                },
                Statement::Prime(prime),
            ) if divisor == prime => match &**m {
                Expr::Number(m) => m.to_u64(),
                _ => None,
            },
            _ => None,
        })
    }
}

impl From<Statement> for Claims {
    fn from(statement: Statement) -> Self {
        let probable = Vec::from_iter(match &statement {
            Statement::ProbablePrime(_) => Some((0, 0)),
            Statement::ProbableFactorization(row) => Some((0, row.primes.len())),
            _ => None,
        });
        Self {
            statements: vec![statement.strengthened()],
            details: Vec::new(),
            probable,
            name: None,
        }
    }
}

/// Whether the length alone shows a factor of a Mersenne number to be proper. Logs hold millions.
fn is_plainly_proper(divisor: &Expr, number: &Expr) -> bool {
    let (Expr::Number(divisor), Expr::Unary(Unary::Mersenne, exponent)) = (divisor, number) else {
        return false;
    };
    matches!(&**exponent, Expr::Number(it) if divisor.bits() > 1 && it.to_u64() > Some(divisor.bits()))
}

/// What `is not prime` claims.
pub fn not_prime(number: Expr) -> Statement {
    match number == 0.into() || number == 1.into() {
        true => Statement::Neither(number),
        false => Statement::Composite(number),
    }
}

/// `base`^`exponent`, without a needless `^1`.
pub fn power(base: impl Into<Expr>, exponent: u64) -> Expr {
    if exponent == 1 { base.into() } else { Expr::binary(Binary::Power, base, exponent) }
}

pub fn powers(primes: &[PrimePower]) -> Vec<Expr> {
    primes.iter().map(|it| power(it.prime.clone(), it.exponent)).collect()
}

/// The product as a balanced tree, so that many factors stay within the limit on nesting.
pub fn product(factors: &[Expr]) -> Expr {
    match factors {
        [] => 1.into(),
        [factor] => factor.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len().div_ceil(2));
            Expr::binary(Binary::Multiply, product(left), product(right))
        }
    }
}
