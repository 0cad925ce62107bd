//! The pieces of a cofactor that are known to be apart.

use primeseal_format::{Cofactor, Status};
use rug::Integer;

use crate::arith::{evaluate, screen};
use crate::factor::Effort;
use crate::job::sort;

/// A witness is the shortest evidence of a composite, and is sought if it takes no longer than this.
pub const MOST_WITNESS_SECONDS: f64 = 0.1;

/// A divisor of a cofactor, coprime to its other pieces.
#[derive(Clone, Debug)]
pub struct Piece {
    pub value: Integer,
    pub exponent: u32,
    /// Its size, and whether it has failed a probable-prime test.
    pub label: Cofactor,
    /// The work on it, if it is a composite part.
    pub effort: Option<Effort>,
}

/// The pieces, ascending, into which some numbers cut the cofactor. Each of those comes with the
/// work on it if it is known to be composite.
pub fn pieces(cofactor: &Integer, cuts: &[(&Integer, Option<Effort>)]) -> Vec<Piece> {
    let mut base = coprime_base(cuts.iter().map(|(cut, _)| cut.gcd_ref(cofactor).into()).collect());
    // Most often the cuts leave nothing, which spares the long cofactor a gcd with each.
    let uncut = base.iter().fold(cofactor.clone(), |rest, piece| rest.remove_factor(piece).0);
    if uncut > 1 {
        base.push(uncut);
        base = coprime_base(base);
    }
    let (mut rest, mut spent) = (cofactor.clone(), 0.0);
    let piece = |value: Integer| {
        let effort = cuts.iter().find_map(|&(cut, effort)| effort.filter(|_| *cut == value));
        // The pieces that a search had no time to test may be hundreds, so they share the allowance.
        let is_composite = effort.is_some() || {
            spent += screen::test_seconds(&value);
            spent < MOST_WITNESS_SECONDS
                && screen::screen(std::slice::from_ref(&value))[0].is_some()
        };
        let status = if is_composite { Status::Composite } else { Status::Unproved };
        let label = Cofactor { status, digits: evaluate::digits(&value) };
        Piece { exponent: rest.remove_factor_mut(&value), value, label, effort }
    };
    base.into_iter().map(piece).collect()
}

/// Coprime numbers above 1, ascending, of which each of these is a product.
fn coprime_base(mut open: Vec<Integer>) -> Vec<Integer> {
    let mut base: Vec<Integer> = Vec::new();
    while let Some(number) = open.pop() {
        let gcds = base.iter().map(|other| Integer::from(other.gcd_ref(&number)));
        match gcds.enumerate().find(|(_, gcd)| *gcd != 1) {
            Some((place, gcd)) => {
                let rests = [base.swap_remove(place), number].map(|it| it.remove_factor(&gcd).0);
                open.extend(rests.into_iter().chain([gcd]));
            }
            None => base.extend((number > 1).then_some(number)),
        }
    }
    sort::ascending(&mut base);
    base
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_cuts_give_coprime_pieces_with_their_exponents() {
        let cuts = [15 * 77, 77 * 13 * 19].map(Integer::from);
        let found = pieces(&(15 * 77 * 77 * 13).into(), &cuts.each_ref().map(|cut| (cut, None)));
        let text = |piece: &Piece| format!("{} {}^{}", piece.label, piece.value, piece.exponent);
        assert_eq!(Vec::from_iter(found.iter().map(text)), ["U2 13^1", "C2 15^1", "C2 77^2"]);
    }
}
