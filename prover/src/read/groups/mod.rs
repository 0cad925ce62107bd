//! What the parameters of a cryptographic group claim, in whatever file they stand.

mod point;

use primeseal_format::{Binary, Element, Equation, Expr, Modular, Relation, Statement, half_below};

use crate::read::grammar::{Page, Role};
use crate::read::notation::functions::value;
use crate::read::row::{Claims, Content, Detail, product};
pub use point::Generator;

/// The field by which `--where` tells the kinds of curve, as std-curves names it.
pub const FIELD_TYPE: &str = "field.type";

/// A subgroup of the numbers modulo p.
pub struct Multiplicative {
    pub p: Expr,
    pub generator: Option<Expr>,
    /// With none, p is a safe prime.
    pub order: Option<Expr>,
    /// (p−1)/order
    pub cofactor: Option<Expr>,
}

impl Multiplicative {
    pub fn claims(self) -> Claims {
        let Self { p, generator, order, cofactor } = self;
        let units = Expr::binary(Binary::Subtract, p.clone(), 1);
        let claims = Claims::from(Statement::Prime(p.clone()));
        let claims = match &order {
            Some(q) => {
                let whole =
                    |j| Detail::Product { number: units.clone(), factors: vec![j, q.clone()] };
                let claims = claims.and(Statement::Prime(q.clone()));
                claims.and(Claims::divides(q.clone(), units.clone())).with(cofactor.map(whole))
            }
            None => claims.and(Statement::SafePrime(p.clone())),
        };
        let Some(g) = generator else { return claims };
        // Modulo a safe prime, a square generates the large subgroup and any other all. Both are in use.
        let is_no_square = || {
            let (g, p) = (value(&g).ok()?, value(&p).ok().filter(|p| p.is_odd() && *p > 0)?);
            Some(g.jacobi(&p) == -1)
        };
        let relation = match order {
            None if is_no_square() == Some(true) => Relation::PrimitiveRoot(g.clone()),
            _ => {
                let order = order.unwrap_or_else(|| half_below(&p));
                Relation::Order { element: Element::Residue(g.clone()), order, holds: true }
            }
        };
        let range = Detail::Below { number: g, bound: units };
        claims.and(Statement::from(Modular { modulus: p, relation })).with([range])
    }
}

/// A subgroup of the points of a curve modulo p.
pub struct Elliptic {
    pub p: Expr,
    pub curve: Equation,
    pub generator: Option<[Expr; 2]>,
    pub order: Expr,
    pub cofactor: Option<Expr>,
}

impl Elliptic {
    /// The count of all points.
    pub fn count(&self) -> Option<Expr> {
        Some(match self.cofactor.clone()? {
            one if one == 1.into() => self.order.clone(),
            cofactor => product(&[cofactor, self.order.clone()]),
        })
    }

    pub fn has_points(&self, count: Expr) -> Claims {
        self.claim(Relation::Points { curve: self.curve.clone(), count, holds: true })
    }

    /// None if there is neither a generator nor a cofactor.
    pub fn claims(&self) -> Option<Claims> {
        let order = self.generator.clone().map(|point| {
            let element = Element::Point(self.curve.clone(), point);
            self.claim(Relation::Order { element, order: self.order.clone(), holds: true })
        });
        let points = self.count().map(|count| self.has_points(count));
        points.into_iter().chain(order).reduce(Claims::and)
    }

    fn claim(&self, relation: Relation) -> Claims {
        Statement::from(Modular { modulus: self.p.clone(), relation }).into()
    }
}

/// Adds the row of a group over a field of this type, unless `--where` leaves it out. `member` gives the
/// filters any other field.
pub fn add(
    page: &mut Page,
    (line, name, field_type): (u64, &str, &str),
    member: impl Fn(&str) -> Option<String>,
    claims: impl FnOnce() -> Result<Claims, String>,
) -> Role {
    let cell =
        |field: &str| if field == FIELD_TYPE { Some(field_type.into()) } else { member(field) };
    if let Some(taken) = page.pass_over((line, name), std::iter::empty(), cell) {
        return page.or_unreadable(line, name, taken);
    }
    let content = match field_type {
        "Prime" => Content::new(name, claims().map(|claims| claims.named(name.into(), None))),
        "Binary" | "Extension" => {
            let kind = field_type.to_lowercase();
            let reason = format!(
                "curves over {kind} fields are not checked; leave them out with --where {FIELD_TYPE}=Prime"
            );
            Content::unchecked(name, reason)
        }
        _ => Content::unreadable(name, "its field is of no known type"),
    };
    page.add(line, content)
}
