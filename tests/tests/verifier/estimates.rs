//! No step or claim takes many times its estimate, whether it is valid or forged.

use std::time::Duration;

use primeseal_format::{
    Binary, Certificate, Claim, Cofactor, CombinedStep, Compositeness, Curve, Cut, Element,
    EllipticStep, Equation, Expr, Factor, Factorization, Modular, Number, PrimePower, Proof,
    Relation, Signed, Statement, Status, Step, Support, Symbol, Unary, Witnessed,
};
use primeseal_verify::{Label, Options, open};
use rug::Integer as Gmp;
use rug::rand::RandState;

use crate::meter::metered;
use crate::numbers::{certificate, is_prime, number, proof, signed, witnessed};

const MOST_TIMES: f64 = 4.0;
const CASES: u32 = 3000;
const BUDGET: Duration = Duration::from_millis(30);

/// Holds a check to its estimate, and so to the budget. Returns whether it had work to speak of.
#[track_caller]
fn assert_within_estimate(certificate: &Certificate) -> bool {
    let (report, seconds) = metered(certificate, BUDGET);
    let allowed = MOST_TIMES * report.estimate.min(BUDGET).as_secs_f64();
    // The first product of each length makes tables that the process keeps.
    assert!(
        seconds <= allowed || metered(certificate, BUDGET).1 <= allowed,
        "{seconds} s against {:?}: {:.2000}",
        report.estimate,
        format!("{certificate:?}")
    );
    seconds > 1e-3
}

#[test]
fn a_step_that_lists_no_prime_makes_no_ring() {
    // Pocklington's step on 3^200000+2.
    let file =
        b"\x83\x01\x81\x82\x83\x00\x83\x04\x03\x1a\x00\x03\x0d\x40\x02\x81\x01\x81\x82\x00\x07";
    let options = Options { threads: 1, budget: Duration::from_millis(50) };
    let certificate = open(file, options.budget).unwrap().certificate;
    let (report, seconds) = metered(&certificate, options.budget);
    assert_eq!(report.proofs[0].verdict.label(), Label::Invalid);
    assert!(seconds < 0.05, "{seconds}");
}

#[test]
fn a_modulus_that_is_dearer_than_it_looks_is_priced() {
    for claim in [
        // An even modulus takes a division for each product.
        "3^81+1 divides 7^(3^9000)",
        "fibonacci(201) divides F(15000)",
        // The denominator shares so much with these that the modulus is widened again and again.
        "3 divides Phi(6469693230,4)",
        "3^209-1 divides Phi(1596210,10^85+1)",
        "7 divides Phi(210,7^40000+1)",
    ] {
        assert!(assert_within_estimate(&certificate(&[claim], [])), "{claim}");
    }
}

struct Draw(RandState<'static>);

impl Draw {
    fn below(&mut self, bound: u32) -> u64 {
        self.0.below(bound).into()
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u32) as usize]
    }

    /// Each length up to so many bits is as likely as the others.
    fn size(&mut self, bits: u32) -> u64 {
        let least = 1 << self.below(bits);
        u64::from(least) + self.below(least)
    }

    fn literal(&mut self) -> Number {
        let bits = if self.below(4) == 0 { self.size(14) } else { self.size(3) };
        number(Gmp::from(Gmp::random_bits(bits as u32, &mut self.0)))
    }

    fn signed(&mut self) -> Signed {
        Signed::new(self.below(2) == 0, self.literal())
    }

    fn power(&mut self) -> Expr {
        Expr::binary(Binary::Power, self.one_of(&[2, 2, 3, 6, 7, 10]), self.size(20))
    }

    fn expr(&mut self, depth: u32) -> Expr {
        use Binary::*;
        use Unary::*;
        if depth == 0 {
            return match self.below(4) {
                0 => self.literal().into(),
                1 => self.size(20).into(),
                2 => self.power(),
                _ => Expr::binary(self.one_of(&[Add, Subtract]), self.power(), self.size(2)),
            };
        }
        let [a, b] = [(); 2].map(|()| {
            let depth = self.below(depth) as u32;
            self.expr(depth)
        });
        let functions =
            [Negate, Factorial, Primorial, Fermat, Mersenne, Wagstaff, Repunit, Fibonacci, Lucas];
        let operations = [Add, Subtract, Multiply, Divide, Power, Cyclotomic, Gcd, Multifactorial];
        match self.below(10) {
            0 => Expr::unary(self.one_of(&functions), a),
            1 | 2 => Expr::unary(self.one_of(&functions), self.size(20)),
            3 => Expr::binary(Cyclotomic, self.one_of(&[1, 6, 2310]) * self.size(16), a),
            // In these two, the value is far shorter than its parts.
            4 => Expr::binary(Add, Expr::binary(Subtract, a.clone(), a), b),
            5 => Expr::binary(Divide, Expr::binary(Multiply, a, b.clone()), b),
            6 => Expr::binary(self.one_of(&operations), self.size(20), self.size(10)),
            _ => Expr::binary(self.one_of(&operations), a, b),
        }
    }

    fn any_expr(&mut self) -> Expr {
        let depth = self.below(4) as u32;
        self.expr(depth)
    }

    /// Half of the lists are the first primes, which get past the cheap conditions.
    fn factors(&mut self) -> Vec<Factor> {
        let (count, is_orderly) = (self.below(5) as usize, self.below(2) == 0);
        let factor = |prime: u64| match self.below(3) {
            _ if is_orderly => Factor::Listed(prime.into()),
            0 => Factor::Quotient(prime.into()),
            1 => Factor::Quotient(self.literal()),
            _ => Factor::Listed(self.literal()),
        };
        [2, 3, 5, 7].into_iter().take(count).map(factor).collect()
    }

    fn witnessed(&mut self) -> Vec<Witnessed> {
        self.factors()
            .into_iter()
            .map(|prime| Witnessed { prime, witness: self.literal() })
            .collect()
    }

    fn step(&mut self, exponent: u64) -> Step {
        match self.below(8) {
            0 => Step::Pratt { witness: self.literal(), primes: self.factors() },
            1 => Step::Pocklington { primes: self.witnessed() },
            2 => Step::Morrison { discriminant: self.signed(), primes: self.witnessed() },
            3 => Step::Proth { witness: self.literal() },
            4 => Step::LucasLehmer,
            5 => Step::FermatDivisor { index: self.one_of(&[0, exponent, u64::MAX]) },
            6 => Step::Combined(Box::new(CombinedStep {
                below: self.witnessed(),
                discriminant: self.signed(),
                above: self.witnessed(),
                cuts: vec![],
            })),
            _ => Step::Elliptic(EllipticStep {
                cofactor: self.literal(),
                offset: self.signed(),
                curve: match self.below(2) {
                    0 => Curve::Invariant(self.signed()),
                    _ => Curve::Coefficients(self.signed(), self.signed()),
                },
                x: self.literal(),
            }),
        }
    }

    fn proof(&mut self) -> Proof {
        let exponent = self.size(16);
        let smooth = Expr::binary(Binary::Power, self.one_of(&[2, 2, 6, 30, 210]), exponent);
        let number = match self.below(2) {
            0 => self.any_expr(),
            _ => Expr::binary(self.one_of(&[Binary::Add, Binary::Subtract]), smooth, 1),
        };
        Proof { number, steps: (0..self.size(2)).map(|_| self.step(exponent)).collect() }
    }

    /// The product is right, unless a digit count or a further factor spoils it.
    fn factorization(&mut self) -> Factorization {
        let (mut number, mut primes) = (self.any_expr(), Vec::new());
        for _ in 0..self.below(5) {
            let (prime, exponent) = (self.expr(0), self.size(12));
            let exponent = self.one_of(&[1, exponent]);
            if self.below(5) > 0 {
                let power = Expr::binary(Binary::Power, prime.clone(), exponent);
                number = Expr::binary(Binary::Multiply, number, power);
            }
            primes.push(PrimePower { prime, exponent });
        }
        let status = self.one_of(&[Status::Prime, Status::Composite, Status::Unproved]);
        let cofactor = (self.below(3) > 0).then(|| Cofactor { status, digits: self.size(20) });
        Factorization { number, negative: false, primes, cofactor }
    }

    /// On the curve, (1, 1) is a point, whose order is large as a rule.
    fn modular(&mut self) -> Certificate {
        let exponent = self.one_of(&[7, 61, 127, 521, 1279]);
        let (p, holds) = (Expr::unary(Unary::Mersenne, exponent), self.below(2) == 0);
        let listed = &[2u64, 3, 5, 7, 11, 13, 17, 19, 23, 29][..self.below(11) as usize];
        let smooth = Expr::binary(Binary::Power, listed.iter().product::<u64>(), self.size(12));
        let order = if self.below(3) == 0 { self.any_expr() } else { smooth };
        let a = Expr::from(self.literal());
        let b = Expr::binary(Binary::Add, a.clone(), 2);
        let curve = Equation::Cubic([b, a, 1.into(), 0.into()].into());
        let (modulus, relation) = match self.below(5) {
            0 => (self.any_expr(), Relation::Congruent(self.any_expr(), self.any_expr())),
            1 => (
                Expr::binary(Binary::Add, order, self.below(2)),
                Relation::PrimitiveRoot(self.expr(0)),
            ),
            2 => (
                self.any_expr(),
                Relation::Order { element: Element::Residue(self.expr(0)), order, holds },
            ),
            3 => {
                let element = Element::Point(curve, [1.into(), 1.into()]);
                (p.clone(), Relation::Order { element, order, holds })
            }
            _ => (
                p.clone(),
                Relation::Points { curve, count: Expr::binary(Binary::Power, 2, exponent), holds },
            ),
        };
        let support = Support::Point(1, listed.iter().map(|&prime| prime.into()).collect());
        let claim =
            Claim { statement: Modular { modulus, relation }.into(), compositeness: Some(support) };
        Certificate::new(vec![claim], vec![Proof { number: p, steps: vec![Step::LucasLehmer] }])
    }

    fn claim(&mut self) -> Claim {
        let statement = match self.below(10) {
            0 => Statement::Prime(self.any_expr()),
            1 => Statement::Neither(self.any_expr()),
            2 => Statement::Composite(self.any_expr()),
            3 | 4 => Statement::Factorization(self.factorization()),
            5 => Statement::Symbol(Symbol {
                base: self.size(31),
                exponent: self.size(18),
                negative: false,
                modulus: self.literal(),
                start: 1.into(),
            }),
            // A short divisor leaves room in the budget for a long chain of products.
            6 => {
                let divisor = Expr::binary(Binary::Power, self.one_of(&[2, 3, 6]), self.size(9));
                let index = self.one_of(&[1, 2310]) * self.size(12);
                let (operation, left) =
                    self.one_of(&[(Binary::Power, 7), (Binary::Cyclotomic, index)]);
                Statement::Divides {
                    divisor: Expr::binary(Binary::Add, divisor, self.below(3)),
                    dividend: Expr::binary(operation, left, self.expr(0)),
                    holds: true,
                }
            }
            _ => Statement::Divides {
                divisor: self.any_expr(),
                dividend: self.any_expr(),
                holds: true,
            },
        };
        let evidence = self.one_of(&[Compositeness::Divisor, Compositeness::Witness]);
        Claim { statement, compositeness: Some(evidence(self.literal())) }
    }
}

#[test]
fn no_step_takes_many_times_its_estimate() {
    let mut draw = Draw(RandState::new());
    let proofs = (0..CASES).map(|_| Certificate::new(vec![], vec![draw.proof()]));
    let long = proofs.filter(assert_within_estimate).count();
    assert!(long > 20, "{long}");
}

/// The witness holds, so that each cut is unpacked. F has from 2 bits to half of N's.
#[test]
fn no_cut_takes_many_times_its_estimate() {
    let mut draw = Draw(RandState::new());
    let mut case = || {
        let bits = 8 + draw.size(10) as u32;
        let (share, count) = (draw.one_of(&[2, 3, 4, bits]), draw.size(8));
        let (twos, hint_bits) = (bits / share, draw.one_of(&[1, count * u64::from(bits / share)]));
        let mut candidates =
            (0u32..).map(|i| (Gmp::from(1) << bits) + (Gmp::from(2 * i + 1) << twos) + 1u32);
        let n = candidates.find(|n| is_prime(n)).unwrap();
        let base = (2u64..).find(|&a| Gmp::from(a).jacobi(&n) == -1).unwrap();
        let (shift, modulus) = (draw.below(count as u32 + 1) as u8, draw.size(16) as u16);
        let end_bits = draw.one_of(&[0, bits / 2, bits]).into();
        let hint = |_| signed(Gmp::from(Gmp::random_bits(hint_bits as u32, &mut draw.0)));
        let cuts = vec![Cut { end_bits, shift, modulus, hints: (0..=count).map(hint).collect() }];
        let below = witnessed(&[(2, base)]);
        let step = CombinedStep { below, discriminant: 0.into(), above: vec![], cuts };
        Certificate::new(vec![], vec![proof(n, [Step::Combined(Box::new(step))])])
    };
    let long = (0..CASES / 10).map(|_| case()).filter(assert_within_estimate).count();
    assert!(long > 20, "{long}");
}

#[test]
fn no_order_or_count_takes_many_times_its_estimate() {
    let mut draw = Draw(RandState::new());
    let long = (0..CASES / 5).map(|_| draw.modular()).filter(assert_within_estimate).count();
    assert!(long > 30, "{long}");
}

#[test]
fn no_claim_takes_many_times_its_estimate() {
    let mut draw = Draw(RandState::new());
    let claims = (0..CASES).map(|_| Certificate::new(vec![draw.claim()], vec![]));
    let long = claims.filter(assert_within_estimate).count();
    assert!(long > 60, "{long}");
}
