//! The verifier's arithmetic against GMP, on seeded random and boundary values.

use primeseal_verify::internal::testing::{Ring, is_small_prime};
use rug::Integer as Gmp;
use rug::integer::Order;
use rug::ops::{Pow, RemRounding};
use rug::rand::RandState;

use crate::numbers::{is_prime, ours};

/// Lengths in limbs: all the short ones, and those around each change of algorithm.
fn lengths() -> impl Iterator<Item = usize> + Clone {
    (0..=21).chain([
        23, 24, 25, 31, 32, 33, 39, 40, 41, 47, 48, 49, 59, 60, 61, 81, 97, 123, 200, 299, 300, 601,
    ])
}

struct Source(RandState<'static>);

impl Source {
    fn new(seed: u32) -> Self {
        let mut state = RandState::new();
        state.seed(&seed.into());
        Self(state)
    }

    /// Half of the numbers are uniform. The rest have runs of the limbs that make carries travel.
    fn natural(&mut self, limbs: usize) -> Gmp {
        if self.0.bits(1) == 0 {
            return Gmp::random_bits(64 * limbs as u32, &mut self.0).into();
        }
        let (mut limb, stickiness) = (u64::MAX, 1 + self.0.below(40));
        let edges = [0, 1, 2, 1 << 32, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX];
        let mut next = || {
            if self.0.below(stickiness) == 0 {
                limb = edges[self.0.below(8) as usize];
            }
            limb
        };
        Gmp::from_digits(&(0..limbs).map(|_| next()).collect::<Vec<_>>(), Order::Lsf)
    }

    fn integer(&mut self, limbs: usize) -> Gmp {
        if self.0.below(4) == 0 { -self.natural(limbs) } else { self.natural(limbs) }
    }
}

#[test]
fn operators_agree_with_gmp_at_every_pair_of_lengths() {
    let mut source = Source::new(1);
    for (i, j) in lengths().flat_map(|i| lengths().map(move |j| (i, j))) {
        for _ in 0..4 {
            let (a, b) = (source.integer(i), source.integer(j));
            let (x, y) = (ours(&a), ours(&b));
            assert_eq!(&x + &y, ours(&(a.clone() + &b)), "{a} + {b}");
            assert_eq!(&x - &y, ours(&(a.clone() - &b)), "{a} - {b}");
            assert_eq!(&x * &y, ours(&(a.clone() * &b)), "{a} * {b}");
            assert_eq!(&x * &x, ours(&a.clone().square()), "{a} squared");
            assert_eq!(x.cmp(&y), a.cmp(&b), "{a} against {b}");
            assert_eq!(x.partial_cmp(&y.low()), a.partial_cmp(&y.low()), "{a} against {b}");
            assert_eq!(x.bits(), u64::from(a.significant_bits()));
            let shift = source.0.below(200);
            assert_eq!(&x << shift.into(), ours(&(a.clone() << shift)), "{a} << {shift}");
            assert_eq!(&x >> shift.into(), ours(&(a.clone() / (Gmp::from(1) << shift))));
            if b != 0 {
                // Dividends just around a multiple make the guessed digits wrong most often.
                for a in [a.clone(), a.clone() * &b, a.clone() * &b - 1] {
                    let (q, r) = a.clone().div_rem_euc(b.clone());
                    assert_eq!(ours(&a).div_rem(&y), (ours(&q), ours(&r)), "{a} / {b}");
                }
            }
        }
    }
}

#[test]
fn long_products_fit_their_scratch_space() {
    let mut source = Source::new(2);
    for _ in 0..150 {
        let [a, b] = [(); 2].map(|()| source.0.below(1500) as usize).map(|n| source.natural(n));
        assert_eq!(ours(&a) * ours(&b), ours(&(a.clone() * &b)), "{a} * {b}");
    }
}

/// The bits that each length of the transform holds, in ascending order.
fn capacities() -> impl Iterator<Item = u32> {
    (5..).flat_map(|layers| (4..8).map(move |leaf| (leaf << layers) * ((119 - layers) / 2)))
}

/// Operands of all ones make the largest coefficients.
#[test]
fn products_agree_with_gmp_on_both_sides_of_each_length_of_the_transform() {
    let mut source = Source::new(7);
    let ones = |limbs: usize| -> Gmp { (Gmp::from(1) << (64 * limbs as u32)) - 1 };
    for bits in capacities().take_while(|&bits| bits < 1 << 22).chain(capacities().nth(47)) {
        for limbs in [bits as usize / 64, bits as usize / 64 + 1] {
            let (full, other) = (ones(limbs), source.natural(limbs * 2 / 3));
            let (x, copy) = (ours(&full), ours(&full));
            let square = ours(&full.clone().square());
            assert!(&x * &x == square && &x * &copy == square, "{limbs} limbs");
            assert!(x * ours(&other) == ours(&(full * other)), "{limbs} limbs");
        }
    }
}

/// With R = 2^K − 1, the residues −1/R and −2/R are stored as N−1 and N−2.
#[test]
fn residues_agree_with_gmp_where_the_transform_is_full() {
    let mut source = Source::new(8);
    for capacity in capacities().skip_while(|&bits| bits < 12_000).take(14) {
        let r: Gmp = (Gmp::from(1) << capacity) - 1;
        let dense: Gmp = source.natural(capacity as usize / 64 - 1) | 1;
        let nearly_full = [2, 1].map(|spare| (Gmp::from(1) << (capacity - spare)) - 3);
        for mut n in nearly_full.into_iter().chain((capacity < 30_000).then_some(dense)) {
            while n.clone().gcd(&r) != 1 {
                n -= 2;
            }
            let (ring, full) = (Ring::new(&ours(&n)), -r.clone().invert(&n).unwrap());
            let random = source.natural(capacity as usize / 64);
            for (a, b) in
                [(&full, full.clone() * 2), (&random, full.clone()), (&random, Gmp::new())]
            {
                let (x, y) = (ring.residue(ours(a)), ring.residue(ours(&b)));
                let expected = (a.clone() * &b + a.clone().square() - b).rem_euc(&n);
                assert!((&x * &y + &x.square() - &y).value() == ours(&expected), "{capacity} bits");
            }
        }
    }
}

#[test]
fn division_by_zero_is_defined_and_never_exact() {
    let (zero, seven) = (ours(&0.into()), ours(&7.into()));
    assert_eq!(seven.div_rem(&zero), (zero.clone(), seven.clone()));
    assert_eq!((seven.div_exact(&zero), zero.div_exact(&zero)), (None, None));
}

#[test]
fn euclid_agrees_with_gmp() {
    let mut source = Source::new(3);
    for (i, j) in (0..14).flat_map(|i| (0..14).map(move |j| (i, j))).chain([(70, 66)]) {
        for shared in [0, 0, 0, 1, 3] {
            let common = source.natural(shared) + 1;
            let (a, b): (Gmp, Gmp) = (source.integer(i) * &common, source.integer(j) * &common);
            assert_eq!(ours(&a).gcd(&ours(&b)), ours(&a.clone().gcd(&b)), "gcd({a}, {b})");
            let n = b.abs() | 1;
            assert_eq!(i32::from(ours(&a).jacobi(&ours(&n))), a.jacobi(&n), "({a}/{n})");
            let inverse = ours(&a).inverse(&ours(&n)).map(|x| x % ours(&n));
            assert_eq!(inverse, a.clone().invert(&n).ok().as_ref().map(ours), "1/{a} mod {n}");
        }
    }
}

#[test]
fn squares_and_powers_agree_with_gmp() {
    let mut source = Source::new(4);
    for limbs in (0..12).cycle().take(240) {
        let (a, exponent) = (source.integer(limbs), source.0.below(12));
        for near in (-2..=2).map(|offset| a.clone().square() + offset).chain([a.clone()]) {
            assert_eq!(ours(&near).is_square(), near.is_perfect_square(), "{near}");
        }
        assert_eq!(ours(&a).pow(exponent.into()), ours(&a.clone().pow(exponent)));
        let factor: Gmp = source.natural(limbs % 3) + 2;
        let multiple: Gmp = (a.abs() + 1) * factor.clone().pow(exponent);
        let (rest, count) = multiple.clone().remove_factor(&factor);
        assert_eq!(ours(&multiple).remove(&ours(&factor)), (count > 0).then(|| ours(&rest)));
    }
}

/// Moduli of each kind of reduction: dense and odd, even, and k·2^n ± 1 with k of any length.
fn moduli(source: &mut Source, limbs: usize) -> Vec<Gmp> {
    let top = Gmp::from(1) << (64 * limbs as u32);
    let mut moduli = vec![source.natural(limbs) | 1, source.natural(limbs) * 2 + 2];
    moduli.extend([top.clone() - 1, top.clone() + 1, top.clone() - 3, top]);
    for k_limbs in [1, limbs / 3, limbs / 2] {
        let twos = 64 * limbs.saturating_sub(k_limbs) as u32 + source.0.below(64);
        let even: Gmp = (source.natural(k_limbs) + 1) << twos;
        moduli.extend([even.clone() + 1, even - 1]);
    }
    moduli.retain(|n| *n > 0);
    moduli
}

#[test]
fn residues_agree_with_gmp_for_every_kind_of_modulus() {
    let mut source = Source::new(5);
    for limbs in lengths().chain(22..70).chain([187, 188, 1300]) {
        for n in moduli(&mut source, limbs) {
            let ring = Ring::new(&ours(&n));
            let reduced = |value: Gmp| ours(&value.rem_euc(&n));
            for a in [source.integer(limbs + 1), source.natural(limbs), n.clone() - 1, 2.into()] {
                let b = if a > 2 { source.integer(limbs) } else { n.clone() - 1 };
                let (x, y) = (ring.residue(ours(&a)), ring.residue(ours(&b)));
                assert_eq!((&x * &y).value(), reduced(a.clone() * &b), "{a} * {b} mod {n}");
                assert_eq!(x.square().value(), reduced(a.clone().square()), "{a}^2 mod {n}");
                assert_eq!((x.clone() + &y).value(), reduced(a.clone() + &b));
                assert_eq!((x.clone() - &y).value(), reduced(a.clone() - &b));
                assert!(x.clone() + &y - &y == x && (x == y) == a.is_congruent(&b, &n));
                if limbs < 34 {
                    let exponent = source.natural(limbs % 7);
                    let power = a.clone().pow_mod(&exponent, &n).unwrap();
                    assert_eq!(
                        x.pow(&ours(&exponent)).value(),
                        reduced(power),
                        "{a}^{exponent} mod {n}"
                    );
                    assert_eq!(x.is_unit(), a.gcd(&n) == 1);
                }
            }
        }
    }
}

/// A column of Montgomery's product is fullest when the modulus fills its digits with ones.
#[test]
fn residues_agree_with_gmp_where_the_digits_are_full() {
    let mut source = Source::new(6);
    let widest = [7 * 62, 28 * 61, 30 * 61, 126 * 60, 510 * 59, 12_000];
    for bits in (3..1300u32).chain(widest.into_iter().flat_map(|bits| bits - 2..=bits)) {
        let n: Gmp = (Gmp::from(1) << bits) - 3;
        let (ring, r) = (Ring::new(&ours(&n)), Gmp::from(1) << (bits + 1));
        // These are stored as N−1 and N−2 when R is 2^(bits+1).
        let full = -r.invert(&n).unwrap();
        for (a, b) in [(full.clone(), full * 2), (source.natural(22), source.natural(22))] {
            let (x, y) = (ring.residue(ours(&a)), ring.residue(ours(&b)));
            let reduced = |value: Gmp| ours(&value.rem_euc(&n));
            assert_eq!((&x * &y).value(), reduced(a.clone() * &b), "{bits} bits");
            assert_eq!((x.square() + &y - &x).value(), reduced(a.clone().square() + &b - &a));
            assert_eq!((x.double() - &y).value(), reduced(a * 2 - b));
        }
    }
}

#[test]
fn the_test_below_two_to_the_64_agrees_with_gmp() {
    // The least strong pseudoprimes to the first 1, 2, 3, 4, 5, 6, 8 and 11 primes (OEIS A014233).
    let liars = [
        2047,
        1373653,
        25326001,
        3215031751,
        2152302898747,
        3474749660383,
        341550071728321,
        3825123056546413051,
    ];
    for n in (0..20_000).chain(liars).chain(u64::MAX - 3000..=u64::MAX) {
        assert_eq!(is_small_prime(n), is_prime(n), "{n}");
    }
}
