//! Long chains of products modulo one number: powers and Lucas sequences.
//!
//! They reduce in linear time modulo k·2^n + c, keep to the budget, and go on from a checkpoint.

mod modulus;
mod multiplier;
#[cfg(test)]
mod tests;
mod walk;

use rug::Integer;
use rug::ops::RemRounding;

pub use modulus::Modulus;
pub use multiplier::multiplier;
pub use walk::{SLICE_SECONDS, Walk};

use super::lanes::{self, Power, bits_at};
use crate::job::{Control, Stop};

/// A power multiplies once in this many squarings, at most.
const WINDOW: u32 = 5;

/// A power that is shorter than this may run in one piece, which nothing can stop.
const UNBROKEN_SECONDS: f64 = 10.0 * SLICE_SECONDS;

/// What `fibonacci` spends on each bit of the index: two squarings, and some sums.
pub const FIBONACCI_SQUARINGS: f64 = 2.5;

/// The seconds that `power` takes for an exponent of this many bits. `lucas` takes up to twice that.
pub fn power_cost(exponent_bits: f64, modulus: &Integer) -> f64 {
    exponent_bits * Modulus::new(modulus).square_cost()
}

/// The least residue of base^exponent. The exponent is not negative, and the modulus is positive.
pub fn power(
    base: &Integer,
    exponent: &Integer,
    modulus: &Integer,
    control: &Control,
) -> Result<Integer, Stop> {
    let mut ring = Modulus::new(modulus);
    let bits = exponent.significant_bits();
    if !ring.has_form()
        && let Some(power) = lanes::lone_power(Power { base, exponent, modulus }, UNBROKEN_SECONDS)
    {
        return Ok(power);
    }
    if !ring.is_quick()
        && f64::from(bits) * ring.square_cost() < UNBROKEN_SECONDS
        && let Some(power) = base.pow_mod_ref(exponent, modulus)
    {
        return Ok(power.into());
    }
    let base = Integer::from(base.rem_euc(modulus));
    let one = Integer::from(*modulus != 1);
    let mut table = vec![one.clone()];
    let steps = bits.div_ceil(WINDOW);
    let walk = Walk {
        kind: "power",
        inputs: &[&base, exponent, modulus],
        steps: steps.into(),
        step_seconds: f64::from(WINDOW) * ring.square_cost(),
    };
    let [power] = walk.run([one], control, |[power], range| {
        for step in range {
            (0..WINDOW).for_each(|_| ring.square(power));
            let digit = bits_at(exponent, (steps - 1 - step as u32) * WINDOW, WINDOW) as usize;
            while table.len() <= digit {
                let mut next = table[table.len() - 1].clone();
                ring.multiply(&mut next, &base);
                table.push(next);
            }
            if digit > 0 {
                ring.multiply(power, &table[digit]);
            }
        }
    })?;
    Ok(power)
}

/// The least residue of V(index), where V(0) = 2, V(1) = `trace` and V(i+1) = trace·V(i) − V(i−1).
///
/// V(i) is α^i + α^−i, so V(2i) = V(i)² − 2 and V(2i+1) = V(i)·V(i+1) − trace.
pub fn lucas(
    trace: &Integer,
    index: &Integer,
    modulus: &Integer,
    control: &Control,
) -> Result<Integer, Stop> {
    let mut ring = Modulus::new(modulus);
    let (trace, two) = (Integer::from(trace.rem_euc(modulus)), Integer::from(2) % modulus);
    let bits = index.significant_bits();
    // The low zeros of the index need one squaring each, and no V(i+1).
    let twos = index.find_one(0).unwrap_or(0);
    let walk = Walk {
        kind: "lucas",
        inputs: &[&trace, index, modulus],
        steps: bits.into(),
        step_seconds: ring.square_cost() * (2.3 - 1.3 * f64::from(twos) / f64::from(bits.max(1))),
    };
    let [term, _] = walk.run([two.clone(), trace.clone()], control, |[term, next], range| {
        for bit in range.map(|step| bits - 1 - step as u32) {
            let (doubled, mixed) = if index.get_bit(bit) {
                (&mut *next, &mut *term)
            } else {
                (&mut *term, &mut *next)
            };
            if bit >= twos {
                ring.multiply(mixed, doubled);
                ring.subtract(mixed, &trace);
            }
            ring.square(doubled);
            ring.subtract(doubled, &two);
        }
    })?;
    Ok(term)
}

/// The residues of the Fibonacci numbers F(index) and F(index − 1).
///
/// F(2i−1) = F(i)² + F(i−1)², F(2i+1) = 4F(i)² − F(i−1)² + 2(−1)^i, and F(2i) is their difference.
pub fn fibonacci(
    index: &Integer,
    modulus: &Integer,
    control: &Control,
) -> Result<[Integer; 2], Stop> {
    let mut ring = Modulus::new(modulus);
    let bits = index.significant_bits();
    let walk = Walk {
        kind: "fibonacci",
        inputs: &[index, modulus],
        steps: bits.into(),
        step_seconds: FIBONACCI_SQUARINGS * ring.square_cost(),
    };
    walk.run([Integer::new(), Integer::from(1)], control, |[term, previous], range| {
        for bit in range.map(|step| bits - 1 - step as u32) {
            ring.square(term);
            ring.square(previous);
            let below = Integer::from(&*term + &*previous);
            let sign = if index.get_bit(bit + 1) { -1 } else { 1 };
            let above = Integer::from(&*term << 2) - &*previous + 2 * sign;
            let between = Integer::from(&above - &below);
            (*term, *previous) =
                if index.get_bit(bit) { (above, between) } else { (between, below) };
            ring.reduce(term);
            ring.reduce(previous);
        }
    })
}
