//! A [`DivisorTest`] on floating-point limbs, at any size.

use super::float_column::{Limb, Radix, WIDTH, minus, plus, splat, units};
use crate::arith::lanes::divisor_test::plan::{
    DivisorTest, HEADROOM_BITS, Ladder, Layout, Rung, Start, gather, passing,
};
use crate::arith::lanes::processor::Path;
use crate::arith::lanes::unroll::unrolled;
use crate::arith::word;

/// GMP's squaring is quicker from here on.
const MOST_BITS: u32 = 14_000;

/// With fewer moduli than this in a pack of large ones, GMP is quicker.
const LEAST_LARGE_PACK: usize = 5;

/// The limbs that k may span.
const MOST_TOP: usize = 3;

/// Takes at most `WIDTH` multipliers, and returns a bit for each that passes.
type Kernel = unsafe fn(&DivisorTest, &Ladder, &[u128], usize, u32) -> u64;

pub fn run(test: &DivisorTest, multipliers: &[u128]) -> Option<Vec<u128>> {
    assert!(Path::Avx2.is_available(), "this processor lacks AVX2");
    // Modulo 3, a residue that is only about half the modulus may be 2.
    if test.shift == 1 && multipliers.contains(&1) {
        return None;
    }
    let (limb_bits, layout) = cheapest_layout(test, multipliers)?;
    let kernel: Kernel = match (layout.limbs, layout.top_limbs) {
        (1, 1) => any_exponent::<1>,
        (2, 2) => any_exponent::<2>,
        (3, 3) => any_exponent::<3>,
        _ if !test.is_all_squarings() || test.shift >= MOST_BITS => return None,
        _ if test.shift >= MOST_BITS / 16 && multipliers.len() < LEAST_LARGE_PACK => return None,
        (_, 1) => squarings::<1>,
        (_, 2) => squarings::<2>,
        _ => squarings::<3>,
    };
    let ladder = test.ladder(limb_bits * layout.limbs as u32);
    // SAFETY: the processor has the instructions, which is all that a kernel asks.
    let kernel = |pack: &[u128]| unsafe { kernel(test, &ladder, pack, layout.limbs, limb_bits) };
    Some(passing(multipliers, WIDTH, kernel))
}

/// The seconds for one rung in one lane, for the sizes that it takes.
pub fn rung_seconds(modulus_bits: u32) -> Option<f64> {
    let limbs = f64::from((modulus_bits + HEADROOM_BITS).div_ceil(48));
    (modulus_bits < MOST_BITS).then_some(7e-11 * limbs * (limbs + 12.0))
}

/// A product of two limbs of w bits is about 2^(2w−2) at most, and the high sum has room for 2^(51+w).
/// Limbs narrower than that allows may take k in fewer pieces.
fn cheapest_layout(test: &DivisorTest, multipliers: &[u128]) -> Option<(u32, Layout)> {
    let all = [multipliers.iter().fold(0, |all, k| all | k)];
    let fits = |&(bits, Layout { limbs, top_limbs }): &(u32, Layout)| {
        let squares = if top_limbs == limbs { 2 * limbs } else { limbs };
        squares + top_limbs < 1 << (53 - bits) && top_limbs <= MOST_TOP
    };
    let layouts = (40..=51).rev().map(|bits| (bits, test.layout(&all, bits))).filter(fits);
    layouts.min_by_key(|(_, layout)| layout.limbs * (layout.limbs + 2 * layout.top_limbs + 6))
}

/// The modulus is 1 and then zeros up to its top limbs, so a low column is its own multiple.
#[target_feature(enable = "avx2,fma")]
fn squarings<const TOP: usize>(
    test: &DivisorTest,
    ladder: &Ladder,
    multipliers: &[u128],
    limbs: usize,
    limb_bits: u32,
) -> u64 {
    let (radix, zero) = (Radix::new(limb_bits), splat(0.0));
    let (top, mut x) = (negated_top::<TOP>(test, multipliers, limb_bits), vec![zero; limbs]);
    load(&mut x, test, ladder.start, multipliers, limb_bits);
    // The multiples lie between zeros, so that each column finds one for each top limb.
    let mut multiples = vec![zero; limbs + 2 * TOP];
    let mut twice = Vec::from_iter(x.iter().map(|&limb| plus(limb, limb)));
    macro_rules! reduce {
        (|$place:ident, $first:ident, $column:ident| $fill:expr) => {{
            let mut carry = zero;
            for $place in 0..limbs {
                let (mut $column, $first) = (radix.column(zero), 0);
                $fill;
                if let Some(start) = ($place + TOP).checked_sub(limbs) {
                    $column.add_row(&multiples[start + 1..], &top);
                }
                (multiples[TOP + $place], carry) = radix.split($column.with(carry));
            }
            for (place, $first) in (0..limbs).zip(1..) {
                let (mut $column, $place) = (radix.column(zero), limbs + place);
                $fill;
                $column.add_row(&multiples[place + TOP + 1..], &top);
                let limb;
                (limb, carry) = radix.split($column.with(carry));
                // No later column needs the limb that this one replaces.
                (x[place], twice[place]) = (limb, plus(limb, limb));
            }
        }};
    }
    for _ in 1..ladder.rungs.len() {
        reduce!(|place, first, column| {
            let (middle, last) = (place.div_ceil(2), place + 1 - first);
            column.add_products(&twice[first..middle], &x[last - (middle - first)..last]);
            if place % 2 == 0 {
                column.add(&x[middle], &x[middle]);
            }
        });
    }
    reduce!(|place, _first, column| column.low = x.get(place).copied().unwrap_or(zero));
    units(&x)
}

/// Montgomery's reduction for any odd modulus of a few limbs.
#[target_feature(enable = "avx2,fma")]
#[allow(unused_assignments, reason = "the last column carries nothing")]
fn any_exponent<const LIMBS: usize>(
    test: &DivisorTest,
    ladder: &Ladder,
    multipliers: &[u128],
    _: usize,
    limb_bits: u32,
) -> u64 {
    let (radix, zero) = (Radix::new(limb_bits), splat(0.0));
    let mut negated = negated_top::<LIMBS>(test, multipliers, limb_bits);
    let mut first = [zero; LIMBS];
    negated[0] = plus(negated[0], splat(-1.0));
    load(&mut first, test, ladder.start, multipliers, limb_bits);
    let inverse = gather(multipliers, |&k| {
        let inverse = word::wrapping_inverse(((k as u64) << test.shift) + 1);
        ((inverse << (64 - limb_bits)) as i64 >> (64 - limb_bits)) as u64
    });
    let mut x = first;
    for &rung in &ladder.rungs {
        let mut factor = if rung == Rung::Multiply { first } else { x };
        match rung {
            Rung::DoubledSquare => unrolled!(i < LIMBS, { factor[i] = plus(x[i], x[i]) }),
            Rung::Leave => unrolled!(i < LIMBS, { factor[i] = splat((i == 0).into()) }),
            Rung::Square | Rung::Multiply => {}
        }
        let (mut multiples, mut carry) = ([zero; LIMBS], zero);
        unrolled!(place < 2 * LIMBS, {
            let mut column = radix.column(carry);
            unrolled!(i < LIMBS, {
                if let Some(j) = place.checked_sub(i).filter(|&j| j < LIMBS) {
                    column.add(&x[i], &factor[j]);
                    if j > 0 {
                        column.add(&multiples[i], &negated[j]);
                    }
                }
            }, 0 1 2);
            if let Some(multiple) = multiples.get_mut(place) {
                let mut product = radix.column(zero);
                product.add(&if place == 0 { column.low } else { radix.split(column).0 }, &inverse);
                *multiple = product.low;
                column.add(multiple, &negated[0]);
            }
            let limb;
            (limb, carry) = radix.split(column);
            if let Some(place) = place.checked_sub(LIMBS) {
                x[place] = limb;
            }
        }, 0 1 2 3 4 5);
    }
    units(&x)
}

/// The limbs of −k·2^shift, from the first that is not zero.
#[target_feature(enable = "avx2,fma")]
fn negated_top<const TOP: usize>(test: &DivisorTest, ks: &[u128], limb_bits: u32) -> [Limb; TOP] {
    let mut top = test.top_limbs(ks, limb_bits);
    top.iter_mut().for_each(|limb| *limb = minus(splat(0.0), *limb));
    balance(&mut top, limb_bits);
    top
}

/// Sets x, which is zero, to the start of the ladder.
#[target_feature(enable = "avx2,fma")]
fn load(x: &mut [Limb], test: &DivisorTest, start: Start, multipliers: &[u128], limb_bits: u32) {
    test.load(x, start, multipliers, limb_bits);
    balance(x, limb_bits);
}

/// Brings every limb within half the radix. The number itself is within half of what they can hold.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn balance(limbs: &mut [Limb], limb_bits: u32) {
    let (radix, mut carry) = (Radix::new(limb_bits), splat(0.0));
    for limb in limbs {
        (*limb, carry) = radix.split(radix.column(plus(*limb, carry)));
    }
}
