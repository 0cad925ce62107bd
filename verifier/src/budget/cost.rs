//! What the arithmetic costs, in seconds of one desktop core, for operands of so many bits.

/// One product of two limbs inside a long multiplication.
const LIMB_PRODUCT: f64 = 0.75e-9;

/// An operation on `Integer`, with its allocations.
pub const OPERATION: f64 = 8e-8;

/// The test of a prime below 2^64.
pub const SMALL_PRIME: f64 = 5e-6;

fn limbs(bits: f64) -> f64 {
    (bits / 64.0).ceil().max(1.0)
}

/// One pass over a number.
pub fn linear(bits: f64) -> f64 {
    OPERATION + 3e-9 * limbs(bits)
}

fn balanced(limbs: f64) -> f64 {
    let products = if limbs < 32.0 { limbs * limbs } else { 1024.0 * (limbs / 32.0).powf(1.62) };
    LIMB_PRODUCT * (products + 4.0 * limbs)
}

pub fn product(a: f64, b: f64) -> f64 {
    let (short, long) = (limbs(a.min(b)), limbs(a.max(b)));
    OPERATION + long / short * balanced(short)
}

pub fn division(dividend: f64, divisor: f64) -> f64 {
    let quotient = dividend - divisor;
    linear(dividend) + if quotient < 0.0 { 0.0 } else { 2.5 * product(quotient, divisor) }
}

pub fn gcd(a: f64, b: f64) -> f64 {
    let short = a.min(b);
    division(a.max(b), short) + short / 32.0 * 6.0 * linear(short)
}

/// An inverse or a Jacobi symbol, which take one division at a time.
pub fn euclid(a: f64, b: f64) -> f64 {
    let short = a.min(b);
    division(a.max(b), short) + short * 2.0 * linear(short)
}

/// One squaring modulo a number, which is `sparse` if it has the form k·2^n ± 1 with a short k.
pub fn squaring(bits: f64, sparse: bool) -> f64 {
    let limbs = limbs(bits);
    let dense = (LIMB_PRODUCT * limbs * limbs).min(3.0 * balanced(limbs));
    2e-8 + 0.7 * balanced(limbs) + if sparse { 4e-9 * limbs } else { dense }
}

/// A power modulo a number.
pub fn power(exponent: f64, modulus: f64, sparse: bool) -> f64 {
    (1.1 * exponent + 8.0) * squaring(modulus, sparse) + 20.0 * OPERATION
}
