//! The groups of Diffie and Hellman as RFCs 2409, 3526, 5054, 5114 and 7919 print them.

mod constants;

use primeseal_format::{Expr, Statement, half_below};

use crate::read::grammar::{Grammar, Layout, Line, Page, Prose, Role, Taken};
use crate::read::groups::{self, Multiplicative};
use crate::read::logs::pattern;
use crate::read::notation::{Notation, decimal, index, is_digits};
use crate::read::row::{Claims, Detail, excerpt};

pub const LAYOUT: Layout =
    Layout {
        prose: Prose::Anywhere,
        ..Layout::new("rfc", "groups in hexadecimal as RFCs print them", |_, _| {
            Box::new(Rfc::default())
        })
    };

/// The places of p, g and q.
const P: usize = 0;
const G: usize = 1;
const Q: usize = 2;

/// What comes before a number, in the same line or above it, with which number that is.
const LEADS: [(&str, usize); 15] = [
    ("Its hexadecimal value is", P),
    ("The hexadecimal representation of p is", P),
    ("The hexadecimal value of the prime is", P),
    ("The hexadecimal value for the prime is", P),
    ("The modulus is", P),
    ("The prime is", P),
    ("This prime is", P),
    ("The hexadecimal value of the generator is", G),
    ("The generator is", G),
    ("The generator generates a prime-order subgroup of size", Q),
    ("The hexadecimal representation of q is", Q),
    ("The group size is", Q),
    ("p =", P),
    ("g =", G),
    ("q =", Q),
];

/// The title of a group's section, with the bits of p and then any of q.
const TITLES: [&str; 4] = [
    "{n}. {d}-bit MODP Group",
    "{n}. {d}-bit MODP Group with {d}-bit Prime Order Subgroup",
    "{n}. {d}-bit Group",
    "A.{n}. ffdhe{d}",
];

const PAGE_BREAKS: [&str; 2] = ["{*}[Page {n}]", "RFC {n} {*}"];

const ROUTINE: [&str; 6] = [
    "This group is assigned id {n}.",
    "The {n}-bit group has registry value {n} and is calculated from the",
    "The estimated symmetric-equivalent strength of this group is {n}",
    "The estimated symmetric-equivalent strength of this group is {n} bits.",
    "short exponent (Section {n}) should choose a secret key of at least",
    "{n} bits.",
];

/// The digits in each word of a block.
const WORD: usize = 8;

/// No RFC takes nearly so many bits of π, whose series is quadratic.
const MOST_CONSTANT_BITS: u64 = 1 << 15;

#[derive(Default)]
struct Rfc {
    group: Group,
    /// The number that a lead has announced, which hexadecimal then goes to.
    announced: Option<usize>,
}

#[derive(Default)]
struct Group {
    line: Option<u64>,
    title: Option<String>,
    /// These three are for p, g and q. A number may be given in several ways.
    digits: [String; 3],
    values: [Vec<Expr>; 3],
    bits: [Option<u64>; 3],
    is_announced: [bool; 3],
    /// It says that q = (p-1)/2.
    is_halved: bool,
}

fn is_block(text: &str) -> bool {
    let is_word = |word: &str| word.len() == WORD && word.bytes().all(|it| it.is_ascii_hexdigit());
    text.split(' ').all(is_word)
}

impl Grammar for Rfc {
    fn read(&mut self, line: &Line, page: &mut Page) -> Taken {
        let text = &*pattern::squeezed(line.text);
        if pattern::is_any(&PAGE_BREAKS, text) {
            return Some(Ok(Role::Routine));
        }
        let mut announced = self.announced.take();
        if let Some([p, q, ..]) = TITLES.iter().find_map(|title| pattern::whole(title, text)) {
            self.end(page);
            self.group.line = Some(line.number);
            self.group.title = text.split_once(' ').map(|(_, title)| title.into());
            self.group.bits = [index(p), None, index(q)];
            return Some(Ok(Role::Heading));
        } else if pattern::is_any(&ROUTINE, text) {
            return Some(Ok(Role::Routine));
        }
        let (mut rest, mut is_announced) = (text, announced.is_some());
        while let Some((lead, place)) = LEADS.into_iter().find(|(lead, _)| rest.starts_with(lead)) {
            (rest, announced) = (rest[lead.len()..].trim_start_matches([':', ' ']), Some(place));
            is_announced |= !lead.ends_with('=');
        }
        let (place, has_lead) = (announced?, rest.len() < text.len());
        let value = match rest {
            "" => None,
            _ if is_block(rest) && !(has_lead && is_digits(rest)) => None,
            "(p-1)/2" if place == Q => None,
            _ if is_announced && has_lead => Some(formula(rest)),
            _ => return None,
        };
        // With no titles, the next p starts the next group.
        if place == P && has_lead && (!self.group.digits[P].is_empty() || self.group.has(G)) {
            self.end(page);
        } else if has_lead && !self.group.digits[place].is_empty() {
            return Some(Err("the group has this number already".into()));
        }
        let group = &mut self.group;
        group.is_announced[place] = true;
        match value {
            Some(Ok(value)) => group.values[place].push(value),
            Some(Err(cause)) => return Some(Err(cause)),
            None if rest.starts_with('(') => group.is_halved = true,
            None => {
                group.digits[place].extend(rest.split(' '));
                self.announced = Some(place);
            }
        }
        group.line.get_or_insert(line.number);
        Some(Ok(Role::Row))
    }

    fn end(&mut self, page: &mut Page) {
        let group = std::mem::take(&mut self.group);
        if let Some(line) = group.line {
            let name = group.title.as_deref().unwrap_or("MODP group");
            groups::add(page, (line, name, "Prime"), |_| None, || group.claims());
        }
    }
}

impl Group {
    fn has(&self, place: usize) -> bool {
        !self.digits[place].is_empty() || !self.values[place].is_empty()
    }

    fn claims(&self) -> Result<Claims, String> {
        let (mut numbers, mut details) = (<[Option<Expr>; 3]>::default(), Vec::new());
        for (place, digits) in self.digits.iter().enumerate() {
            if digits.len() == WORD && is_digits(digits) {
                return Err(format!("`{digits}` may be decimal or hexadecimal"));
            }
            let block = (!digits.is_empty()).then(|| Notation::OWN.number(&format!("0x{digits}")));
            let half = numbers[P].as_ref().filter(|_| place == Q && self.is_halved).map(half_below);
            let mut ways =
                block.transpose()?.into_iter().chain(self.values[place].clone()).chain(half);
            let Some(number) = ways.next() else {
                if self.is_announced[place] || self.bits[place].is_some() {
                    return Err(format!("the group lacks its {}", ["p", "g", "q"][place]));
                }
                continue;
            };
            details.extend(ways.map(|other| Detail::equal(number.clone(), other)));
            details
                .extend(self.bits[place].map(|bits| Detail::Bits { number: number.clone(), bits }));
            numbers[place] = Some(number);
        }
        let [Some(p), generator @ Some(_), order] = numbers else {
            return Err("a group needs its prime p and its generator g; give any other number a \
                        name, as in `let p = FFFFFFFF C90FDAA2`, and then write the claim"
                .into());
        };
        let safe = self.is_halved.then(|| Statement::SafePrime(p.clone()));
        let claims = Multiplicative { p, generator, order, cofactor: None }.claims();
        Ok(safe.into_iter().fold(claims, Claims::and).with(details))
    }
}

/// A number in decimal, or a formula in which `[2^1918 pi]` or `[2^1918 * e]` is rounded down.
fn formula(text: &str) -> Result<Expr, String> {
    let text = text.trim_end_matches('.').trim_end_matches(" (decimal)");
    let Some([before, bits, name, after]) = pattern::whole("{}[2^{d}{}]{}", text) else {
        return decimal(text);
    };
    let bits = index(bits).filter(|&bits| bits <= MOST_CONSTANT_BITS);
    let bits = bits.ok_or(format!("a constant is past the limit of {MOST_CONSTANT_BITS} bits"))?;
    let digits = match name.trim_start_matches([' ', '*']) {
        "pi" => constants::pi(bits as u32),
        "e" => constants::e(bits as u32),
        other => return Err(format!("`{}` is neither pi nor e", excerpt(other))),
    };
    Notation::OWN.number(&format!("{before}{digits:#x}{after}"))
}
