//! The costly half of the method of Cantor and Zassenhaus, in lanes.
//!
//! At each root r of f, x^((N−1)/2) is the Legendre symbol of r. Its gcd with f, less 1, therefore
//! separates the roots that are squares from the others.

use rug::Integer;

use crate::lanes::{Job, Lanes, bit_masks};
use crate::prove::ecpp::field::Field;
use crate::prove::ecpp::polynomial::Polynomial;

/// x^((N−1)/2) modulo a monic polynomial of degree 2 to 31.
pub struct HalfPower<'a> {
    pub field: &'a Field,
    pub polynomial: Polynomial,
}

impl Job for HalfPower<'_> {
    type Output = Vec<Integer>;

    fn modulus(&self) -> &Integer {
        &self.field.modulus
    }

    fn shape(&self) -> usize {
        self.polynomial.degree()
    }

    fn run<L: Lanes>(lanes: &mut L, jobs: &[&Self]) -> Vec<Vec<Integer>> {
        let degree = jobs[0].shape();
        let (zero, one) = (lanes.constant(0), lanes.constant(1));
        let overflow = overflow_rows(lanes, jobs);
        let mut power = vec![zero.clone(); degree];
        power[0] = one.clone();
        let mut square = vec![zero.clone(); 2 * degree];

        let moduli: Vec<&Integer> = jobs.iter().map(|job| job.modulus()).collect();
        let masks = bit_masks(&moduli);
        for &times_x in &masks[..masks.len() - 1] {
            for (place, coefficient) in square[..2 * degree - 1].iter_mut().enumerate() {
                sum_square_coefficient(lanes, &power, place);
                lanes.reduce(coefficient);
            }
            square[2 * degree - 1].clone_from(&zero);

            for place in (1..2 * degree).rev() {
                let (low, high) = square.split_at_mut(place);
                lanes.copy_where(times_x, &mut high[0], &low[place - 1]);
            }
            lanes.copy_where(times_x, &mut square[0], &zero);

            let (low, high) = square.split_at(degree);
            let high = if times_x == 0 { &high[..degree - 1] } else { high };
            for (place, coefficient) in power.iter_mut().enumerate() {
                high.iter().zip(&overflow).for_each(|(c, row)| lanes.add_product(c, &row[place]));
                lanes.reduce(coefficient);
                lanes.add(coefficient, &low[place]);
            }
        }
        let columns: Vec<Vec<Integer>> = power.iter().map(|c| lanes.store(c)).collect();
        (0..jobs.len()).map(|lane| columns.iter().map(|c| c[lane].clone()).collect()).collect()
    }
}

/// Puts one coefficient of a square in the sum, with each cross product taken once.
fn sum_square_coefficient<L: Lanes>(lanes: &mut L, polynomial: &[L::Residue], place: usize) {
    let crossed = (place + 1).saturating_sub(polynomial.len())..place.div_ceil(2);
    let middle = &polynomial[place / 2];
    if crossed.is_empty() {
        return lanes.set_square(middle, 0);
    }
    crossed.for_each(|i| lanes.add_product(&polynomial[i], &polynomial[place - i]));
    lanes.double_sum();
    if place.is_multiple_of(2) {
        lanes.add_product(middle, middle);
    }
}

/// x^d to x^(2d−1) modulo the polynomials of degree d.
fn overflow_rows<L: Lanes>(lanes: &mut L, jobs: &[&HalfPower]) -> Vec<Vec<L::Residue>> {
    let degree = jobs[0].shape();
    let negated = |place: usize| lanes.load(|lane| -jobs[lane].polynomial.0[place].clone());
    let mut rows: Vec<Vec<L::Residue>> = vec![(0..degree).map(negated).collect()];
    for previous in 0..degree - 1 {
        let mut row = rows[0].clone();
        for (place, entry) in row.iter_mut().enumerate() {
            lanes.multiply(entry, &rows[previous][degree - 1]);
            if place > 0 {
                lanes.add(entry, &rows[previous][place - 1]);
            }
        }
        rows.push(row);
    }
    rows
}
