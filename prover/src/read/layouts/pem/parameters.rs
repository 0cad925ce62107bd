//! The parameters of DH, DSA or a curve, as OpenSSL has them, and what they claim.

use der::asn1::AnyRef;
use der::{Decode, Tag, Tagged};
use primeseal_format::{Equation, Statement};
use rug::Integer;
use rug::integer::Order;

use crate::arith::literal;
use crate::read::groups::{Elliptic, Generator, Multiplicative};
use crate::read::input::der::{CURVE, DH, DH_WITH_ORDER, items, natural};
use crate::read::row::{Claims, Detail};

/// X9.62's identifiers of a prime field and of a binary one.
const PRIME_FIELD: &[u8] = b"\x2a\x86\x48\xce\x3d\x01\x01";
const BINARY_FIELD: &[u8] = b"\x2a\x86\x48\xce\x3d\x01\x02";

#[derive(Default)]
pub struct Parameters {
    pub p: Option<Integer>,
    /// Of the generator.
    pub order: Option<Integer>,
    pub cofactor: Option<Integer>,
    /// A number, or an encoded point, which starts with a byte other than 0.
    pub generator: Option<Integer>,
    /// Of a curve.
    pub a: Option<Integer>,
    pub b: Option<Integer>,
    pub is_binary: bool,
    /// The size that a text gives for p, or on a curve for the order.
    pub bits: Option<u64>,
    /// What it has besides, and nothing checks.
    pub unread: Option<&'static str>,
}

impl Parameters {
    /// The content of a block with this label. A curve that is only named has no numbers.
    pub fn decode(label: &str, der: &[u8]) -> Option<Self> {
        let whole = AnyRef::from_der(der).ok()?;
        if label == CURVE && whole.tag() == Tag::ObjectIdentifier {
            return Some(Self::default());
        }
        let items = items(&whole)?;
        let number = |item: &AnyRef| natural(item).map(Some);
        let group = |p, g| Some(Self { p: number(p)?, generator: number(g)?, ..Self::default() });
        match (label, &items[..]) {
            (CURVE, _) => Self::of_curve(&items),
            (DH, [p, g]) => group(p, g),
            (DH, [p, g, length]) => Some(Self {
                unread: natural(length).map(|_| Some("the length of keys"))?,
                ..group(p, g)?
            }),
            (DH_WITH_ORDER, [p, g, q, rest @ ..]) => {
                let seed = rest.last().filter(|last| last.tag() == Tag::Sequence);
                let cofactor = match &rest[..rest.len() - usize::from(seed.is_some())] {
                    [] => None,
                    [j] => number(j)?,
                    _ => return None,
                };
                Some(Self {
                    order: number(q)?,
                    cofactor,
                    unread: seed.map(|_| "seed"),
                    ..group(p, g)?
                })
            }
            (DH | DH_WITH_ORDER, _) => None,
            (_, [p, q, g]) => Some(Self { order: number(q)?, ..group(p, g)? }),
            _ => None,
        }
    }

    fn of_curve(all: &[AnyRef]) -> Option<Self> {
        let [_version, field, curve, generator, order, cofactor @ ..] = all else { return None };
        let (field, curve) = (items(field)?, items(curve)?);
        let ([kind, p], [a, b, seed @ ..]) = (&field[..], &curve[..]) else { return None };
        if kind.value() == BINARY_FIELD {
            return Some(Self { is_binary: true, ..Self::default() });
        }
        let bytes = |item: &AnyRef| {
            (item.tag() == Tag::OctetString)
                .then(|| Some(Integer::from_digits(item.value(), Order::Msf)))
        };
        let cofactor = match cofactor {
            [] => None,
            [cofactor] => Some(natural(cofactor)?),
            _ => return None,
        };
        Some(Self {
            p: Some(natural(p).filter(|_| kind.value() == PRIME_FIELD)?),
            order: Some(natural(order)?),
            cofactor,
            generator: bytes(generator)?,
            a: bytes(a)?,
            b: bytes(b)?,
            unread: seed.first().map(|_| "seed"),
            ..Self::default()
        })
    }

    pub fn has_numbers(&self) -> bool {
        let Self { p, order, cofactor, generator, a, b, .. } = self;
        self.is_binary || [p, order, cofactor, generator, a, b].into_iter().any(Option::is_some)
    }

    /// Why an incomplete text cannot be read is the error.
    pub fn claims(&self) -> Result<Claims, String> {
        let p = self.p.as_ref().ok_or("the parameters lack their prime")?;
        let size = |number| self.bits.map(|bits| Detail::Bits { number: literal(number), bits });
        let [generator, order, cofactor] =
            [&self.generator, &self.order, &self.cofactor].map(|it| it.as_ref().map(literal));
        if self.a.is_none() && self.b.is_none() && (order.is_some() || cofactor.is_none()) {
            let group = Multiplicative { p: literal(p), generator, order, cofactor };
            return Ok(group.claims().with(size(p)));
        }
        let (Some(a), Some(b), Some(point), Some(n)) =
            (&self.a, &self.b, &self.generator, &self.order)
        else {
            return Err("the parameters lack a coefficient, the generator or its order".into());
        };
        let below_p = |it: &Integer| Detail::Below { number: literal(it), bound: literal(p) };
        let (generator, details) = match Generator::decode(&point.to_digits(Order::Msf), [p, a, b])?
        {
            Generator::Point(point) => {
                (Some(point.each_ref().map(literal)), point.iter().map(below_p).collect())
            }
            Generator::NoRoot(it) => {
                (None, vec![Detail::Square { number: literal(&it), modulus: literal(p) }])
            }
        };
        let curve = Equation::weierstrass(literal(a), literal(b));
        // To OpenSSL, a cofactor of 0 is one that is not given.
        let cofactor = cofactor.filter(|cofactor| *cofactor != 0.into());
        let group = Elliptic { p: literal(p), curve, generator, order: literal(n), cofactor };
        let claims = group.claims().unwrap_or_else(|| Statement::Prime(literal(p)).into());
        Ok(claims.and(Statement::Prime(literal(n))).with(details).with(size(n)))
    }
}
