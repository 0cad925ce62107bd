//! Names for numbers, which lines such as `let p = 2^255-19` give.

use std::cell::Cell;
use std::collections::HashMap;

use crate::Expr;
use crate::limits::NAMED_BYTES;

/// The variables of a curve, and the words that may stand where a number could.
const RESERVED: [&str; 8] = ["x", "y", "xy", "let", "mod", "order", "prime", "searched"];

/// The names that a file has given so far.
#[derive(Default)]
pub struct Names {
    values: HashMap<String, Named>,
    bytes_used: Cell<u64>,
}

struct Named {
    expr: Expr,
    bytes: u64,
}

impl Names {
    /// The name that the text starts with, which is empty if it starts with no letter.
    pub fn at(text: &str) -> &str {
        let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        match text.starts_with(|first: char| first.is_ascii_alphabetic()) {
            true => &text[..text.bytes().take_while(is_in_name).count()],
            false => "",
        }
    }

    /// For a text that starts with `let`: its name and what follows the `=`, or else what is wrong.
    pub fn definition(text: &str) -> Option<Result<(&str, &str), String>> {
        let rest = text.trim_start().strip_prefix("let")?.strip_prefix([' ', '\t'])?.trim_start();
        let name = Self::at(rest);
        Some(match rest[name.len()..].trim_start().strip_prefix('=') {
            _ if RESERVED.contains(&name) => Err(format!("`{name}` cannot name a number")),
            Some(value) if is_pair(value) => {
                Err("a name stands for one number, so name each coordinate".into())
            }
            Some(value) if !name.is_empty() => Ok((name, value)),
            _ => Err("a name is given as in `let p = 2^255-19`".into()),
        })
    }

    /// Whether `next` is a further line of the block of hexadecimal that a definition has begun.
    pub fn goes_on(last: &str, next: &str) -> bool {
        let is_block = |text: &str| {
            let digits = text.trim().trim_start_matches("0x");
            digits.chars().all(|sign| sign.is_ascii_hexdigit() || " \t:".contains(sign))
        };
        let value = Self::definition(last).and_then(Result::ok).map_or(last, |(_, value)| value);
        is_block(value) && is_block(next)
    }

    /// Gives a name its value, or with None takes it away.
    pub fn set(&mut self, name: &str, value: Option<Expr>) {
        match value {
            Some(expr) => self.values.insert(name.into(), Named { bytes: bytes(&expr), expr }),
            None => self.values.remove(name),
        };
    }

    /// Whether the text starts with a name that has a value.
    pub fn starts(&self, text: &str) -> bool {
        !self.values.is_empty() && self.values.contains_key(Self::at(text))
    }

    /// The value of a name.
    pub fn value(&self, name: &str) -> Result<Expr, String> {
        let named = self.values.get(name).ok_or("no `let` has given this name")?;
        self.bytes_used.set(self.bytes_used.get().saturating_add(named.bytes));
        match self.bytes_used.get() <= NAMED_BYTES {
            true => Ok(named.expr.clone()),
            false => Err(format!("what names stand for is past the limit of {NAMED_BYTES} bytes")),
        }
    }
}

/// Whether it starts as `(5,123)` does, whose comma could pass for one between digits.
fn is_pair(value: &str) -> bool {
    let inner = value.trim_start().strip_prefix('(').unwrap_or_default();
    inner.chars().find(|&sign| "(),".contains(sign)) == Some(',')
}

/// About the memory that a copy takes.
fn bytes(expr: &Expr) -> u64 {
    size_of::<Expr>() as u64
        + match expr {
            Expr::Number(number) => number.bits() / 8,
            Expr::Unary(_, n) => bytes(n),
            Expr::Binary(_, a, b) => bytes(a) + bytes(b),
        }
}
