//! Checks a statement modulo a number, given the primes that the pool has proved.

use primeseal_format::{Element, Equation, Expr, Modular, Relation, Support};

use super::evaluate::{evaluate, exact};
use super::power::Modulus;
use super::{Failure, Pool};
use crate::core::arith::{Integer, Rings};
use crate::core::rules::points::Curve;
use crate::core::rules::{Flaw, order, require};

/// Succeeds only if the statement is true, and each prime that its support lists is prime.
pub fn check(
    Modular { modulus, relation }: &Modular,
    support: Option<&Support>,
    pool: &Pool,
    rings: Rings,
) -> Result<(), Failure> {
    let m = &exact(modulus)?;
    require(*m > 0, Flaw::ModulusNotPositive)?;
    let listed = support.map_or(&[][..], Support::primes);
    let primes = &Vec::from_iter(listed.iter().map(Integer::from));
    let residue = |expr: &Expr| evaluate(expr, Some(Modulus { value: m, rings }));
    let pair = |[a, b]: &[Expr; 2]| Ok::<_, Flaw>([residue(a)?, residue(b)?]);
    let curve = |equation: &Equation| {
        pool.prime(m, Some(modulus))?;
        Ok::<_, Failure>(match equation {
            Equation::Cubic(all) => {
                let [b, a2, a4, a6] = all.each_ref().map(residue);
                Curve::cubic([b?, a2?, a4?, a6?], m)?
            }
            Equation::Edwards(both) => Curve::edwards(pair(both)?, m)?,
            _ => return Err(Flaw::Unsupported.into()),
        })
    };
    match relation {
        Relation::Congruent(a, b) => require(residue(a)? == residue(b)?, Flaw::NotCongruent)?,
        Relation::PrimitiveRoot(g) => {
            let n = &order::most_units(m, primes);
            order::conclude(order::of_residue(residue(g)?, m, n, primes, rings), n, true)?;
        }
        Relation::Order { element, order, holds } => {
            let n = &exact(order)?;
            let divisor = match element {
                Element::Residue(g) => order::of_residue(residue(g)?, m, n, primes, rings),
                Element::Point(on, point) => curve(on)?.point_order(pair(point)?, n, primes, rings),
                _ => Err(Flaw::Unsupported),
            };
            order::conclude(divisor, n, *holds)?;
        }
        Relation::Points { curve: equation, count, holds } => {
            let x = if let Some(&Support::Point(x, _)) = support { Some(x) } else { None };
            curve(equation)?.count((&exact(count)?, *holds), x.zip(Some(primes)), rings)?;
        }
        _ => return Err(Flaw::Unsupported.into()),
    }
    Failure::worst(
        primes.iter().zip(listed).map(|(q, name)| pool.prime(q, Some(&name.clone().into()))),
    )
}
