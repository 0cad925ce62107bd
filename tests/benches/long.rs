//! The verifier on long numbers, and a whole proof of one, against GMP on one thread.
//!
//! A chain's time is that of a part of it, through the verifier's own ring. The elliptic steps are on
//! numbers that need not be prime, since a step that fails its last test costs what a valid one does.

use std::hint::black_box;
use std::time::{Duration, Instant};

use primeseal_format::{Curve, EllipticStep, Step};
use primeseal_tests::bench::{Table, median, time_text};
use primeseal_tests::{Scratch, arithmetic_paths};
use primeseal_verify::Flaw;
use primeseal_verify::internal::testing::{self, Ring, check_step};
use rug::rand::RandState;
use rug::{Assign, Integer};

fn ours(number: &Integer) -> testing::Integer {
    testing::Integer::new(false, number.as_limbs().to_vec())
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    black_box(work());
    start.elapsed()
}

/// A number of just so many bits, with no prime factor below a million.
fn general(bits: u32) -> Integer {
    let small = Integer::from(Integer::primorial(1_000_000));
    let mut number = Integer::from(Integer::random_bits(bits, &mut RandState::new()));
    number.set_bit(0, true).set_bit(bits - 1, true);
    while Integer::from(number.gcd_ref(&small)) != 1 {
        number += 2;
    }
    number
}

fn squarings(number: &Integer, count: u32) -> Duration {
    let mut square = Integer::new();
    timed(|| (0..count).for_each(|_| black_box(&mut square).assign(number.square_ref())))
}

fn power(modulus: &Integer, exponent: &Integer) -> Duration {
    timed(|| Integer::from(modulus / 3).pow_mod(exponent, modulus))
}

fn main() {
    let table =
        Table::new("Long numbers", &["Work", "Against", "Its time", "Ours", "Times its time"]);
    let row = |work: String, against: &str, peer: Duration, time: Duration| {
        let ratio = format!("{:.2}×", time.div_duration_f64(peer));
        table.row(&[work, against.into(), time_text(peer), time_text(time), ratio]);
    };
    for bits in [130_000, 700_000, 4_000_000] {
        let (start, count) = (general(bits), 40_000_000 / bits);
        let ring = Ring::new(&ours(&((Integer::from(13) << bits) + 1)));
        let residue = ring.residue(ours(&start));
        let chain = || timed(|| (0..count).fold(residue.clone(), |x, _| x.square()));
        let (peer, time) = (0..15).map(|_| (squarings(&start, count), chain())).unzip();
        let work = format!("Verify a squaring modulo 13·2^{bits}+1");
        row(work, "GMP's squaring", median(peer) / count, median(time) / count);
    }

    let (modulus, exponent) = (general(100_000), general(10_000));
    let (start, ring) = (Instant::now(), Ring::new(&ours(&modulus)));
    let (setup, base) = (start.elapsed(), ring.residue(ours(&Integer::from(&modulus / 3))));
    let time = setup + 10 * timed(|| base.pow(&ours(&exponent)));
    let work = "Verify a power modulo a general N of 100,000 bits, from a tenth of it".into();
    row(work, "`mpz_powm`", 10 * power(&modulus, &exponent), time);

    // The first is a multiple of 5, and so shares a prime with some radices.
    for offset in [2u32, 16] {
        let modulus = Integer::from(Integer::u_pow_u(3, 63_093)) + offset;
        let (exponent, long) = (Integer::from(1) << 4000, ours(&modulus));
        let time = timed(|| Ring::new(&long).residue(7).pow(&ours(&exponent)).value());
        let work = format!("Verify 4,000 squarings modulo 3^63093+{offset}");
        row(work, "`mpz_powm`", power(&modulus, &exponent), time);
    }

    // So long a chain would meet the point at infinity modulo any factor of some millions.
    let probable_prime = Integer::from(Integer::u_pow_u(10, 19_999)) + 110_949;
    for (digits, number) in [(8000, general(26_575)), (20_000, probable_prime)] {
        let curve = Curve::Coefficients(5.into(), 7.into());
        let step = Step::Elliptic(EllipticStep {
            cofactor: 1000.into(),
            offset: 1.into(),
            curve,
            x: 2.into(),
        });
        let time = timed(|| assert_eq!(check_step(&ours(&number), &step), Err(Flaw::WrongOrder)));
        let work = format!("Verify an elliptic step at {digits} digits");
        row(work, "one `mpz_powm`", power(&number, &(number.clone() - 1)), time);
    }

    let peer = squarings(&general(110_503), 110_501);
    for &path in arithmetic_paths() {
        let run = Scratch::on(path).primeseal(&["prove", "M110503", "--threads", "1"]).exits(0);
        row(format!("`prove M110503`, {path}"), "GMP's squarings", peer, run.time);
    }
}
