//! OpenSSH's `moduli` file: time, type, tests, trials, size, and then the generator and p in hexadecimal.

use primeseal_format::{Binary, Expr, Statement};

use crate::read::grammar::{Layout, Line, Page, Taken};
use crate::read::groups::Multiplicative;
use crate::read::notation::{Notation, index, is_digits};
use crate::read::row::{Claims, Content, Detail};

pub const LAYOUT: Layout =
    Layout::new("moduli", "the rows of OpenSSH's moduli file", |_, _| Box::new(read));

/// The digits of YYYYMMDDHHMMSS.
const TIME_DIGITS: usize = 14;

/// The types: (p−1)/2 is prime too, or 2p+1 is.
const SAFE: u64 = 2;
const SOPHIE_GERMAIN: u64 = 4;

/// The bits of `tests`.
const COMPOSITE: u64 = 1;
const SIEVED: u64 = 2;

fn read(line: &Line, page: &mut Page) -> Taken {
    let words = Vec::from_iter(line.text.split_whitespace());
    let [time, kind, tests, trials, size, generator, modulus] = words[..] else { return None };
    if time.len() != TIME_DIGITS || ![time, trials].into_iter().all(is_digits) {
        return None;
    }
    let (kind, tests, size) = (index(kind)?, index(tests)?, index(size)?);
    let unread =
        if kind == SAFE { &["time", "trials"][..] } else { &["time", "trials", "generator"] };
    unread.iter().for_each(|column| page.leave_unread(column));
    if tests == SIEVED {
        let reason = "the number has only been sieved, and is not yet claimed to be prime";
        return Some(Ok(page.add(line.number, Content::skipped(line.text, reason))));
    }
    let claims = || {
        let p = hexadecimal(modulus, "modulus")?;
        let generator = Some(hexadecimal(generator, "generator")?);
        let size = Detail::Bits { number: p.clone(), bits: size.saturating_add(1) };
        let claims = match kind {
            _ if tests & COMPOSITE != 0 => Statement::Composite(p).into(),
            SAFE => {
                let group = Multiplicative { p, generator, order: None, cofactor: None };
                group.claims().named("DH parameters".into(), None)
            }
            SOPHIE_GERMAIN => {
                let partner =
                    Expr::binary(Binary::Add, Expr::binary(Binary::Multiply, 2, p.clone()), 1);
                Claims::from(Statement::Prime(p)).and(Statement::Prime(partner))
            }
            _ => Statement::Prime(p).into(),
        };
        Ok(claims.with([size]))
    };
    page.take(line, claims())
}

fn hexadecimal(digits: &str, column: &str) -> Result<Expr, String> {
    match digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        true => Notation::OWN.number(&format!("0x{digits}")),
        false => Err(format!("the {column} is not hexadecimal")),
    }
}
