//! No multiplier changes a verdict.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use primeseal_format::{Certificate, Proof, Statement, Step};

use crate::Options;
use crate::core::arith::{Integer, limbs};
use crate::internal::{Hooks, Multiplier, verify_with};

/// Turns the number of a product, N, and the right quotient and remainder into the answer.
type Fault = dyn Fn(usize, &Integer, [Integer; 2]) -> [Integer; 2] + Send + Sync;

/// Whether the Lucas-Lehmer test proves 2^p − 1, and how often the multiplier was asked.
fn run(p: u32, fault: Arc<Fault>) -> (bool, usize) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let give = move |n: &[u64]| {
        let whole = |limbs: &[u64]| Integer::new(false, limbs.to_vec());
        let (n, fault, calls) = (whole(n), fault.clone(), counter.clone());
        let multiplier: Multiplier = Box::new(move |a, b, quotient, remainder| {
            let right = (whole(a) * whole(b)).div_rem(&n);
            let answer = fault(calls.fetch_add(1, Ordering::Relaxed), &n, right.into());
            for (out, number) in [quotient, remainder].into_iter().zip(answer) {
                out.copy_from_slice(&limbs::to_digits(number.limbs(), out.len(), 64));
            }
        });
        Some(multiplier)
    };
    let number = format!("M{p}").parse().unwrap();
    let claim = Statement::Prime(format!("M{p}").parse().unwrap()).into();
    let certificate =
        Certificate::new(vec![claim], vec![Proof { number, steps: vec![Step::LucasLehmer] }]);
    let hooks = Hooks { multipliers: Some(Arc::new(give)), ..Hooks::default() };
    let is_proved = verify_with(&certificate, &Options::default(), hooks).is_proved();
    (is_proved, calls.load(Ordering::Relaxed))
}

#[test]
fn a_right_multiplier_does_the_whole_chain() {
    // The last product takes the residue out of the ring.
    assert_eq!(run(521, Arc::new(|_, _, right| right)), (true, 520));
    assert_eq!(run(523, Arc::new(|_, _, right| right)), (false, 522));
    // Here the sums of a check reach a third limb.
    assert_eq!(run(2203, Arc::new(|_, _, right| right)), (true, 2202));
}

#[test]
fn one_wrong_bit_anywhere_in_a_chain_is_caught_at_once() {
    for (p, is_prime) in [(127, true), (109, false)] {
        for wrong in 0..p as usize - 1 {
            let flip = move |product: usize, _: &Integer, mut answer: [Integer; 2]| {
                let (part, bit) = (&mut answer[wrong % 2], wrong as u64 * 37 % 128);
                let (is_set, power) = ((&*part >> bit).low() % 2 == 1, Integer::power_of_two(bit));
                if product == wrong {
                    *part = if is_set { &*part - power } else { &*part + power };
                }
                answer
            };
            assert_eq!(run(p, Arc::new(flip)), (is_prime, wrong + 1));
        }
    }
}

#[test]
fn a_lie_that_would_prove_a_composite_is_caught_and_so_is_a_remainder_that_is_too_large() {
    let zero_at_last =
        |product, _: &Integer, [q, r]: [Integer; 2]| [q, if product == 107 { 0.into() } else { r }];
    assert_eq!(run(109, Arc::new(zero_at_last)), (false, 108));
    let unreduced = |product, n: &Integer, [q, r]: [Integer; 2]| {
        if product == 50 { [q - 1, r + n] } else { [q, r] }
    };
    assert_eq!(run(107, Arc::new(unreduced)), (true, 51));
}
