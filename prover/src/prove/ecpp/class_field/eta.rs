//! Dedekind's η at the roots of the forms of one discriminant.

use std::collections::HashMap;
use std::f64::consts::{LN_2, PI};

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Complex, Float};

use super::form::{Form, Move};

/// The series is summed once for each pair of conjugate classes; η(τ+1) = ζ₂₄·η(τ) and
/// η(−1/τ) = √(−iτ)·η(τ) give the rest.
pub struct Eta {
    precision: u32,
    /// √|D|
    radical: Float,
    /// The powers of ζ₂₄.
    roots_of_unity: Vec<Complex>,
    at_reduced: HashMap<Form, Complex>,
}

impl Eta {
    pub fn new(magnitude: u32, precision: u32) -> Self {
        let root = |value: u32| Float::with_val(precision, value).sqrt();
        let (six, two) = (root(6) / 4u32, root(2) / 4u32);
        let zeta = Complex::with_val(precision, (&six + &two, &six - &two));
        let one = Complex::with_val(precision, 1);
        let powers = std::iter::successors(Some(one), |power| Some(power.clone() * &zeta));
        let roots_of_unity = powers.take(24).collect();
        Self { precision, radical: root(magnitude), roots_of_unity, at_reduced: HashMap::new() }
    }

    /// η at the root of one form, over η at the root of another.
    pub fn quotient(&mut self, above: Form, below: Form) -> Complex {
        let (above, above_turns, above_divisor) = self.transformed(above);
        let (below, below_turns, below_divisor) = self.transformed(below);
        let turn = &self.roots_of_unity[(above_turns - below_turns).rem_euclid(24) as usize];
        let (dividend, divisor) = (above * below_divisor * turn, below * above_divisor);
        // Correctly rounded complex division is several times slower than this.
        let norm = Float::with_val(self.precision, divisor.norm_ref());
        dividend * divisor.conj() * norm.recip()
    }

    /// j at the root τ of a reduced form: (t + 256)³/t², for t = (η(τ)/η(2τ))²⁴.
    pub fn j(&self, reduced: Form) -> Complex {
        let doubled = Form { b: 2 * reduced.b, c: 4 * reduced.c, ..reduced };
        let below = series(doubled, &(self.radical.clone() * 2u32));
        let t = (series(reduced, &self.radical) / below).pow(24u32);
        (t.clone() + 256u32).pow(3u32) / t.square()
    }

    /// (e, k, d) such that η at the form's root is e·ζ₂₄^k/d.
    fn transformed(&mut self, form: Form) -> (Complex, i64, Complex) {
        let mut turns = 0;
        let mut product = Complex::with_val(self.precision, 1);
        let mut angle = 0.0;
        let reduced = form.reduce(|step| match step {
            Move::Translate(k) => turns += k,
            Move::Invert(Form { a, b, .. }) => {
                product *= Complex::with_val(self.precision, (&self.radical, b)) / (2 * a);
                angle += (b as f64).atan2(self.radical.to_f64());
            }
        });
        // One square root serves all the inversions; the sum of their angles picks its sign.
        let root = product.sqrt();
        if root.real().to_f64() * (angle / 2.0).cos() + root.imag().to_f64() * (angle / 2.0).sin()
            < 0.0
        {
            turns += 12;
        }
        let upper = Form { b: reduced.b.abs(), ..reduced };
        let value = self.at_reduced.entry(upper).or_insert_with(|| series(upper, &self.radical));
        (if reduced.b < 0 { value.clone().conj() } else { value.clone() }, turns, root)
    }
}

/// log₂|η| at the form's root, within 0.01.
pub fn log_size(form: Form, magnitude: u32) -> f64 {
    let reduced = form.reduce(|_| {});
    let weight = (form.a as f64 / reduced.a as f64).log2() / 4.0;
    weight - bits_in_q(reduced, f64::from(magnitude).sqrt()) / 24.0
}

/// −log₂|q|, for q = e^(2πiτ) and `radical` = √|D|.
pub fn bits_in_q(form: Form, radical: f64) -> f64 {
    PI * radical / (form.a as f64 * LN_2)
}

/// Euler's pentagonal series: η = q^(1/24)·(1 + Σ (−1)ⁿ(q^(n(3n−1)/2) + q^(n(3n+1)/2))).
fn series(form: Form, radical: &Float) -> Complex {
    let precision = radical.prec();
    let scale = Float::with_val(precision, Constant::Pi) / (-24 * form.a);
    let size = Float::with_val(precision, &scale * radical).exp();
    let (sine, cosine) = (scale * form.b).sin_cos(Float::new(precision));
    let root = Complex::with_val(precision, (cosine * &size, sine * &size));
    let q = (root.clone().square() * &root).square().square().square();
    let bits_in_q = bits_in_q(form, radical.to_f64());

    let mut sum = Complex::with_val(precision, 1);
    let (mut term, mut q_n, mut gap) = (sum.clone(), sum.clone(), q.clone());
    let q_squared = q.clone().square();
    for n in 1u32.. {
        // Each term needs only the bits that reach the sum.
        let needed = f64::from(precision) - f64::from(n * (3 * n - 1) / 2) * bits_in_q;
        if needed < 0.0 {
            break;
        }
        for value in [&mut term, &mut q_n, &mut gap] {
            value.set_prec(precision.min(needed as u32 + 16));
        }
        term = -(term * &gap);
        sum += &term;
        q_n *= &q;
        term *= &q_n;
        sum += &term;
        gap *= &q_squared;
    }
    sum * root
}
