//! Multiples of a point on y² = x³ + ax + b, in modified Jacobian coordinates, for odd N.
//!
//! The formulas have no special cases, and each new Z is a multiple of the old one. Where one
//! does not apply modulo a prime p (to double a point of order 2, or to add points with one x),
//! the new Z is 0 modulo p. So a result whose Z is a unit is right, and finite, modulo every p.
//!
//! To put Z = 1 and a = T moves a point to an isomorphic curve, provided the old Z is a unit.

use super::{Integer, Residue, Ring};

/// The point (X/Z², Y/2Z³), with T = aZ⁴. To keep 2y in place of y saves additions.
#[derive(Clone)]
pub struct Point<'a> {
    pub x: Residue<'a>,
    pub y: Residue<'a>,
    pub z: Residue<'a>,
    pub t: Residue<'a>,
}

impl<'a> Point<'a> {
    /// The new Z is Z·Y.
    fn double(&self) -> Self {
        let Self { x, y, z, t } = self;
        let (xx, yy) = (x.square(), y.square());
        let (slope, s, yyyy) = (xx.double() + &xx + t, x * &yy, yy.square());
        let x = slope.square() - &s - &s;
        Self { y: (&slope * &(s - &x)).double() - &yyyy, x, z: z * y, t: t * &yyyy }
    }

    /// self + other or self − other, taking the other's Z as 1. The new Z is Z·2H, where H is the
    /// difference of the two x.
    fn add(&self, other: &Self, subtract: bool) -> Self {
        let Self { x, y, z, t } = self;
        let zz = z.square();
        let (h, other_y) = (&other.x * &zz - x, &other.y * &(&zz * z));
        // −r, where r is the difference of the two y.
        let minus_r = if subtract { other_y + y } else { y.clone() - &other_y };
        let (twice_h, i) = (h.double(), h.double().square());
        let (j, v) = (&h * &i, x * &i);
        let x = minus_r.square() - &j - &v - &v;
        let y = (&minus_r * &(x.clone() - &v) - &(y * &j)).double();
        Self { x, y, z: z * &twice_h, t: t * &i.square() }
    }

    /// Rewrites X and Y for a Z that is `ratio` times as large.
    pub fn rescale(&mut self, ratio: &Residue<'a>) {
        let square = ratio.square();
        (self.x, self.y) = (&self.x * &square, &self.y * &(&square * ratio));
    }

    /// Keeps X and Y and puts Z = 1, which moves the point to an isomorphic curve.
    pub fn restarted(&self, ring: &'a Ring) -> Self {
        Self { z: ring.residue(1), ..self.clone() }
    }

    /// k·self for k ≥ 1, by signed windows. Its Z is a multiple of every Z on the way.
    pub fn multiple(&self, k: &Integer, ring: &'a Ring) -> Self {
        let width = u64::from((k.bits() / 3 + 4).ilog2() * 2 / 3 + 1).min(8);
        let mut digits = k.sparse_digits(width, true);
        let largest = digits.iter().map(|digit| digit.unsigned_abs()).max().unwrap_or(1);
        let (table, z) = self.odd_multiples(largest, ring);
        let entry = |digit: i8| &table[usize::from(digit.unsigned_abs() / 2)];
        let t = table[table.len() - 1].t.clone();
        let first = Self { t, ..entry(digits.pop().unwrap_or(1)).restarted(ring) };
        let sum = digits.iter().rev().fold(first, |sum, &digit| match digit {
            0 => sum.double(),
            _ => sum.double().add(entry(digit), digit < 0),
        });
        Self { z: &z * &sum.z, ..sum }
    }

    /// The X and Y of 1, 3, 5, ..., `largest` times self, for one Z, and that Z. The last has their T.
    fn odd_multiples(&self, largest: u8, ring: &'a Ring) -> (Vec<Self>, Residue<'a>) {
        // The `z` of an entry is at first the ratio of its Z to that of the entry before.
        let mut table = vec![self.clone()];
        if largest > 1 {
            let mut twice = self.restarted(ring).double();
            table[0].rescale(&twice.z);
            (table[0].z, table[0].t) = (&self.z * &twice.z, twice.t.clone());
            for last in 0..usize::from(largest / 2) {
                table.push(table[last].restarted(ring).add(&twice, false));
                twice.rescale(&table[last + 1].z);
            }
        }
        let z = table.iter_mut().rfold(ring.residue(1), |later, entry| {
            entry.rescale(&later);
            &later * &entry.z
        });
        (table, z)
    }
}
