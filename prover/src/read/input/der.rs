//! DER, and the label under which PEM would hold a file of parameters.

use base64ct::{Base64, Encoding};
use der::asn1::AnyRef;
use der::{Decode, Reader, SliceReader, Tag, Tagged};
use rug::Integer;
use rug::integer::Order;

pub const DH: &str = "DH PARAMETERS";
pub const DH_WITH_ORDER: &str = "X9.42 DH PARAMETERS";
pub const DSA: &str = "DSA PARAMETERS";
pub const CURVE: &str = "EC PARAMETERS";

/// The items of a sequence.
pub fn items<'a>(sequence: &AnyRef<'a>) -> Option<Vec<AnyRef<'a>>> {
    let (mut reader, mut items) = (SliceReader::new(sequence.value()).ok()?, Vec::new());
    while !reader.is_finished() {
        items.push(AnyRef::decode(&mut reader).ok()?);
    }
    (sequence.tag() == Tag::Sequence).then_some(items)
}

/// The value of an integer that is not negative.
pub fn natural(item: &AnyRef) -> Option<Integer> {
    let is_natural = item.tag() == Tag::Integer && *item.value().first()? < 0x80;
    is_natural.then(|| Integer::from_digits(item.value(), Order::Msf))
}

/// The file in PEM, if it is parameters in DER. The inner None is for one that has two readings.
pub fn armoured(bytes: &[u8]) -> Option<Option<String>> {
    let whole = AnyRef::from_der(bytes).ok()?;
    let label = match items(&whole).as_deref() {
        None => Some(CURVE).filter(|_| whole.tag() == Tag::ObjectIdentifier).map(Some)?,
        Some([_, field, _, ..]) if field.tag() == Tag::Sequence => {
            items(field)?.first().filter(|kind| kind.tag() == Tag::ObjectIdentifier)?;
            Some(CURVE)
        }
        Some([p, g]) => natural(p).and(natural(g)).map(|_| Some(DH))?,
        Some([p, second, third]) => label_of_three(natural(p)?, natural(second)?, natural(third)?),
        // A private key starts with its version, which is 0 or 1.
        Some([p, g, q, rest @ ..]) if rest.len() <= 2 => {
            natural(p).filter(|p| *p > 1).and(natural(g)).and(natural(q))?;
            Some(DH_WITH_ORDER)
        }
        Some(_) => return None,
    };
    let body = Base64::encode_string(bytes);
    Some(label.map(|label| format!("-----BEGIN {label}-----\n{body}\n-----END {label}-----\n")))
}

/// DER has no label, so the lengths must tell p, g, q from p, q, g, and from p, g and a length of keys.
fn label_of_three(p: Integer, second: Integer, third: Integer) -> Option<&'static str> {
    /// An order is shorter than p by more than this, and a generator that is not tiny is not.
    const SLACK_BITS: u32 = 32;
    let is_tiny = |number: &Integer| number.significant_bits() <= SLACK_BITS / 2;
    let is_long = |number: &Integer| number.significant_bits() + SLACK_BITS > p.significant_bits();
    let is_half = |number: &Integer| Integer::from(number * 2) + 1 == p;
    match () {
        () if p.significant_bits() <= 2 * SLACK_BITS => None,
        () if is_half(&second) => Some(DSA),
        () if is_half(&third) => Some(DH_WITH_ORDER),
        () if is_tiny(&third) && (is_tiny(&second) || is_long(&second)) => Some(DH),
        () if is_long(&second) && is_long(&third) => None,
        () if is_tiny(&second) || is_long(&second) => Some(DH_WITH_ORDER),
        () => (is_tiny(&third) || is_long(&third)).then_some(DSA),
    }
}
