//! Numbers in decimal and in `0x` hexadecimal.

use std::fmt::{self, Display, Write};
use std::str::FromStr;

use crate::cursor::{Cursor, ParseError};
use crate::limits::{DECIMAL_BITS, DECIMAL_DIGITS, NUMBER_BITS};
use crate::{Number, Signed};

/// The most decimal digits that always fit in a limb.
const GROUP_DIGITS: usize = 19;
const GROUP: u128 = 10u128.pow(GROUP_DIGITS as u32);

impl Number {
    /// Reads a literal at the cursor.
    pub(crate) fn read(cursor: &mut Cursor) -> Result<Self, ParseError> {
        let start = cursor.skip_blanks();
        if cursor.eat_adjacent("0x") || cursor.eat_adjacent("0X") {
            let digits = significant(cursor, u8::is_ascii_hexdigit, "a hexadecimal digit")?;
            if digits.len() as u64 > NUMBER_BITS / 4 {
                return Err(
                    start.error(format!("a number is past the limit of {NUMBER_BITS} bits"))
                );
            }
            let limbs: Vec<_> = digits.rchunks(16).map(|group| group_value(group, 16)).collect();
            return Ok(Self::from_limbs(&limbs));
        }
        let digits = significant(cursor, u8::is_ascii_digit, "a number")?;
        if digits.len() > DECIMAL_DIGITS {
            return Err(start.error(format!(
                "a decimal number is past the limit of {DECIMAL_DIGITS} digits; \
                 write it as an expression, or in hexadecimal after 0x"
            )));
        }
        Ok(from_decimal(digits))
    }

    /// Whether it prints in decimal.
    pub(crate) fn is_decimal(&self) -> bool {
        self.bits() <= DECIMAL_BITS
    }
}

/// Takes one or more digits, and returns them without leading zeros.
fn significant<'a>(
    cursor: &mut Cursor<'a>,
    is_digit: fn(&u8) -> bool,
    name: &str,
) -> Result<&'a [u8], ParseError> {
    match cursor.take_while(is_digit) {
        "" => Err(cursor.expected(name)),
        digits => Ok(digits.trim_start_matches('0').as_bytes()),
    }
}

fn group_value(digits: &[u8], radix: u32) -> u64 {
    let values = digits.iter().filter_map(|&digit| char::from(digit).to_digit(radix));
    values.fold(0, |sum, value| sum * u64::from(radix) + u64::from(value))
}

fn from_decimal(digits: &[u8]) -> Number {
    let mut limbs: Vec<u64> = Vec::new();
    for group in digits.rchunks(GROUP_DIGITS).rev() {
        let mut carry = group_value(group, 10);
        for limb in &mut limbs {
            let wide = u128::from(*limb) * GROUP + u128::from(carry);
            (*limb, carry) = (wide as u64, (wide >> 64) as u64);
        }
        if carry != 0 {
            limbs.push(carry);
        }
    }
    Number::from_limbs(&limbs)
}

/// The digits in base 10^19, least significant first.
fn decimal_groups(number: &Number) -> Vec<u64> {
    let mut limbs = number.limbs().to_vec();
    let mut groups = Vec::new();
    while !limbs.is_empty() {
        let mut remainder = 0;
        for limb in limbs.iter_mut().rev() {
            let wide = remainder << 64 | u128::from(*limb);
            (*limb, remainder) = ((wide / GROUP) as u64, wide % GROUP);
        }
        groups.push(remainder as u64);
        limbs.pop_if(|top| *top == 0);
    }
    groups
}

impl FromStr for Number {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Cursor::read_whole(text, Self::read, "the end of the number")
    }
}

/// Decimal, or hexadecimal above [`DECIMAL_BITS`].
impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(word) = self.to_u64() {
            return word.fmt(f);
        }
        let mut digits = String::new();
        let prefix = if self.is_decimal() {
            decimal_groups(self)
                .iter()
                .rev()
                .try_for_each(|group| write!(digits, "{group:019}"))?;
            ""
        } else {
            self.limbs().iter().rev().try_for_each(|limb| write!(digits, "{limb:016x}"))?;
            "0x"
        };
        f.pad_integral(true, "", &[prefix, digits.trim_start_matches('0')].concat())
    }
}

impl Display for Signed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_negative(), "", &self.magnitude().to_string())
    }
}
