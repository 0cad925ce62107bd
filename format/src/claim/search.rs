//! The record of a search: the signer's word that a range holds no other prime factors.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use crate::Number;
use crate::cursor::{Cursor, ParseError};

/// What was searched, and how many prime factors it holds. Other claims prove the factors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Search {
    /// The candidates, all of which were visited.
    pub scope: Scope,
    /// The prime factors found. One counts once for each number that it divides.
    pub found: u64,
}

/// The candidates of a search.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// k·2^n + 1, as a divisor of base^(2^m) + 1 for any m.
    Fermat {
        /// The n.
        n: RangeInclusive<Number>,
        /// The k, of which only one class is visited.
        k: RangeInclusive<Number>,
        /// k is this modulo `modulus`.
        residue: Number,
        /// 2, when every odd k is visited.
        modulus: Number,
        /// 2, for the Fermat numbers themselves.
        base: Number,
    },
    /// Primes, as divisors of 2^p ∓ 2^((p+1)/2) + 1.
    Trinomial {
        /// The p, of which only odd primes count.
        p: RangeInclusive<Number>,
        /// The candidates are at least this: 0, unless the search was cut into shards.
        from: Number,
        /// The candidates are less than this.
        below: Number,
    },
    /// Primes, as divisors of Φ_n(base).
    Cyclotomic {
        /// b
        base: Number,
        /// The n.
        n: RangeInclusive<Number>,
        /// The candidates are at least this: 0, unless the search was cut into shards.
        from: Number,
        /// The candidates are less than this.
        below: Number,
    },
}

/// The text of each scope after `searched`, by its code. Each `_` is one of its numbers.
const WORDING: [&str; 5] = [
    "k*2^n+1 with n in _.._, k in _.._ and k = _ (mod _) for prime factors of _^(2^m)+1",
    "2^p-2^((p+1)/2)+1 and 2^p+2^((p+1)/2)+1 with p an odd prime in _.._ for prime factors below _",
    "Phi(n,_) with n in _.._ for prime factors below _",
    "2^p-2^((p+1)/2)+1 and 2^p+2^((p+1)/2)+1 with p an odd prime in _.._ for prime factors from _ and below _",
    "Phi(n,_) with n in _.._ for prime factors from _ and below _",
];

impl Scope {
    /// Its code, and its numbers in the order of both the text and the encoding.
    pub(crate) fn parts(&self) -> (usize, Vec<&Number>) {
        match self {
            Self::Fermat { n, k, residue, modulus, base } => {
                (0, vec![n.start(), n.end(), k.start(), k.end(), residue, modulus, base])
            }
            Self::Trinomial { p, from, below } => match from.bits() {
                0 => (1, vec![p.start(), p.end(), below]),
                _ => (3, vec![p.start(), p.end(), from, below]),
            },
            Self::Cyclotomic { base, n, from, below } => match from.bits() {
                0 => (2, vec![base, n.start(), n.end(), below]),
                _ => (4, vec![base, n.start(), n.end(), from, below]),
            },
        }
    }

    pub(crate) fn from_parts(code: u64, numbers: &[Number]) -> Option<Self> {
        let at = |place: usize| numbers[place].clone();
        Some(match (code, numbers.len()) {
            (0, 7) => {
                let (n, k) = (at(0)..=at(1), at(2)..=at(3));
                Self::Fermat { n, k, residue: at(4), modulus: at(5), base: at(6) }
            }
            (1, 3) => Self::Trinomial { p: at(0)..=at(1), from: 0.into(), below: at(2) },
            (2, 4) => {
                Self::Cyclotomic { base: at(0), n: at(1)..=at(2), from: 0.into(), below: at(3) }
            }
            (3, 4) => Self::Trinomial { p: at(0)..=at(1), from: at(2), below: at(3) },
            (4, 5) => Self::Cyclotomic { base: at(0), n: at(1)..=at(2), from: at(3), below: at(4) },
            _ => return None,
        })
    }
}

impl Search {
    /// Reads what follows `searched`.
    pub(super) fn read(cursor: &mut Cursor) -> Result<Self, ParseError> {
        let start = *cursor;
        let mut furthest = start.expected("k*2^n+1, the two trinomials or Phi(n,b)");
        for (code, wording) in (0..).zip(WORDING) {
            *cursor = start;
            match Self::read_as(code, wording, cursor) {
                Ok(search) => return Ok(search),
                Err(error) if error.column > furthest.column => furthest = error,
                Err(_) => {}
            }
        }
        Err(furthest)
    }

    fn read_as(code: u64, wording: &str, cursor: &mut Cursor) -> Result<Self, ParseError> {
        let unknown = cursor.error("this is no known search");
        let mut numbers = Vec::new();
        for (place, text) in wording.split('_').enumerate() {
            if place > 0 {
                numbers.push(Number::read(cursor)?);
            }
            cursor.require_all(text)?;
        }
        cursor.require_all("and found")?;
        let too_many = cursor.skip_blanks().error("the count must be below 2^64");
        let found = Number::read(cursor)?.to_u64().ok_or(too_many)?;
        Ok(Self { scope: Scope::from_parts(code, &numbers).ok_or(unknown)?, found })
    }
}

impl Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (code, numbers) = self.scope.parts();
        f.write_str("searched ")?;
        for (place, text) in WORDING[code].split('_').enumerate() {
            f.write_str(text)?;
            numbers.get(place).map_or(Ok(()), |number| write!(f, "{number}"))?;
        }
        write!(f, " and found {}", self.found)
    }
}
