//! GMP's functions on limbs, with their conditions checked.

use std::cmp::Ordering;

use gmp_mpfr_sys::gmp;

/// The length that all the operands share, which GMP needs to be above zero.
#[inline]
fn shared<const COUNT: usize>(lengths: [usize; COUNT]) -> gmp::size_t {
    assert!(lengths[0] > 0 && lengths.iter().all(|&length| length == lengths[0]));
    lengths[0] as gmp::size_t
}

/// out = a·b, for a b that is no longer than a. It is a square if the two are one slice.
#[inline]
pub fn product(out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(!b.is_empty() && b.len() <= a.len() && out.len() == a.len() + b.len());
    let (out, a_length, b_length) =
        (out.as_mut_ptr(), a.len() as gmp::size_t, b.len() as gmp::size_t);
    // SAFETY: `out` has the length of both factors, and overlaps neither.
    unsafe {
        if std::ptr::eq(a, b) {
            gmp::mpn_sqr(out, a.as_ptr(), a_length);
        } else if a_length == b_length {
            gmp::mpn_mul_n(out, a.as_ptr(), b.as_ptr(), a_length);
        } else {
            gmp::mpn_mul(out, a.as_ptr(), a_length, b.as_ptr(), b_length);
        }
    }
}

/// a += b, for a b that is no longer than a. Returns the carry.
#[inline]
pub fn add_shorter(a: &mut [u64], b: &[u64]) -> u64 {
    let (low, high) = a.split_at_mut(b.len());
    let ripples = |word: &mut u64| {
        *word = word.wrapping_add(1);
        *word == 0
    };
    u64::from(sum(low, None, b) > 0 && high.iter_mut().all(ripples))
}

/// a += b·factor. Returns the word that is carried out.
#[inline]
pub fn add_multiple(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    let length = shared([a.len(), b.len()]);
    // SAFETY: both slices have this length.
    unsafe { gmp::mpn_addmul_1(a.as_mut_ptr(), b.as_ptr(), length, factor) }
}

/// a −= b·factor. Returns the word that is borrowed.
#[inline]
pub fn subtract_multiple(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    let length = shared([a.len(), b.len()]);
    // SAFETY: both slices have this length.
    unsafe { gmp::mpn_submul_1(a.as_mut_ptr(), b.as_ptr(), length, factor) }
}

/// out = a + b, where an `a` of `None` is `out` itself. Returns the carry.
#[inline]
pub fn sum(out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> u64 {
    let length = shared([out.len(), a.map_or(out.len(), <[u64]>::len), b.len()]);
    let out = out.as_mut_ptr();
    // SAFETY: all the slices have this length, and GMP allows the output to be an operand.
    unsafe { gmp::mpn_add_n(out, a.map_or(out.cast_const(), <[u64]>::as_ptr), b.as_ptr(), length) }
}

/// a −= b. Returns the borrow.
#[inline]
pub fn subtract(a: &mut [u64], b: &[u64]) -> u64 {
    let (length, a) = (shared([a.len(), b.len()]), a.as_mut_ptr());
    // SAFETY: both slices have this length, and GMP allows the output to be an operand.
    unsafe { gmp::mpn_sub_n(a, a, b.as_ptr(), length) }
}

#[inline]
pub fn is_below(a: &[u64], b: &[u64]) -> bool {
    a.iter().rev().cmp(b.iter().rev()) == Ordering::Less
}
