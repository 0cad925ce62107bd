//! Square roots modulo a probable prime, by the method of Tonelli and Shanks, in lanes.

use std::sync::OnceLock;

use rug::Integer;
use rug::ops::RemRounding;
use serde::{Deserialize, Serialize};

use crate::arith::lanes::{self, Power, WordPower};
use crate::cluster::{Task, Workers};
use crate::job::control::Control;

/// A root that finds its correction in a table saves more than this many products.
const TABLE_PER_ROOT: usize = 16;

/// The integers modulo N, for an odd N that is probably prime and is not a square.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Integer", into = "Integer")]
pub struct Field {
    pub modulus: Integer,
    /// N − 1 = 2^twos·odd
    twos: u32,
    /// (odd − 1)/2
    exponent: Integer,
    /// An element of order 2^twos, found along with the first square roots.
    generator: OnceLock<Integer>,
}

impl From<Integer> for Field {
    fn from(modulus: Integer) -> Self {
        Self::new(modulus)
    }
}

impl From<Field> for Integer {
    fn from(field: Field) -> Self {
        field.modulus
    }
}

/// The costly part of the square roots of some small numbers.
#[derive(Serialize, Deserialize)]
pub struct SmallRoots {
    field: Field,
    squares: Vec<i32>,
}

impl Task for SmallRoots {
    const NAME: &'static str = "square roots";
    type Output = Vec<(Integer, u32)>;

    fn run(&self, _: &Control) -> Self::Output {
        let Field { modulus, exponent, .. } = &self.field;
        let job = |square: &i32| WordPower { word: square.unsigned_abs(), exponent, modulus };
        lanes::run(&self.squares.iter().map(job).collect::<Vec<_>>())
    }
}

impl Field {
    pub fn new(modulus: Integer) -> Self {
        let twos = modulus.find_one(1).unwrap_or(1);
        let exponent = (&modulus >> (twos + 1)).into();
        let generator = if twos == 1 { Integer::from(-1).into() } else { OnceLock::new() };
        Self { modulus, twos, exponent, generator }
    }

    pub fn bits(&self) -> u32 {
        self.modulus.significant_bits()
    }

    pub fn reduce(&self, value: impl Into<Integer>) -> Integer {
        value.into().rem_euc(&self.modulus)
    }

    pub fn divide(&self, dividend: impl Into<Integer>, divisor: &Integer) -> Option<Integer> {
        Some(self.reduce(dividend.into() * Integer::from(divisor.invert_ref(&self.modulus)?)))
    }

    pub fn power(&self, base: &Integer, exponent: &Integer) -> Integer {
        lanes::Job::run_alone(&Power { base, exponent, modulus: &self.modulus })
    }

    /// Whether the next square roots will take one more lane, for the generator.
    pub fn lacks_generator(&self) -> bool {
        self.generator.get().is_none()
    }

    /// A root of each small square, as `square_roots` gives them but in less time.
    pub fn small_square_roots(&self, squares: &[i32], workers: &Workers) -> Vec<Option<Integer>> {
        let non_residue = self.lacks_generator().then(|| self.non_residue());
        let bases: Vec<i32> = squares.iter().copied().chain(non_residue).collect();
        let Self { modulus, exponent, .. } = self;
        let task = |pack: &[i32]| SmallRoots { field: self.clone(), squares: pack.into() };
        let scaled = |(&base, (power, k)): (&i32, (Integer, u32))| {
            let power = if base < 0 && exponent.is_odd() { modulus - power } else { power };
            Some((self.divide(base, &(Integer::from(1) << (2 * k)))?, power, k))
        };
        let tasks = Vec::from_iter(bases.chunks(lanes::pack_length(self.bits())).map(task));
        let powers = workers.run(&tasks).into_iter().flatten();
        let mut powers: Vec<_> = bases.iter().zip(powers).map(scaled).collect();
        if let Some((base, power, _)) = powers.drain(squares.len()..).flatten().next() {
            self.keep_generator(&base, &power);
        }
        let table = self.roots_of_unity(TABLE_PER_ROOT * squares.len());
        let finish =
            |(square, power, k)| Some(self.lesser(self.finish_root(&square, &power, &table)? << k));
        powers.into_iter().map(|power| finish(power?)).collect()
    }

    fn non_residue(&self) -> i32 {
        (2..).find(|&base| Integer::from(base).jacobi(&self.modulus) != 1).unwrap_or(0)
    }

    fn keep_generator(&self, non_residue: &Integer, power: &Integer) {
        self.generator.get_or_init(|| self.reduce(power.clone().square() * non_residue));
    }

    /// All the powers of the generator in turn, or none if they are more than `most`.
    fn roots_of_unity(&self, most: usize) -> Vec<Integer> {
        let order = 1usize.checked_shl(self.twos).filter(|&order| order <= most).unwrap_or(0);
        let next = |power: &Integer| Some(self.reduce(power * self.generator.get()?));
        std::iter::successors(Some(1.into()), next).take(order).collect()
    }

    /// The lesser of ±root. Which of the two is found depends on the kernel, and a proof must not.
    fn lesser(&self, root: Integer) -> Integer {
        root.div_rem_round(self.modulus.clone()).1.abs()
    }

    /// A root of `square`, given `power` = square^((odd−1)/2), and a `table` from `roots_of_unity`.
    fn finish_root(&self, square: &Integer, power: &Integer, table: &[Integer]) -> Option<Integer> {
        let mut root = self.reduce(square * power);
        if self.twos > 1 {
            // root² = square·error, and the order of the error divides 2^(twos−1).
            let generator = self.generator.get()?;
            let error = self.reduce(&root * power);
            let correction = match table.iter().position(|unit| *unit == error) {
                Some(place) => table[(table.len() - place) / 2].clone(),
                None => {
                    let base = self.reduce(generator.square_ref());
                    self.power(generator, &self.cancel(&error, &base, self.twos - 1))
                }
            };
            root = self.reduce(root * correction);
        }
        (self.reduce(root.square_ref()) == self.reduce(square)).then_some(root)
    }

    /// The l with element·base^l = 1, for a base of order 2^k. Halving k takes k·log k products
    /// where going bit by bit takes k², which matters when N is 1 modulo a high power of 2.
    fn cancel(&self, element: &Integer, base: &Integer, k: u32) -> Integer {
        if k == 1 || *element == 1 {
            return Integer::from(*element != 1);
        }
        let (low, high) = (k / 2, k - k / 2);
        let squared = |value, times: u32| self.power(value, &(Integer::from(1) << times));
        let low_bits = self.cancel(&squared(element, high), &squared(base, high), low);
        let rest = self.reduce(element * self.power(base, &low_bits));
        (self.cancel(&rest, &squared(base, low), high) << low) + low_bits
    }
}

/// The lesser root of each square. `None` shows that it was no square, or that the modulus is composite.
pub fn square_roots(squares: &[(&Field, Integer)]) -> Vec<Option<Integer>> {
    let mut new_fields: Vec<&Field> = squares.iter().map(|&(field, _)| field).collect();
    new_fields.dedup_by(|a, b| std::ptr::eq(*a, *b));
    new_fields.retain(|field| field.lacks_generator());
    let non_residues: Vec<(&Field, Integer)> =
        new_fields.into_iter().map(|field| (field, field.non_residue().into())).collect();
    let jobs: Vec<Power> = (squares.iter().chain(&non_residues))
        .map(|(field, base)| Power { base, exponent: &field.exponent, modulus: &field.modulus })
        .collect();
    let powers = lanes::powers(&jobs);
    for ((field, base), power) in non_residues.iter().zip(&powers[squares.len()..]) {
        field.keep_generator(base, power);
    }
    let finish = |((field, square), power): (&(&Field, Integer), _)| {
        Some(field.lesser(field.finish_root(square, power, &[])?))
    };
    squares.iter().zip(&powers).map(finish).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small_roots(modulus: Integer, squares: &[i32]) -> Vec<Option<Integer>> {
        Field::new(modulus).small_square_roots(squares, &Workers::new(&Control::default()))
    }

    #[test]
    fn finds_the_published_root_and_refuses_a_non_residue() {
        let field = Field::new(8675309.into());
        let roots = square_roots(&[(&field, 112023.into()), (&field, 2.into())]);
        assert_eq!(roots, [Some(1955529.into()), None]);
        assert_eq!(small_roots(8675309.into(), &[112023, 2]), roots);
    }

    #[test]
    fn any_power_of_two_may_divide_n_minus_one() {
        for twos in (1..12).chain([64, 301]) {
            let form = |k: u32| (Integer::from(2 * k + 1001) << twos) + 1u32;
            let is_prime = |n: &Integer| n.is_probably_prime(25) != rug::integer::IsPrime::No;
            let field = Field::new((0..).map(form).find(is_prime).unwrap());
            let squares: Vec<_> = (0..20).map(|x| (&field, field.reduce(x * x))).collect();
            for (x, root) in (0..).zip(square_roots(&squares)) {
                assert!([Some(field.reduce(x)), Some(field.reduce(-x))].contains(&root));
            }
            let small = Vec::from_iter((-20..20).filter(|&base| base != 0));
            let large: Vec<_> = small.iter().map(|&base| (&field, base.into())).collect();
            assert_eq!(small_roots(field.modulus.clone(), &small), square_roots(&large));
        }
    }
}
