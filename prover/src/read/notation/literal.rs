//! Numbers that are written out: in groups of digits, in hexadecimal, or with an exponent of ten.

use primeseal_format::{Binary, Expr};

use super::cursor::{Cursor, Place};
use super::dialect::Notation;
use crate::read::row::{excerpt, power};

/// Spreadsheets keep this many digits of a number, and write zeros or noise for the rest.
pub const SPREADSHEET_DIGITS: usize = 15;

/// A number in decimal digits and nothing else.
pub fn decimal(text: &str) -> Result<Expr, String> {
    match index(text) {
        Some(small) => Ok(small.into()),
        None if is_digits(text) => canonical(text),
        None => Err(format!("`{}` is not a whole number", excerpt(text))),
    }
}

fn canonical(text: &str) -> Result<Expr, String> {
    text.parse().map(Expr::Number).map_err(|error| error.cause)
}

/// Decimal digits that make a number below 2^64.
pub fn index(text: &str) -> Option<u64> {
    if is_digits(text) { text.parse().ok() } else { None }
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits at the start of the text, and the rest.
pub fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

impl Cursor<'_> {
    /// The literal that comes next. Digits never join an exponent or an index across a blank.
    pub fn literal(&mut self, is_exponent: bool) -> Result<Expr, String> {
        let text = self.ahead();
        let (first, rest) = split_digits(text);
        if first.is_empty() {
            return Err(self.expected("a number"));
        }
        let is_hexadecimal = |byte: &u8| byte.is_ascii_hexdigit() || *byte == b'_';
        if first == "0" && rest.starts_with(['x', 'X']) {
            let length = 2 + text[2..].bytes().take_while(is_hexadecimal).count();
            self.rest = &text[length..];
            return canonical(&text[..length].replace('_', ""));
        }
        if let Some(scientific) = Scientific::at(text) {
            self.rest = &text[scientific.text.len()..];
            return scientific.value(self.ahead().starts_with(['+', '-']));
        }
        self.rest = rest;
        let may_group = |&sign: &char| match sign {
            '_' | '\'' => true,
            ',' => self.separator != Some(sign),
            ' ' => self.separator != Some(sign) && !is_exponent,
            '.' => !self.notation.dot_multiplies && (!is_exponent || self.place == Place::Number),
            _ => false,
        };
        let Some(sign) = rest.chars().next().filter(may_group) else { return decimal(first) };
        let (mut groups, mut after) = (vec![first], rest);
        // A long dotted product is looked through once, not once for each factor.
        let is_settled = |groups: &[&str]| sign == '.' && groups.len() > 1 && !is_thousands(groups);
        while let Some((group, next)) = after.strip_prefix(sign).map(split_digits) {
            if group.is_empty() || groups.len() == 2 && is_settled(&groups) {
                break;
            }
            groups.push(group);
            after = next;
        }
        let written = excerpt(&text[..text.len() - after.len()]);
        let is_one_number = match sign {
            _ if groups.len() == 1 => false,
            '_' | '\'' => true,
            // As in 5.2^7+1.
            '.' if after.starts_with('^') && groups.len() == 2 && !is_exponent => false,
            '.' => dots_group(&groups, self.place, &written)?,
            _ if is_grouping(&groups) => true,
            _ if sign == ',' && self.place == Place::Number && groups.len() == 2 => {
                return Err(format!("`{written}` is not a whole number"));
            }
            _ => {
                return Err(format!(
                    "`{written}` is not one number in groups: put * between factors"
                ));
            }
        };
        if !is_one_number {
            return decimal(first);
        }
        self.rest = after;
        decimal(&groups.concat())
    }
}

fn is_thousands(groups: &[&str]) -> bool {
    groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3)
}

/// Whether the dots between these digits group them. If not, they are times signs.
fn dots_group(groups: &[&str], place: Place, written: &str) -> Result<bool, String> {
    let is_no_product = groups[1..].iter().any(|group| group.starts_with('0'));
    match (is_thousands(groups), is_no_product) {
        (true, true) => Ok(true),
        (true, false) if place != Place::DottedProduct => Err(format!(
            "`{written}` may be one number or a product: drop the dots, or write * for them"
        )),
        (false, _) if is_no_product || place == Place::Number => {
            Err(format!("`{written}` is not a whole number"))
        }
        _ => Ok(false),
    }
}

/// Thousands, lakhs, or the blocks of 5, 6 or 10 digits in which long numbers are printed.
fn is_grouping(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let inner = |width: usize| middle.iter().all(|group| group.len() == width);
    let thousands = last.len() == 3 && [3, 2].iter().any(|&w| inner(w) && first.len() <= w);
    let blocks = |width: usize| {
        let (short, full) = (first.len().min(last.len()), first.len().max(last.len()));
        inner(width) && full == width && (short == width || !middle.is_empty())
    };
    thousands || [5, 6, 10].into_iter().any(blocks)
}

/// A cell's number with a point in it: `15.0`, or `17.753.925.353`, since no cell is a product.
pub fn with_point(cell: &str) -> Option<Result<Expr, String>> {
    let (whole, fraction) = cell.rsplit_once(['.', ','])?;
    let is_long = whole.bytes().filter(u8::is_ascii_digit).count() > SPREADSHEET_DIGITS;
    // `15.000` alone may be 15 or 15000.
    let is_grouped = cell.split('.').skip(1).all(|group| group.len() == 3)
        && (fraction != "000" || whole.contains('.'));
    Some(match fraction {
        "0" | "00" if is_long => Err(lost_digits(cell)),
        "0" | "00" if whole.contains('.') && whole.split('.').all(is_digits) => with_point(whole)?,
        "0" | "00" => Cursor::new(whole, &Notation::OWN).whole_expression(),
        _ if !cell.split('.').all(is_digits) => return None,
        _ if is_grouped => decimal(&cell.replace('.', "")),
        _ => Err(format!("`{}` is not clearly a whole number: drop the point", excerpt(cell))),
    })
}

/// Whether a cell is one number as only a spreadsheet writes it, such as `'641` or `641.0`.
pub fn is_marked(cell: &str) -> bool {
    let is_float = cell.strip_suffix(".0").or(cell.strip_suffix(".00")).is_some_and(is_digits);
    is_float || cell.starts_with(['\'', '=']) || Scientific::at(cell).is_some()
}

/// In a cell, an exponent of ten is a spreadsheet's, and exact only if it shows all the digits.
pub fn refuse_rounded(cell: &str) -> Result<(), String> {
    match Scientific::at(cell) {
        Some(number) if !number.shows_units() => Err(lost_digits(number.text)),
        _ => Ok(()),
    }
}

pub fn lost_digits(written: &str) -> String {
    format!(
        "`{}` has lost digits: a spreadsheet has rounded it; format the column as text, and \
         enter it again",
        excerpt(written)
    )
}

/// A number such as `1e9` or `1.77539E+10`.
struct Scientific<'a> {
    text: &'a str,
    whole: &'a str,
    fraction: &'a str,
    exponent: u64,
}

impl<'a> Scientific<'a> {
    fn at(text: &'a str) -> Option<Self> {
        let (whole, rest) = split_digits(text);
        let pointed = rest.strip_prefix(['.', ',']).map(split_digits);
        let (fraction, rest) = pointed.unwrap_or(("", rest));
        let rest = rest.strip_prefix(['e', 'E']).filter(|_| !whole.is_empty())?;
        let (exponent, rest) = split_digits(rest.strip_prefix('+').unwrap_or(rest));
        let text = &text[..text.len() - rest.len()];
        Some(Self { text, whole, fraction, exponent: index(exponent)? })
    }

    fn shows_units(&self) -> bool {
        self.exponent == self.fraction.len() as u64
            && self.whole.len() + self.fraction.len() <= SPREADSHEET_DIGITS
    }

    /// A person writes `1e9+7` or `2.5e9`. A program that rounds writes `1E+09` or `1.77539e10`.
    fn value(&self, has_offset: bool) -> Result<Expr, String> {
        let digits = decimal(&[self.whole, self.fraction].concat())?;
        if self.shows_units() {
            return Ok(digits);
        }
        let is_typed = (has_offset || !self.text.contains('+'))
            && self.fraction.len() <= 2
            && !self.text.contains(',');
        match self.exponent.checked_sub(self.fraction.len() as u64) {
            None => Err(format!("`{}` is not a whole number", excerpt(self.text))),
            Some(_) if !is_typed => Err(lost_digits(self.text)),
            Some(zeros) if digits == 1.into() => Ok(power(10, zeros)),
            Some(zeros) => Ok(Expr::binary(Binary::Multiply, digits, power(10, zeros))),
        }
    }
}
