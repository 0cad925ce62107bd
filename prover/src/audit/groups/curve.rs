//! An elliptic curve modulo a prime, as y² = x³ + a₂x² + a₄x + a₆ whatever form its equation has.

use primeseal_format::{Binary, Equation, Expr};
use rug::Integer;
use rug::ops::RemRounding;

use crate::read::{power, product};

/// None is the point at infinity.
pub type Point = Option<[Integer; 2]>;

pub struct Curve {
    pub p: Integer,
    cubic: [Integer; 3],
    form: Form,
}

enum Form {
    /// With B, which times B and B² takes x and y to the model.
    Cubic(Integer),
    /// With a − d.
    Edwards(Integer),
}

impl Curve {
    /// The curve with the coefficients of an [`Equation`], modulo an odd prime. It is not singular.
    pub fn new(coefficients: &[Integer], p: Integer) -> Option<Self> {
        let (cubic, form) = match coefficients {
            [b, a2, a4, a6] => {
                let square = Integer::from(b * b);
                let cubic = [(a2 * b).into(), a4 * square.clone(), a6 * square * b];
                (cubic, Form::Cubic(b.clone()))
            }
            [a, d] => {
                let gap = Integer::from(a - d);
                ([Integer::from(a + d) * 2, gap.clone().square(), 0.into()], Form::Edwards(gap))
            }
            _ => return None,
        };
        Some(Self { cubic: cubic.map(|it| it.rem_euc(&p)), form, p })
    }

    /// The model's point for a solution of the equation.
    pub fn point(&self, [x, y]: [Integer; 2]) -> Point {
        match &self.form {
            Form::Cubic(b) => Some([x * b % &self.p, y * b * b % &self.p]),
            Form::Edwards(_) if x == 0 => (y != 1).then(|| [0.into(), 0.into()]),
            Form::Edwards(gap) => {
                let u = self.quotient(gap * (y.clone() + 1), 1 - y)?;
                Some([u.clone(), self.quotient(u * 2, x)?])
            }
        }
    }

    /// The point with this x and some y other than 0, on a curve that is isomorphic to the model.
    ///
    /// To twist by the right side spares a square root.
    pub fn with_point_at(&self, x: u64) -> Option<(Self, Point)> {
        let x = match &self.form {
            Form::Cubic(b) => Integer::from(b * x),
            Form::Edwards(_) => x.into(),
        };
        let right = self.cubic.iter().fold(Integer::from(1), |sum, it| sum * &x + it) % &self.p;
        let [a2, a4, a6] = self.cubic.clone();
        let is_square = right.jacobi(&self.p) == 1;
        let twist = Self::new(&[right, a2, a4, a6], self.p.clone()).filter(|_| is_square)?;
        let point = twist.point([x, 1.into()]);
        Some((twist, point))
    }

    pub fn kills(&self, point: &Point, k: &Integer) -> bool {
        let multiple = (0..k.significant_bits()).rev().fold(None, |sum, bit| {
            let double = self.add(&sum, &sum);
            if k.get_bit(bit) { self.add(&double, point) } else { double }
        });
        multiple.is_none()
    }

    fn add(&self, first: &Point, second: &Point) -> Point {
        let (Some([x1, y1]), Some([x2, y2])) = (first, second) else {
            return first.clone().or_else(|| second.clone());
        };
        let [a2, a4, _] = &self.cubic;
        let slope = if x1 == x2 {
            let derivative = (Integer::from(x1 * 3) + a2 + a2) * x1 + a4;
            self.quotient(derivative, (y1 + y2).into())?
        } else {
            self.quotient((y2 - y1).into(), (x2 - x1).into())?
        };
        let x3 = (slope.clone().square() - a2 - x1 - x2).rem_euc(&self.p);
        let y3 = (slope * Integer::from(x1 - &x3) - y1).rem_euc(&self.p);
        Some([x3, y3])
    }

    fn quotient(&self, numerator: Integer, denominator: Integer) -> Option<Integer> {
        Some((numerator * denominator.invert(&self.p).ok()?).rem_euc(&self.p))
    }

    /// Whether Hasse's bound allows so many points.
    pub fn may_have(&self, count: &Integer) -> bool {
        (Integer::from(&self.p - count) + 1u32).square() <= Integer::from(&self.p * 4)
    }
}

fn times(factors: &[&Expr]) -> Expr {
    product(&Vec::from_iter(factors.iter().filter(|&&it| *it != 1.into()).map(|&it| it.clone())))
}

/// The sum of the terms that are not plainly 0, each with whether it is subtracted.
fn sum(terms: &[(bool, &[&Expr])]) -> Expr {
    let kept = terms.iter().filter(|(_, factors)| !factors.contains(&&0.into()));
    let total = kept.fold(None, |total, &(is_minus, factors)| match total {
        None if !is_minus => Some(times(factors)),
        _ => {
            let operation = if is_minus { Binary::Subtract } else { Binary::Add };
            Some(Expr::binary(operation, total.unwrap_or(0.into()), times(factors)))
        }
    });
    total.unwrap_or(0.into())
}

/// A number that an odd prime divides just if the curve is singular there.
pub fn discriminant(equation: &Equation) -> Option<Expr> {
    let raised = |it: &Expr, exponent| {
        if *it == 0.into() { it.clone() } else { power(it.clone(), exponent) }
    };
    Some(match equation.coefficients() {
        [b, a2, a4, a6] => {
            let cubic = sum(&[
                (false, &[&4.into(), &raised(a4, 3)]),
                (false, &[&27.into(), &raised(a6, 2)]),
                (false, &[&4.into(), &raised(a2, 3), a6]),
                (true, &[&raised(a2, 2), &raised(a4, 2)]),
                (true, &[&18.into(), a2, a4, a6]),
            ]);
            times(&[b, &cubic])
        }
        [a, d] => times(&[a, d, &Expr::binary(Binary::Subtract, a.clone(), d.clone())]),
        _ => return None,
    })
}

/// The difference of the equation's sides at a point.
pub fn difference(equation: &Equation, [x, y]: &[Expr; 2]) -> Option<Expr> {
    let [xx, yy] = [x, y].map(|it| power(it.clone(), 2));
    Some(match equation.coefficients() {
        [b, a2, a4, a6] => sum(&[
            (false, &[b, &yy]),
            (true, &[&power(x.clone(), 3)]),
            (true, &[a2, &xx]),
            (true, &[a4, x]),
            (true, &[a6]),
        ]),
        [a, d] => sum(&[(false, &[a, &xx]), (false, &[&yy]), (true, &[]), (true, &[d, &xx, &yy])]),
        _ => return None,
    })
}
