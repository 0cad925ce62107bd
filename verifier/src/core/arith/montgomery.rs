//! Montgomery's product for an odd N with no special form, where nearly all of the time goes.
//!
//! Digits are a few bits narrower than a limb, so a whole column of a·b + m·N fits in a `Double`
//! and needs no carries. Each pair of products in a column is then done as one (Scott, "Missing a
//! trick: Karatsuba variations", 2015):
//!
//! aᵢbⱼ + aⱼbᵢ = (aᵢ − aⱼ)(bⱼ − bᵢ) + aᵢbᵢ + aⱼbⱼ
//!
//! The terms aᵢbᵢ form a running sum, and the differences of the digits of N are computed once.
//! Sums on the way may be negative, and wrap around.

use std::num::Wrapping;

use super::Integer;
use super::modular::{Arithmetic, Layout, Multiplication};

#[cfg(not(target_family = "wasm"))]
type Double = u128;
/// WebAssembly has no wider product, so there a digit is under half a limb.
#[cfg(target_family = "wasm")]
type Double = u64;
type Sum = Wrapping<Double>;

/// Above this many digits, a long product and a division are faster.
const MOST_DIGITS: usize = 1400;

/// The bits w in each of `length` digits. A column, below (2·length + 1)·2^2w, fits in a `Double`.
const fn width(length: usize) -> u32 {
    (Double::BITS - 2 - (length | 4).ilog2()) / 2
}

/// Arithmetic in base 2^w, with R = 2^(w·length) > 2N.
pub struct Montgomery {
    n: Vec<u64>,
    /// −1/N modulo 2^64.
    inverse: u64,
    /// nⱼ − nᵢ for each pair i < j, in the order in which the columns use them.
    differences: Vec<u64>,
    /// The digits of a, b and m side by side, so that one pointer reaches all three.
    digits: Vec<[u64; 3]>,
    /// What each digit adds to the running sum.
    diagonal: Vec<Sum>,
}

impl Montgomery {
    /// The arithmetic modulo N, if N is odd and not too long.
    pub fn of(n: &Integer) -> Option<Multiplication> {
        let holds_2n = |&length: &usize| length as u64 * u64::from(width(length)) > n.bits();
        let length = (1..=MOST_DIGITS).find(holds_2n).filter(|_| n.low() % 2 == 1)?;
        // Newton's iteration doubles the number of correct bits.
        let inverse =
            (0..6).fold(1u64, |x, _| x.wrapping_mul(x.wrapping_mul(n.low()).wrapping_add(2)));
        let width = u64::from(width(length));
        let layout = Layout::new(n, length, width, Integer::power_of_two(length as u64 * width));
        let (n, mut differences) = (layout.n.clone(), Vec::new());
        for span in (1..=length).map(|end| &n[..end]).chain((1..length).map(|start| &n[start..])) {
            let pairs = span.iter().zip(span.iter().rev()).take(span.len() / 2);
            differences.extend(pairs.map(|(low, high)| high.wrapping_sub(*low)));
        }
        let (digits, diagonal) = (vec![[0; 3]; length], vec![Wrapping(0); length]);
        Some((layout, Box::new(Self { n, inverse, differences, digits, diagonal })))
    }

    /// out = (a·b + m·N)/R, for the m < R that makes it an integer. It is below 2N.
    /// `FIXED` is the length, if the loops are to be unrolled for it, and else 0.
    #[inline(never)]
    fn product<const FIXED: usize, const SQUARE: bool>(
        &mut self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
    ) {
        let length = if FIXED == 0 { self.n.len() } else { FIXED };
        let (a, b, n, out) = (&a[..length], &b[..length], &self.n[..length], &mut out[..length]);
        let (digits, diagonal) = (&mut self.digits[..length], &mut self.diagonal[..length]);
        let mut differences = &self.differences[..length * (length - 1) / 2];
        let (width, mask) = (width(length) as usize, (1 << width(length)) - 1);
        let (mut carry, mut running) = (Wrapping(0), Wrapping(0));
        // Column k of the lower half holds the digits 0..=k, and gives mₖ, which is 0 until then.
        repeat::<FIXED>(
            length,
            #[inline(always)]
            |k| {
                let own = if SQUARE { Wrapping(0) } else { times(a[k], b[k]) };
                digits[k] = [a[k], if SQUARE { a[k] << 1 } else { b[k] }, 0];
                carry =
                    add_column::<SQUARE>(carry + running + own, &digits[..k + 1], &mut differences);
                let m = (carry.0 as u64).wrapping_mul(self.inverse) & mask;
                carry = (carry + times(m, n[0])) >> width;
                (digits[k][2], diagonal[k]) = (m, own + times(m, n[k]));
                running += diagonal[k];
            },
        );
        // Column k of the upper half holds the digits above k.
        repeat::<FIXED>(
            length,
            #[inline(always)]
            |k| {
                running -= diagonal[k];
                carry = add_column::<SQUARE>(carry + running, &digits[k + 1..], &mut differences);
                out[k] = carry.0 as u64 & mask;
                carry >>= width;
            },
        );
    }
}

/// The product of two digits, or of differences of digits, which are in two's complement.
#[inline(always)]
fn times(x: u64, y: u64) -> Sum {
    Wrapping(x as i64 as Double) * Wrapping(y as i64 as Double)
}

/// Adds the terms of a column that pair each digit with its mirror image, less the running sum.
/// A square keeps 2a in place of b, and has one product a pair as it is: only m·N is in its running sum.
#[inline(always)]
fn add_column<const SQUARE: bool>(
    mut sum: Sum,
    mut digits: &[[u64; 3]],
    differences: &mut &[u64],
) -> Sum {
    while pairs::<4, SQUARE>(&mut sum, &mut digits, differences) {}
    pairs::<2, SQUARE>(&mut sum, &mut digits, differences);
    pairs::<1, SQUARE>(&mut sum, &mut digits, differences);
    if let (&[[a, ..]], true) = (digits, SQUARE) { sum + times(a, a) } else { sum }
}

/// Moves the outermost `COUNT` pairs of the digits into the sum, if there are that many, with no loop.
#[inline(always)]
fn pairs<const COUNT: usize, const SQUARE: bool>(
    sum: &mut Sum,
    digits: &mut &[[u64; 3]],
    differences: &mut &[u64],
) -> bool {
    if digits.len() < 2 * COUNT {
        return false;
    }
    let (low, rest) = digits.split_at(COUNT);
    let (inner, high) = rest.split_at(rest.len() - COUNT);
    let (own, later) = differences.split_at(COUNT);
    for i in 0..COUNT {
        let ([a_i, b_i, m_i], [a_j, b_j, m_j]) = (low[i], high[COUNT - 1 - i]);
        *sum += times(m_i.wrapping_sub(m_j), own[i]);
        *sum += if SQUARE {
            times(a_i, b_j)
        } else {
            times(a_i.wrapping_sub(a_j), b_j.wrapping_sub(b_i))
        };
    }
    (*digits, *differences) = (inner, later);
    true
}

/// The lengths up to which the product is unrolled, which makes it half as fast again.
macro_rules! with_short_lengths {
    ($action:ident) => {
        $action!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)
    };
}

/// Calls `body` on 0..length in turn, without a loop if the length is `FIXED`.
#[inline(always)]
fn repeat<const FIXED: usize>(length: usize, mut body: impl FnMut(usize)) {
    macro_rules! unrolled {
        ($($count:literal)*) => {{ $(if $count <= FIXED { body($count - 1) })* }};
    }
    if FIXED == 0 { (0..length).for_each(body) } else { with_short_lengths!(unrolled) }
}

impl Arithmetic for Montgomery {
    fn mul(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) {
        macro_rules! choose {
            ($($length:literal)*) => {
                match (self.n.len(), std::ptr::eq(a, b)) {
                    $(($length, true) => self.product::<$length, true>(out, a, b),
                    ($length, false) => self.product::<$length, false>(out, a, b),)*
                    (_, true) => self.product::<0, true>(out, a, b),
                    (_, false) => self.product::<0, false>(out, a, b),
                }
            };
        }
        with_short_lengths!(choose);
    }
}
