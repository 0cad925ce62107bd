//! Products modulo N. Long ones run on the transform in lanes, and so does Barrett's reduction.
//!
//! For N = k·2^n + c with a short c, the reduction takes linear time. Write x = (qk + r)·2^n + low.
//! Then x = qN + r·2^n + low − qc, and all that is left of the division is one by the small k.

use rug::{Assign, Integer};

use crate::arith::cost;
use crate::arith::lanes::long::{self, Divider, Multiplier};
use crate::arith::lanes::path;
use crate::job::spread;

/// Below this, GMP's Montgomery loop beats the several calls of a linear reduction.
const LEAST_LINEAR_BITS: u32 = 640;

/// A positive modulus with room to multiply and reduce in.
pub struct Modulus {
    value: Integer,
    form: Option<Form>,
    multiplier: Multiplier,
    /// It is made for the first product, since many a modulus is only asked for its cost.
    divider: Option<Option<Divider>>,
    quotient: Integer,
    spare: Integer,
}

/// k·2^n + c.
struct Form {
    k: Integer,
    n: u32,
    c: i32,
}

impl Form {
    fn of(value: &Integer) -> Option<Self> {
        let (bits, c) = (value.significant_bits(), value.to_i32_wrapping());
        if bits < LEAST_LINEAR_BITS || value.is_even() {
            return None;
        }
        let even = Integer::from(value - c);
        let n = even.find_one(0).filter(|&n| n >= bits / 2)?;
        Some(Self { k: even >> n, n, c })
    }
}

impl Modulus {
    pub fn new(value: &Integer) -> Self {
        let (form, multiplier) = (Form::of(value), Multiplier::new(path()));
        let (divider, quotient, spare) = Default::default();
        Self { value: value.clone(), form, multiplier, divider, quotient, spare }
    }

    /// Whether it is k·2^n + c, with a short k and c.
    pub fn has_form(&self) -> bool {
        self.form.is_some()
    }

    /// Whether its products beat those of GMP's own powers, and the verifier's.
    pub fn is_quick(&self) -> bool {
        self.has_form() || long::speedup(self.value.significant_bits()) > 1.2
    }

    /// The quotient by N of the latest product.
    pub fn quotient(&self) -> &Integer {
        &self.quotient
    }

    /// The seconds that a squaring takes, with its reduction.
    pub fn square_cost(&self) -> f64 {
        let speedup = long::speedup(self.value.significant_bits());
        let bits = f64::from(self.value.significant_bits());
        match &self.form {
            Some(form) => {
                let division = 2.0 * f64::from(form.k.significant_bits()) / bits;
                (0.7 / speedup + division) * cost::product(bits) + 6e-8 + 6e-11 * bits
            }
            None => cost::modular_product(bits) / speedup,
        }
    }

    /// Brings x to its least non-negative residue.
    pub fn reduce(&mut self, x: &mut Integer) {
        self.quotient.assign(0);
        if let Some(Form { k, n, c }) = &self.form {
            self.quotient.assign(&*x >> *n);
            x.keep_bits_mut(*n);
            if *k != 1 {
                self.spare.assign(k);
                self.quotient.div_rem_floor_mut(&mut self.spare);
                self.spare <<= *n;
                *x += &self.spare;
            }
            *x -= &self.quotient * *c;
            // With c = ±1 a product is now within N of its residue.
            if x.is_negative() {
                *x += &self.value;
                self.quotient -= 1;
            } else if *x >= self.value {
                *x -= &self.value;
                self.quotient += 1;
            }
        }
        if x.is_negative() || *x >= self.value {
            self.spare.assign(&self.value);
            x.div_rem_floor_mut(&mut self.spare);
            self.quotient += &*x;
            std::mem::swap(x, &mut self.spare);
        }
    }

    /// x = x², for a residue.
    pub fn square(&mut self, x: &mut Integer) {
        self.set_product(x, None);
    }

    /// x *= y, for residues.
    pub fn multiply(&mut self, x: &mut Integer, y: &Integer) {
        self.set_product(x, Some(y));
    }

    /// x −= y, for residues.
    pub fn subtract(&self, x: &mut Integer, y: &Integer) {
        *x -= y;
        if x.is_negative() {
            *x += &self.value;
        }
    }

    fn set_product(&mut self, x: &mut Integer, y: Option<&Integer>) {
        spread::alone(|| {
            self.multiplier.multiply(&mut self.spare, x, y.unwrap_or(x));
            std::mem::swap(x, &mut self.spare);
            // A short quotient is found sooner by GMP, and a checkpoint may hold any number.
            let bits = self.value.significant_bits();
            if self.form.is_none()
                && (bits + 512..=2 * bits).contains(&x.significant_bits())
                && let Some(divide) = self.divider.get_or_insert_with(|| long::divider(&self.value))
            {
                return divide(x, &mut self.quotient);
            }
            self.reduce(x);
        });
    }
}
