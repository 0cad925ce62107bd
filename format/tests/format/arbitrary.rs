//! Seeded values of every shape that the format has. They need not be true.

use fastrand::Rng;
use primeseal_format::*;

pub fn number(rng: &mut Rng) -> Number {
    let limb =
        |rng: &mut Rng| [0, 1, 23, 24, u64::MAX, rng.u64(..), rng.u64(..300)][rng.usize(..7)];
    let length = [1, 1, 1, 2, 3][rng.usize(..5)];
    Number::from_limbs(&list(rng, length..=length, limb))
}

fn signed(rng: &mut Rng) -> Signed {
    Signed::new(rng.bool(), number(rng))
}

fn list<T>(
    rng: &mut Rng,
    length: std::ops::RangeInclusive<usize>,
    item: impl Fn(&mut Rng) -> T,
) -> Vec<T> {
    (0..rng.usize(length)).map(|_| item(rng)).collect()
}

pub fn expr(rng: &mut Rng, depth: usize) -> Expr {
    use {Binary::*, Unary::*};
    let unary =
        [Negate, Factorial, Primorial, Fermat, Mersenne, Wagstaff, Repunit, Fibonacci, Lucas];
    let binary = [Add, Subtract, Multiply, Divide, Power, Cyclotomic, Gcd, Multifactorial];
    let (unary, binary) = (rng.choice(unary).unwrap(), rng.choice(binary).unwrap());
    match if depth == 0 { 0 } else { rng.u8(..4) } {
        0 => number(rng).into(),
        1 => Expr::unary(unary, expr(rng, depth - 1)),
        _ => Expr::binary(binary, expr(rng, depth - 1), expr(rng, depth - 1)),
    }
}

fn shallow(rng: &mut Rng) -> Expr {
    let depth = rng.usize(..3);
    expr(rng, depth)
}

pub fn statement(rng: &mut Rng) -> Statement {
    let status = [Status::Prime, Status::Composite, Status::Unproved][rng.usize(..3)];
    match rng.u8(..14) {
        0 => Statement::Prime(shallow(rng)),
        1 => Statement::Composite(shallow(rng)),
        2 => Statement::Neither(shallow(rng)),
        3 => {
            Statement::Divides { divisor: shallow(rng), dividend: shallow(rng), holds: rng.bool() }
        }
        4 => Statement::Symbol(Symbol {
            base: rng.u64(..),
            exponent: rng.u64(..40),
            negative: rng.bool(),
            modulus: number(rng),
            start: number(rng),
        }),
        5 => Statement::Search(Box::new(Search { scope: scope(rng), found: rng.u64(..30) })),
        6 => Statement::ProbablePrime(shallow(rng)),
        7 => Statement::ProbableFactorization(product(rng, Some(Status::Prime))),
        8 => Statement::SafePrime(shallow(rng)),
        9..12 => Modular { modulus: shallow(rng), relation: relation(rng) }.into(),
        _ => {
            let status = rng.bool().then_some(status);
            Statement::Factorization(product(rng, status))
        }
    }
}

fn relation(rng: &mut Rng) -> Relation {
    let curve = match rng.bool() {
        true => Equation::Cubic([(); 4].map(|()| shallow(rng)).into()),
        false => Equation::Edwards([(); 2].map(|()| shallow(rng)).into()),
    };
    let ([a, b, n], holds) = ([(); 3].map(|()| shallow(rng)), rng.bool());
    match rng.u8(..5) {
        0 => Relation::Congruent(a, b),
        1 => Relation::PrimitiveRoot(a),
        2 => Relation::Order { element: Element::Residue(a), order: n, holds },
        3 => Relation::Order { element: Element::Point(curve, [a, b]), order: n, holds },
        _ => Relation::Points { curve, count: n, holds },
    }
}

fn product(rng: &mut Rng, status: Option<Status>) -> Factorization {
    Factorization {
        number: shallow(rng),
        negative: rng.bool(),
        primes: list(rng, 0..=3, |rng| PrimePower { prime: shallow(rng), exponent: rng.u64(1..3) }),
        cofactor: status.map(|status| Cofactor { status, digits: rng.u64(1..500) }),
    }
}

fn scope(rng: &mut Rng) -> Scope {
    let (n, k) = (number(rng)..=number(rng), number(rng)..=number(rng));
    match rng.u8(..3) {
        0 => Scope::Fermat { n, k, residue: number(rng), modulus: number(rng), base: number(rng) },
        1 => Scope::Trinomial { p: n, from: number(rng), below: number(rng) },
        _ => Scope::Cyclotomic { base: number(rng), n, from: number(rng), below: number(rng) },
    }
}

fn claim(rng: &mut Rng) -> Claim {
    let statement = statement(rng);
    let needs_evidence = match &statement {
        Statement::Factorization(product) => {
            product.cofactor.is_some_and(|it| it.status == Status::Composite)
        }
        Statement::Modular(modular) => {
            let support = match modular.relation {
                Relation::Congruent(..) => None,
                Relation::Points { .. } => {
                    Some(Support::Point(rng.u64(..), list(rng, 0..=2, number)))
                }
                _ => Some(Support::Primes(list(rng, 1..=3, number))),
            };
            return Claim { statement, compositeness: support.filter(|_| rng.u8(..4) > 0) };
        }
        other => matches!(other, Statement::Composite(_)),
    };
    let evidence = [Compositeness::Divisor, Compositeness::Witness][rng.usize(..2)](number(rng));
    Claim { statement, compositeness: (needs_evidence && rng.u8(..4) > 0).then_some(evidence) }
}

fn cut(rng: &mut Rng) -> Cut {
    let hints = list(rng, 1..=4, signed);
    Cut { end_bits: rng.u64(..300), shift: rng.u8(..), modulus: rng.u16(..), hints }
}

fn step(rng: &mut Rng) -> Step {
    let factor = |rng: &mut Rng| [Factor::Listed, Factor::Quotient][rng.usize(..2)](number(rng));
    let witnessed = |rng: &mut Rng| Witnessed { prime: factor(rng), witness: number(rng) };
    let primes = list(rng, 0..=3, witnessed);
    let curve = if rng.bool() {
        Curve::Invariant(signed(rng))
    } else {
        Curve::Coefficients(signed(rng), signed(rng))
    };
    match rng.u8(..9) {
        0 => Step::Pratt { witness: number(rng), primes: list(rng, 0..=3, factor) },
        1 => Step::Pocklington { primes },
        2 => Step::Morrison { discriminant: signed(rng), primes },
        3 => Step::Proth { witness: number(rng) },
        4 => Step::LucasLehmer,
        5 => Step::FermatDivisor { index: rng.u64(..) },
        6 => Step::Combined(Box::new(CombinedStep {
            below: primes,
            discriminant: signed(rng),
            above: list(rng, 0..=3, witnessed),
            cuts: list(rng, 0..=2, cut),
        })),
        _ => Step::Elliptic(EllipticStep {
            cofactor: number(rng),
            offset: signed(rng),
            curve,
            x: number(rng),
        }),
    }
}

/// Its last claim names a number of the pool, if there is one.
pub fn certificate(rng: &mut Rng) -> Certificate {
    let proofs =
        list(rng, 0..=3, |rng| Proof { number: shallow(rng), steps: list(rng, 1..=3, step) });
    let mut claims = list(rng, 0..=4, claim);
    claims.extend(proofs.last().map(|proof| Statement::Prime(proof.number.clone()).into()));
    let (places, index) = (claims.iter().map(|_| rng.u64(..300)).collect(), rng.u64(..30));
    let (job, count) = (Id([rng.u8(..); 32]), index + rng.u64(1..30));
    let [failed, unreadable, undecided] = [(); 3].map(|()| rng.u64(..30));
    let stamp = Stamp { job, index, count, places, failed, unreadable, undecided };
    let certificate = Certificate::new(claims, proofs);
    if rng.u8(..4) == 0 { certificate.stamped(stamp) } else { certificate }
}
