//! Parameters of DH, DSA and curves in PEM, and the text that OpenSSL's `-text` puts beside them.
//!
//! Nothing makes a text agree with its block, so each is a row of its own.

mod parameters;

use base64ct::{Base64, Encoding};
use rug::Integer;

use crate::read::grammar::{Grammar, Layout, Line, Page, Prose, Role, Taken};
use crate::read::groups;
use crate::read::input::der::{CURVE, DH, DH_WITH_ORDER, DSA};
use crate::read::logs::pattern;
use crate::read::notation::index;
use crate::read::row::Content;
use parameters::Parameters;

pub const LAYOUT: Layout = Layout {
    prose: Prose::Anywhere,
    ..Layout::new("pem", "parameters of DH, DSA or a curve in PEM", |_, _| Box::new(Pem::default()))
};

const TITLES: [&str; 4] = [
    "{*}DH Parameters: ({d} bit)",
    "DSA-Parameters: ({d} bit)",
    "EC-Parameters: ({d} bit)",
    "ECDSA-Parameters: ({d} bit)",
];

/// What a text has in place of the numbers of a well-known group.
const NAMES: [&str; 2] = ["GROUP: {w}", "ASN1 OID: {w}"];

/// Lines of the text that say nothing of the group.
const ROUTINE: [&str; 8] = [
    "NIST CURVE: {w}",
    "Field Type: prime-field",
    "Basis Type: {w}",
    "recommended-private-length: {n} bits",
    "gindex: {n}",
    "pcounter: {n}",
    "counter: {n} (0x{w})",
    "h: {n}",
];

#[derive(Default)]
struct Pem {
    is_in_block: bool,
    /// What the text has said so far, and the line on which it began.
    text: Option<(u64, Parameters)>,
}

fn is_dump(line: &str) -> bool {
    line.split(':').all(|pair| {
        pair.len() % 2 == 0 && pair.len() < 3 && pair.bytes().all(|it| it.is_ascii_hexdigit())
    })
}

impl Grammar for Pem {
    fn goes_on(&mut self, last: &str, next: &Line) -> bool {
        self.is_in_block |= last.starts_with("-----BEGIN ");
        self.is_in_block &= !last.starts_with("-----END ") && !next.text.starts_with("-----BEGIN ");
        self.is_in_block || last.ends_with(':') && is_dump(next.text)
    }

    fn read(&mut self, line: &Line, page: &mut Page) -> Taken {
        let (first, rest) = line.text.split_once('\n').unwrap_or((line.text, ""));
        let first = pattern::squeezed(first);
        if let Some([label, ..]) = pattern::whole("-----BEGIN {}-----", &first) {
            return Some(self.block(line.number, label, rest, page));
        } else if let Some([bits, ..]) = TITLES.iter().find_map(|it| pattern::whole(it, &first)) {
            self.end(page);
            self.text =
                Some((line.number, Parameters { bits: index(bits), ..Parameters::default() }));
            return rest.is_empty().then_some(Ok(Role::Heading));
        } else if rest.is_empty() && pattern::is_any(&NAMES, &first) {
            self.text.take_if(|(_, text)| !text.has_numbers());
            let skipped = Content::skipped(&first, "a name has no numbers to check");
            return Some(Ok(page.add(line.number, skipped)));
        } else if rest.is_empty() && pattern::is_any(&ROUTINE, &first) {
            return Some(Ok(Role::Routine));
        } else if line.text == "Field Type: characteristic-two-field" {
            self.text.get_or_insert((line.number, Parameters::default())).1.is_binary = true;
            return Some(Ok(Role::Heading));
        }
        let (name, value) = first.split_once(':')?;
        let number =
            number(value.trim(), rest).filter(|_| self.text.is_some() || !rest.is_empty())?;
        let field: fn(&mut Parameters) -> &mut Option<Integer> = match name {
            "P" | "prime" | "Prime" | "Polynomial" => |it| &mut it.p,
            "Q" | "subgroup order" | "Order" => |it| &mut it.order,
            "J" | "subgroup factor" | "Cofactor" => |it| &mut it.cofactor,
            "G"
            | "generator"
            | "Generator (uncompressed)"
            | "Generator (compressed)"
            | "Generator (hybrid)" => |it| &mut it.generator,
            "A" => |it| &mut it.a,
            "B" => |it| &mut it.b,
            "SEED" | "Seed" | "seed" => {
                page.leave_unread("seed");
                return Some(Ok(Role::Routine));
            }
            _ => return None,
        };
        if self.text.as_mut().is_some_and(|(_, text)| field(text).is_some()) {
            self.end(page);
        }
        *field(&mut self.text.get_or_insert((line.number, Parameters::default())).1) = Some(number);
        Some(Ok(Role::Row))
    }

    fn end(&mut self, page: &mut Page) {
        if let Some((line, text)) = self.text.take() {
            add(line, &text, page);
        }
    }
}

impl Pem {
    fn block(
        &mut self,
        line: u64,
        label: &str,
        rest: &str,
        page: &mut Page,
    ) -> Result<Role, String> {
        self.end(page);
        let body =
            rest.strip_suffix(&format!("-----END {label}-----")).ok_or("the block has no end")?;
        let der = Base64::decode_vec(&body.replace('\n', ""))
            .map_err(|_| "the block is not all base64")?;
        let mut skip = |reason| {
            Ok(page.add(line, Content::skipped(&format!("-----BEGIN {label}-----"), reason)))
        };
        // SM2's are a curve's under another label.
        let label = if label == "SM2 PARAMETERS" { CURVE } else { label };
        if ![DH, DH_WITH_ORDER, DSA, CURVE].contains(&label) {
            return skip("this block holds no parameters of DH, DSA or a curve");
        }
        let block =
            Parameters::decode(label, &der).ok_or(format!("the block is not {label} in DER"))?;
        if !block.has_numbers() {
            return skip(
                "it only names a curve; `openssl ecparam -param_enc explicit` writes the numbers",
            );
        }
        Ok(add(line, &block, page))
    }
}

fn add(line: u64, parameters: &Parameters, page: &mut Page) -> Role {
    parameters.unread.iter().for_each(|name| page.leave_unread(name));
    let field_type = if parameters.is_binary { "Binary" } else { "Prime" };
    let name = match parameters {
        Parameters { is_binary: true, .. } | Parameters { a: Some(_), .. } => "EC parameters",
        Parameters { order: Some(_), .. } => "DSA or X9.42 parameters",
        _ => "DH parameters",
    };
    groups::add(page, (line, name, field_type), |_| None, || parameters.claims())
}

/// `2 (0x2)` or `0` after the name, or bytes in the lines below it.
fn number(beside: &str, below: &str) -> Option<Integer> {
    let hexadecimal = |digits: &str| Integer::from_str_radix(digits, 16).ok();
    match (pattern::whole("{d} (0x{})", beside), below) {
        (Some([decimal, same, ..]), "") => {
            decimal.parse().ok().filter(|it| hexadecimal(same).as_ref() == Some(it))
        }
        (None, "") => (beside == "0").then(Integer::new),
        _ => hexadecimal(&below.replace([':', '\n'], "")).filter(|_| beside.is_empty()),
    }
}
