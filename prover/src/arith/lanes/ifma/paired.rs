//! Montgomery's reduction of long numbers, with one product for each pair of blocks.
//!
//! Cut the multiplier m and the modulus n into blocks. As in Karatsuba's method,
//!
//! mᵢnⱼ + mⱼnᵢ = (mᵢ + mⱼ)(nᵢ + nⱼ) − mᵢnᵢ − mⱼnⱼ
//!
//! The sums of the blocks of n are made once, and the terms mᵢnᵢ form a running sum. The additions go to
//! ports that the multiplier leaves idle. The lowest limbs, the head, are not paired: they determine m.

use super::instructions::{
    __m512i, _mm512_add_epi64 as plus, _mm512_madd52hi_epu64 as plus_high,
    _mm512_madd52lo_epu64 as plus_low, _mm512_mask_add_epi64, _mm512_setzero_si512 as zero,
    _mm512_srli_epi64, _mm512_sub_epi64 as minus, _mm512_test_epi64_mask,
};
use super::kernel::{self, reduction_block, split};
use super::limbs::{LIMB_BITS, Limbs};
use crate::arith::lanes::Mask;
use crate::arith::lanes::unroll::unrolled;

/// Below this length, the additions cost what the pairs save.
pub const LEAST_LIMBS: usize = 20;

/// The limbs in a block. Longer ones gain only beyond 200 limbs.
const BLOCK: usize = 4;

type Block = [__m512i; BLOCK];

/// nᵢ + nⱼ for each j and each i < j: its limbs, and the lanes in which it carries out of them.
pub struct PairSums {
    limbs: Vec<Block>,
    carries: Vec<Mask>,
}

impl PairSums {
    #[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f"))]
    pub fn new(modulus: &Limbs) -> Self {
        let blocks = modulus[head(modulus)..].as_chunks::<BLOCK>().0;
        let (mut limbs, mut carries) = (Vec::new(), Vec::new());
        for (j, upper) in blocks.iter().enumerate() {
            for lower in &blocks[..j] {
                let (mut sum, mut carry) = (*upper, zero());
                for (limb, &other) in sum.iter_mut().zip(lower) {
                    (*limb, carry) = split(plus(plus(*limb, other), carry));
                }
                limbs.push(sum);
                carries.push(_mm512_test_epi64_mask(carry, carry));
            }
        }
        Self { limbs, carries }
    }
}

/// The limbs of the head. With fewer than a block, a pair would fall into the columns that give its own m.
fn head(modulus: &Limbs) -> usize {
    BLOCK + modulus.len() % BLOCK
}

/// out = sum/2^(52L) modulo N. The sum is left zero.
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
pub fn reduce(
    out: &mut Limbs,
    sum: &mut Limbs,
    modulus: &Limbs,
    inverse: __m512i,
    pairs: &PairSums,
) {
    let (length, head) = (modulus.len(), head(modulus));
    kernel::clear_columns(sum, head, modulus, inverse);
    let multiplier = out[head..].as_chunks_mut::<BLOCK>().0;
    let (mut running, mut first_pair) = ([zero(); BLOCK], 0);
    for (j, own) in modulus[head..].as_chunks::<BLOCK>().0.iter().enumerate() {
        let start = head + j * BLOCK;
        let rows = reduction_block::<BLOCK>(&mut sum[start..], &modulus[..head], inverse);
        multiplier[j] = rows;

        // mⱼnⱼ is taken from each of the places where j meets a block, and given back twice at its own.
        let [low, high] = product([[zero(); BLOCK]; 2], &rows, own);
        update(&mut running, &low, |a, b| plus(a, b));
        update(&mut sum[start + head..], &running, |a, b| minus(a, b));
        update(&mut sum[start + length..], &running, |a, b| plus(a, b));
        update(&mut running, &high, |a, b| plus(a, b));
        update(&mut sum[2 * start..], &low, |a, b| plus(a, plus(b, b)));
        update(&mut sum[2 * start + BLOCK..], &high, |a, b| plus(a, plus(b, b)));

        let sums = pairs.limbs[first_pair..].iter().zip(&pairs.carries[first_pair..]);
        add_pairs(&mut sum[start + head..], &rows, multiplier[..j].iter().zip(sums));
        first_pair += j;
    }
    for block in sum[length + head..].as_chunks_mut::<BLOCK>().0 {
        update(block, &running, |a, b| minus(a, b));
    }
    kernel::take(out, &mut sum[length..]);
}

/// Adds (mᵢ + mⱼ)(nᵢ + nⱼ) for each i in turn, each a block higher. The rows are mⱼ.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn add_pairs<'a>(
    sum: &mut Limbs,
    rows: &Block,
    pairs: impl Iterator<Item = (&'a Block, (&'a Block, &'a Mask))>,
) {
    let [lowest, blocks @ ..] = sum.as_chunks_mut::<BLOCK>().0 else { return };
    let (mut low, mut place) = (*lowest, lowest);
    for ((lower, (n, &n_carries)), above) in pairs.zip(blocks) {
        let (mut m, mut high, mut carry) = (*rows, *above, zero());
        // The multiplier ignores the bits above a limb, so they stay. A carry out adds the other factor.
        unrolled!(k < BLOCK, {
            let limb = plus(m[k], lower[k]);
            high[k] = _mm512_mask_add_epi64(high[k], n_carries, high[k], limb);
            m[k] = plus(limb, carry);
            carry = _mm512_srli_epi64::<LIMB_BITS>(m[k]);
        });
        let m_carries = _mm512_test_epi64_mask(carry, carry);
        update(&mut high, n, |a, b| _mm512_mask_add_epi64(a, m_carries, a, b));
        [*place, low] = product([low, high], &m, n);
        place = above;
    }
    *place = low;
}

/// The columns with a·b added.
#[inline]
#[cfg_attr(not(all(test, lacks_ifma)), target_feature(enable = "avx512f,avx512ifma"))]
fn product(mut halves: [Block; 2], a: &Block, b: &Block) -> [Block; 2] {
    let columns = halves.as_flattened_mut();
    unrolled!(i < BLOCK, {
        unrolled!(j < BLOCK, { columns[i + j] = plus_low(columns[i + j], a[j], b[i]) });
        unrolled!(j < BLOCK, { columns[i + j + 1] = plus_high(columns[i + j + 1], a[j], b[i]) });
    });
    halves
}

#[inline(always)]
fn update(columns: &mut Limbs, block: &Block, operation: impl Fn(__m512i, __m512i) -> __m512i) {
    let columns = &mut columns[..BLOCK];
    unrolled!(k < BLOCK, { columns[k] = operation(columns[k], block[k]) });
}
