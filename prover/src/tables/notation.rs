//! From numbers and products as people write them to the text that the claim parser reads.

use primeseal_format::Expr;

/// Spreadsheets keep this many digits of a number, and write zeros or noise for the rest.
pub const SPREADSHEET_DIGITS: usize = 15;

/// One number or expression, such as a cell holds.
pub fn expression(text: &str) -> Result<Expr, String> {
    let text = text.trim();
    if let Some(small) = index(text) {
        return Ok(small.into());
    }
    let standard = standardize(text)?;
    standard.parse().map_err(|error| format!("`{}`: {error}", super::row::excerpt(&standard)))
}

/// A number in decimal digits and nothing else.
pub fn decimal(text: &str) -> Result<Expr, String> {
    if !is_digits(text) {
        return Err(format!("`{}` is not a whole number", super::row::excerpt(text)));
    }
    text.parse().map_err(|error| format!("{error}"))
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

/// Writes each product with `*` and each number without its grouping.
pub fn standardize(text: &str) -> Result<String, String> {
    let mut standard = String::with_capacity(text.len());
    // For each open bracket, whether a comma in it separates a function's arguments.
    let mut brackets: Vec<bool> = Vec::new();
    // After `=`, a dot is a times sign, unless the product is written with another.
    let dots_multiply = text.split_once('=').is_some_and(|(_, product)| {
        !product.replace("0x", "").replace("**", "").contains(['*', '·', 'x', 'X'])
    });
    let mut place = Place::Number;
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        if character.is_ascii_digit() {
            let commas_group = brackets.last() != Some(&true);
            rest = number(rest, commas_group, place, &mut standard)?;
            continue;
        }
        rest = &rest[character.len_utf8()..];
        let after_operand = || standard.trim_end().ends_with(|end: char| ends_operand(end));
        match character {
            '*' if rest.starts_with('*') => {
                rest = &rest[1..];
                standard.push('^');
            }
            '·' | '.' => standard.push('*'),
            'x' | 'X' if after_operand() => standard.push('*'),
            '_' if standard.ends_with(char::is_alphabetic) => {}
            '(' | '{' => {
                brackets
                    .push(["Phi", "gcd"].iter().any(|name| standard.trim_end().ends_with(name)));
                standard.push('(');
            }
            ')' | '}' => {
                brackets.pop();
                standard.push(')');
            }
            '=' | '≡' => {
                place = if dots_multiply { Place::DottedProduct } else { Place::Product };
                standard.push('=');
            }
            '\t' => standard.push(' '),
            'Φ' => standard.push_str("Phi"),
            '|' | '∣' => standard.push_str(" divides "),
            '∤' => standard.push_str(" does not divide "),
            other => standard.push(other),
        }
    }
    Ok(standard)
}

/// Where in a claim a number stands, which decides what a dot in it means.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Number,
    Product,
    /// A product that has no other times sign.
    DottedProduct,
}

fn ends_operand(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, ')' | '!' | '#')
}

/// Copies the number at the start of `text` to `standard`, and returns what follows it.
fn number<'a>(
    text: &'a str,
    commas_group: bool,
    place: Place,
    standard: &mut String,
) -> Result<&'a str, String> {
    let (first, rest) = split_digits(text);
    if first == "0" && rest.starts_with(['x', 'X']) {
        let length = 2 + text[2..].bytes().take_while(u8::is_ascii_hexdigit).count();
        standard.push_str(&text[..length]);
        return Ok(&text[length..]);
    }
    if let Some(scientific) = Scientific::at(text) {
        standard.push_str(&scientific.digits()?);
        return Ok(&text[scientific.text.len()..]);
    }
    let separator = rest.chars().next().filter(|&next| next != ',' || commas_group);
    let Some(separator @ (' ' | ',' | '.' | '_' | '\'')) = separator else {
        standard.push_str(first);
        return Ok(rest);
    };
    let mut groups = vec![first];
    let mut after = rest;
    while let Some((group, next)) = after.strip_prefix(separator).map(split_digits) {
        if group.is_empty() {
            break;
        }
        groups.push(group);
        after = next;
    }
    let written = &text[..text.len() - after.len()];
    let joint = match separator {
        _ if groups.len() == 1 => "",
        '_' | '\'' => "",
        // As in 5.2^7+1.
        '.' if after.starts_with('^') && groups.len() == 2 => "*",
        '.' => dot(&groups, place, written)?,
        _ if is_grouping(&groups) => "",
        _ => {
            let written = super::row::excerpt(written);
            return Err(format!("`{written}` is not one number in groups: put * between factors"));
        }
    };
    standard.push_str(&groups.join(joint));
    Ok(after)
}

/// What the dots between these groups of digits stand for: `*`, or nothing.
fn dot(groups: &[&str], place: Place, written: &str) -> Result<&'static str, String> {
    let thousands = groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3);
    let no_product = groups[1..].iter().any(|group| group.starts_with('0'));
    let written = super::row::excerpt(written);
    match (thousands, no_product) {
        (true, true) => Ok(""),
        (true, false) if place != Place::DottedProduct => Err(format!(
            "`{written}` may be one number or a product: drop the dots, or write * for them"
        )),
        (false, _) if no_product || place == Place::Number => {
            Err(format!("`{written}` is not a whole number"))
        }
        _ => Ok("*"),
    }
}

/// Thousands, lakhs, or the blocks of 5 or 10 digits in which long numbers are printed.
fn is_grouping(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let inner = |width: usize| middle.iter().all(|group| group.len() == width);
    let thousands = last.len() == 3 && [3, 2].iter().any(|&w| inner(w) && first.len() <= w);
    let blocks = |width: usize| {
        let (short, full) = (first.len().min(last.len()), first.len().max(last.len()));
        inner(width) && full == width && (short == width || !middle.is_empty())
    };
    thousands || blocks(5) || blocks(10)
}

/// A number such as `1.77539E+10`.
struct Scientific<'a> {
    text: &'a str,
    whole: &'a str,
    fraction: &'a str,
    exponent: &'a str,
}

impl<'a> Scientific<'a> {
    fn at(text: &'a str) -> Option<Self> {
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix(['.', ',']).map_or(("", rest), split_digits);
        let rest = rest.strip_prefix(['e', 'E'])?;
        let (exponent, rest) = split_digits(rest.strip_prefix('+').unwrap_or(rest));
        let text = &text[..text.len() - rest.len()];
        (!exponent.is_empty()).then_some(Self { text, whole, fraction, exponent })
    }

    /// The digits, if the text shows all of them.
    fn digits(&self) -> Result<String, String> {
        let digits = [self.whole, self.fraction].concat();
        let shows_units = index(self.exponent) == Some(self.fraction.len() as u64);
        if shows_units && digits.len() <= SPREADSHEET_DIGITS {
            Ok(digits)
        } else {
            Err(lost_digits(self.text))
        }
    }
}

pub fn lost_digits(written: &str) -> String {
    format!(
        "`{}` has lost digits: a spreadsheet has rounded it; format the column as text, and \
         enter it again",
        super::row::excerpt(written)
    )
}
