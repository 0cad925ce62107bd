//! The portable twin: a chain of squarings on 64-bit limbs.

use rug::integer::Order;

use super::short::multiply_add;
use super::words;
use crate::arith::lanes::divisor_test::plan::{DivisorTest, Ladder, Layout, Rung, Start, passing};
use crate::arith::lanes::unroll::unrolled;
use crate::arith::word::{Montgomery, wrapping_inverse};

/// Past this, GMP's squaring makes up for the cost of calling it.
const MOST_FIXED: usize = 11;

/// So many ladders on two words run side by side, which hides the latency of their products.
const WAYS: usize = 2;

type Columns = [u64; 2 * MOST_FIXED];

type Kernel = fn(&DivisorTest, &Ladder, u128, Layout) -> bool;

/// For moduli and exponents of one limb.
pub fn run_on_words(test: &DivisorTest, multipliers: &[u128]) -> Option<Vec<u128>> {
    let exponent = test.exponent.to_u64().filter(|_| test.layout(multipliers, 64).limbs == 1)?;
    let passes = |&k: &u128| {
        let modulus = ((k as u64) << test.shift) + 1;
        let ring = Montgomery::new(modulus);
        let power = ring.power(ring.residue(test.base), exponent);
        power == ring.one || power == modulus - ring.one
    };
    Some(multipliers.iter().copied().filter(passes).collect())
}

/// For moduli of at most two limbs, with any exponent.
pub fn run_on_two_words(test: &DivisorTest, multipliers: &[u128]) -> Option<Vec<u128>> {
    let ladder = (test.layout(multipliers, 64).limbs <= 2).then(|| test.ladder(u128::BITS))?;
    Some(passing(multipliers, WAYS, |pack| {
        let ks: [u128; WAYS] = std::array::from_fn(|way| pack[way.min(pack.len() - 1)]);
        let moduli = ks.map(|k| (k << test.shift) + 1);
        let inverses = moduli.map(|modulus| wrapping_inverse(modulus as u64).wrapping_neg());
        let first = ks.map(|k| match ladder.start {
            Start::Bit(bit) => 1 << bit,
            Start::Base => test.short_scaled_base(k, u128::BITS),
        });
        let mut x = first;
        for rung in &ladder.rungs {
            let factors = match rung {
                Rung::Square => x,
                Rung::DoubledSquare => x.map(|x| 2 * x),
                Rung::Multiply => first,
                Rung::Leave => [1; WAYS],
            };
            x = std::array::from_fn(|i| two_word_product(x[i], factors[i], moduli[i], inverses[i]));
        }
        (0..WAYS).map(|i| u64::from(x[i] == 1 || x[i] == moduli[i] - 1) << i).sum()
    }))
}

/// x·y/2^128, for an `inverse` of −1/modulus modulo 2^64.
#[inline(always)]
fn two_word_product(x: u128, y: u128, modulus: u128, inverse: u64) -> u128 {
    let (low, high) = (|it: u128| u128::from(it as u64), |it: u128| it >> 64);
    [low(y), high(y)].into_iter().fold(0, |sum, limb| {
        let first = low(x) * limb + low(sum);
        let multiple = u128::from((first as u64).wrapping_mul(inverse));
        let cleared = low(modulus) * multiple + low(first);
        high(x) * limb + high(modulus) * multiple + high(sum) + high(first) + high(cleared)
    })
}

pub fn run(test: &DivisorTest, multipliers: &[u128]) -> Option<Vec<u128>> {
    let layout = test.layout(multipliers, 64);
    macro_rules! by_size {
        ($($limbs:literal)+) => {
            match (layout.limbs, layout.top_limbs) {
                _ if test.shift < 64 || !test.is_all_squarings() => return None,
                (2, _) => fixed::<2, 1>,
                $(($limbs, 1) => fixed::<$limbs, 1>,
                ($limbs, 2) => fixed::<$limbs, 2>,
                ($limbs, _) => fixed::<$limbs, 3>,)+
                (_, 1) => any_size::<1>,
                (_, 2) => any_size::<2>,
                _ => any_size::<3>,
            }
        };
    }
    let passes: Kernel = by_size!(3 4 5 6 7 8 9 10 11);
    let ladder = test.ladder(64 * layout.limbs as u32);
    Some(multipliers.iter().copied().filter(|&k| passes(test, &ladder, k, layout)).collect())
}

fn fixed<const LIMBS: usize, const TOP: usize>(
    test: &DivisorTest,
    ladder: &Ladder,
    k: u128,
    _: Layout,
) -> bool {
    let top: [u64; TOP] = std::array::from_fn(|place| test.top_limb(k, place, 64));
    let mut first = [0; LIMBS];
    load(&mut first, test, ladder.start, k);
    let mut x = first;
    for _ in 1..ladder.rungs.len() {
        let mut columns = square(x);
        reduce(&mut x, &mut columns, top);
    }
    ends_in_unit(&mut { x }, &mut [0; 2 * MOST_FIXED], top)
}

fn any_size<const TOP: usize>(
    test: &DivisorTest,
    ladder: &Ladder,
    k: u128,
    Layout { limbs, .. }: Layout,
) -> bool {
    let top: [u64; TOP] = std::array::from_fn(|place| test.top_limb(k, place, 64));
    let (mut x, mut columns) = (vec![0; limbs], vec![0; 2 * limbs]);
    load(&mut x, test, ladder.start, k);
    for _ in 1..ladder.rungs.len() {
        words::product(&mut columns, &x, &x);
        reduce(&mut x, &mut columns, top);
    }
    ends_in_unit(&mut x, &mut columns, top)
}

/// Sets x, which is zero, to the start of the ladder.
fn load(x: &mut [u64], test: &DivisorTest, start: Start, k: u128) {
    match start {
        Start::Bit(bit) => x[bit as usize / 64] = 1 << (bit % 64),
        Start::Base => test.scaled_base(k, 64 * x.len() as u32).write_digits(x, Order::Lsf),
    }
}

/// Takes the last rung, and says whether x is then 1, or the modulus less 1.
fn ends_in_unit<const TOP: usize>(x: &mut [u64], columns: &mut [u64], top: [u64; TOP]) -> bool {
    columns.fill(0);
    columns[..x.len()].copy_from_slice(x);
    reduce(x, columns, top);
    let is_zero = |limbs: &[u64]| limbs.iter().all(|&limb| limb == 0);
    (x[0] == 1 && is_zero(&x[1..])) || x.strip_suffix(&top).is_some_and(is_zero)
}

/// `short` has this square too. With one copy for both, one of them takes 1 to 5% more instructions.
#[inline(always)]
fn square<const LIMBS: usize>(x: [u64; LIMBS]) -> Columns {
    let mut columns = [0; 2 * MOST_FIXED];
    unrolled!(i < LIMBS, {
        let mut carry = 0;
        for j in i + 1..LIMBS {
            (columns[i + j], carry) = multiply_add(x[i], x[j], columns[i + j], carry);
        }
        columns[i + LIMBS] = carry;
    });
    let (mut carry, mut shifted_out) = (0, 0);
    for (i, [even, odd]) in columns.as_chunks_mut().0.iter_mut().take(LIMBS).enumerate() {
        let (low, high) = multiply_add(x[i], x[i], *even << 1 | shifted_out, carry);
        let (high, overflow) = high.overflowing_add(*odd << 1 | *even >> 63);
        (shifted_out, carry) = (*odd >> 63, overflow.into());
        (*even, *odd) = (low, high);
    }
    columns
}

/// x = columns/2^(64L) modulo the number whose L limbs are 1, 0, …, 0 and then `top`.
#[inline(always)]
fn reduce<const TOP: usize>(x: &mut [u64], columns: &mut [u64], top: [u64; TOP]) {
    let limbs = x.len();
    let (mut borrow, mut pending) = (false, 0);
    for i in 0..limbs {
        // The multiple is the negative of the low half, which therefore carries 1 unless it is 0.
        let multiple = columns[i].wrapping_neg().wrapping_sub(borrow.into());
        borrow |= columns[i] != 0;
        let (window, mut carry) = (&mut columns[i + limbs - TOP..][..=TOP], 0);
        for j in 0..TOP {
            (window[j], carry) = multiply_add(multiple, top[j], window[j], carry);
        }
        (window[TOP], pending) = multiply_add(1, window[TOP], carry, pending);
    }
    for (limb, column) in x.iter_mut().zip(&columns[limbs..]) {
        (*limb, borrow) = column.overflowing_add(borrow.into());
    }
}
