//! The order of a point, and the count of all points, on an elliptic curve modulo a prime p.
//!
//! The count is a multiple of each point's order, and by Hasse it is within 2√p of p + 1.

use super::{Flaw, order, require};
use crate::core::arith::cubic::Cubic;
use crate::core::arith::{Integer, Rings};

/// B·y² = x³ + a₂x² + a₄x + a₆, which is elliptic modulo p.
pub struct Curve<'a> {
    p: &'a Integer,
    b: Integer,
    /// a₂, a₄ and a₆.
    cubic: [Integer; 3],
    /// The a and d of the curve of Edwards that it stands for.
    edwards: Option<[Integer; 2]>,
}

impl<'a> Curve<'a> {
    /// The curve with these B, a₂, a₄ and a₆, modulo a prime.
    pub fn cubic([b, a2, a4, a6]: [Integer; 4], p: &'a Integer) -> Result<Self, Flaw> {
        // 1. p is odd, and divides neither B nor the discriminant of the cubic.
        let discriminant = (&a2 * &a4).pow(2) + &a2 * &a4 * &a6 * 18
            - (a4.pow(3) + a2.pow(3) * &a6) * 4
            - a6.pow(2) * 27;
        require(discriminant * &b * 2 % p != 0, Flaw::NotElliptic)?;
        Ok(Self { p, b, cubic: [a2, a4, a6], edwards: None })
    }

    /// The smooth model of a·x² + y² = 1 + d·x²y² is Y² = X³ + 2(a+d)X² + (a−d)²X.
    pub fn edwards([a, d]: [Integer; 2], p: &'a Integer) -> Result<Self, Flaw> {
        let model = Self::cubic([1.into(), (&a + &d) * 2, (&a - &d).pow(2), 0.into()], p)?;
        Ok(Self { edwards: Some([a, d]), ..model })
    }

    /// A divisor of the order of (x, y), as [`order::divisor`] gives it.
    pub fn point_order(
        &self,
        [x, y]: [Integer; 2],
        n: &Integer,
        primes: &[Integer],
        rings: Rings,
    ) -> Result<Integer, Flaw> {
        let (one, xx, yy) = (Integer::from(1), x.pow(2), y.pow(2));
        let (difference, point) = match &self.edwards {
            None => (&self.b * yy - self.right_side(&x), [x, y, one]),
            // X = (a−d)(1+y)/(1−y) and Y = 2X/x, in a form that serves for x = 0 too.
            Some([a, d]) => (
                a * &xx + &yy - 1 - d * xx * &yy,
                [(a - d) * (&one - &yy), (a - d) * x * (a - d * yy) * 2, (one - y).pow(2)],
            ),
        };
        // 2. The point is on the curve.
        require(difference % self.p == 0, Flaw::NotOnCurve)?;
        self.order_divisor(self.b.clone(), point, n, primes, rings)
    }

    /// Succeeds only if it has n points, or with `holds` false only if it has not. The primes are those of n.
    pub fn count(
        &self,
        (n, holds): (&Integer, bool),
        evidence: Option<(u64, &[Integer])>,
        rings: Rings,
    ) -> Result<(), Flaw> {
        // 3. n is within Hasse's bound.
        let is_possible = |count: &Integer| (self.p + 1 - count).pow(2) <= self.p * 4;
        if !is_possible(n) {
            return require(!holds, Flaw::CountOutOfRange);
        }
        // 4. L/B is a square, where L is the right side at x. So the curve is isomorphic to that with
        // L in place of B, which has the point (x, 1).
        let (x, primes) = evidence.ok_or(Flaw::NoPoint)?;
        let l = self.right_side(&x.into()) % self.p;
        require((&l * &self.b).jacobi(self.p) == 1, Flaw::NoPoint)?;
        match self.order_divisor(l, [x, 1, 1].map(Integer::from), n, primes, rings) {
            // 5. No other multiple of F is within the bound.
            Ok(f) if holds => {
                require(!is_possible(&(n - &f)) && !is_possible(&(n + f)), Flaw::CountNotSettled)
            }
            Ok(_) => Err(Flaw::NoContradiction),
            Err(Flaw::OrderDoesNotDivide) if !holds => Ok(()),
            Err(flaw) => Err(flaw),
        }
    }

    fn right_side(&self, x: &Integer) -> Integer {
        self.cubic.iter().fold(Integer::from(1), |sum, coefficient| sum * x + coefficient)
    }

    /// For a point on the curve that has this b for its B.
    fn order_divisor(
        &self,
        b: Integer,
        point: [Integer; 3],
        n: &Integer,
        primes: &[Integer],
        rings: Rings,
    ) -> Result<Integer, Flaw> {
        let (field, [a2, a4, _]) = (rings.modulo(self.p), self.cubic.clone());
        let (group, point) = (Cubic::new([b, a2, a4], &field), point.map(|it| field.residue(it)));
        order::divisor(&point, n, primes, &|it, k| group.multiple(it, k), |it| {
            group.is_infinite(it)
        })
    }
}
