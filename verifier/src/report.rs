//! Runs the trusted check within a budget, and words its results.

use std::time::Duration;

use primeseal_format::{Certificate, Expr, Number, Proof, Statement, Step};

use crate::arith::Integer;
use crate::budget::Plan;
use crate::check::{self, Chain, Failure, Link, Pool, Schedule};
use crate::verdict::NAMED_BITS;
use crate::{Doubt, Fault, Flaw, Options, Place, Verdict};

/// What the verifier found, in the order of the certificate's claims and proofs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each claim.
    pub claims: Vec<ClaimReport>,
    /// One for each proof.
    pub proofs: Vec<ProofReport>,
    /// The time that one core was expected to need for all of it.
    pub estimate: Duration,
}

/// The result for one claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClaimReport {
    /// Whether it is proved.
    pub verdict: Verdict,
    /// The primes of a proved factorization, a `P` cofactor included: ascending, with exponents.
    pub primes: Vec<(Number, u64)>,
}

/// The result for one proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProofReport {
    /// Whether every step is valid, and rests only on proved primes.
    pub verdict: Verdict,
    /// The steps that were checked, from the first.
    pub steps: Vec<StepReport>,
}

/// One step of a proof, with what it does not store.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StepReport {
    /// Its N.
    pub number: Number,
    /// `pratt`, `pocklington`, `morrison`, `proth`, `lucas-lehmer`, `fermat-divisor` or `elliptic`.
    pub rule: &'static str,
    /// The primes that it leans on, ascending. An invalid step has none.
    pub leans_on: Vec<Number>,
}

impl Report {
    pub(crate) fn new(certificate: &Certificate, options: &Options, shortcut: bool) -> Self {
        let (claims, proofs) = (certificate.claims(), certificate.proofs());
        let plan = Plan::new(claims, proofs, options);
        let schedule = Schedule {
            proofs: plan.proofs.iter().map(|steps| steps.clone().ok()).collect(),
            claims: plan.claims.iter().map(|cost| cost.clone().ok()).collect(),
            threads: options.threads,
            shortcut,
        };
        let chains = check::chains(proofs, &schedule);
        let (links, pool) = check::steps(proofs, &chains, &schedule);
        let outcomes = check::claims(claims, &pool, &schedule);

        let wording = Wording { proofs, plan: &plan };
        let results = outcomes.into_iter().zip(&plan.claims).zip(claims);
        let claims = results.map(|((outcome, cost), claim)| match outcome {
            // The core has no rule for a search, so no slip here can call one proved.
            _ if matches!(claim.statement, Statement::Search(_)) => {
                ClaimReport { verdict: Verdict::Attested, primes: vec![] }
            }
            Some(Ok(primes)) => ClaimReport { verdict: Verdict::Proved, primes: merged(primes) },
            Some(Err(failure)) => ClaimReport { verdict: wording.verdict(failure), primes: vec![] },
            None => ClaimReport { verdict: left_out(cost), primes: vec![] },
        });
        let mut links = &links[..];
        let proofs = chains.iter().enumerate().map(|(index, chain)| {
            let own;
            (own, links) = links.split_at(links.partition_point(|link| link.place.0 == index));
            let verdict = match chain {
                Some(chain) => wording.proof(index, chain, own, &pool),
                None => left_out(&plan.proofs[index]),
            };
            ProofReport { verdict, steps: own.iter().map(step_report).collect() }
        });
        Self { claims: claims.collect(), proofs: proofs.collect(), estimate: plan.total }
    }

    /// Whether there is a claim, every claim is proved or attested, and every proof is valid.
    pub fn is_proved(&self) -> bool {
        let holds =
            |claim: &ClaimReport| matches!(claim.verdict, Verdict::Proved | Verdict::Attested);
        !self.claims.is_empty()
            && self.claims.iter().all(holds)
            && self.proofs.iter().all(|proof| proof.verdict == Verdict::Proved)
    }

    /// The first fault of each invalid proof, whether or not a claim rests on it.
    pub fn flaws(&self) -> impl Iterator<Item = &Fault> {
        self.proofs.iter().filter_map(|proof| match &proof.verdict {
            Verdict::Invalid(fault) => Some(fault),
            _ => None,
        })
    }
}

/// Turns the core's failures into verdicts.
struct Wording<'a> {
    proofs: &'a [Proof],
    plan: &'a Plan,
}

impl Wording<'_> {
    fn proof(&self, index: usize, chain: &Chain, links: &[Link], pool: &Pool) -> Verdict {
        let by_rule =
            links.iter().find_map(|link| Some((*link.leans_on.as_ref().err()?, link.place)));
        let by_number = || Some((*chain.last()?.as_ref().err()?, (index, chain.len() - 1)));
        let outcome = match (by_rule.or_else(by_number), links.first()) {
            (Some((flaw, place)), _) => Err(Failure::Step(flaw, place)),
            (None, Some(first)) => pool.prime(first.n, Some(&self.proofs[index].number)),
            (None, None) => Err(Failure::Unproved(Some(self.proofs[index].number.clone()))),
        };
        outcome.map_or_else(|failure| self.verdict(failure), |()| Verdict::Proved)
    }

    fn verdict(&self, failure: Failure) -> Verdict {
        match failure {
            Failure::Claim(Flaw::TooLarge, _) | Failure::Step(Flaw::TooLarge, _) => {
                Verdict::Undecided(Doubt::PastLimit)
            }
            Failure::Claim(flaw, subject) => Verdict::Invalid(Fault { flaw, place: None, subject }),
            Failure::Step(flaw, (proof, step)) => {
                let Proof { number, steps } = &self.proofs[proof];
                let rule = steps.get(step).map_or("none", rule_name);
                let subject = is_brief(number, &mut { NAMED_BITS }).then(|| number.clone());
                let place = Some(Place { proof, step, rule });
                Verdict::Invalid(Fault { flaw, place, subject })
            }
            Failure::Unproved(number) => Verdict::Undecided(self.missing(number)),
        }
    }

    /// A proof that seems to be missing may be among those that were left out.
    fn missing(&self, number: Option<Expr>) -> Doubt {
        match (self.plan.left_out(number.as_ref()), number) {
            (Some(doubt), _) => doubt.clone(),
            (None, Some(number)) => Doubt::Unproved(number),
            (None, None) => Doubt::UnprovedCofactor,
        }
    }
}

/// Takes the size of the expression from `bits`, and stops as soon as they run out.
fn is_brief(expr: &Expr, bits: &mut u64) -> bool {
    /// About the memory of one operation.
    const NODE_BITS: u64 = 256;
    let own = if let Expr::Number(number) = expr { number.bits() } else { NODE_BITS };
    *bits = bits.saturating_sub(own);
    *bits > 0
        && match expr {
            Expr::Number(_) => true,
            Expr::Unary(_, a) => is_brief(a, bits),
            Expr::Binary(_, a, b) => is_brief(a, bits) && is_brief(b, bits),
        }
}

fn left_out<T>(planned: &Result<T, Doubt>) -> Verdict {
    Verdict::Undecided(planned.as_ref().err().cloned().unwrap_or(Doubt::PastLimit))
}

fn step_report(link: &Link) -> StepReport {
    let leans_on = link.leans_on.iter().flatten().map(|prime: &Integer| prime.into()).collect();
    StepReport { number: link.n.into(), rule: rule_name(link.step), leans_on }
}

fn rule_name(step: &Step) -> &'static str {
    match step {
        Step::Pratt { .. } => "pratt",
        Step::Pocklington { .. } => "pocklington",
        Step::Morrison { .. } => "morrison",
        Step::Proth { .. } => "proth",
        Step::LucasLehmer => "lucas-lehmer",
        Step::FermatDivisor { .. } => "fermat-divisor",
        Step::Elliptic(_) => "elliptic",
        _ => "unknown",
    }
}

/// The primes in ascending order, each once, with the sum of its exponents.
pub(crate) fn merged(mut primes: Vec<(Number, u64)>) -> Vec<(Number, u64)> {
    primes.sort();
    primes.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 = kept.1.saturating_add(if same { next.1 } else { 0 });
        same
    });
    primes
}
