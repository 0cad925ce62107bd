//! The Aurifeuillian parts L and M of Φ_n(b), for the bases of the Cunningham Project.
//!
//! With n = period·h and h = 2k−1, L and M are X ∓ Y for X = Σ xᵢ·b^(ih) and Y = Σ yᵢ·b^(ih+k).

use primeseal_format::{Binary, Expr};

use super::row::power;

struct Identity {
    base: u64,
    period: u64,
    x: &'static [i64],
    y: &'static [i64],
}

const IDENTITIES: [Identity; 8] = [
    Identity { base: 2, period: 4, x: &[1, 1], y: &[1] },
    Identity { base: 3, period: 6, x: &[1, 1], y: &[1] },
    Identity { base: 5, period: 5, x: &[1, 3, 1], y: &[1, 1] },
    Identity { base: 6, period: 12, x: &[1, 3, 1], y: &[1, 1] },
    Identity { base: 7, period: 14, x: &[1, 3, 3, 1], y: &[1, 1, 1] },
    Identity { base: 10, period: 20, x: &[1, 5, 7, 5, 1], y: &[1, 2, 2, 1] },
    Identity { base: 11, period: 22, x: &[1, 5, -1, -1, 5, 1], y: &[1, 1, -1, 1, 1] },
    Identity { base: 12, period: 6, x: &[1, 1], y: &[1] },
];

/// One of the two parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    L,
    M,
}

impl Side {
    /// Splits a final `L` or `M` off a row's label.
    pub fn split(label: &str) -> (&str, Option<Self>) {
        let side = |letter, side| label.strip_suffix(letter).map(|number| (number, Some(side)));
        side('L', Self::L).or(side('M', Self::M)).unwrap_or((label, None))
    }
}

/// X ∓ Y, which has the factors of earlier rows too.
pub fn whole(base: u64, index: u64, side: Side) -> Result<Expr, String> {
    let identity = IDENTITIES.iter().find(|identity| identity.base == base);
    let identity = identity.ok_or(format!("the L and M of base {base} are not known here"))?;
    if index % (2 * identity.period) != identity.period {
        return Err(format!("Phi({index},{base}) has no parts L and M"));
    }
    let h = index / identity.period;
    // 12 is not squarefree: its Y is 2^h·3^k = 6·12^(k−1).
    let (scale, k) = if base == 12 { (6, h / 2) } else { (1, h.div_ceil(2)) };
    let scale = if side == Side::L { -scale } else { scale };
    let x = (0..).zip(identity.x).map(|(i, &coefficient)| (i * h, coefficient));
    let y = (0..).zip(identity.y).map(|(i, &coefficient)| (i * h + k, scale * coefficient));
    let mut terms: Vec<(u64, i64)> = x.chain(y).collect();
    // The sort is stable, so the leading term is X's, which is positive.
    terms.sort_by_key(|&(exponent, _)| std::cmp::Reverse(exponent));

    let term = |(exponent, coefficient): (u64, i64)| match coefficient.unsigned_abs() {
        size if exponent == 0 => size.into(),
        1 => power(base, exponent),
        size => Expr::binary(Binary::Multiply, size, power(base, exponent)),
    };
    Ok(terms[1..].iter().fold(term(terms[0]), |sum, &next| {
        Expr::binary(if next.1 < 0 { Binary::Subtract } else { Binary::Add }, sum, term(next))
    }))
}

/// The number that a table's row lists: Φ_index(base), or its share of L or M.
pub fn primitive(base: u64, index: u64, side: Option<Side>) -> Result<Expr, String> {
    let cyclotomic = Expr::binary(Binary::Cyclotomic, index, base);
    match side {
        Some(side) => Ok(Expr::binary(Binary::Gcd, cyclotomic, whole(base, index, side)?)),
        None => Ok(cyclotomic),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::exact;

    #[test]
    fn the_primitive_parts_multiply_to_the_cyclotomic_number() {
        for Identity { base, period, .. } in IDENTITIES {
            for index in [1, 3, 5, 7, 9, 15, 21].map(|h| h * period).into_iter().filter(|&n| n > 4)
            {
                let value = |side| exact(&primitive(base, index, side).unwrap()).unwrap();
                assert_eq!(value(Some(Side::L)) * value(Some(Side::M)), value(None));
            }
        }
    }

    #[test]
    fn row_10l_of_base_2_is_named_as_the_tables_name_it() {
        let expected: Expr = "gcd(Phi(20,2), 2^5-2^3+1)".parse().unwrap();
        assert_eq!(primitive(2, 20, Some(Side::L)), Ok(expected));
        assert!(primitive(2, 24, Some(Side::L)).is_err());
    }
}
