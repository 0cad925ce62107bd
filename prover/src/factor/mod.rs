//! Finds the primes of a number.

mod classic;
mod deadline;
mod factoring;
mod ladder;
mod rho;

pub use deadline::Deadline;
pub use factoring::Factoring;

/// The root b and the greatest exponent n > 1 with `number` = b^n, for a number above 1.
fn perfect_power(number: &rug::Integer) -> Option<(rug::Integer, u32)> {
    if !number.is_perfect_power() {
        return None;
    }
    let exact_root = |exponent: u32| {
        let (root, remainder) = number.clone().root_rem(rug::Integer::new(), exponent);
        (remainder == 0).then_some((root, exponent))
    };
    let (root, exponent) =
        (2..).filter(|&n| crate::word::is_prime(n.into())).find_map(exact_root)?;
    Some(perfect_power(&root).map_or((root, exponent), |(base, inner)| (base, inner * exponent)))
}
