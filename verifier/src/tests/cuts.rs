//! The edges of the combined rule, and what no file can reach, such as a polynomial that was not unpacked.

use std::cell::Cell;

use primeseal_format::limits::CUT_HINTS;
use primeseal_format::{CombinedStep, Cut, Factor, Signed, Step, Witnessed};

use crate::core::arith::{Integer, RingHooks, Rings};
use crate::core::rules::cut::check_polynomial;
use crate::core::rules::scales::Scales;
use crate::core::rules::{self, Flaw, unpack};

fn cut(hints: usize) -> Cut {
    Cut { end_bits: 10, shift: 0, modulus: 2, hints: vec![0.into(); hints] }
}

fn integers(values: &[i64]) -> Vec<Integer> {
    values.iter().map(|&value| Integer::from(&Signed::from(value))).collect()
}

/// Each polynomial meets (a). The first two are odd, and would exclude the divisor 607 without (b).
#[test]
fn a_polynomial_must_be_a_multiple_at_each_order() {
    let (n, f) = (Integer::from(607 * 809), Integer::from(101));
    // 1; F, where F² is needed; and y − 1, which is right only at 1.
    for c in [&[1, 0][..], &[101, 0, 0], &[-1, 1, 0]] {
        let c = integers(c);
        let scales = Scales::new(&n, &f, &100.into(), &cut(c.len()));
        assert_eq!(check_polynomial(&c, &scales, 2), Err(Flaw::CutNotMultiple), "{c:?}");
    }
}

#[test]
fn a_coefficient_counts_by_its_weight() {
    let scales = Scales::new(&(607 * 809).into(), &101.into(), &100.into(), &cut(2));
    assert_eq!(check_polynomial(&integers(&[-1, 1]), &scales, 2), Err(Flaw::CutTooLarge));
}

/// The second checker gives these coefficients. The weights are equal in pairs.
#[test]
fn hints_unpack_as_the_format_says() {
    let (n, f) = (Integer::from(607 * 809), Integer::from(101));
    let hints = [3, -2, 1, 5, -1].map(Signed::from).into();
    let cut = Cut { end_bits: 8, shift: 2, modulus: 2, hints };
    let scales = Scales::new(&n, &f, &1918.into(), &cut);
    assert_eq!(
        unpack::coefficients(&n, &f, &cut, &scales),
        integers(&[-199, 5449645, -124559949, 12108, 3])
    );
}

#[test]
fn a_step_whose_f_is_just_past_the_root_may_have_a_cut_and_needs_one() {
    let flaw = |cuts| {
        let below = vec![Witnessed { prime: Factor::Listed(2.into()), witness: 2.into() }];
        let step = CombinedStep { below, discriminant: 0.into(), above: vec![], cuts };
        rules::check(&13.into(), &Step::Combined(Box::new(step)), Rings::PLAIN).unwrap_err()
    };
    assert_eq!(flaw(vec![]), Flaw::RangeNotCovered);
    assert_eq!(flaw(vec![cut(0)]), Flaw::CutOutOfRange);
}

#[test]
fn the_caller_has_a_turn_where_a_stop_is_allowed() {
    let turns = Cell::new(0);
    let count = |_: &[u64]| {
        turns.set(turns.get() + 1);
        RingHooks::default()
    };
    Rings(&count).allow_stop();
    assert_eq!(turns.get(), 1);
}

#[test]
fn the_limits_hold_for_a_step_that_was_never_decoded() {
    let flaw = |bits: u64, hints: usize| {
        let below = vec![Witnessed { prime: Factor::Listed(2.into()), witness: 1.into() }];
        // The empty cut ends the check before any power.
        let cuts = vec![cut(hints), cut(0)];
        let step = CombinedStep { below, discriminant: 0.into(), above: vec![], cuts };
        let n = Integer::power_of_two(bits - 1) + 3;
        rules::check(&n, &Step::Combined(Box::new(step)), Rings::PLAIN).unwrap_err()
    };
    assert_eq!(flaw(20, CUT_HINTS + 1), Flaw::TooLarge);
    assert_eq!(flaw((1 << 14) + 1, CUT_HINTS), Flaw::TooLarge);
    assert_eq!(flaw(1 << 14, CUT_HINTS), Flaw::CutOutOfRange);
}
