use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use rug::rand::RandState;

use super::*;
use crate::job::{Progress, testing};

fn moduli() -> Vec<Integer> {
    let mut moduli = vec![Integer::from(1), Integer::from(2), Integer::from(1000)];
    for k in [Integer::from(1), Integer::from(3), u64::MAX.into(), (Integer::from(1) << 600) + 1] {
        for n in [100u32, 703, 704, 705] {
            moduli.extend([1, -1, 3, i32::MIN + 1].map(|c| Integer::from(&k << n) + c));
        }
    }
    moduli
}

#[test]
fn powers_agree_with_gmp() {
    let mut random = RandState::new();
    // The odd one is long enough to take all the Fourier lanes.
    let long = [1, 2].map(|last| Integer::from(Integer::u_pow_u(7, 1500)) + last);
    for modulus in moduli().into_iter().chain(long) {
        let large = Integer::from(Integer::random_bits(900, &mut random));
        for base in [Integer::new(), Integer::from(3), Integer::from(-1), large.clone()] {
            for exponent in [Integer::new(), Integer::from(1), large.clone() >> 300] {
                let expected = base.clone().pow_mod(&exponent, &modulus).unwrap();
                assert_eq!(power(&base, &exponent, &modulus, &Control::default()), Ok(expected));
            }
        }
    }
}

#[test]
fn long_products_and_their_quotients_agree_with_gmp_for_every_form() {
    let mut random = RandState::new();
    for bits in [2500, 7000, 40_000, 65_536, 300_001] {
        let (two, ten) =
            (Integer::from(1) << bits, Integer::from(Integer::u_pow_u(10, bits * 3 / 10)));
        let dense = Integer::from(Integer::random_bits(bits, &mut random));
        let special = [two.clone() - 1, two.clone() * 39_701 + 1, two.clone() * 3 - 12_345, two];
        for modulus in special.into_iter().chain([ten * 7 + 3, dense]) {
            let (mut ring, mut lent) = (Modulus::new(&modulus), multiplier(modulus.as_limbs()));
            let [a, b] = [(); 2].map(|()| modulus.clone().random_below(&mut random));
            let (last, three) = (Integer::from(&modulus - 1), Integer::from(3));
            for (x, y) in
                [(&a, &b), (&a, &a), (&last, &last), (&last, &three), (&Integer::ZERO, &b)]
            {
                let (mut product, expected) =
                    (x.clone(), Integer::from(x * y).div_rem(modulus.clone()));
                if x == y {
                    ring.square(&mut product)
                } else {
                    ring.multiply(&mut product, y)
                }
                assert!((ring.quotient().clone(), product) == expected, "{bits} bits");

                let Some(multiply) = &mut lent else { continue };
                let padded = |it: &Integer| {
                    let mut limbs = it.as_limbs().to_vec();
                    limbs.resize(modulus.as_limbs().len(), 0);
                    limbs
                };
                let (mut quotient, mut remainder) = (padded(&last), padded(&last));
                multiply(&padded(x), &padded(y), &mut quotient, &mut remainder);
                assert!((quotient, remainder) == (padded(&expected.0), padded(&expected.1)));
            }
        }
    }
}

#[test]
fn lucas_terms_follow_the_recurrence() {
    for modulus in moduli() {
        let trace = Integer::from(&modulus / 7) - 5;
        let (mut term, mut next) = (Integer::from(2), Integer::clone(&trace));
        for index in 0..70 {
            let found = lucas(&trace, &index.into(), &modulus, &Control::default());
            assert_eq!(found, Ok(term.clone().rem_euc(&modulus)));
            (term, next) = (next.clone(), (next * &trace - term) % &modulus);
        }
    }
}

/// The sum of 0..1000 in ten slices, and the steps that were run for it.
fn sum(control: &Control) -> (Result<[Integer; 1], Stop>, u64) {
    let walk = Walk { kind: "sum", inputs: &[], steps: 1000, step_seconds: SLICE_SECONDS / 100.5 };
    let mut steps = 0;
    let total = walk.run([Integer::new()], control, |[total], range| {
        steps += range.end - range.start;
        *total += range.sum::<u64>();
    });
    (total, steps)
}

#[test]
fn an_interrupted_walk_goes_on_from_its_checkpoint() {
    let (checkpoint, _folder) = testing::checkpoint();
    let slices = AtomicU32::new(0);
    let is_third = |news| matches!(news, Progress::Done(_)) && slices.fetch_add(1, Relaxed) == 2;
    assert_eq!(testing::until(&checkpoint, is_third, sum), (Err(Stop::Interrupted), 300));
    assert_eq!(testing::until(&checkpoint, |_| false, sum), (Ok([499_500.into()]), 700));
}

#[test]
fn a_walk_heeds_a_budget_that_earlier_work_has_spent() {
    let control = Control { deadline: Some(std::time::Instant::now()), ..Control::default() };
    let control = Control { budget: Some(Duration::from_secs(3600)), ..control };
    assert!(matches!(sum(&control), (Err(Stop::OutOfTime(Some(_))), 100)));
}

#[test]
fn a_walk_over_budget_never_starts() {
    let control = Control { budget: Some(Duration::from_millis(100)), ..Control::default() };
    assert!(matches!(sum(&control), (Err(Stop::OverBudget(_)), 0)));
}
