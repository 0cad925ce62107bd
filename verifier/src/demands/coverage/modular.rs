//! Which statements modulo a number say the same, and what follows from them.

use primeseal_format::{Binary, Claim, Element, Expr, Modular, Relation, Statement};

use super::numbers::{same, same_residue, value};

/// A congruence as the division that says the same.
pub fn as_division(statement: &Statement) -> Option<Statement> {
    let Statement::Modular(modular) = statement else { return None };
    let (divisor, dividend) = (modular.modulus.clone(), modular.difference()?);
    Some(Statement::Divides { divisor, dividend, holds: true })
}

/// Whether they differ only in how their numbers are written, and by multiples of the modulus.
pub fn agree(wanted: &Modular, proved: &Modular) -> bool {
    let (a, b) = (wanted.residues(), proved.residues());
    let are_congruent = |m| a.iter().zip(&b).all(|(a, b)| same_residue(a, b, &m));
    (wanted.code(), a.len()) == (proved.code(), b.len())
        && same(&wanted.modulus, &proved.modulus)
        && wanted.size().zip(proved.size()).is_none_or(|(a, b)| same(a, b))
        && value(&proved.modulus).is_some_and(are_congruent)
}

/// What the core has shown on its way to proving the claim.
pub fn consequences(claim: &Claim) -> Vec<Statement> {
    let mut all = Vec::from_iter(claim.premises().into_iter().map(Statement::Prime));
    all.extend(as_division(&claim.statement));
    if let Statement::Modular(modular) = &claim.statement
        && let Relation::Order { element: Element::Residue(g), order, holds: true } =
            &modular.relation
    {
        let power = Expr::binary(Binary::Power, g.clone(), order.clone());
        let dividend = Expr::binary(Binary::Subtract, power, 1);
        all.push(Statement::Divides { divisor: modular.modulus.clone(), dividend, holds: true });
    }
    all
}
