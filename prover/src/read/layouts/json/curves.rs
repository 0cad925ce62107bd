//! The curves of the std-curves database.

use primeseal_format::{Binary, Equation, Expr, Unary};

use super::record::{Record, items};
use crate::read::grammar::{Page, Role};
use crate::read::groups::{self, Elliptic, FIELD_TYPE};
use crate::read::notation::{Notation, is_digits};
use crate::read::row::{Claims, Detail, excerpt, power, product};

/// The members that a curve's row is about.
pub const MEMBERS: [&str; 8] =
    ["name", "field", "form", "params", "generator", "order", "cofactor", "characteristics"];

const TRACE: &str = "characteristics.trace_of_frobenius";

pub fn is_curve(record: &Record) -> bool {
    [FIELD_TYPE, "form", "params"].iter().all(|member| record.at(member).is_some())
}

/// Takes its curves out of an object that is one of the database's files.
pub fn take_all<'a>(file: &mut Record<'a>) -> Option<Vec<Record<'a>>> {
    let place = file.members.iter().position(|(name, _)| name == "curves")?;
    let curves = items(file.members[place].1)?.into_iter().map(|curve| Record::new(curve).ok());
    let curves = curves.collect::<Option<Vec<_>>>().filter(|all| all.iter().any(is_curve))?;
    file.members.remove(place);
    Some(curves)
}

pub fn read(curve: &Record, line: u64, page: &mut Page) -> Role {
    let name = curve.text_at("name").map_or("a curve".into(), |name| excerpt(&name));
    // The size is that of the curve's name, which is not always that of its field.
    let inner = curve.at("characteristics").and_then(|it| Record::new(it).ok());
    let inner =
        inner.into_iter().flat_map(|it| it.members).map(|it| format!("characteristics.{}", it.0));
    for member in curve.at("field.bits").map(|_| "field.bits".into()).into_iter().chain(inner) {
        if member != TRACE {
            page.leave_unread(&member);
        }
    }
    let field_type = curve.text_at(FIELD_TYPE).unwrap_or_default();
    groups::add(page, (line, &name, &field_type), |member| curve.text_at(member), || claims(curve))
}

fn claims(record: &Record) -> Result<Claims, String> {
    let required =
        |member: &str| number(record, member)?.ok_or(format!("it has no number at {member}"));
    let parameter = |name: &str| required(&format!("params.{name}.raw"));
    let is_blank = |member: &str| record.at(member).and(record.text_at(member)) == Some("".into());
    let p = required("field.p")?;
    let mut generator =
        match [number(record, "generator.x.raw")?, number(record, "generator.y.raw")?] {
            [Some(x), Some(y)] => Some([x, y]),
            _ if record.at("generator").is_none() => None,
            _ if is_blank("generator.x.raw") && is_blank("generator.y.raw") => None,
            _ => return Err("its generator lacks a number at x.raw or at y.raw".into()),
        };
    let curve = match record.text_at("form").unwrap_or_default().as_str() {
        "Weierstrass" => Equation::weierstrass(parameter("a")?, parameter("b")?),
        "Montgomery" => Equation::montgomery(parameter("a")?, parameter("b")?),
        "TwistedEdwards" => Equation::Edwards([parameter("a")?, parameter("d")?].into()),
        "Edwards" => {
            // x² + y² = c²(1 + dx²y²) has the same group as the curve of x/c and y/c.
            let (c, mut d) = (parameter("c")?, parameter("d")?);
            if c != 1.into() {
                let inverse = Expr::binary(
                    Binary::Power,
                    c.clone(),
                    Expr::binary(Binary::Subtract, p.clone(), 2),
                );
                generator = generator.map(|point| point.map(|it| product(&[it, inverse.clone()])));
                d = product(&[d, power(c, 4)]);
            }
            Equation::Edwards([1.into(), d].into())
        }
        form => return Err(format!("`{}` is no known form of curve", excerpt(form))),
    };
    let middle = Expr::binary(Binary::Add, p.clone(), 1);
    let group = Elliptic {
        p,
        curve,
        generator,
        order: required("order")?,
        cofactor: number(record, "cofactor")?,
    };
    let by_trace =
        number(record, TRACE)?.map(|trace| Expr::binary(Binary::Subtract, middle, trace));
    let (detail, points) = match (group.count(), by_trace) {
        (Some(count), by_trace) => (by_trace.map(|other| Detail::equal(count, other)), None),
        (None, by_trace) => (None, by_trace.map(|count| group.has_points(count))),
    };
    let claims = group.claims().ok_or("it has neither a generator nor a cofactor")?;
    Ok(points.into_iter().fold(claims, Claims::and).with(detail))
}

/// The database writes an empty text for a number that it lacks.
fn number(record: &Record, member: &str) -> Result<Option<Expr>, String> {
    let Some(text) = record.at(member).and(record.text_at(member)).filter(|it| !it.is_empty())
    else {
        return Ok(None);
    };
    let size = text.strip_prefix('-').unwrap_or(&text);
    let is_hexadecimal = |digits: &str| digits.bytes().all(|it| it.is_ascii_hexdigit());
    if !is_digits(size) && !size.strip_prefix("0x").is_some_and(is_hexadecimal) {
        return Err(format!(
            "`{}` at {member} is no number in decimal or after 0x",
            excerpt(&text)
        ));
    }
    let value = Notation::OWN.number(size)?;
    Ok(Some(if size == text { value } else { Expr::unary(Unary::Negate, value) }))
}
