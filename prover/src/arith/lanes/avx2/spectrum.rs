//! Products of long integers by the transform in doubles.
//!
//! A number is cut into coefficients of 11 bytes. The four primes hold a sum of 2^23 products of two
//! coefficients. A length is 2^k or 3·2^k: coefficient i then goes to third i mod 3, at place
//! i mod 2^k, and the thirds need no roots between them (Good, 1958).

use std::arch::x86_64::{
    __m256d, __m256i, _mm256_add_pd as plus, _mm256_and_si256, _mm256_castpd_si256 as pattern,
    _mm256_fmadd_pd, _mm256_fnmadd_pd, _mm256_set1_epi64x as splat, _mm256_set1_pd,
    _mm256_setzero_pd, _mm256_srli_epi64, _mm256_sub_epi64, _mm256_sub_pd as minus,
};
use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rug::Integer;
use rug::integer::Order;

use super::limbs::{UNITS, column, lanes_of, register, to_double};
use super::transform::{Primes, rounded_product};
use crate::arith::lanes::Path;
use crate::arith::lanes::long::spectrum::{self, root_of_unity};

const COEFFICIENT_BYTES: usize = 11;
const COEFFICIENT_BITS: u32 = 8 * COEFFICIENT_BYTES as u32;

/// A coefficient is two digits.
const DIGIT_BITS: u32 = COEFFICIENT_BITS / 2;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;

/// The primes are 1 modulo three times this, the most coefficients in a product.
const MOST_COEFFICIENTS: u32 = 1 << 23;

/// The primes are the largest below this, which leaves the transform's bounds some slack.
const PRIME_BOUND: u64 = 31 << 45;

/// A value of this type shows that the processor has AVX2 and FMA.
#[derive(Clone)]
pub struct Spectrum {
    values: Vec<__m256d>,
    /// The words of the last window.
    words: Vec<u64>,
}

impl spectrum::Spectrum for Spectrum {
    const LEAST_BITS: u32 = 11_000;
    const MOST_BITS: u32 = MOST_COEFFICIENTS * COEFFICIENT_BITS;
    const MARGIN_BITS: u32 = 3 * COEFFICIENT_BITS;

    fn capacity_for(bits: u32) -> u32 {
        let least = (bits + Self::MARGIN_BITS).div_ceil(COEFFICIENT_BITS);
        least.next_power_of_two().min(3 * least.div_ceil(3).next_power_of_two()) * COEFFICIENT_BITS
    }

    fn empty() -> Self {
        assert!(Path::Avx2.is_available(), "this processor lacks AVX2 or FMA");
        Self { values: Vec::new(), words: Vec::new() }
    }

    fn assign(&mut self, number: &[u64], capacity: u32) {
        assert!(64 * number.len() <= capacity as usize && capacity <= Self::MOST_BITS);
        // SAFETY: `empty` checked for the instructions.
        unsafe { analyse(&mut self.values, number, (capacity / COEFFICIENT_BITS) as usize) }
    }

    fn multiply(&mut self, other: Option<&Self>) {
        // SAFETY: `empty` checked for the instructions.
        unsafe { multiply(&mut self.values, other.map(|other| &other.values[..])) }
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        // SAFETY: `empty` checked for the instructions.
        unsafe { add_product(&mut self.values, &a.values, &b.values) }
    }

    fn take_window(&mut self, window: Range<u32>, out: &mut Integer) {
        let first = window.start.saturating_sub(Self::MARGIN_BITS) / COEFFICIENT_BITS;
        let places = first as usize..window.end.div_ceil(COEFFICIENT_BITS) as usize;
        self.words.resize((places.len() * COEFFICIENT_BYTES).div_ceil(8), 0);
        // SAFETY: `empty` checked for the instructions, and any bytes make a word.
        unsafe { synthesise(&mut self.values, places, self.words.align_to_mut().1) };
        out.assign_digits(&self.words, Order::Lsf);
        *out >>= window.start - first * COEFFICIENT_BITS;
        out.keep_bits_mut(window.len() as u32);
    }
}

struct Constants {
    moduli: [Integer; 4],
    primes: Primes,
    cube_root: __m256d,
    /// For each log₂ of a length of 2^k, and then of 3·2^k: what takes a result to its multiplier in
    /// the Chinese remainder sum.
    scales: [Vec<__m256d>; 2],
    /// The signed digits of Q/p for each prime p, where Q is the product of all.
    cofactors: [__m256d; 4],
}

static CONSTANTS: LazyLock<Constants> = LazyLock::new(|| {
    let step = 3 * u64::from(MOST_COEFFICIENTS);
    let mut found =
        (0..PRIME_BOUND / step).rev().map(|k| k * step + 1).filter(|&n| primal::is_prime(n));
    let moduli: [Integer; 4] = std::array::from_fn(|_| found.next().unwrap_or(0).into());
    let cofactors = moduli.each_ref().map(|prime| moduli.iter().product::<Integer>() / prime);
    let scales = [1u32, 3].map(|odd| {
        let inverse =
            |i: usize| (cofactors[i].clone() * odd).invert(&moduli[i]).unwrap_or_default();
        let halve = |x: &[Integer; 4]| {
            Some(std::array::from_fn(|i| (&x[i] + &moduli[i] * Integer::from(x[i].is_odd())) >> 1))
        };
        let scales = std::iter::successors(Some(std::array::from_fn(inverse)), halve);
        let count = MOST_COEFFICIENTS.ilog2() as usize + 1;
        scales.take(count).map(|scale| residues(&moduli, |i| scale[i].clone())).collect()
    });
    let digits = |mut rest: Integer| {
        register(|_| {
            let digit = rest.clone().keep_signed_bits(DIGIT_BITS);
            rest = Integer::from(&rest - &digit) >> DIGIT_BITS;
            digit.to_f64()
        })
    };
    Constants {
        primes: Primes {
            primes: register(|i| moduli[i].to_f64()),
            reciprocals: register(|i| moduli[i].to_f64().recip()),
        },
        cube_root: residues(&moduli, |i| root_of_unity(&moduli[i], 3)),
        scales,
        cofactors: cofactors.map(digits),
        moduli,
    }
});

/// The residue nearest to zero of each lane's value.
fn residues(moduli: &[Integer; 4], value: impl Fn(usize) -> Integer) -> __m256d {
    register(|i| value(i).div_rem_round(moduli[i].clone()).1.to_f64())
}

/// At least `count` roots of unity in bit-reversed order. All lengths share the one table.
#[target_feature(enable = "avx2,fma")]
fn roots(count: usize) -> Arc<Vec<__m256d>> {
    static ROOTS: LazyLock<Mutex<Arc<Vec<__m256d>>>> =
        LazyLock::new(|| Mutex::new(Arc::new(vec![register(|_| 1.0)])));
    let Constants { moduli, primes, .. } = &*CONSTANTS;
    let mut table = ROOTS.lock().unwrap_or_else(PoisonError::into_inner);
    while table.len() < count {
        let known = table.len();
        let turn = primes.factor(residues(moduli, |i| root_of_unity(&moduli[i], 4 * known)));
        let roots = Arc::make_mut(&mut table);
        roots.extend_from_within(..);
        roots[known..].iter_mut().for_each(|root| *root = primes.least(primes.times(*root, turn)));
    }
    table.clone()
}

/// Where each coefficient lies in a transform of this length.
fn layout(length: usize) -> impl Fn(usize) -> usize {
    let power = 1 << length.trailing_zeros();
    let stride = if power == length { 0 } else { power };
    move |i| i % 3 * stride + (i & (power - 1))
}

#[target_feature(enable = "avx2,fma")]
fn analyse(values: &mut Vec<__m256d>, number: &[u64], length: usize) {
    let Constants { primes, cube_root, .. } = *CONSTANTS;
    let weight = primes.factor(_mm256_set1_pd((1u64 << DIGIT_BITS) as f64));
    let residue = |bytes: &[u8; COEFFICIENT_BYTES]| {
        let word = |eight: Option<&[u8; 8]>| splat(i64::from_le_bytes(*eight.unwrap_or(&[0; 8])));
        let low = _mm256_and_si256(word(bytes.first_chunk()), splat(DIGIT_MASK));
        let high = _mm256_srli_epi64::<{ 64 - DIGIT_BITS as i32 }>(word(bytes.last_chunk()));
        plus(primes.times(to_double(high), weight), to_double(low))
    };
    // SAFETY: a word is eight bytes of plain data.
    let (whole, rest) = unsafe { number.align_to::<u8>() }.1.as_chunks();
    let last = [std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0))];
    values.clear();
    values.resize(length, _mm256_setzero_pd());
    let place = layout(length);
    for (i, bytes) in whole.iter().chain(&last[..rest.len().min(1)]).enumerate() {
        values[place(i)] = residue(bytes);
    }
    let power = 1 << length.trailing_zeros();
    if power < length {
        primes.mix_thirds(values, cube_root);
    }
    let roots = roots(power / 2);
    values.chunks_mut(power).for_each(|part| primes.forward(part, &roots, 0));
}

#[target_feature(enable = "avx2,fma")]
fn multiply(values: &mut [__m256d], others: Option<&[__m256d]>) {
    let primes = CONSTANTS.primes;
    for (i, value) in values.iter_mut().enumerate() {
        let other = others.map_or(*value, |others| others[i]);
        *value = primes.times(*value, primes.factor(primes.least(other)));
    }
}

#[target_feature(enable = "avx2,fma")]
fn add_product(sums: &mut [__m256d], a: &[__m256d], b: &[__m256d]) {
    let primes = CONSTANTS.primes;
    for ((sum, &a), &b) in sums.iter_mut().zip(a).zip(b) {
        *sum = primes.least(plus(*sum, primes.times(a, primes.factor(primes.least(b)))));
    }
}

/// Transforms back, and adds these coefficients up into bytes.
#[target_feature(enable = "avx2,fma")]
fn synthesise(values: &mut [__m256d], places: Range<usize>, out: &mut [u8]) {
    let Constants { primes, cube_root, ref scales, .. } = *CONSTANTS;
    let (length, log) = (values.len(), values.len().trailing_zeros() as usize);
    let roots = roots((1 << log) / 2);
    values.chunks_mut(1 << log).for_each(|part| primes.backward(part, &roots, 0));
    if 1 << log < length {
        primes.mix_thirds(values, cube_root);
    }
    let scale = primes.factor(scales[usize::from(1 << log < length)][log]);
    let place = layout(length);
    for i in places.clone() {
        let value = &mut values[place(if i == 0 { 0 } else { length - i })];
        *value = primes.least(primes.times(*value, scale));
    }
    let recombination = Recombination::new();
    // What the coefficients so far add to the next three digits.
    let mut pending = [0i64; 3];
    for (i, out) in places.zip(out.as_chunks_mut::<COEFFICIENT_BYTES>().0) {
        let (low, high) = recombination.digits(&values[place(if i == 0 { 0 } else { length - i })]);
        let first = pending[0] + low[0];
        let second = pending[1] + low[1] + high[0] + (first >> DIGIT_BITS);
        let third = pending[2] + low[2] + high[1] + (second >> DIGIT_BITS);
        pending = [third, low[3] + high[2], high[3]];
        let bits = (first & DIGIT_MASK) as u128 | (second as u128) << DIGIT_BITS;
        out.copy_from_slice(&bits.to_le_bytes()[..COEFFICIENT_BYTES]);
    }
}

/// Finds a coefficient as Σ y·Q/p − kQ from its multipliers y, with a digit of it in each lane.
struct Recombination {
    first_prime: __m256d,
    reciprocal: __m256d,
    cofactors: [__m256d; 4],
}

impl Recombination {
    #[target_feature(enable = "avx2,fma")]
    fn new() -> Self {
        let prime = lanes_of(&CONSTANTS.primes.primes)[0];
        let (first_prime, reciprocal) = (_mm256_set1_pd(prime), _mm256_set1_pd(prime.recip()));
        Self { first_prime, reciprocal, cofactors: CONSTANTS.cofactors }
    }

    /// The signed digits from the low halves of the products, and those from the high halves, which
    /// belong one place higher.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn digits(&self, multipliers: &__m256d) -> ([i64; 4], [i64; 4]) {
        let [a, b, c, d] = lanes_of(multipliers);
        let mut y =
            [_mm256_set1_pd(*a), _mm256_set1_pd(*b), _mm256_set1_pd(*c), _mm256_set1_pd(*d)];
        // The coefficient is below 0.6Q and the primes are all but equal, so rounding gives k.
        let total = plus(plus(y[0], y[1]), plus(y[2], y[3]));
        let centred = _mm256_fnmadd_pd(_mm256_set1_pd(0.3), self.first_prime, total);
        y[0] = _mm256_fnmadd_pd(rounded_product(centred, self.reciprocal), self.first_prime, y[0]);

        let start = _mm256_set1_pd(1.5 * UNITS * (1u64 << DIGIT_BITS) as f64);
        let (mut low, mut high) = (_mm256_setzero_pd(), start);
        for i in [1, 2, 3, 0] {
            let before = high;
            high = _mm256_fmadd_pd(y[i], self.cofactors[i], before);
            low = plus(low, _mm256_fmadd_pd(y[i], self.cofactors[i], minus(before, high)));
        }
        let halves = (column(low), _mm256_sub_epi64(pattern(high), pattern(start)));
        // SAFETY: both types are 32 bytes of plain data.
        let words = |half| unsafe { std::mem::transmute::<__m256i, [i64; 4]>(half) };
        (words(halves.0), words(halves.1))
    }
}
