//! The statement that a Hilton-Pedersen symbol proves.

use std::fmt::{self, Display};

use crate::cursor::{Cursor, ParseError};
use crate::lines::before_comment;
use crate::{Binary, Expr, Number};

/// `2^32 = -1 (mod 641), least such exponent`: no smaller positive power of the base is 1 or −1.
///
/// The first entry settles the whole symbol, so no other is stored. Unless it is 1, the text ends
/// with it: `, by the symbol from 5`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    /// t
    pub base: u64,
    /// The quasi-order k.
    pub exponent: u64,
    /// Whether the power is −1.
    pub negative: bool,
    /// b
    pub modulus: Number,
    /// a₁
    pub start: Number,
}

impl Symbol {
    /// The exponent times the 64-bit words of the modulus: a bound on the size of the top row.
    pub fn words(&self) -> u64 {
        self.exponent.saturating_mul(self.modulus.limbs().len() as u64)
    }

    /// Reads what follows `power =`, or nothing if that is no symbol.
    pub(super) fn read(power: &Expr, cursor: &mut Cursor) -> Result<Option<Self>, ParseError> {
        let mut ahead = *cursor;
        let negative = ahead.eat("-");
        let goes_on = before_comment(cursor.rest()).contains("least such");
        if !(goes_on && ahead.eat("1") && ahead.eat("(") && ahead.eat_phrase("mod")) {
            return Ok(None);
        }
        let word =
            |expr: &Expr| if let Expr::Number(number) = expr { number.to_u64() } else { None };
        let operands = match power {
            Expr::Binary(Binary::Power, base, exponent) => word(base).zip(word(exponent)),
            _ => None,
        };
        let (base, exponent) =
            operands.ok_or_else(|| cursor.error("a symbol starts with t^k, both below 2^64"))?;
        *cursor = ahead;
        let modulus = Number::read(cursor)?;
        cursor.require_all(") , least such exponent")?;
        let mut start = Number::from(1);
        if cursor.eat(",") {
            cursor.require_all("by the symbol from")?;
            start = Number::read(cursor)?;
        }
        Ok(Some(Self { base, exponent, negative, modulus, start }))
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { base, exponent, negative, modulus, start } = self;
        let power = if *negative { -1 } else { 1 };
        write!(f, "{base}^{exponent} = {power} (mod {modulus}), least such exponent")?;
        if start.to_u64() == Some(1) { Ok(()) } else { write!(f, ", by the symbol from {start}") }
    }
}
