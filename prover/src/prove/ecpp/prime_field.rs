//! Square roots modulo a probable prime, by the method of Tonelli and Shanks, in lanes.
//!
//! Each power also yields a root of unity. So a prime discriminant that divides N − 1 needs no power of
//! its own: its root is a Gauss sum.

use std::sync::OnceLock;

use rug::Integer;
use rug::ops::RemRounding;
use serde::{Deserialize, Serialize};

use super::discriminant::prime_discriminants;
use crate::arith::lanes::{self, Power, WordPower};
use crate::cluster::{Task, Workers, naturals};
use crate::job::Control;

/// A root that finds its correction in a table saves more than this many products.
const TABLE_PER_ROOT: usize = 16;

/// A Gauss sum has as many products as its discriminant is large. It is taken up to this part of the
/// length of N, and up to a size whose roots are still often wanted.
const GAUSS_SHARE: u32 = 32;
const LARGEST_GAUSS_SUM: u32 = 100;

/// The integers modulo N, for an odd N that is probably prime and is not a square.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Integer", into = "Integer")]
pub struct Field {
    pub modulus: Integer,
    /// The prime discriminants whose roots are Gauss sums.
    pub free_squares: Vec<i32>,
    /// N − 1 = 2^twos·smooth·rest, for an odd rest.
    twos: u32,
    /// The product of the odd primes in `free_squares`.
    smooth: Integer,
    /// (rest − 1)/2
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

/// All of the square roots of some small numbers that needs no generator.
#[derive(Serialize, Deserialize)]
pub struct SmallRoots {
    field: Field,
    squares: Vec<i32>,
}

/// For each square: its root and error from `strip_odd_part`, and the unit from `start_root`.
#[derive(Serialize, Deserialize)]
pub struct RawRoots(#[serde(with = "naturals")] Vec<Integer>);

impl Task for SmallRoots {
    const NAME: &'static str = "square roots";
    type Output = RawRoots;

    fn run(&self, _: &Control) -> RawRoots {
        let Self { field, squares } = self;
        let Field { modulus, exponent, .. } = field;
        let job = |square: &i32| WordPower { word: square.unsigned_abs(), exponent, modulus };
        let powers = lanes::run(&Vec::from_iter(squares.iter().map(job)));
        let raw_root = |(&square, (power, k)): (&i32, (Integer, u32))| {
            let power = if square < 0 && exponent.is_odd() { modulus - power } else { power };
            let scaled = field.divide(square, &(Integer::from(1) << (2 * k))).unwrap_or_default();
            let (root, unit) = field.start_root(&scaled, &power);
            let (root, error) = field.strip_odd_part(root << k, &unit);
            [root, error, unit]
        };
        RawRoots(squares.iter().zip(powers).flat_map(raw_root).collect())
    }
}

impl Field {
    pub fn new(modulus: Integer) -> Self {
        let twos = modulus.find_one(1).unwrap_or(1);
        let largest = (modulus.significant_bits() / GAUSS_SHARE).min(LARGEST_GAUSS_SUM);
        let small =
            prime_discriminants().take_while(|&it| it % 2 == 0 || it.unsigned_abs() <= largest);
        let free_squares = Vec::from_iter(small.filter(|it| modulus.mod_u(it.unsigned_abs()) == 1));
        let odd = free_squares.iter().filter(|&it| it % 2 != 0);
        let smooth: Integer = odd.map(|it| Integer::from(it.abs())).product();
        let exponent = Integer::from(&modulus >> (twos + 1)) / &smooth;
        let generator = if twos == 1 { Integer::from(-1).into() } else { OnceLock::new() };
        Self { modulus, free_squares, twos, smooth, exponent, generator }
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
        lanes::LaneJob::run_alone(&Power { base, exponent, modulus: &self.modulus })
    }

    /// Whether the next square roots will take one more lane, for the generator.
    pub fn lacks_generator(&self) -> bool {
        self.generator.get().is_none()
    }

    /// A root of each small square, as `square_roots` gives them but in less time. A task takes `length` of them.
    pub fn small_square_roots(
        &self,
        squares: &[i32],
        length: usize,
        workers: &Workers,
    ) -> Vec<Option<Integer>> {
        let is_free = |square: &i32| self.free_squares.contains(square);
        let paid = Vec::from_iter(squares.iter().copied().filter(|square| !is_free(square)));
        let (roots, units) = self.by_powers(&paid, length, workers);
        let mut roots = roots.into_iter();
        let root = |square: &i32| match is_free(square) {
            false => roots.next()?,
            // By chance, the order of every unit may lack this prime.
            true => (self.by_gauss_sum(*square, &units))
                .or_else(|| self.by_powers(&[*square], length, workers).0.pop()?),
        };
        squares.iter().map(root).collect()
    }

    /// The roots, and the units of `start_root` that came with them.
    fn by_powers(
        &self,
        squares: &[i32],
        length: usize,
        workers: &Workers,
    ) -> (Vec<Option<Integer>>, Vec<Integer>) {
        let non_residue = self.lacks_generator().then(|| self.non_residue());
        let bases: Vec<i32> = squares.iter().copied().chain(non_residue).collect();
        let task = |pack: &[i32]| SmallRoots { field: self.clone(), squares: pack.into() };
        let tasks = Vec::from_iter(bases.chunks(length).map(task));
        let raw = Vec::from_iter(workers.run(&tasks).into_iter().flat_map(|raw| raw.0));
        let (raw, _) = raw.as_chunks();
        raw.iter().skip(squares.len()).for_each(|[_, _, unit]| self.keep_generator(unit));
        let table = self.roots_of_unity(TABLE_PER_ROOT * squares.len());
        let finish = |(&square, [root, error, _]): (&i32, &[Integer; 3])| {
            self.confirmed(self.finish_root(root, error, &table)?, square)
        };
        let units = raw.iter().map(|[_, _, unit]| unit.clone());
        (squares.iter().zip(raw).map(finish).collect(), units.collect())
    }

    /// The sum of (D/k)·ζ^k, for a ζ of order |D| among the powers of the units.
    fn by_gauss_sum(&self, square: i32, units: &[Integer]) -> Option<Integer> {
        let order = square.unsigned_abs();
        let cofactor = Integer::from(&self.smooth << self.twos) / order;
        let sum = |unit: &Integer| {
            let zeta = self.power(unit, &cofactor);
            let signs = (0..order).map(|k| Integer::from(square).kronecker(&k.into()));
            let sum = signs.rfold(Integer::new(), |sum, sign| self.reduce(sum * &zeta + sign));
            self.confirmed(sum, square)
        };
        self.generator.get().filter(|_| square % 2 == 0).into_iter().chain(units).find_map(sum)
    }

    fn non_residue(&self) -> i32 {
        (2..).find(|&base| Integer::from(base).jacobi(&self.modulus) != 1).unwrap_or(0)
    }

    /// From the unit of a non-residue.
    fn keep_generator(&self, unit: &Integer) {
        self.generator.get_or_init(|| self.power(unit, &self.smooth));
    }

    /// All the powers of the generator in turn, or none if they are more than `most`.
    fn roots_of_unity(&self, most: usize) -> Vec<Integer> {
        let order = 1usize.checked_shl(self.twos).filter(|&order| order <= most).unwrap_or(0);
        let next = |power: &Integer| Some(self.reduce(power * self.generator.get()?));
        std::iter::successors(Some(1.into()), next).take(order).collect()
    }

    /// The lesser of ±root, if it is a root. Which of the two is found depends on the kernel, and a
    /// proof must not.
    fn confirmed(&self, root: Integer, square: impl Into<Integer>) -> Option<Integer> {
        let is_root = (root.clone().square() - square.into()).is_divisible(&self.modulus);
        is_root.then(|| root.div_rem_round(self.modulus.clone()).1.abs())
    }

    /// From `power` = square^exponent: a root of square·unit, and that unit, whose order divides
    /// 2^twos·smooth.
    fn start_root(&self, square: &Integer, power: &Integer) -> (Integer, Integer) {
        let root = self.reduce(square * power);
        let unit = self.reduce(&root * power);
        (root, unit)
    }

    /// From a root and its unit: a root of square·error, and that error, whose order divides 2^(twos−1).
    fn strip_odd_part(&self, root: Integer, unit: &Integer) -> (Integer, Integer) {
        let power = self.power(unit, &(&self.smooth >> 1u32).into());
        (self.reduce(root * &power), self.reduce(power.square() * unit))
    }

    /// Takes the error out of such a root. `table` is from `roots_of_unity`.
    fn finish_root(&self, root: &Integer, error: &Integer, table: &[Integer]) -> Option<Integer> {
        if self.twos == 1 || *error == 1 {
            return Some(root.clone());
        }
        let generator = self.generator.get()?;
        let correction = match table.iter().position(|unit| unit == error) {
            Some(place) => table[(table.len() - place) / 2].clone(),
            None => {
                let base = self.reduce(generator.square_ref());
                self.power(generator, &self.cancel(error, &base, self.twos - 1))
            }
        };
        Some(self.reduce(root * correction))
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
        field.keep_generator(&field.start_root(base, power).1);
    }
    let finish = |((field, square), power): (&(&Field, Integer), _)| {
        let (root, unit) = field.start_root(square, power);
        let (root, error) = field.strip_odd_part(root, &unit);
        field.confirmed(field.finish_root(&root, &error, &[])?, square)
    };
    squares.iter().zip(&powers).map(finish).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::screen::is_probable_prime;

    fn small_roots(modulus: Integer, squares: &[i32]) -> Vec<Option<Integer>> {
        Field::new(modulus).small_square_roots(squares, 8, &Workers::new(&Control::default()))
    }

    #[test]
    fn finds_the_published_root_and_refuses_a_non_residue() {
        let field = Field::new(8675309.into());
        let roots = square_roots(&[(&field, 112023.into()), (&field, 2.into())]);
        assert_eq!(roots, [Some(1955529.into()), None]);
        assert_eq!(small_roots(8675309.into(), &[112023, 2]), roots);
    }

    #[test]
    fn a_prime_discriminant_that_divides_n_minus_one_takes_no_power() {
        let form = |k: u32| ((Integer::from(1) << 1000) + k) * (8 * 9 * 5 * 7 * 31) + 1u32;
        let field = Field::new((0..).map(form).find(is_probable_prime).unwrap());
        let squares = [-4, 8, -8, -3, 5, -7, -31];
        assert!(squares.iter().all(|square| field.free_squares.contains(square)));
        let others = Vec::from_iter((2..20).map(|x| x * x));
        let (_, units) = field.by_powers(&others, 8, &Workers::new(&Control::default()));
        for square in squares {
            let root = field.by_gauss_sum(square, &units).unwrap();
            assert_eq!(field.reduce(root.square()), field.reduce(square));
        }
    }

    #[test]
    fn any_power_of_two_may_divide_n_minus_one() {
        for twos in (1..12).chain([64, 301]) {
            let form = |k: u32| (Integer::from(2 * k + 1001) << twos) + 1u32;
            let field = Field::new((0..).map(form).find(is_probable_prime).unwrap());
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
