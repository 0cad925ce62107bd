//! Dedekind's η at the roots of the forms of one discriminant.

use std::collections::HashMap;
use std::f64::consts::{LN_2, PI};

use super::complex::Complex;
use super::form::{Form, Move};

/// The series is summed once for each pair of conjugate classes; η(τ+1) = ζ₂₄·η(τ) and
/// η(−1/τ) = √(−iτ)·η(τ) give the rest.
pub struct Eta {
    magnitude: u32,
    /// √|D|
    radical: Complex,
    pi: Complex,
    /// The powers of ζ₂₄.
    roots_of_unity: Vec<Complex>,
    at_reduced: HashMap<Form, Complex>,
}

impl Eta {
    pub fn new(magnitude: u32, precision: u32) -> Self {
        let whole = |real, imaginary| Complex::new(real, imaginary, precision);
        let root = |value| whole(value, 0).square_root();
        let zeta = (root(6) * &whole(1, 1) + &(root(2) * &whole(1, -1))) / 4;
        let powers = std::iter::successors(Some(whole(1, 0)), |power| Some(power * &zeta));
        Self {
            magnitude,
            radical: root(magnitude.into()),
            pi: Complex::pi(precision),
            roots_of_unity: powers.take(24).collect(),
            at_reduced: HashMap::new(),
        }
    }

    /// η at the root of one form, over η at the root of another.
    pub fn quotient(&mut self, above: Form, below: Form) -> Complex {
        let (above, above_turns, above_divisor) = self.transformed(above);
        let (below, below_turns, below_divisor) = self.transformed(below);
        let turn = &self.roots_of_unity[(above_turns - below_turns).rem_euclid(24) as usize];
        above * &below_divisor * turn * &(below * &above_divisor).reciprocal()
    }

    /// j at the root τ of a reduced form: (t + 256)³/t², for t = (η(τ)/η(2τ))²⁴.
    pub fn j(&self, reduced: Form) -> Complex {
        let t = (self.series(reduced, 1) * &self.series(reduced, 2).reciprocal()).power(24);
        (self.whole(256, 0) + &t).power(3) * &t.square().reciprocal()
    }

    /// (e, k, d) such that η at the form's root is e·ζ₂₄^k/d.
    fn transformed(&mut self, form: Form) -> (Complex, i64, Complex) {
        let mut turns = 0;
        let mut product = self.whole(1, 0);
        let mut angle = 0.0;
        let reduced = form.reduce(|step| match step {
            Move::Translate(k) => turns += k,
            Move::Invert(Form { a, b, .. }) => {
                let factor = self.minus_i_tau(a, b);
                product *= &factor;
                angle += factor.argument();
            }
        });
        // One square root serves all the inversions; the sum of their angles picks its sign.
        let root = product.square_root();
        if (root.argument() - angle / 2.0).cos() < 0.0 {
            turns += 12;
        }
        let upper = Form { b: reduced.b.abs(), ..reduced };
        if !self.at_reduced.contains_key(&upper) {
            self.at_reduced.insert(upper, self.series(upper, 1));
        }
        let value = self.at_reduced[&upper].clone();
        (if reduced.b < 0 { value.conjugate() } else { value }, turns, root)
    }

    /// η at a multiple of the form's root, by Euler's pentagonal series:
    /// η = q^(1/24)·(1 + Σ (−1)ⁿ(q^(n(3n−1)/2) + q^(n(3n+1)/2))).
    fn series(&self, form: Form, multiple: u32) -> Complex {
        let precision = self.radical.precision();
        let root = (self.minus_i_tau(form.a, form.b) * &self.pi / -12).exp().power(multiple);
        let mut q = root.power(24);
        let bits_in_q = f64::from(multiple) * bits_in_q(form, f64::from(self.magnitude).sqrt());

        let mut sum = self.whole(1, 0);
        let (mut term, mut q_n, mut gap) = (sum.clone(), sum.clone(), q.clone());
        let mut q_squared = q.clone().square();
        for n in 1u32.. {
            // Each term needs only the bits that reach the sum.
            let needed = f64::from(precision) - f64::from(n * (3 * n - 1) / 2) * bits_in_q;
            if needed < 0.0 {
                break;
            }
            for value in [&mut term, &mut q_n, &mut gap, &mut q, &mut q_squared] {
                value.set_precision(precision.min(needed as u32 + 16));
            }
            term = -(term * &gap);
            sum += &term;
            q_n *= &q;
            term *= &q_n;
            sum += &term;
            gap *= &q_squared;
        }
        sum * &root
    }

    /// −iτ, for the root τ of a form with these two coefficients.
    fn minus_i_tau(&self, a: i64, b: i64) -> Complex {
        (self.whole(0, b) + &self.radical) / (2 * a)
    }

    fn whole(&self, real: i64, imaginary: i64) -> Complex {
        Complex::new(real, imaginary, self.radical.precision())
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
