//! Holds every implementation equal to GMP's plain integers.

use rug::Integer;
use rug::ops::RemRounding;
use rug::rand::RandState;

use super::*;
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx2::Fourier, ifma::Ifma};

/// Odd moduli of up to `bits` bits: all ones, nearly all zeros, random, and much shorter.
fn moduli(bits: u32, random: &mut RandState) -> Vec<Integer> {
    let top = Integer::from(1) << (bits - 1);
    let mut moduli = vec![top.clone() * 2 - 1, top.clone() + 1, 3.into()];
    for length in [bits, bits, bits, bits - 1, bits / 2] {
        moduli.push(Integer::from(Integer::random_bits(length, random)) | 3);
    }
    moduli
}

/// Sizes on both sides of each change in the number of limbs.
fn boundary_sizes(limb_bits: u32, headroom: u32) -> impl Iterator<Item = u32> {
    let counts = (1..=70).chain([127, 200]);
    counts.flat_map(move |limbs| [0, 1].map(|over| limb_bits * limbs - headroom + over))
}

/// All the operations, with sums of two products at most.
fn check_chains<L: Lanes>(moduli: &[Integer], a: &[Integer], b: &[Integer]) -> L {
    let mut lanes = L::new(moduli);
    let x = lanes.load(|lane| a[lane].clone());
    let y = lanes.load(|lane| b[lane].clone());
    let mut out = x.clone();
    let expect = |lanes: &mut L, out: &L::Residue, name, value: &dyn Fn(usize) -> Integer| {
        let expected: Vec<_> =
            moduli.iter().enumerate().map(|(i, n)| value(i).rem_euc(n)).collect();
        assert_eq!(lanes.store(out), expected, "{name}, {} bits", moduli[0].significant_bits());
    };
    lanes.add(&mut out, &y);
    expect(&mut lanes, &out, "add", &|i| a[i].clone() + &b[i]);
    lanes.subtract(&mut out, &x);
    lanes.subtract(&mut out, &x);
    expect(&mut lanes, &out, "subtract", &|i| b[i].clone() - &a[i]);
    lanes.product(&mut out, &x, &y);
    expect(&mut lanes, &out, "product", &|i| a[i].clone() * &b[i]);
    lanes.multiply(&mut out, &y);
    lanes.set_square(&mut out, None, 0);
    expect(&mut lanes, &out, "in place", &|i| (a[i].clone() * &b[i] * &b[i]).square());
    lanes.twice_product(&mut out, &x, &y);
    expect(&mut lanes, &out, "twice", &|i| a[i].clone() * &b[i] * 2);
    lanes.set_square(&mut out, Some(&x), 0b0101_0101);
    expect(&mut lanes, &out, "square", &|i| a[i].clone().square() * (2 - i % 2));
    lanes.copy_where(0b0000_1111, &mut out, &y);
    lanes.copy_where(0b1111_0000, &mut out, &x);
    expect(&mut lanes, &out, "copy", &|i| if i < 4 { b[i].clone() } else { a[i].clone() });
    if moduli.iter().all(|modulus| *modulus == moduli[0]) {
        for (lane, value) in a.iter().enumerate().take(moduli.len()) {
            lanes.broadcast(&mut out, &x, lane);
            expect(&mut lanes, &out, "broadcast", &|_| value.clone());
        }
    }
    let (large, small) = ([(1 << 48) - 9; 8], [8, 1, 0, 3, 4, 5, 6, 7]);
    lanes.add_short_product(&x, &large);
    lanes.add_short_product(&y, &small);
    lanes.reduce_short(&mut out);
    let limb = lanes.load(|_| Integer::from(1) << L::LIMB_BITS);
    lanes.multiply(&mut out, &limb);
    expect(&mut lanes, &out, "short", &|i| a[i].clone() * large[i] + b[i].clone() * small[i]);
    let long = (moduli[0].clone() + 2u32).square().square() * &moduli[0];
    let unit_multiple = lanes.load_up_to_a_unit(&long);
    for (value, modulus) in lanes.store(&unit_multiple).into_iter().zip(moduli) {
        assert_eq!(value.gcd(modulus), long.clone().gcd(modulus));
    }
    lanes.add_product(&x, &y);
    lanes.add_product(&y, &y);
    lanes.reduce(&mut out);
    expect(&mut lanes, &out, "two products", &|i| (a[i].clone() + &b[i]) * &b[i]);
    lanes
}

fn check_operations<L: Lanes>(moduli: &[Integer], a: &[Integer], b: &[Integer]) {
    let mut lanes = check_chains::<L>(moduli, a, b);
    let [x, y] = [a, b].map(|values| lanes.load(|lane| values[lane].clone()));
    let mut out = x.clone();
    (0..MOST_PRODUCTS).for_each(|_| lanes.add_product(&x, &y));
    lanes.reduce(&mut out);
    lanes.add(&mut out, &x);
    let sum = |(i, n): (usize, _)| (a[i].clone() * &b[i] * MOST_PRODUCTS + &a[i]).rem_euc(n);
    assert_eq!(lanes.store(&out), Vec::from_iter(moduli.iter().enumerate().map(sum)));
    let mut scratch = [x.clone(), x.clone()];
    (0..MOST_PRODUCTS).for_each(|_| lanes.add_product_of_sums([&x, &y, &y, &y], &mut scratch));
    lanes.reduce(&mut out);
    let sum =
        |(i, n): (usize, _)| ((a[i].clone() + &b[i]) * &b[i] * (2 * MOST_PRODUCTS)).rem_euc(n);
    assert_eq!(lanes.store(&out), Vec::from_iter(moduli.iter().enumerate().map(sum)));
}

fn check_all_sizes<L: Lanes>(headroom: u32) {
    let mut random = RandState::new();
    for bits in boundary_sizes(L::LIMB_BITS, headroom) {
        let moduli = moduli(bits, &mut random);
        let mut draw = || -> Vec<Integer> {
            moduli.iter().map(|modulus| modulus.random_below_ref(&mut random).into()).collect()
        };
        // In Montgomery's form this operand is N−1, whose limbs are the largest possible.
        let radix = Integer::from(1) << (bits + headroom).next_multiple_of(L::LIMB_BITS);
        let fullest: Vec<_> = moduli.iter().map(|n| -radix.clone().invert(n).unwrap()).collect();
        let all_ones = vec![moduli[0].clone(); L::WIDTH];
        check_operations::<L>(&all_ones, &draw(), &draw());
        let same = |value: i32| vec![Integer::from(value); 8];
        let pairs = [
            (draw(), draw()),
            (fullest.clone(), fullest),
            (same(-1), same(-1)),
            (same(0), draw()),
            (same(1), same(-1)),
        ];
        for (a, b) in pairs {
            for start in (0..8).step_by(L::WIDTH) {
                check_operations::<L>(&moduli[start..][..L::WIDTH], &a[start..], &b[start..]);
            }
        }
    }
}

/// Every limb is full, so that the columns come nearest to overflowing.
#[cfg(target_arch = "x86_64")]
fn check_longest<L: Lanes>(bits: u32, headroom: u32) {
    let moduli = vec![(Integer::from(1) << bits) - 1; L::WIDTH];
    let fullest = vec![-(Integer::from(1) << (bits - headroom)); L::WIDTH];
    check_operations::<L>(&moduli, &fullest, &fullest);
}

#[test]
fn the_long_lane_agrees_with_integers() {
    let mut random = RandState::new();
    for bits in [300, 15_000, 70_001] {
        for modulus in moduli(bits, &mut random) {
            let [a, b] = [(); 2].map(|()| [modulus.random_below_ref(&mut random).into()]);
            let modulus = [modulus];
            check_operations::<long::Long>(&modulus, &a, &b);
            check_operations::<long::Long>(&modulus, &[(-1).into()], &[(-1).into()]);
        }
    }
}

#[test]
fn portable_lanes_agree_with_integers() {
    check_all_sizes::<Portable>(0);
}

#[test]
fn the_portable_lane_agrees_with_integers_on_divisors_of_special_numbers_and_beside_them() {
    let mut random = RandState::new();
    for (k, c, divisor) in [
        (1097, -1, 980_719),
        (1280, -1, 65_537),
        (1024, 1, 45_592_577),
        (1023, 1, 3),
        (1280, -3, 1),
    ] {
        let multiple = (Integer::from(1) << k) + c;
        let modulus = [Integer::from(&multiple / divisor)];
        assert_eq!(Portable::special_multiple(&modulus[0]), (c != -3).then_some(multiple));
        let [a, b] = [(); 2].map(|()| [modulus[0].random_below_ref(&mut random).into()]);
        check_operations::<Portable>(&modulus, &a, &b);
        check_operations::<Portable>(&modulus, &[(-1).into()], &[(-1).into()]);
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn ifma_lanes_agree_with_integers() {
    if Path::Ifma.is_available() {
        check_all_sizes::<Ifma>(8);
        for limbs in [341, 342, 511, 512, 1019] {
            check_longest::<Ifma>(limbs * 52 - 8, 8);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn avx2_lanes_agree_with_integers_where_the_processor_has_them() {
    if Path::Avx2.is_available() {
        check_all_sizes::<Avx2>(10);
        check_longest::<Avx2>(Path::Avx2.most_bits() - 10, 10);
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn fourier_lanes_agree_with_integers_where_the_processor_has_them() {
    let mut random = RandState::new();
    // The fullest digits of each length, the next size after some, and the longest transform.
    let sizes = [2808, 2809, 4216, 5624, 8440, 11_256, 16_888, 22_520, 22_521, 258_040, 1_048_575];
    for bits in sizes.into_iter().filter(|_| Path::Avx2.is_available()) {
        let mut draw = |bits| Integer::from(Integer::random_bits(bits, &mut random)) | 1;
        let mixed: [Integer; 3] =
            [draw(bits) | Integer::from(1) << (bits - 1), draw(bits / 2), 3.into()];
        let [a, b] = [(); 2].map(|()| [(); 4].map(|()| draw(bits)));
        for moduli in [&mixed[..], &mixed[..1], &vec![mixed[0].clone(); 4]] {
            assert!(check_chains::<Fourier>(moduli, &a, &b).is_exact(), "{bits} bits");
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn numbers_that_spoil_the_fourier_lanes_go_to_others() {
    if !Path::Avx2.is_available() {
        return;
    }
    // At this size the radix is 2^11264 + 1, and a digit has 22 bits.
    let radix = (Integer::from(1) << 11_264u32) + 1u32;
    let modulus = Integer::from(Integer::random_bits(11_256, &mut RandState::new())) | 1u32;
    let sharing = ((Integer::from(1) << 1024u32) + 1u32) * (modulus.clone() >> 1025u32 | 1u32);
    assert!(!Fourier::new([&sharing]).is_exact());

    // Every digit of its form is nearly the largest.
    let full = (0..510).fold(Integer::new(), |high, _| (high << 22u32) + ((1 << 21) - 1));
    let patterned = full * radix.invert(&modulus).unwrap() % &modulus;
    for count in [1, 4] {
        let mut lanes = Fourier::new(vec![&modulus; count]);
        let mut square = lanes.load(|_| patterned.clone());
        assert!(lanes.is_exact());
        lanes.set_square(&mut square, None, 0);
        assert!(!lanes.is_exact());
    }

    for modulus in [&sharing, &modulus] {
        let exponent = &Integer::from(u32::MAX);
        let jobs = [Power { base: &patterned, exponent, modulus }; 5];
        assert_eq!(powers(&jobs), vec![jobs[0].run_alone(); 5]);
    }
}

#[test]
fn powers_agree_with_gmp_in_mixed_and_part_filled_packs() {
    let mut random = RandState::new();
    for (bits, count) in [(8, 3), (64, 8), (200, 13), (700, 1), (1300, 17), (4200, 9)] {
        let moduli = moduli(bits, &mut random);
        let mut draw = |i: u32| Integer::from(Integer::random_bits(bits * (i % 3), &mut random));
        let exponents: Vec<Integer> = (0..count).map(&mut draw).collect();
        let mixed: Vec<Integer> = (1..=count).map(|i| draw(i) - 5).collect();
        for bases in [mixed, vec![2.into(); count as usize]] {
            let jobs: Vec<Power> = (bases.iter().zip(&exponents).zip(moduli.iter().cycle()))
                .map(|((base, exponent), modulus)| Power { base, exponent, modulus })
                .collect();
            assert_eq!(powers(&jobs), jobs.iter().map(LaneJob::run_alone).collect::<Vec<_>>());
        }
    }
}

#[test]
fn the_strong_test_passes_the_primes_and_the_known_pseudoprimes() {
    let numbers: Vec<Integer> = (3..10_000).step_by(2).map(Integer::from).collect();
    let passes = strong_tests(&2.into(), &numbers.iter().collect::<Vec<_>>());
    let surprises: Vec<u64> = (numbers.iter().map(Integer::to_u64_wrapping).zip(passes))
        .filter_map(|(number, passes)| (passes != primal::is_prime(number)).then_some(number))
        .collect();
    assert_eq!(surprises, [2047, 3277, 4033, 4681, 8321]); // OEIS A001262
}
