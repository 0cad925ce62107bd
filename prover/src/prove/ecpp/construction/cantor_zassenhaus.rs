//! The costly half of the method of Cantor and Zassenhaus.
//!
//! At each root r of f, x^((N−1)/2) is the Legendre symbol of r. Its gcd with f, less 1, therefore
//! separates the roots that are squares from the others.
//!
//! A polynomial modulo f, of degree d, is kept as its values at 1 to d, side by side in the lanes.
//! Montgomery's reduction then takes a number of products linear in d, as it does in a residue number
//! system. Its radix is B = x(x+1)…(x+d−1). The values at the roots of B give the q for which B
//! divides a² + qf, and going from the one set of points to the other takes only products by small weights.

use rug::Integer;

use super::weights::Weights;
use crate::arith::lanes::{self, LaneJob, Lanes};
use crate::prove::ecpp::polynomial::{Polynomial, evaluate};
use crate::prove::ecpp::prime_field::Field;

/// x^((N−1)/2) − 1 times some unit, modulo a monic polynomial of degree 2 or more. `None` if the
/// polynomial has a root in common with B.
pub fn half_power(polynomial: Polynomial, field: &Field) -> Option<Polynomial> {
    lanes::run(&[HalfPower { field, polynomial }]).pop()?
}

struct HalfPower<'a> {
    field: &'a Field,
    polynomial: Polynomial,
}

impl LaneJob for HalfPower<'_> {
    type Output = Option<Polynomial>;
    const FILLS_LANES: bool = true;

    fn modulus(&self) -> &Integer {
        &self.field.modulus
    }

    fn run<L: Lanes>(lanes: &mut L, jobs: &[&Self]) -> Vec<Option<Polynomial>> {
        vec![jobs[0].compute(lanes)]
    }
}

/// What a squaring needs for one block of points, with or without a multiplication by x.
struct Constants<L: Lanes> {
    /// At a root of B: what takes a² to q.
    to_multiplier: L::Residue,
    /// At a point: f, or f/x.
    modulus: L::Residue,
}

impl HalfPower<'_> {
    fn compute<L: Lanes>(&self, lanes: &mut L) -> Option<Polynomial> {
        let (field, degree) = (self.field, self.polynomial.degree());
        let f = |x: i64| evaluate(self.polynomial.0.iter().cloned(), &x.into(), field);
        let radix: Vec<Integer> =
            (1..=degree).map(|x| (x..x + degree).map(Integer::from).product()).collect();
        let whole = radix.iter().fold(Integer::from(1), Integer::lcm);
        // At each point 1/B, or x/B, times that. Both are largest at 1, so they have one shift.
        let over_radix = [0, 1].map(|bit| {
            let row = |(x, b): (u32, &Integer)| vec![whole.clone() / b * x.pow(bit)];
            Weights::new::<L>(&Vec::from_iter((1..).zip(&radix).map(row)))
        });
        // A squaring also multiplies by whole/2^shift, so the form of 1 is B over that.
        let scale = field.divide(Integer::from(1) << over_radix[0].shift, &whole)?;
        let one: Vec<Integer> = (1..).zip(&radix).map(|(x, b)| (b - f(x)) * &scale).collect();
        let mut change = ChangeOfPoints::new(lanes, degree);
        // Each of the two changes of points divides by 2^shift, and the first is squared.
        let lift = Integer::from(-1) << (3 * change.weights.shift);
        let mut constants: [Vec<Constants<L>>; 2] = [Vec::new(), Vec::new()];
        for (bit, constants) in (0..).zip(&mut constants) {
            let at_root = |i: i64| field.divide(lift.clone() * (-i).pow(bit), &f(-i));
            let at_point = |i: i64| field.divide(f(i + 1), &(i + 1).pow(bit).into());
            let to_multiplier = (0..degree as i64).map(at_root).collect::<Option<Vec<_>>>()?;
            let modulus = (0..degree as i64).map(at_point).collect::<Option<Vec<_>>>()?;
            let blocks = load(lanes, &to_multiplier).into_iter().zip(load(lanes, &modulus));
            constants.extend(
                blocks.map(|(to_multiplier, modulus)| Constants { to_multiplier, modulus }),
            );
        }

        let mut power = load(lanes, &one);
        let (mut at_roots, mut multiplier) = (power.clone(), power.clone());
        let mut cleared = [power[0].clone()];
        for place in (1..field.bits()).rev() {
            let bit = usize::from(field.modulus.get_bit(place));
            let constants = &constants[bit];
            change.apply(lanes, &mut at_roots, &power);
            for (value, constants) in at_roots.iter_mut().zip(constants) {
                lanes.set_square(value, None, 0);
                lanes.multiply(value, &constants.to_multiplier);
            }
            change.apply(lanes, &mut multiplier, &at_roots);
            for (block, value) in power.iter_mut().enumerate() {
                lanes.add_product(value, value);
                lanes.add_product(&multiplier[block], &constants[block].modulus);
                lanes.reduce(&mut cleared[0]);
                over_radix[bit].sum(lanes, value, &cleared, block);
            }
        }
        let values = power.iter().flat_map(|block| lanes.store(block));
        Some(Polynomial::through(values.zip(one).map(|(value, one)| value - one).collect(), field))
    }
}

fn load<L: Lanes>(lanes: &mut L, values: &[Integer]) -> Vec<L::Residue> {
    let block = |block: &[Integer]| lanes.load(|lane| block.get(lane).cloned().unwrap_or_default());
    values.chunks(L::WIDTH).map(block).collect()
}

/// Takes the values at 1, 2, …, d to those at 0, −1, …, 1−d over 2^shift, or the other way.
struct ChangeOfPoints<L: Lanes> {
    /// For each value, the size of its Lagrange polynomial at the new points. The signs alternate.
    weights: Weights,
    zero: L::Residue,
    /// Each value with its sign, in all the lanes.
    spread: Vec<L::Residue>,
    negated: Vec<L::Residue>,
}

impl<L: Lanes> ChangeOfPoints<L> {
    fn new(lanes: &mut L, degree: usize) -> Self {
        let binomial = |n: usize, k: usize| Integer::from(n).binomial(k as u32);
        let weight = |old: usize, new: usize| {
            binomial(new + degree, degree) * binomial(degree - 1, old) * degree / (old + new + 1)
        };
        let row = |new| (0..degree).map(|old| weight(old, new)).collect();
        let weights = Weights::new::<L>(&Vec::from_iter((0..degree).map(row)));
        let zero = lanes.constant(0);
        let (spread, negated) =
            (vec![zero.clone(); degree], vec![zero.clone(); degree.div_ceil(L::WIDTH)]);
        Self { weights, zero, spread, negated }
    }

    fn apply(&mut self, lanes: &mut L, out: &mut [L::Residue], values: &[L::Residue]) {
        for (negated, value) in self.negated.iter_mut().zip(values) {
            negated.clone_from(&self.zero);
            lanes.subtract(negated, value);
        }
        for (place, spread) in self.spread.iter_mut().enumerate() {
            let block = &[values, &self.negated][place % 2][place / L::WIDTH];
            lanes.broadcast(spread, block, place % L::WIDTH);
        }
        for (block, out) in out.iter_mut().enumerate() {
            self.weights.sum(lanes, out, &self.spread, block);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vanishes_at_the_roots_that_are_squares_and_at_no_others() {
        let short = Field::new((Integer::from(3) << 200u32).next_prime());
        // With AVX2 this one is long enough for the Fourier lanes.
        let long = Field::new(Integer::from(Integer::u_pow_u(10, 1200)) + 5227);
        for (field, degree) in (2..=31).map(|degree| (&short, degree)).chain([(&long, 19)]) {
            let roots: Vec<Integer> =
                (0..degree).map(|i| field.power(&(i + 2).into(), &999.into())).collect();
            let mut coefficients = vec![Integer::from(1)];
            for root in &roots {
                coefficients.insert(0, Integer::new());
                for i in 1..coefficients.len() {
                    let product = Integer::from(&coefficients[i] * root);
                    coefficients[i - 1] -= product;
                }
            }
            let polynomial = Polynomial::new(coefficients, field);
            let in_lanes = half_power(polynomial.clone(), field);
            let alone = HalfPower { field, polynomial }.run_alone();
            for Polynomial(power) in [in_lanes, alone].map(Option::unwrap) {
                for root in &roots {
                    let vanishes = evaluate(power.iter().cloned(), root, field) == 0;
                    assert_eq!(vanishes, root.jacobi(&field.modulus) == 1, "degree {degree}");
                }
            }
        }
    }
}
