//! Hexadecimal as standards and OpenSSL print it: `FFFFFFFF C90FDAA2`, `00:ff:c9`, or in one piece.

use crate::Number;
use crate::cursor::{Cursor, ParseError};
use crate::lines::before_comment;

impl Number {
    /// The number, if the whole text is such a block.
    #[doc(hidden)]
    pub fn of_hexadecimal_block(text: &str) -> Option<Result<Self, ParseError>> {
        Some(digits_of_block(text)?.parse())
    }

    /// Takes a block, if one reaches to a `;`, a comment or the end.
    pub(crate) fn read_hexadecimal_block(cursor: &mut Cursor) -> Option<Result<Self, ParseError>> {
        let block = before_comment(cursor.rest()).split(';').next()?;
        let number =
            Self::of_hexadecimal_block(block.trim_ascii()).filter(|_| !cursor.is_at_name())?;
        cursor.advance(block.len());
        Some(number)
    }
}

/// The literal with `0x` that a block stands for.
fn digits_of_block(text: &str) -> Option<String> {
    /// Fewer digits in one piece may be a name, such as `F5`, or a decimal number with a typo.
    const UNMARKED_DIGITS: usize = 32;
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    let (is_marked, digits) = (digits.is_some(), digits.unwrap_or(text));
    let is_separator = |sign: char| sign == ':' || sign.is_ascii_whitespace();
    if !digits.chars().all(|sign| sign.is_ascii_hexdigit() || is_separator(sign)) {
        return None;
    }
    let groups = Vec::from_iter(digits.split(is_separator).filter(|group| !group.is_empty()));
    let letters = digits.bytes().filter(u8::is_ascii_alphabetic).count();
    let is_regular = match groups[..] {
        [] => false,
        [only] => only.len() >= UNMARKED_DIGITS && letters > only.len() / 16,
        [first, ref middle @ .., last] => {
            let width = middle.first().map_or(first.len().max(last.len()), |group| group.len());
            let is_even = middle.iter().all(|group| group.len() == width)
                && first.len().max(last.len()) == width
                && width % 2 == 0;
            let is_full = first.len() == last.len() || groups.len() > 2;
            let is_bytes = width == 2 && digits.contains(':') && (letters > 0 || groups.len() > 2);
            is_even && (is_marked || is_bytes || is_full && width * groups.len() >= 8)
        }
    };
    let is_hexadecimal = is_marked || letters > 0 || digits.contains(':');
    (is_regular && is_hexadecimal).then(|| format!("0x{}", groups.concat()))
}
