//! The group of an elliptic curve B·y² = x³ + a₂x² + a₄x + a₆ modulo an odd prime.
//!
//! Unlike `curve.rs`, this tells all cases apart, so it is right for any point, but only in a field.

use super::{Integer, Residue, Ring};

/// The point (X/Z, Y/Z). Any with Z = 0 is the point at infinity.
pub type Projective<'a> = [Residue<'a>; 3];

/// What the sum of two points depends on.
pub struct Cubic<'a> {
    b: Residue<'a>,
    a2: Residue<'a>,
    a4: Residue<'a>,
    zero: Residue<'a>,
}

impl<'a> Cubic<'a> {
    pub fn new([b, a2, a4]: [Integer; 3], field: &'a Ring) -> Self {
        let [b, a2, a4, zero] = [b, a2, a4, 0.into()].map(|it| field.residue(it));
        Self { b, a2, a4, zero }
    }

    pub fn is_infinite(&self, [_, _, z]: &Projective<'a>) -> bool {
        *z == self.zero
    }

    /// k·point, for k ≥ 0.
    pub fn multiple(&self, point: &Projective<'a>, k: &Integer) -> Projective<'a> {
        k.sparse_digits(1, false).into_iter().rev().fold(self.infinity(), |sum, bit| {
            let double = self.add(&sum, &sum);
            if bit == 0 { double } else { self.add(&double, point) }
        })
    }

    fn infinity(&self) -> Projective<'a> {
        [self.zero.clone(), self.zero.clone(), self.zero.clone()]
    }

    /// With the slope λ = u/v of the chord or the tangent, the sum has x₃ = Bλ² − a₂ − x₁ − x₂ and
    /// y₃ = λ(x₁ − x₃) − y₁.
    fn add(&self, first: &Projective<'a>, second: &Projective<'a>) -> Projective<'a> {
        if self.is_infinite(first) || self.is_infinite(second) {
            return if self.is_infinite(first) { second } else { first }.clone();
        }
        // Both points over one denominator.
        let [x1, y1, z] = first.each_ref().map(|it| it * &second[2]);
        let [x2, y2, _] = second.each_ref().map(|it| it * &first[2]);
        let a2z = &self.a2 * &z;
        let (u, v) = if x1 != x2 {
            (y2 - &y1, x2.clone() - &x1)
        } else if y2 + &y1 == self.zero {
            return self.infinity();
        } else {
            let derivative = &(x1.double() + &x1 + &a2z.double()) * &x1 + &(&self.a4 * &z.square());
            (derivative, (&self.b * &(&y1 * &z)).double())
        };
        let (v2, v3) = (v.square(), &v.square() * &v);
        // x₃ = w/(v²z)
        let w = &self.b * &(&u.square() * &z) - &(&v2 * &(a2z + &x1 + &x2));
        [&w * &v, &u * &(&x1 * &v2 - &w) - &(&y1 * &v3), &v3 * &z]
    }
}
