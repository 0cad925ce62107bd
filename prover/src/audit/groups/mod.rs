//! Decides statements on orders and on curves, and finds the support that the verifier needs.
//!
//! The primes in that support are only probable here. The caller has them proved.

mod count;
mod curve;
mod factoring;
mod order;

use primeseal_format::{Binary, Element, Equation, Expr, Modular, Relation, Statement, Support};
use primeseal_verify::Label;
use rug::Integer;

use super::unproved::{Unproved, brief, in_full, residue, value};
use crate::arith::screen::{is_probable_prime, screen_cost};
use crate::arith::{literal, to_number, word};
use crate::evidence::Known;
use crate::job::Control;
use crate::prove::Candidate;
use curve::Curve;
use factoring::Setting;
use order::{Finding, Kills, Search};

type Decision = Result<Option<Support>, Unproved>;

/// The support for a true statement that is no congruence, whose modulus is positive.
pub fn decide(claim: &Modular, modulus: &Candidate, known: &Known, control: &Control) -> Decision {
    let case = Case(Setting { modulus, known, control });
    match &claim.relation {
        Relation::PrimitiveRoot(g) => case.primitive_root(g),
        Relation::Order { element, order, holds } => {
            case.order(element, &case.candidate(order)?, *holds)
        }
        Relation::Points { curve, count, holds } => case.count(curve, count, *holds),
        _ => Err(unsupported()),
    }
}

fn unsupported() -> Unproved {
    Unproved::new(Label::Undecided, "this version of the prover has no method for it")
}

struct Case<'a>(Setting<'a>);

impl Case<'_> {
    fn candidate(&self, number: &Expr) -> Result<Candidate, Unproved> {
        Ok(Candidate::new(number.clone(), value(number, self.0.control)?))
    }

    fn residue(&self, number: &Expr) -> Result<Integer, Unproved> {
        residue(number, &self.0.modulus.value, self.0.control)
    }

    fn refuted(&self, reason: String, relation: Relation) -> Unproved {
        let negation = Modular { modulus: self.0.modulus.expr.clone(), relation };
        Unproved::refuted(reason, Some(negation.into()))
    }

    /// Refutes the claim by whether the modulus divides a number.
    fn refuted_by_division(&self, reason: &str, dividend: Expr, holds: bool) -> Unproved {
        let divisor = self.0.modulus.expr.clone();
        Unproved::refuted(reason.into(), Some(Statement::Divides { divisor, dividend, holds }))
    }

    fn is_prime(&self, number: &Integer) -> Result<bool, Unproved> {
        let admitted = self.0.control.admit(screen_cost(number));
        admitted.map_err(|stop| Unproved::stopped("testing the modulus", stop))?;
        Ok(*number > 1 && is_probable_prime(number))
    }

    fn primitive_root(&self, g: &Expr) -> Decision {
        let Some(units) = self.cyclic_units()? else {
            let modulus = &self.0.modulus.expr;
            let reason = format!(
                "there is no primitive root mod {}, which is not 2, 4, a power of an odd prime or twice one",
                brief(modulus)
            );
            return Err(Unproved::refuted(reason, Some(Statement::Composite(modulus.clone()))));
        };
        let mut decision = self.order(&Element::Residue(g.clone()), &units, true);
        if let Err(Unproved { label: Label::Refuted, reason, .. }) = &mut decision {
            *reason =
                format!("{reason}, and a primitive root has the order {}", brief(&units.expr));
        }
        decision
    }

    /// How many residues are coprime to the modulus, if some one of them has all for its powers.
    fn cyclic_units(&self) -> Result<Option<Candidate>, Unproved> {
        let Candidate { expr, value: m, .. } = self.0.modulus;
        if *m <= 4 {
            return Ok(m.to_u64().map(|m| Integer::from(word::totient(m)).into()));
        }
        let odd = Integer::from(m >> u32::from(m.is_even()));
        let mut prime = odd.clone();
        while prime.is_odd() && prime.is_perfect_power() {
            let roots = (2..).map(|degree| prime.clone().root_rem(Integer::new(), degree));
            prime = roots.into_iter().find(|(_, rest)| *rest == 0).unwrap_or_default().0;
        }
        if prime.is_even() || !self.is_prime(&prime)? {
            return Ok(None);
        }
        Ok(Some(match prime == *m {
            true if m.significant_bits() > 64 => {
                Candidate::new(Expr::binary(Binary::Subtract, expr.clone(), 1), prime - 1)
            }
            _ => (odd / &prime * (prime - 1u32)).into(),
        }))
    }

    fn order(&self, element: &Element, n: &Candidate, holds: bool) -> Decision {
        let (m, control) = (&self.0.modulus.value, self.0.control);
        if n.value < 1 {
            let reason = format!("the order {} is not positive", brief(&n.expr));
            return Err(Unproved::new(Label::Unreadable, reason));
        }
        let go_on = || control.check().map_err(|stop| Unproved::stopped("finding the order", stop));
        match element {
            Element::Residue(g) => {
                let g = self.residue(g)?;
                let is_one = |power: Integer| power.is_congruent(&1.into(), m);
                let kills =
                    |k: &Integer| go_on().map(|()| g.clone().pow_mod(k, m).is_ok_and(is_one));
                let units = || vec![m.to_u64().map_or(m.clone() - 1, |m| word::totient(m).into())];
                let is_unit = Integer::from(g.gcd_ref(m)) == 1;
                let miss = match is_unit {
                    true => format!("its power by {} is not 1", brief(&n.expr)),
                    false => "it shares a factor with the modulus, so no power of it is 1".into(),
                };
                self.compare_order((element, n, holds), &kills, &units, miss)
            }
            Element::Point(equation, written) => {
                let curve = self.curve(equation)?;
                let difference = curve::difference(equation, written).ok_or_else(unsupported)?;
                if self.residue(&difference)? != 0 {
                    let reason = "the point is not on the curve";
                    return Err(self.refuted_by_division(reason, difference, false));
                }
                let point = curve.point([self.residue(&written[0])?, self.residue(&written[1])?]);
                let kills = |k: &Integer| go_on().map(|()| curve.kills(&point, k));
                let miss = format!("{} times the point is not the neutral one", brief(&n.expr));
                let counts = || count::guesses(&curve, &n.value);
                self.compare_order((element, n, holds), &kills, &counts, miss)
            }
            _ => Err(unsupported()),
        }
    }

    /// If n is no multiple of the order, `miss` says so, and one of the `guesses` may be.
    fn compare_order(
        &self,
        (element, n, holds): (&Element, &Candidate, bool),
        kills: Kills,
        guesses: &dyn Fn() -> Vec<Integer>,
        miss: String,
    ) -> Decision {
        let order = |order: Expr, holds| Relation::Order { element: element.clone(), order, holds };
        let listing = |primes: &[Integer]| {
            (!primes.is_empty()).then(|| Support::Primes(primes.iter().map(to_number).collect()))
        };
        let mut search = Search::new(n, kills, self.0);
        let (truth, reason) = match (search.compare(!holds)?, holds) {
            (Finding::Same(primes), true) => return Ok(listing(&primes)),
            (Finding::Below(prime), false) => return Ok(listing(&[prime])),
            (Finding::NoDivisor, false) => return Ok(None),
            (Finding::Same(_), false) => (Some(n.value.clone()), miss),
            (Finding::NoDivisor, true) => {
                let exact = |guess: Integer| Search::new(&guess.into(), kills, self.0).exact();
                (guesses().into_iter().find_map(exact), miss)
            }
            (Finding::Below(prime), true) => {
                let quotient = Expr::binary(Binary::Divide, n.expr.clone(), literal(&prime));
                (search.exact(), format!("its order divides {}", brief(&quotient)))
            }
            (Finding::InFactoredPart, _) => (search.exact(), "its order is smaller".into()),
        };
        Err(match truth {
            Some(truth) => self
                .refuted(format!("its order is {}", in_full(&truth)), order(literal(&truth), true)),
            None => self.refuted(reason, order(n.expr.clone(), false)),
        })
    }

    fn count(&self, equation: &Equation, count: &Expr, holds: bool) -> Decision {
        use count::Finding::{NoMultiple, OutOfRange, Right};
        let (curve, n) = (self.curve(equation)?, self.candidate(count)?);
        let points =
            |count: Expr, holds| Relation::Points { curve: equation.clone(), count, holds };
        let (truth, reason) = match (count::compare(&curve, &n, self.0, false)?, holds) {
            (Right(support), true) => return Ok(Some(support)),
            (OutOfRange, false) => return Ok(None),
            (NoMultiple(x), false) => return Ok(Some(Support::Point(x, Vec::new()))),
            (Right(_), false) => (Some(n.value), ""),
            (miss, true) => (
                count::correction(&curve, &n.value, self.0),
                match miss {
                    OutOfRange => "by Hasse's bound, the count is within 2*sqrt(p) of p+1",
                    _ => "the curve has a point whose order does not divide that count",
                },
            ),
        };
        Err(match truth {
            Some(truth) => self.refuted(
                format!("it has {} points", in_full(&truth)),
                points(literal(&truth), true),
            ),
            None => self.refuted(reason.into(), points(count.clone(), false)),
        })
    }

    /// The curve, if it is elliptic modulo a probable prime.
    fn curve(&self, equation: &Equation) -> Result<Curve, Unproved> {
        let Candidate { expr, value: p, .. } = self.0.modulus;
        if !self.is_prime(p)? {
            let reason = format!("the modulus {} of the curve is not prime", brief(expr));
            let negation = if *p == 1 { Statement::Neither } else { Statement::Composite };
            return Err(Unproved::refuted(reason, Some(negation(expr.clone()))));
        } else if *p == 2 {
            return Err(Unproved::new(
                Label::Undecided,
                "curves over binary fields are not checked",
            ));
        }
        let discriminant = curve::discriminant(equation).ok_or_else(unsupported)?;
        if self.residue(&discriminant)? == 0 {
            let reason = "the curve is singular, and so is no elliptic curve";
            return Err(self.refuted_by_division(reason, discriminant, true));
        }
        let residues = equation.coefficients().iter().map(|it| self.residue(it));
        Curve::new(&residues.collect::<Result<Vec<_>, _>>()?, p.clone()).ok_or_else(unsupported)
    }
}
