//! Lends the prover's products to the verifier, which checks each of them in linear time.

use primeseal_verify::internal::Multiplier;
use rug::Integer;
use rug::integer::Order;

use super::modulus::Modulus;
use crate::arith::lanes;

/// Below these lengths, the checks of a product cost what it saves: across the lanes, and in any other way.
const LEAST_LIMBS_IN_LANES: usize = 37;
const LEAST_LIMBS: usize = 100;

/// A multiplier modulo the number with these limbs, if it beats the verifier's own arithmetic.
pub fn multiplier(limbs: &[u64]) -> Option<Multiplier> {
    if limbs.len() < LEAST_LIMBS_IN_LANES {
        return None;
    }
    let modulus = Integer::from_digits(limbs, Order::Lsf);
    let mut ring = Modulus::new(&modulus);
    if !ring.has_form()
        && let Some(in_lanes) = lanes::lone_multiplier(&modulus)
    {
        return Some(in_lanes);
    }
    if limbs.len() < LEAST_LIMBS || !ring.is_quick() {
        return None;
    }
    let (mut x, mut y) = (Integer::new(), Integer::new());
    Some(Box::new(move |a, b, quotient, remainder| {
        x.assign_digits(a, Order::Lsf);
        if std::ptr::eq(a, b) {
            ring.square(&mut x);
        } else {
            y.assign_digits(b, Order::Lsf);
            ring.multiply(&mut x, &y);
        }
        ring.quotient().write_digits(quotient, Order::Lsf);
        x.write_digits(remainder, Order::Lsf);
    }))
}
