//! Estimates the work to check a proof or a claim.

use std::collections::HashSet;

use primeseal_format::limits::SYMBOL_WORDS;
use primeseal_format::{
    Binary, Claim, Compositeness, Curve, Expr, Factor, Factorization, Number, Proof, Signed,
    Statement, Status, Step, Witnessed,
};

use super::operations::{self, Form};
use super::size::{Size, Work, division_at_worst};
use super::{cut, modular};

/// A doubling and its share of an addition, in squarings.
const SQUARINGS_PER_CURVE_BIT: f64 = 12.0;

/// What a step of any size spends on its ring, its bounds and its report.
const STEP_SECONDS: f64 = 1e-5;

/// The work for a whole proof, the size of its number, and the seconds for each step.
pub fn proof(proof: &Proof) -> (Work, Size, Vec<f64>) {
    let mut work = Work::default();
    let first = work.exact(&proof.number);
    let mut n = first;
    let mut steps = Vec::with_capacity(proof.steps.len());
    for next in &proof.steps {
        let (seconds, next_bits) = step(next, n);
        steps.push(seconds + STEP_SECONDS);
        n = Size::dense(next_bits.min(n.high));
    }
    work.seconds += steps.iter().sum::<f64>();
    (work, first, steps)
}

fn bits(number: &Number) -> f64 {
    number.bits() as f64
}

/// The seconds for a step on N, and the bits of the largest prime that it leans on.
fn step(step: &Step, n: Size) -> (f64, f64) {
    let reduce = |number: &Number| operations::division(bits(number), n.high);
    let gcd = operations::gcd(n.high, n.high);
    match step {
        Step::Pratt { witness, primes } => {
            let (tree, largest) = factored(n, primes.iter());
            (n.power(n.high) + tree + reduce(witness), largest)
        }
        Step::Pocklington { primes } => bases(n, primes),
        Step::Morrison { discriminant, primes } => sequences(n, discriminant, primes),
        Step::Combined(step) => {
            let (below, above) =
                (bases(n, &step.below), sequences(n, &step.discriminant, &step.above));
            let cuts: f64 = step.cuts.iter().map(|cut| cut::seconds(cut, n.high)).sum();
            // F is the lcm of two parts, and each may be as long as N.
            let lcm = gcd + 4.0 * operations::division(2.0 * n.high, n.high);
            (below.0 + above.0 + lcm + cuts, below.1.max(above.1))
        }
        Step::Proth { witness } => (n.power(n.high) + reduce(witness), 0.0),
        // On any other form than 2^p − 1 it fails at once.
        Step::LucasLehmer => (operations::power(n.high, n.high, Form::Sparse(1.0)), 0.0),
        // An index below half the length fails at once. The floor bounds the memory held for N.
        Step::FermatDivisor { index } => {
            (n.power((*index as f64).max(n.high / 2.0).min(n.high)), 0.0)
        }
        Step::Elliptic(step) => {
            let s = bits(&step.cofactor).min(n.high);
            let q = (n.high - s + 1.0).max(bits(step.offset.magnitude())).min(n.high);
            let curve = match &step.curve {
                Curve::Invariant(j) => reduce(j.magnitude()),
                Curve::Coefficients(a, b) => reduce(a.magnitude()) + reduce(b.magnitude()),
            };
            let multiples = n.power((s + q) * SQUARINGS_PER_CURVE_BIT);
            (multiples + 2.0 * gcd + curve + reduce(&step.x) + 200.0 * operations::OPERATION, q)
        }
        _ => (n.power(n.high), 0.0),
    }
}

/// The seconds for primes of N−1 with their bases, and the bits of the last.
fn bases(n: Size, primes: &[Witnessed]) -> (f64, f64) {
    let (tree, largest) = factored(n, primes.iter().map(|entry| &entry.prime));
    let shared = n.power(n.high) + operations::gcd(n.high, n.high);
    (each_witness(primes, |a| shared + operations::division(bits(a), n.high)) + tree, largest)
}

/// The seconds for primes of N+1 with their Lucas sequences, and the bits of the last.
fn sequences(n: Size, discriminant: &Signed, primes: &[Witnessed]) -> (f64, f64) {
    let (tree, largest) = factored(n, primes.iter().map(|entry| &entry.prime));
    let (d, gcd) = (bits(discriminant.magnitude()), operations::gcd(n.high, n.high));
    let each = |p: &Number| {
        let inverse = operations::euclid(d.max(2.0 * bits(p)), n.high);
        2.0 * n.power(n.high) + gcd + inverse + operations::product(bits(p), bits(p))
    };
    (each_witness(primes, each) + 2.0 * tree + operations::euclid(d, n.high), largest)
}

/// Primes that have one witness share its work.
fn each_witness(primes: &[Witnessed], seconds: impl Fn(&Number) -> f64) -> f64 {
    let mut seen = HashSet::new();
    primes.iter().map(|entry| &entry.witness).filter(|a| seen.insert(*a)).map(seconds).sum()
}

/// The seconds for the listed primes of N∓1, beyond one power a witness, and the bits of the last.
fn factored<'a>(n: Size, primes: impl Iterator<Item = &'a Factor>) -> (f64, f64) {
    let (mut total, mut weighted_logs, mut last, mut seconds) = (0.0, 0.0, 0.0f64, 0.0);
    for prime in primes {
        last = match prime {
            Factor::Listed(prime) => bits(prime),
            Factor::Quotient(cofactor) => (n.high - bits(cofactor) + 1.0).max(0.0),
        };
        (total, weighted_logs) = (total + last, weighted_logs + last * last.max(1.0).log2());
        seconds +=
            4.0 * operations::division(n.high, last) + n.power(0.0) + operations::SMALL_PRIME / 2.0;
    }
    // The tree halves the bits, so a prime is an exponent at about log₂(total/its bits) levels.
    let levels = (f64::log2(total) - weighted_logs / total).max(0.0);
    (seconds + n.power(f64::min(total, n.high) * levels), last)
}

/// The work for a claim, apart from the proofs of its primes.
pub fn claim(claim: &Claim) -> Work {
    let mut work = Work::default();
    let evidence = claim.compositeness.as_ref();
    match &claim.statement {
        Statement::Prime(n) | Statement::Neither(n) | Statement::Composite(n) => {
            let n = work.exact(n);
            work.seconds += operations::SMALL_PRIME + compositeness(n, evidence);
        }
        Statement::Divides { divisor, dividend, .. } => {
            let divisor = work.exact(divisor);
            work.seconds += operations::decimal(divisor.high);
            divides(&mut work, divisor, dividend);
        }
        Statement::Factorization(product) => _ = factorization(&mut work, product, evidence),
        Statement::ProbablePrime(n) => {
            let n = work.exact(n);
            work.seconds += probable_prime(n);
        }
        Statement::ProbableFactorization(product) => {
            // The core divides out the listed primes, and the test does so again.
            factorization(&mut work, product, None);
            let rest = factorization(&mut work, product, None);
            work.seconds += probable_prime(rest);
        }
        Statement::Symbol(symbol) => {
            let b = bits(&symbol.modulus);
            let product = operations::product(b, 64.0)
                + operations::division(b + 64.0, b)
                + 2.0 * operations::linear(b);
            work.seconds +=
                symbol.exponent as f64 * product + operations::gcd(b, bits(&symbol.start));
            work.past_limit = symbol.words() > SYMBOL_WORDS;
        }
        Statement::SafePrime(n) => {
            let n = work.exact(n);
            work.seconds += 2.0 * operations::SMALL_PRIME + 4.0 * operations::linear(n.high);
        }
        Statement::Modular(statement) => return modular::work(statement, evidence),
        _ => {}
    }
    work
}

fn compositeness(n: Size, evidence: Option<&Compositeness>) -> f64 {
    match evidence {
        Some(Compositeness::Divisor(divisor)) => operations::division(n.high, bits(divisor)),
        Some(_) => n.power(n.high),
        None => 0.0,
    }
}

/// Two strong tests, a square root, and a Lucas chain of two products a bit. The search for its P
/// is long only for a number that is built for that, and then costs about one more power.
fn probable_prime(n: Size) -> f64 {
    let root = n.high.max(2.0).log2() * operations::division(n.high, n.high / 2.0);
    operations::SMALL_PRIME + 4.5 * n.power(n.high) + root
}

fn divides(work: &mut Work, divisor: Size, dividend: &Expr) {
    if let Expr::Binary(Binary::Gcd, a, b) = dividend {
        divides(work, divisor, a);
        divides(work, divisor, b);
    } else {
        work.evaluate(dividend, Some(divisor));
    }
}

/// Gives the size of the cofactor.
fn factorization(work: &mut Work, claim: &Factorization, evidence: Option<&Compositeness>) -> Size {
    let mut rest = work.exact(&claim.number);
    for factor in &claim.primes {
        let (mut power, exponent) = (work.exact(&factor.prime), factor.exponent as f64);
        work.seconds += operations::decimal(power.high);
        power.high = (power.high * exponent).min(2.0 * rest.high);
        power.low = (power.low * exponent).min(power.high);
        let raise =
            if exponent > 1.0 { operations::product(power.high, power.high) / 2.0 } else { 0.0 };
        work.seconds += raise + division_at_worst(rest, power) + operations::SMALL_PRIME / 2.0;
        rest = Size::dense(rest.high - power.low);
    }
    if let Some(cofactor) = claim.cofactor {
        let bits = (cofactor.digits as f64).min(rest.high) * std::f64::consts::LOG2_10;
        work.seconds += operations::product(bits, bits) / 4.0;
        rest = Size::dense(bits.min(rest.high));
        if cofactor.status == Status::Composite {
            work.seconds += compositeness(rest, evidence);
        }
    }
    rest
}
