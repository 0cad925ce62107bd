//! Stage 2, after Montgomery and Kruppa (2008): the values at α^(mP) of the polynomial F whose roots
//! are the α^k of a [`Wheel`]. One of them is 0 modulo p when the order of α divides some mP + k.
//!
//! The roots come in pairs of inverses, so F is real. Only the zeros of its values matter, so F and
//! each value may be off by a factor, and the real part of a value will do.

use rug::Integer;

use super::ring::{Element, Ring, slot_words};
use super::stage1::Side;
use super::wheel::Wheel;
use crate::factor::Deadline;
use crate::job::control::Stop;

/// The longest product. It bounds the memory, and the time between two looks at the deadline.
const MOST_WORDS: usize = 1 << 21;

pub fn most_terms(number: &Integer) -> u64 {
    (MOST_WORDS / slot_words(number)) as u64
}

/// The first m whose value shares a divisor with the number, after that divisor.
pub fn search(
    number: &Integer,
    side: Side,
    power: &Integer,
    wheel: &Wheel,
    deadline: &Deadline,
) -> Result<Option<(Integer, u64)>, Stop> {
    let Some((mut ring, [alpha, inverse])) = Ring::of(number, side, power, deadline) else {
        return Ok(Some((power.gcd_ref(number).into(), 0)));
    };
    // With r = α^(P/2), Bluestein's identity is r^(m²)·F(r^(2m)) = Σ f(j)·r^(−j²)·r^((m+j)²).
    let mut terms = polynomial(&mut ring, &alpha, wheel)?;
    let mut chirp = Chirp::new(&mut ring, &inverse, wheel.period / 2)?;
    for term in &mut terms {
        let weight = chirp.next(&mut ring)?;
        *term = ring.product(term, &weight)?;
    }
    let (degree, kernel) = (terms.len() as u64 - 1, ring.pack_reversed(terms)?);
    let mut chirp = Chirp::new(&mut ring, &alpha, wheel.period / 2)?;
    let (mut sum, end) = (Integer::new(), degree + wheel.turns);
    // The value for m is the term m + degree of one product, which is made a block at a time.
    for start in (0..end).step_by(wheel.block) {
        let count = (end - start).min(wheel.block as u64) as usize;
        let block = (0..count).map(|_| chirp.next(&mut ring)).collect::<Result<Vec<_>, _>>();
        let block = block.map(|block| ring.pack(&block))?;
        ring.add_real_part(&mut sum, &block, &kernel)?;
        let terms = ring.take_terms(&mut sum, count)?;
        let values = terms.iter().skip(degree.saturating_sub(start) as usize);
        let product = values.clone().try_fold(vec![1.into()], |it, value| ring.product(&it, value));
        if Integer::from(product?[0].gcd_ref(number)) == 1 {
            continue;
        }
        for (value, turn) in values.zip(start.saturating_sub(degree)..) {
            deadline.check()?;
            let shared = Integer::from(value[0].gcd_ref(number));
            if shared != 1 {
                return Ok(Some((shared, turn)));
            }
        }
    }
    Ok(None)
}

/// F, from its constant term up.
fn polynomial(ring: &mut Ring, alpha: &Element, wheel: &Wheel) -> Result<Vec<Element>, Stop> {
    let linear = [vec![ring.minus_one()], vec![1.into()]];
    let mut polynomial = linear.to_vec();
    for &centre in wheel.centres.iter().filter(|&&centre| centre > 0) {
        let quadratic = shifted_both_ways(ring, &linear, alpha, centre as u64)?;
        polynomial = times_reversed(ring, &polynomial, quadratic)?;
    }
    for &shift in &wheel.shifts {
        polynomial = shifted_both_ways(ring, &polynomial, alpha, shift)?;
    }
    Ok(polynomial)
}

/// G(aX)·G(X/a) for a = α^shift. The roots of G come in pairs of inverses, so the second factor is
/// the first in reverse.
fn shifted_both_ways(
    ring: &mut Ring,
    polynomial: &[Element],
    alpha: &Element,
    shift: u64,
) -> Result<Vec<Element>, Stop> {
    let (ratio, mut weight) = (ring.power(alpha, shift)?, vec![1.into()]);
    let mut shifted = Vec::new();
    for term in polynomial {
        shifted.push(ring.product(term, &weight)?);
        weight = ring.product(&weight, &ratio)?;
    }
    times_reversed(ring, &shifted, shifted.clone())
}

fn times_reversed(ring: &mut Ring, f: &[Element], g: Vec<Element>) -> Result<Vec<Element>, Stop> {
    let (mut sum, count) = (Integer::new(), f.len() + g.len() - 1);
    let (f, g) = (ring.pack(f), ring.pack_reversed(g)?);
    ring.add_real_part(&mut sum, &f, &g)?;
    ring.take_terms(&mut sum, count)
}

/// The powers r^(i²), for i from 0 up.
struct Chirp {
    term: Element,
    /// r^(2i+1)
    step: Element,
    r_squared: Element,
}

impl Chirp {
    /// For r = base^exponent.
    fn new(ring: &mut Ring, base: &Element, exponent: u64) -> Result<Self, Stop> {
        let step = ring.power(base, exponent)?;
        Ok(Self { term: vec![1.into()], r_squared: ring.product(&step, &step)?, step })
    }

    fn next(&mut self, ring: &mut Ring) -> Result<Element, Stop> {
        let following = ring.product(&self.term, &self.step)?;
        self.step = ring.product(&self.step, &self.r_squared)?;
        Ok(std::mem::replace(&mut self.term, following))
    }
}
