//! Montgomery's product for an odd N with no special form, where nearly all of the time goes.
//!
//! Digits are a few bits narrower than a limb, so a whole column of a·b + m·N fits in a `Double`
//! and needs no carries. Each pair of products in a column is then done as one (Scott, "Missing a
//! trick: Karatsuba variations", 2015):
//!
//! aᵢbⱼ + aⱼbᵢ = (aᵢ − aⱼ)(bⱼ − bᵢ) + aᵢbᵢ + aⱼbⱼ
//!
//! The terms aᵢbᵢ form a running sum, and the differences for N are computed once. Sums on the way
//! may be negative, and wrap around.
//!
//! Here aᵢ is a block, which has `PARTS` parts that multiply one by one. In a short number it is one
//! digit. In a long one it is two, x and y, with the parts x, x − y and y, as in Karatsuba's method.

use std::array::from_fn;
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

/// Above this many digits, a block has two.
const SHORT_DIGITS: usize = 14;

/// The bits w in each of `length` digits. A column, below (2·length + 1)·2^2w, fits in a `Double`.
const fn width(length: usize) -> u32 {
    (Double::BITS - 2 - (length | 4).ilog2()) / 2
}

/// The arithmetic modulo N, if N is odd and not too long. Its R is 2^(w·length) > 2N.
pub fn of(n: &Integer) -> Option<Multiplication> {
    let mut lengths = (1..SHORT_DIGITS).chain((SHORT_DIGITS..=MOST_DIGITS).step_by(2));
    let holds_2n = |&length: &usize| length as u64 * u64::from(width(length)) > n.bits();
    let length = lengths.find(holds_2n).filter(|_| n.low() % 2 == 1)?;
    let width = u64::from(width(length));
    let layout = Layout::new(n, length, width, Integer::power_of_two(length as u64 * width));
    let new = if length > SHORT_DIGITS { Montgomery::<3>::boxed } else { Montgomery::<1>::boxed };
    let arithmetic = new(&layout.n);
    Some((layout, arithmetic))
}

struct Montgomery<const PARTS: usize> {
    n: Vec<[u64; PARTS]>,
    /// −1/N modulo 2^w, in the low bits.
    inverse: u64,
    /// nⱼ − nᵢ for each pair i < j, in the order in which the columns use them.
    differences: Vec<[u64; PARTS]>,
    /// Each part of a, b and m side by side, so that one pointer reaches all three.
    blocks: Vec<[[u64; 3]; PARTS]>,
    /// What each block adds to the running sum.
    diagonal: Vec<[Sum; PARTS]>,
}

impl<const PARTS: usize> Montgomery<PARTS> {
    /// The digits in a block.
    const DIGITS: usize = PARTS.div_ceil(2);

    fn boxed(digits: &[u64]) -> Box<dyn Arithmetic> {
        // Newton's iteration doubles the number of correct bits.
        let inverse =
            (0..6).fold(1u64, |x, _| x.wrapping_mul(x.wrapping_mul(digits[0]).wrapping_add(2)));
        let length = digits.len() / Self::DIGITS;
        let n = Vec::from_iter((0..length).map(|k| Self::block(digits, k)));
        let mut differences = Vec::new();
        for span in (1..=length).map(|end| &n[..end]).chain((1..length).map(|start| &n[start..])) {
            let pairs = span.iter().zip(span.iter().rev()).take(span.len() / 2);
            differences.extend(pairs.map(|(low, high)| from_fn(|p| high[p].wrapping_sub(low[p]))));
        }
        let blocks = vec![[[0; 3]; PARTS]; length];
        let diagonal = vec![[Wrapping(0); PARTS]; length];
        Box::new(Self { n, inverse, differences, blocks, diagonal })
    }

    /// The parts of a number's block k.
    #[inline(always)]
    fn block(digits: &[u64], k: usize) -> [u64; PARTS] {
        let (x, y) = (digits[Self::DIGITS * k], digits[Self::DIGITS * (k + 1) - 1]);
        from_fn(|part| [x, x.wrapping_sub(y), y][part])
    }

    /// out = (a·b + m·N)/R, for the m < R that makes it an integer. It is below 2N.
    /// `FIXED` is the number of blocks, if the loops are to be unrolled for it, and else 0.
    #[inline(never)]
    fn product<const FIXED: usize, const SQUARE: bool>(
        &mut self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
    ) {
        let length = if FIXED == 0 { self.n.len() } else { FIXED };
        let digits = Self::DIGITS * length;
        let (a, b, n, out) = (&a[..digits], &b[..digits], &self.n[..length], &mut out[..digits]);
        let (blocks, diagonal) = (&mut self.blocks[..length], &mut self.diagonal[..length]);
        let mut differences = &self.differences[..length * (length - 1) / 2];
        let (width, mask) = (width(digits) as usize, (1 << width(digits)) - 1);
        let (mut carry, mut running) = (Wrapping(0), [Wrapping(0); PARTS]);
        // Column k of the lower half holds the blocks 0..=k, and gives mₖ, which is 0 until then.
        repeat::<FIXED>(
            length,
            #[inline(always)]
            |k| {
                let (a, b) = (Self::block(a, k), Self::block(b, k));
                let own: [Sum; PARTS] = from_fn(|p| times(a[p], if SQUARE { 0 } else { b[p] }));
                blocks[k] = from_fn(|p| [a[p], b[p] << u32::from(SQUARE), 0]);
                let start = from_fn(|p| running[p] + own[p]);
                let mut sums = column::<PARTS, SQUARE>(start, &blocks[..k + 1], &mut differences);
                let mut m = [0; 2];
                for i in 0..Self::DIGITS {
                    carry += sums[i];
                    m[i] = (carry.0 as u64).wrapping_mul(self.inverse) & mask;
                    carry = (carry + times(m[i], n[0][0])) >> width;
                    if let Some(above) = sums.get_mut(i + 1) {
                        *above += times(m[i], n[0][PARTS - 1]);
                    }
                }
                // The product of two upper digits belongs to the next column.
                carry += sums[Self::DIGITS..].iter().sum::<Sum>();
                for (p, m) in Self::block(&m, 0).into_iter().enumerate() {
                    (blocks[k][p][2], diagonal[k][p]) = (m, own[p] + times(m, n[k][p]));
                    running[p] += diagonal[k][p];
                }
            },
        );
        // Column k of the upper half holds the blocks above k.
        repeat::<FIXED>(
            length,
            #[inline(always)]
            |k| {
                running = from_fn(|p| running[p] - diagonal[k][p]);
                let sums = column::<PARTS, SQUARE>(running, &blocks[k + 1..], &mut differences);
                for i in 0..Self::DIGITS {
                    carry += sums[i];
                    (out[Self::DIGITS * k + i], carry) = (carry.0 as u64 & mask, carry >> width);
                }
                carry += sums[Self::DIGITS..].iter().sum::<Sum>();
            },
        );
    }
}

/// The product of two digits, or of differences of digits, which are in two's complement.
#[inline(always)]
fn times(x: u64, y: u64) -> Sum {
    Wrapping(x as i64 as Double) * Wrapping(y as i64 as Double)
}

/// Adds to the running sum the terms that pair each block with its mirror image, and gives what that
/// adds to each digit from this column's first. A square keeps 2a in place of b, and has one product a
/// pair as it is: only m·N is in its running sum.
#[inline(always)]
fn column<const PARTS: usize, const SQUARE: bool>(
    mut sums: [Sum; PARTS],
    blocks: &[[[u64; 3]; PARTS]],
    differences: &mut &[[u64; PARTS]],
) -> [Sum; PARTS] {
    let own;
    (own, *differences) = differences.split_at(blocks.len() / 2);
    for ((low, high), difference) in blocks.iter().zip(blocks.iter().rev()).zip(own) {
        for p in 0..PARTS {
            let ([a_i, b_i, m_i], [a_j, b_j, m_j]) = (low[p], high[p]);
            sums[p] += times(m_i.wrapping_sub(m_j), difference[p]);
            sums[p] += match SQUARE {
                true => times(a_i, b_j),
                false => times(a_i.wrapping_sub(a_j), b_j.wrapping_sub(b_i)),
            };
        }
    }
    if SQUARE && blocks.len() % 2 == 1 {
        let middle = &blocks[own.len()];
        sums = from_fn(|p| sums[p] + times(middle[p][0], middle[p][0]));
    }
    // xy′ + yx′ = xx′ + yy′ − (x − y)(x′ − y′)
    from_fn(|p| if p == 1 { sums[0] + sums[PARTS - 1] - sums[p] } else { sums[p] })
}

/// The numbers of blocks for which the product is unrolled, which makes it a third faster.
macro_rules! with_short_lengths {
    ($action:ident) => {
        $action!(1 2 3 4 5 6 7 8 9 10 11 12 13 14)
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

impl<const PARTS: usize> Arithmetic for Montgomery<PARTS> {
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
