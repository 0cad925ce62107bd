//! Euclid's algorithm: greatest common divisors, inverses and the Jacobi symbol.

use std::array::from_fn;
use std::mem::take;

use super::{Integer, limbs};

/// A number that is not negative, and then others that go through the same combinations.
type Row<const N: usize> = [Integer; N];

impl Integer {
    /// The greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        let [divisor] = euclid([self.abs()], [other.abs()]);
        divisor
    }

    /// An x with self·x ≡ 1 modulo `modulus` > 0, if there is one.
    pub fn inverse(&self, modulus: &Self) -> Option<Self> {
        // Each row [a, x] has a ≡ self·x.
        let [divisor, x] = euclid([modulus.clone(), 0.into()], [self % modulus, 1.into()]);
        (divisor == 1).then_some(x)
    }

    /// The Jacobi symbol (self/n), for odd n > 0.
    pub fn jacobi(&self, n: &Self) -> i8 {
        let (mut a, mut n, mut sign) = (self % n, n.clone(), 1);
        while a != 0 {
            let (odd, twos) = a.split_twos();
            let by_twos = twos % 2 == 1 && matches!(n.low() % 8, 3 | 5);
            let by_reciprocity = odd.low() % 4 == 3 && n.low() % 4 == 3;
            sign *= if by_twos == by_reciprocity { 1 } else { -1 };
            (a, n) = (n % &odd, odd);
        }
        if n == 1 { sign } else { 0 }
    }
}

/// The combination of the rows that starts with the gcd of their first numbers.
fn euclid<const N: usize>(mut a: Row<N>, mut b: Row<N>) -> Row<N> {
    while b[0] != 0 {
        (a, b) = lehmer_step(&a, &b).unwrap_or((a, b));
        if b[0] != 0 {
            let (q, mut remainder) = a[0].div_rem(&b[0]);
            let next = from_fn(|i| if i == 0 { take(&mut remainder) } else { &a[i] - &q * &b[i] });
            (a, b) = (b, next);
        }
    }
    a
}

/// Lehmer's shortcut: runs Euclid on the top limbs, and applies all those steps to a and b at once.
/// The steps form a matrix of determinant ±1, so the gcd is kept even if they were guessed badly.
pub fn lehmer_step<const N: usize>(a: &Row<N>, b: &Row<N>) -> Option<(Row<N>, Row<N>)> {
    let start = a[0].bits().max(b[0].bits()).saturating_sub(64);
    // Each [r, u, v] has r = |u·a − v·b| on the top limbs, so u and v stay below 2^32.
    let mut upper = [limbs::window(a[0].limbs(), start), 1, 0];
    let mut lower = [limbs::window(b[0].limbs(), start), 0, 1];
    while lower[0] >> 32 != 0 {
        let q = upper[0] / lower[0];
        let next = [upper[0] % lower[0], upper[1] + q * lower[1], upper[2] + q * lower[2]];
        (upper, lower) = (lower, next);
    }
    let rows = [upper, lower].map(|[_, u, v]| from_fn(|i| &a[i] * u - &b[i] * v));
    let [x, y] = rows.map(|row: Row<N>| if row[0] < 0 { row.map(|it| -it) } else { row });
    (y[0] < b[0]).then_some((x, y))
}
