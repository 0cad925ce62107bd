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

/// From this many limbs, a product goes by the transform.
const TRANSFORM_LIMBS: f64 = 300.0;

fn limbs(bits: f64) -> f64 {
    (bits / 64.0).ceil().max(1.0)
}

/// One pass over a number.
pub fn linear(bits: f64) -> f64 {
    OPERATION + 3e-9 * limbs(bits)
}

/// A product of two numbers of this many limbs: by columns, by Karatsuba's method, or by the transform.
fn balanced(limbs: f64) -> f64 {
    let products = match limbs {
        ..32.0 => limbs * limbs,
        ..TRANSFORM_LIMBS => 1024.0 * (limbs / 32.0).powf(1.62),
        _ => 15.5 * limbs * limbs.log2(),
    };
    LIMB_PRODUCT * (products + 4.0 * limbs)
}

pub fn product(a: f64, b: f64) -> f64 {
    let (short, long) = (limbs(a.min(b)), limbs(a.max(b)));
    OPERATION + long / short * balanced(short)
}

/// How often a length is halved until its products leave the transform. In an algorithm that goes
/// by halves, each of those levels costs nearly as much as the first.
pub fn levels(bits: f64) -> f64 {
    (limbs(bits) / TRANSFORM_LIMBS).max(1.0).log2()
}

pub fn division(dividend: f64, divisor: f64) -> f64 {
    let quotient = dividend - divisor;
    let products = 2.5 + 0.7 * levels(quotient.min(divisor));
    linear(dividend) + if quotient < 0.0 { 0.0 } else { products * product(quotient, divisor) }
}

pub fn gcd(a: f64, b: f64) -> f64 {
    let short = a.min(b);
    division(a.max(b), short) + short / 32.0 * 6.0 * linear(short)
}

/// An inverse or a Jacobi symbol, which take one division at a time.
pub fn euclid(a: f64, b: f64) -> f64 {
    let short = a.min(b);
    division(a.max(b), short) + short * 4.0 * linear(short)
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

impl Form {
    /// Of a number with so many bits, whose neighbour above or below ends in so many zeros.
    pub fn of(bits: f64, is_even: bool, zeros_beside: f64) -> Self {
        match zeros_beside {
            _ if is_even => Self::Even,
            zeros if 2.0 * zeros > bits => Self::Sparse(bits - zeros),
            _ => Self::Odd,
        }
    }
}

/// One squaring modulo a number.
pub fn squaring(bits: f64, form: Form) -> f64 {
    let (square, digits) = (0.85 * balanced(limbs(bits)), bits / 60.0);
    match form {
        Form::Sparse(k) if bits > 1200.0 => square + product(bits, k),
        // With a divisor in common with each R of the transform it takes a division, and up to 4 times this.
        _ if bits > 12_000.0 => 1.8 * square,
        Form::Odd | Form::Sparse(_) => 2e-8 + LIMB_PRODUCT * digits * digits,
        Form::Even => square + 1.4 * division(2.0 * bits, bits),
    }
}

/// A power modulo a number. A short one does not repay the inverse that the transform needs.
pub fn power(exponent: f64, modulus: f64, form: Form) -> f64 {
    let is_general = modulus > 12_000.0 && !matches!(form, Form::Sparse(_));
    let slow = if is_general { 2.0 * exponent.min(modulus / 512.0) } else { 0.0 };
    (1.1 * exponent + slow + 8.0) * squaring(modulus, form) + 20.0 * OPERATION
}
