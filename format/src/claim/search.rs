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
        /// The candidates are less than this.
        below: Number,
    },
    /// Primes, as divisors of Φ_n(base).
    Cyclotomic {
        /// b
        base: Number,
        /// The n.
        n: RangeInclusive<Number>,
        /// The candidates are less than this.
        below: Number,
    },
}

/// The text of each scope after `searched`, by its code. Each `_` is one of its numbers.
const WORDING: [&str; 3] = [
    "k*2^n+1 with n in _.._, k in _.._ and k = _ (mod _) for prime factors of _^(2^m)+1",
    "2^p-2^((p+1)/2)+1 and 2^p+2^((p+1)/2)+1 with p an odd prime in _.._ for prime factors below _",
    "Phi(n,_) with n in _.._ for prime factors below _",
];

impl Scope {
    /// Its code, and its numbers in the order of both the text and the encoding.
    pub(crate) fn parts(&self) -> (usize, Vec<&Number>) {
        match self {
            Self::Fermat { n, k, residue, modulus, base } => {
                (0, vec![n.start(), n.end(), k.start(), k.end(), residue, modulus, base])
            }
            Self::Trinomial { p, below } => (1, vec![p.start(), p.end(), below]),
            Self::Cyclotomic { base, n, below } => (2, vec![base, n.start(), n.end(), below]),
        }
    }

    pub(crate) fn from_parts(code: u64, numbers: &[Number]) -> Option<Self> {
        let at = |place: usize| numbers[place].clone();
        Some(match (code, numbers.len()) {
            (0, 7) => {
                let (n, k) = (at(0)..=at(1), at(2)..=at(3));
                Self::Fermat { n, k, residue: at(4), modulus: at(5), base: at(6) }
            }
            (1, 3) => Self::Trinomial { p: at(0)..=at(1), below: at(2) },
            (2, 4) => Self::Cyclotomic { base: at(0), n: at(1)..=at(2), below: at(3) },
            _ => return None,
        })
    }
}

impl Search {
    /// Reads what follows `searched`.
    pub(super) fn read(cursor: &mut Cursor) -> Result<Self, ParseError> {
        let unknown = cursor.expected("k*2^n+1, the two trinomials or Phi(n,b)");
        let begins = |wording: &str| wording.get(..1).is_some_and(|first| { *cursor }.eat(first));
        let (code, wording) =
            (0..).zip(WORDING).find(|(_, it)| begins(it)).ok_or(unknown.clone())?;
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
