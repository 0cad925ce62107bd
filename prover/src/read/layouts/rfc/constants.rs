//! The digits of π and of e, from which RFCs build their primes.

use rug::Integer;

/// These take up the error of each rounded term.
const GUARD_BITS: u32 = 128;

/// ⌊2^bits·π⌋, by Machin's formula.
pub fn pi(bits: u32) -> Integer {
    let arctangent = |inverse: u32| {
        let (mut sum, mut power) =
            (Integer::new(), (Integer::from(1) << (bits + GUARD_BITS)) / inverse);
        for odd in (1u32..).step_by(2) {
            sum += Integer::from(&power / odd) * if odd % 4 == 1 { 1 } else { -1 };
            power /= inverse * inverse;
            if power == 0 {
                break;
            }
        }
        sum
    };
    (arctangent(5) * 16u32 - arctangent(239) * 4u32) >> GUARD_BITS
}

/// ⌊2^bits·e⌋
pub fn e(bits: u32) -> Integer {
    let next = |term: &mut Integer, n: u32| Some(std::mem::replace(term, (&*term / n).into()));
    let terms = (1..).scan(Integer::from(1) << (bits + GUARD_BITS), next);
    terms.take_while(|term| *term != 0).sum::<Integer>() >> GUARD_BITS
}
