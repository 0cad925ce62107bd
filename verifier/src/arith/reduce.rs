//! Three ways to reduce a product modulo N. Each divides by its own constant R as it reduces.

use super::multiply::{Column, mul};
use super::{Integer, limbs};

/// From this many limbs, division by halves beats Montgomery's quadratic reduction.
const DIVISION_LIMBS: usize = 900;

/// How products are reduced modulo an N of `len` limbs in base B = 2^64.
pub enum Reduction {
    /// Montgomery's, for odd N, with R = B^len and `inverse` = −1/N modulo B.
    Montgomery { inverse: u64 },
    /// The same for N = high·B^zeros ± 1, in linear time if `high` is short.
    Sparse { high: Integer, zeros: usize, plus: bool },
    /// Plain division, with R = 1.
    Division,
}

impl Reduction {
    pub fn choose(n: &Integer) -> Self {
        let (length, plus) = (n.limbs().len(), n.low() == 1);
        let even = if plus { n - 1 } else { n + 1 };
        let zeros = even.limbs().iter().take_while(|&&limb| limb == 0).count();
        if zeros >= 2 && 3 * zeros >= length {
            Self::Sparse { high: &even >> (64 * zeros as u64), zeros, plus }
        } else if n.low() % 2 == 1 && length < DIVISION_LIMBS {
            // Newton's iteration doubles the number of correct bits.
            let improve = |x: u64, _| x.wrapping_mul(x.wrapping_mul(n.low()).wrapping_add(2));
            Self::Montgomery { inverse: (0..6).fold(1, improve) }
        } else {
            Self::Division
        }
    }

    /// out = wide/R mod N, for wide < N². `wide` has 2·len + 1 limbs, and is overwritten.
    pub fn apply(&self, out: &mut [u64], wide: &mut [u64], n: &Integer, scratch: &mut [u64]) {
        match self {
            Self::Montgomery { inverse } => montgomery(wide, n.limbs(), *inverse),
            Self::Sparse { high, zeros, plus } => {
                sparse(wide, high.limbs(), *zeros, *plus, scratch)
            }
            Self::Division => {
                let remainder = Integer::new(false, wide.to_vec()) % n;
                out.fill(0);
                return out[..remainder.limbs().len()].copy_from_slice(remainder.limbs());
            }
        }
        // A multiple of N has cleared the lower half, and the upper half is below 2N.
        let length = out.len();
        out.copy_from_slice(&wide[length..2 * length]);
        if wide[2 * length] != 0 || limbs::compare(out, n.limbs()).is_ge() {
            limbs::sub(out, n.limbs());
        }
    }
}

/// Adds the m·N that clears the lower half of `wide`, and keeps the limbs of m in that half.
fn montgomery(wide: &mut [u64], n: &[u64], inverse: u64) {
    let (m, upper) = wide.split_at_mut(n.len());
    let mut column = Column::default();
    for k in 0..n.len() {
        column.add(m[k].into());
        column.add_products(&m[..k], &n[1..k + 1]);
        m[k] = column.low().wrapping_mul(inverse);
        column.add(u128::from(m[k]) * u128::from(n[0]));
        column.shift();
    }
    for k in 0..n.len() {
        column.add(upper[k].into());
        column.add_products(&m[k + 1..], &n[k + 1..]);
        upper[k] = column.shift();
    }
    upper[n.len()] = column.low();
}

/// The same, `zeros` limbs at a time: there N ≡ ±1, so m is those limbs with the sign ∓.
fn sparse(wide: &mut [u64], high: &[u64], zeros: usize, plus: bool, scratch: &mut [u64]) {
    let length = wide.len() / 2;
    for start in (0..length).step_by(zeros) {
        let (m, above) = wide[start..].split_at_mut(zeros.min(length - start));
        if plus && limbs::negate(m) {
            limbs::add(above, &[1]);
        }
        let (product, scratch) = scratch.split_at_mut(m.len() + high.len());
        mul(product, m, high, scratch);
        limbs::add(&mut above[zeros - m.len()..], product);
    }
}
