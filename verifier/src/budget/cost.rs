//! What the arithmetic costs, in seconds of one desktop core, for operands of so many bits.

use primeseal_format::limits::DECIMAL_BITS;

/// One product of two limbs inside a long multiplication.
const LIMB_PRODUCT: f64 = 0.75e-9;

/// An operation on `Integer`, with its allocations.
pub const OPERATION: f64 = 8e-8;

/// A division of two words.
pub const WORD_DIVISION: f64 = 3e-9;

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

/// Writing a number in decimal, which takes a division for each pair of limbs.
pub fn decimal(bits: f64) -> f64 {
    WORD_DIVISION * limbs(bits.min(DECIMAL_BITS as f64)).powi(2)
}

/// What sets the speed of arithmetic modulo a number, besides its size.
#[derive(Clone, Copy)]
pub enum Form {
    Odd,
    Even,
    /// k·2^n ± 1, with this many bits in k.
    Sparse(f64),
}

/// One squaring modulo a number.
fn squaring(bits: f64, form: Form) -> f64 {
    let (square, digits) = (0.85 * balanced(limbs(bits)), bits / 60.0);
    match form {
        Form::Sparse(k) if bits > 1200.0 => square + product(bits, k),
        Form::Odd | Form::Sparse(_) if digits < 1400.0 => 2e-8 + LIMB_PRODUCT * digits * digits,
        _ => square + 1.4 * division(2.0 * bits, bits),
    }
}

/// A power modulo a number.
pub fn power(exponent: f64, modulus: f64, form: Form) -> f64 {
    (1.1 * exponent + 8.0) * squaring(modulus, form) + 20.0 * OPERATION
}
