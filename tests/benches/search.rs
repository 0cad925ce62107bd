//! Searches for divisors, on one thread, against GMP and PARI.

use std::hint::black_box;
use std::time::{Duration, Instant};

use primeseal_tests::bench::{Table, median_time, speedup, time_text};
use primeseal_tests::{Scratch, arithmetic_paths};
use rug::{Assign, Integer};

/// Each n, and the log₂ of the width of k that takes IFMA about two seconds.
const FERMAT_RANGES: [(u32, u32); 4] = [(100, 29), (200, 27), (400, 25), (1000, 21)];

fn main() {
    fermat();
    trinomial();
    cyclotomic();
    symbol();
}

/// The baseline is one `mpz_powm` for each odd k that survives a sieve to 2^24, with the sieve free.
fn fermat() {
    let density = Scratch::new().gp(1, "prodeuler(p = 3, 2^24, 1 - 1. / p)").stdout;
    let density: f64 = density.trim().parse().expect("gp prints a number");
    let header = ["n", "Arithmetic", "k", "One mpz_powm", "Baseline", "primeseal", "Ratio"];
    let table = Table::new("Fermat search, one thread, sieve included", &header);
    for &path in arithmetic_paths() {
        let scratch = Scratch::on(path);
        let narrower = match path {
            "portable" => 3,
            "avx2" => 1,
            _ => 0,
        };
        for (n, bits) in FERMAT_RANGES.map(|(n, bits)| (n, bits - narrower)) {
            let k = format!("2^30..2^30+2^{bits}");
            let arguments =
                ["search", "fermat", "--n", &n.to_string(), "--k", &k, "--threads", "1"];
            let ours = median_time(3, || scratch.primeseal(&arguments));
            let power = one_power(n);
            let baseline = power.mul_f64(density * f64::from(1 << (bits - 1)));
            let times = [power, baseline, ours].map(time_text);
            table.row(
                &[&[n.to_string(), path.into(), k][..], &times, &[speedup(baseline, ours)]]
                    .concat(),
            );
        }
    }
}

/// The median of three means, each over a fifth of a second.
fn one_power(n: u32) -> Duration {
    let (two, exponent) = (Integer::from(2), Integer::from(1) << (n - 2));
    let moduli =
        Vec::from_iter((0..100).map(|i| (Integer::from((1 << 30) + 2 * i + 1) << n) + 1u8));
    let mut power = Integer::new();
    let mut means = [(); 3].map(|()| {
        let (start, mut count) = (Instant::now(), 0);
        while start.elapsed() < Duration::from_millis(200) {
            for modulus in &moduli {
                power
                    .assign(two.pow_mod_ref(&exponent, modulus).expect("the exponent is positive"));
                black_box(&power);
                count += 1;
            }
        }
        start.elapsed() / count
    });
    means.sort();
    means[1]
}

/// gp only lists the candidates that divide. primeseal also decides and checks every cofactor.
fn trinomial() {
    let scratch = Scratch::new();
    let table = Table::new(
        "Brillhart's table, p < 1200 and q < 2^28, one thread",
        &["Arithmetic", "gp loop", "primeseal", "Ratio"],
    );
    let script = "forprime(p = 3, 1200, forstep(q = 4*p + 1, 2^28 - 1, 4*p, \
                  if(Mod(2, q)^(2*p) == -1, print(p, \" \", q))))";
    let peer = scratch.gp(1, script).time;
    let arguments = ["search", "trinomial", "--p", "3..1200", "--below", "2^28", "--threads", "1"];
    for &path in arithmetic_paths() {
        let ours = median_time(3, || Scratch::on(path).primeseal(&arguments));
        table.row(&[path.into(), time_text(peer), time_text(ours), speedup(peer, ours)]);
    }
}

/// The numbers are too long to be written out, so the time is the search's alone.
fn cyclotomic() {
    let header = ["Search", "Arithmetic", "primeseal"];
    let table = Table::new("Divisors of one cyclotomic number, one thread", &header);
    for search in [
        "--base 2 --n 1000003 --below 2^48",
        "--base 2 --n 2^59-55 --below 2^86",
        "--base 10 --n 1000003..1000200 --below 2^38",
    ] {
        let line = format!("search cyclotomic {search} --threads 1");
        let arguments = Vec::from_iter(line.split(' '));
        for &path in arithmetic_paths() {
            let ours = median_time(1, || Scratch::on(path).primeseal(&arguments));
            table.row(&[search.into(), path.into(), time_text(ours)]);
        }
    }
}

fn symbol() {
    let scratch = Scratch::new();
    let table = Table::new("The shortest symbol, one thread", &["B", "primeseal"]);
    let ours = median_time(5, || {
        scratch.primeseal(&["symbol", "2424833", "--shortest", "--threads", "1"])
    });
    table.row(&["2424833".into(), time_text(ours)]);
}
