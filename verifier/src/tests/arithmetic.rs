//! The arithmetic against the processor's own on short numbers, and against identities on long ones.

use std::iter::repeat_with;

use crate::core::arith::curve::Point;
use crate::core::arith::euclid::lehmer_step;
use crate::core::arith::mclaughlin::McLaughlin;
use crate::core::arith::montgomery;
use crate::core::arith::transform::Transform;
use crate::core::arith::wide::Sparse;
use crate::core::arith::{Integer, Ring, limbs, lucas};

/// The largest prime below 2^64.
const PRIME: u128 = (1 << 64) - 59;

struct Source(u64);

impl Source {
    /// Marsaglia's xorshift.
    fn word(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    /// Uniform limbs, limbs that make carries travel, and all ones.
    fn numbers(&mut self, limbs: usize) -> [Integer; 3] {
        let uniform = repeat_with(|| self.word()).take(limbs).collect();
        let edges = [0, 1, 1 << 63, u64::MAX, u64::MAX];
        let edgy = repeat_with(|| edges[self.word() as usize % 5]).take(limbs).collect();
        [uniform, edgy, vec![u64::MAX; limbs]].map(|limbs| Integer::new(false, limbs))
    }
}

fn signed(value: i128) -> Integer {
    let magnitude = value.unsigned_abs();
    Integer::new(value < 0, vec![magnitude as u64, (magnitude >> 64) as u64])
}

fn fingerprint(number: &Integer) -> u128 {
    number.limbs().iter().rev().fold(0, |rest, &limb| (rest << 64 | u128::from(limb)) % PRIME)
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

#[test]
fn short_numbers_behave_as_the_processors_do() {
    let magnitudes = [0, 1, 2, 6, 49, (1 << 63) - 25, 1 << 64, 3 << 65, (21 << 100) + 7];
    let values = Vec::from_iter(magnitudes.into_iter().flat_map(|value: i128| [value, -value]));
    for &a in &values {
        let x = signed(a);
        assert_eq!((-x.clone(), x.abs(), &x >> 3), (signed(-a), signed(a.abs()), signed(a / 8)));
        assert_eq!((&x << 5, x.to_u64()), (signed(a * 32), a.try_into().ok()));
        assert_eq!((x.partial_cmp(&6), x == 6), (a.partial_cmp(&6), a == 6));
        assert_eq!(x.is_square(), a >= 0 && a.isqrt().pow(2) == a, "{a}");
        assert!((0..7).all(|k| a.checked_pow(k).is_none_or(|it| x.pow(k.into()) == signed(it))));
        for &b in &values {
            let y = signed(b);
            assert_eq!((&x + &y, &x - &y), (signed(a + b), signed(a - b)));
            assert_eq!((x.partial_cmp(&y), x.gcd(&y)), (a.partial_cmp(&b), signed(gcd(a, b))));
            assert!(a.checked_mul(b).is_none_or(|product| &x * &y == signed(product)));
            let (q, r) = a.checked_div_euclid(b).map_or((0, a), |q| (q, a - q * b));
            assert_eq!(x.div_rem(&y), (signed(q), signed(r)), "{a} / {b}");
            assert_eq!(x.div_exact(&y), (b != 0 && r == 0).then(|| signed(q)));
        }
    }
}

#[test]
fn inverses_symbols_and_powers_of_a_factor_follow_their_definitions() {
    let legendre = |a: i128, p: i128| match (1..p).any(|root| (root * root - a) % p == 0) {
        _ if a % p == 0 => 0,
        is_square => 2 * i8::from(is_square) - 1,
    };
    for (p, q) in [(3, 3), (3, 5), (3, 7), (5, 7), (7, 11), (3, 17)] {
        let n = signed(p * q);
        for a in -2 * p * q..p * q + 3 {
            assert_eq!(signed(a).jacobi(&n), legendre(a, p) * legendre(a, q), "({a}/{})", p * q);
            let inverse = (0..p * q).find(|x| (a * x - 1) % (p * q) == 0);
            assert_eq!(signed(a).inverse(&n).map(|x| x % &n), inverse.map(signed));
        }
    }
    for k in 0..9 {
        assert_eq!(signed(10 * 6i128.pow(k)).remove(&6.into()), (k > 0).then(|| 10.into()));
    }
}

#[test]
fn long_products_and_quotients_agree_modulo_a_prime() {
    let mut source = Source(1);
    let short = (1..5).flat_map(|i| (1..5).map(move |j| (i, j)));
    let long = [
        (35, 35),
        (36, 36),
        (37, 36),
        (73, 36),
        (73, 37),
        (73, 38),
        (61, 130),
        (149, 64),
        (300, 300),
        (301, 604),
    ];
    for (i, j) in short.cycle().take(64).chain(long) {
        for (a, b) in source.numbers(i).into_iter().zip(source.numbers(j)) {
            let product = &a * &b;
            assert_eq!(fingerprint(&product), fingerprint(&a) * fingerprint(&b) % PRIME);
            assert_eq!(fingerprint(&(&a * &a)), fingerprint(&a).pow(2) % PRIME);
            if b > 0 {
                assert_eq!(product.div_rem(&b), (a.clone(), 0.into()));
                assert_eq!((product + &b - 1).div_rem(&b), (a, b - 1));
            }
        }
    }
}

/// Digits of all ones make the largest coefficients.
#[test]
fn each_length_of_the_transform_holds_what_it_should_and_multiplies_as_columns_do() {
    let mut source = Source(9);
    for (length, width) in [(8, 59), (10, 59), (14, 59), (16, 58), (24, 58), (56, 58), (64, 57)] {
        let bits = length as u64 * width;
        let transform = Transform::new(bits).unwrap();
        assert_eq!((transform.length, transform.width), (length, width));
        assert!(Transform::new(bits + 1).unwrap().length > length);
        let [uniform, edgy, _] = source.numbers(bits as usize / 64);
        let all = [uniform, edgy, Integer::power_of_two(bits) - 1, 0.into()];
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            assert_eq!(Integer::new(false, transform.product(a.limbs(), b.limbs())), a * b);
        }
    }
    assert!(Transform::new(1 << 36).is_none());
}

#[test]
fn a_planted_common_factor_is_the_gcd() {
    let mut source = Source(2);
    for limbs in 1..5 {
        for [common, a, _] in [source.numbers(limbs), source.numbers(limbs)] {
            // Consecutive convergents of a continued fraction are coprime.
            let step = |(p, q): (Integer, Integer), _| (&p * (1 + source.word() % 9) + q, p);
            let (p, q) = (0..60).fold((a, 1.into()), step);
            assert_eq!((p * &common).gcd(&(q * &common)), common);
        }
    }
}

/// A wrong matrix would nearly always be discarded, so no gcd would show it.
#[test]
fn lehmers_leap_takes_off_most_of_half_a_limb() {
    let ([a, ..], [b, ..]) = (Source(5).numbers(3), Source(6).numbers(3));
    let ([x], [y]) = lehmer_step(&[a], &[b]).unwrap();
    assert!(x.bits().max(y.bits()) < 3 * 64 - 24);
}

#[test]
fn sparse_digits_fit_their_width_and_add_up() {
    for (width, is_signed, bound) in [(1, false, 2), (4, false, 16), (2, true, 2), (8, true, 128)] {
        for number in Source(7).numbers(2) {
            let digits = number.sparse_digits(width, is_signed);
            assert!(digits.iter().all(|digit| digit.unsigned_abs() < bound));
            let horner = |sum: Integer, &digit: &i8| sum * 2 + signed(digit.into());
            assert_eq!(digits.iter().rev().fold(0.into(), horner), number);
        }
    }
}

/// Division serves every modulus, so no residue would show that a quicker way was passed over.
#[test]
fn each_reduction_takes_the_moduli_that_it_is_for() {
    assert_eq!([7, 8].map(|n| montgomery::of(&n.into()).map(|way| way.0.width)), [Some(62), None]);
    // From 15 digits on, they come in pairs, which take fewer products.
    for (bits, digits) in [(792, 13), (853, 14), (854, 16)] {
        assert_eq!(montgomery::of(&(Integer::power_of_two(bits) - 3)).unwrap().0.n.len(), digits);
    }
    for (bits, less, products, is_taken) in [
        (12_000, 3, 24, true),
        (11_999, 3, 24, false),
        (12_288, 3, 24, false),
        // 3 divides this one.
        (12_000, 7, 24, true),
    ] {
        assert_eq!(
            McLaughlin::of(&(Integer::power_of_two(bits) - less), products).is_some(),
            is_taken
        );
    }
    // R > 4N, and 224 digits hold 12,768 bits.
    let digits = |n: Integer| McLaughlin::of(&n, 999).unwrap().0.n.len();
    let two_to = Integer::power_of_two;
    assert_eq!([two_to(12_766) - 3, two_to(12_767) - 7].map(digits), [224, 256]);
    // K is 12,768, 14,336, 17,920 and 21,504 in turn, so these Fermat numbers divide the Rs.
    let [first, second, third, fourth] = [32, 2048, 512, 1024].map(|twos| two_to(twos) + 1);
    assert_eq!(digits((two_to(12_100) + 3) * &first), 256);
    assert_eq!(digits((two_to(9_900) + 3) * &first * &second * &third), 384);
    assert!(
        McLaughlin::of(&((two_to(8_900) + 3) * first * second * third * fourth), 999).is_none()
    );
    for (high, zeros, is_sparse) in [(1, 18, false), (1, 19, true), (19, 19, true), (20, 19, false)]
    {
        let even = &(Integer::power_of_two(64 * high) - 1) << (64 * zeros);
        assert!([&even - 1, even + 1].iter().all(|n| Sparse::of(n).is_some() == is_sparse));
    }
}

#[test]
fn residues_agree_with_remainders_for_every_kind_of_modulus() {
    let mut source = Source(3);
    let two_to = Integer::power_of_two;
    // Each width of Montgomery's digits and of its blocks, with the digits full and one bit past that.
    let dense =
        [5, 61, 62, 123, 433, 434, 853, 854, 1707, 1708, 1829, 1830].map(|bits| two_to(bits) - 3);
    let even = [two_to(64), two_to(128) - 2, two_to(129) + 6];
    // The transform with 224 digits of 57 bits is full at 12,766.
    let full = [two_to(12_766) - 3, two_to(12_767) - 7, two_to(12_100) + 6];
    let small_factors = [3 * 5 * 17 * 257, 641].map(|small| (two_to(12_100) + 3) * small);
    let transformed = full.into_iter().chain(small_factors);
    let [long, ..] = source.numbers(19);
    let sparse = [two_to(1280), &Integer::from(5) << 1300, &long << 1216];
    let sparse = sparse.into_iter().flat_map(|even| [&even - 1, even + 1]);
    for n in dense.into_iter().chain(even).chain(sparse).chain(transformed) {
        let ring = Ring::new(&n);
        let [uniform, edgy, _] = source.numbers(n.limbs().len());
        for (a, b) in [(&n - 1, &n - 2), (uniform, -edgy), (1.into(), &n - 1)] {
            let (x, y) = (ring.residue(a.clone()), ring.residue(b.clone()));
            // Equal residues have equal digits only if each result is fully reduced.
            assert!(&x * &y == ring.residue(&a * &b) && x.square() == ring.residue(&a * &a));
            assert!(x.clone() + &y == ring.residue(&a + &b) && x.double() == ring.residue(&a * 2));
            assert!(x.clone() - &y == ring.residue(&a - &b) && x != x.clone() + &ring.residue(1));
            assert!(x.clone() - &x == ring.residue(0));
            assert_eq!(y.value(), b % &n);
        }
    }
}

/// Modulo R = 2^K + 1, the digits of 2^K are one too few. It is a·b in one case, and m in the next.
#[test]
fn mclaughlins_product_is_right_where_a_residue_modulo_r_is_minus_one_or_near_it() {
    let two_to = Integer::power_of_two;
    let (p, q, root) = (two_to(6_380) + 3, two_to(6_384) - 7, two_to(6_384));
    let (n, r) = (&p * &q, two_to(12_768) + 1);
    let (layout, mut arithmetic) = McLaughlin::of(&n, 999).unwrap();
    assert_eq!((layout.n.len(), layout.width), (224, 57));
    let zero = Integer::from(0);
    let near = [(&root + 1, &root - 1), (&root + 1, root.clone()), (zero, &n - 1)];
    for (a, b) in [(root.clone(), root.clone()), (p, q)].into_iter().chain(near) {
        let ([x, y], mut out) =
            ([&a, &b].map(|it| limbs::to_digits(it.limbs(), 224, 57)), [0; 224]);
        arithmetic.mul(&mut out, &x, &y);
        let product = Integer::new(false, limbs::from_digits(&out, 57));
        assert!(product < &n * 2 && product * &r % &n == a * b % &n);
    }
}

#[test]
fn powers_and_lucas_sequences_follow_their_recurrences() {
    let ring = Ring::new(&(3 * 1_000_003).into());
    assert!(ring.residue(2).is_unit() && !ring.residue(6).is_unit());
    for base in [2, 5].map(|base| ring.residue(base)) {
        let two = ring.residue(2);
        let (mut power, mut v, mut next) = (ring.residue(1), two.clone(), base.clone());
        for k in (0..40).map(Integer::from) {
            assert!(base.pow(&k) == power && lucas::v(&base, &k, &two) == v);
            (power, next, v) = (&power * &base, &base * &next - &v, next);
        }
        // Fermat's theorem, with exponents long enough for wide windows.
        let [long, ..] = Source(4).numbers(7);
        assert!(base.pow(&(long * 1_000_002 + 1)) == base);
    }
}

/// y² = x³ + 2x + 2 modulo 17 has 19 points. A Z of 0 is the formulas' way to give up.
#[test]
fn multiples_of_a_point_follow_the_chord_and_tangent() {
    let chord = |(x, y): (i128, i128)| {
        let (rise, run) = if x == 5 { (3 * 25 + 2, 2) } else { (y - 1, x - 5) };
        let slope = (0..17).find(|slope| (slope * run - rise) % 17 == 0)?;
        let new_x = (slope * slope - x - 5).rem_euclid(17);
        Some((new_x, (slope * (5 - new_x) - 1).rem_euclid(17)))
    };
    let ring = Ring::new(&17.into());
    let [x, y, z, t] = [5, 2, 1, 2].map(|value| ring.residue(value));
    let point = Point { x, y, z, t };
    let multiples = std::iter::successors(Some((5, 1)), |&last| chord(last));
    for (k, (x, y)) in (1..19).zip(multiples) {
        let found = point.multiple(&k.into(), &ring);
        let (x, y) = (ring.residue(signed(x)), ring.residue(signed(2 * y)));
        let mut expected = Point { x, y, ..point.clone() };
        expected.rescale(&found.z);
        assert!(found.z.is_unit() && found.x == expected.x && found.y == expected.y, "{k}");
    }
    assert!(!point.multiple(&19.into(), &ring).z.is_unit());
    // A point with y = 0 has no double, and needs none for this.
    assert!(Point { y: ring.residue(0), ..point }.multiple(&1.into(), &ring).z.is_unit());
}

#[test]
fn long_multiples_of_a_point_compose() {
    let ring = Ring::new(&((1 << 61) - 1).into());
    let [x, y, z, t] = [5, 2, 1, 2].map(|value| ring.residue(value));
    let point = Point { x, y, z, t };
    // The longest product has the widest window.
    for [a, b, _] in [2, 13, 50].map(|limbs| Source(8).numbers(limbs)) {
        let mut in_turn = point.multiple(&a, &ring).multiple(&b, &ring);
        let mut at_once = point.multiple(&(a * b), &ring);
        in_turn.rescale(&at_once.z);
        at_once.rescale(&in_turn.z);
        assert!(in_turn.z.is_unit() && in_turn.x == at_once.x && in_turn.y == at_once.y);
    }
}
