//! Chooses the proof for one number, the cheapest first.
//!
//! One chain of squarings is cheapest to find, to check and to store. A step on N ∓ 1 costs a few
//! powers and a few bytes, and whatever it leans on is smaller than N, so it beats elliptic curves
//! whenever its factors come easily.

use std::sync::OnceLock;

use primeseal_format::Step;
use rug::Integer;

use super::bls::{Allowance, Search};
use super::candidate::Candidate;
use super::method::{ADVICE, Method};
use super::pool::{ConditionalProof, Failure};
use super::shape::Shape;
use super::shortfall::Shortfall;
use super::{choice, ecpp, pratt, special_forms};
use crate::arith::{from_number, screen, to_number, trial};
use crate::evidence::Known;
use crate::job::{Control, Stop, stages};

/// The share of the time of an elliptic proof that `auto` spends on factoring N ∓ 1 instead.
const USUAL_SHARE: f64 = 0.03;

/// The share at any size when N ∓ 1 splits algebraically, which makes success far likelier.
const SPLIT_SHARE: f64 = 0.1;

/// With no budget, `pratt` and `bls` give up after factoring for about this many seconds of one core.
const MOST_SECONDS: f64 = 40.0;

/// `bls` spends this long on a prime that its step leans on, and then leaves it to elliptic curves. It
/// holds out as long for a step of one side.
const LEANED_ON_SECONDS: f64 = 2.0;

/// From this size, a probable-prime test is worth skipping if a step is in reach without it.
const LEAST_UNTESTED_BITS: u32 = 2000;

/// Known factors of N ∓ 1 with this share of its digits were sought for it, so it is likely to be prime.
const HELPED_SHARE: f64 = 0.1;

/// The probable-prime test of a prime takes this many powers.
const SCREEN_POWERS: f64 = 3.3;

/// Below this size elliptic curves are so quick that nobody would seek factors to spare them.
const LEAST_ADVISED_BITS: u32 = 1000;

/// Elliptic steps start above this size.
const LEAST_ELLIPTIC_BITS: u32 = 32;

/// A result of `None` passes the number on to the next stage.
pub type Progress = Result<Option<ConditionalProof>, Failure>;

pub struct Attempt<'a> {
    /// Above 1.
    pub number: &'a Integer,
    /// The hint m and whether the number divides F(m), once that is computed.
    pub fermat: OnceLock<(u64, bool)>,
    /// What N ∓ 1 lacked, once `auto` has given up on them.
    pub shortfall: OnceLock<Shortfall>,
    /// What ended the step that was tried before the probable-prime test.
    stop: OnceLock<Stop>,
    /// None for a prime that another leans on.
    asked: Option<&'a Candidate>,
    method: Method,
    known: &'a Known,
    control: &'a Control<'a>,
}

impl<'a> Attempt<'a> {
    pub fn new(
        number: &'a Integer,
        asked: Option<&'a Candidate>,
        method: Method,
        known: &'a Known,
        control: &'a Control,
    ) -> Self {
        let (fermat, shortfall, stop) = Default::default();
        Self { number, fermat, shortfall, stop, asked, method, known, control }
    }

    /// What needs no probable-prime test before it.
    pub fn direct(&self) -> Progress {
        let (number, method, control) = (self.number, self.method, &self.control.started());
        control.admit(Default::default())?;
        if let Some(proof) = self.known_proof() {
            return Ok(Some(proof));
        }
        if let Some(evidence) = screen::plain_divisor(number) {
            return Err(Failure::Composite(evidence));
        }
        control.admit(screen::screen_cost(number))?;
        let bits = number.significant_bits();
        let auto = method == Method::Auto && bits > 64;
        if let Some(index) = self.asked.and_then(|asked| asked.fermat_index)
            && auto
            && special_forms::suits_fermat_divisor(number, index)
        {
            let divides = special_forms::divides_fermat(number, index, control)?;
            self.fermat.get_or_init(|| (index, divides));
            if divides {
                return Ok(Some(ConditionalProof::alone(Step::FermatDivisor { index })));
            }
        }
        if (auto || method == Method::Proth) && special_forms::is_proth(number)
            || method == Method::Pepin && special_forms::is_fermat(number)
        {
            special_forms::proth(number, control).map(Some)
        } else if (auto || method == Method::LucasLehmer) && special_forms::is_mersenne(number) {
            special_forms::lucas_lehmer(number, control).map(Some)
        } else if (auto || method == Method::Bls) && bits >= LEAST_UNTESTED_BITS {
            // A combined step is left until more factoring has had its chance to cheapen it.
            let allowance =
                Allowance { factoring: 2.5 * trial::seconds(number), ..Allowance::default() };
            match Search::new(number, Shape::default(), self.known).prove(allowance, control)? {
                None if self.is_helped() => {
                    stages::timed("N-1 and N+1", || self.by_helpers(control))
                }
                proof => Ok(proof),
            }
        } else {
            Ok(None)
        }
    }

    fn is_helped(&self) -> bool {
        let neighbours = Integer::from(self.number.square_ref()) - 1u32;
        let sharing = self.known.sharing_a_prime(&neighbours).into_iter();
        let helpers = sharing.filter(|helper| neighbours.is_divisible(helper));
        let bits: f64 = helpers.map(|helper| f64::from(helper.significant_bits())).sum();
        bits > HELPED_SHARE * f64::from(self.number.significant_bits())
    }

    /// The step of `by_factoring`, if it is in reach sooner than a probable-prime test would end. The
    /// first power of its witnesses shows a composite as well as that test does.
    fn by_helpers(&self, control: &Control) -> Progress {
        let (mut search, allowance) = self.search();
        let screening = SCREEN_POWERS * screen::test_seconds(self.number);
        if !search.finds_enough_within(screening, allowance, control) {
            return Ok(None);
        }
        match search.prove(allowance, control) {
            // The test can still tell a probable prime from a composite.
            Err(Failure::Stopped(stop)) => {
                self.stop.get_or_init(|| stop);
                Ok(None)
            }
            result => result,
        }
    }

    /// The step from an earlier certificate, unless the user has asked for one of some kind.
    fn known_proof(&self) -> Option<ConditionalProof> {
        let is_free =
            self.method == Method::Auto || self.method == Method::Bls && self.asked.is_none();
        let is_wanted = is_free && self.number.significant_bits() > 64;
        let (step, primes) = is_wanted.then(|| self.known.pool.step(&to_number(self.number)))??;
        let leans_on = primes.iter().filter(|prime| prime.bits() > 64).map(from_number).collect();
        Some(ConditionalProof { steps: vec![step.clone()], leans_on })
    }

    /// The factoring of N ∓ 1 for `auto` or `bls`, and what it may spend.
    pub fn search(&self) -> (Search<'a>, Allowance) {
        let Self { number, control, .. } = *self;
        let (bits, search) =
            (number.significant_bits(), Search::new(number, self.shape(), self.known));
        let elliptic = ecpp::estimate(bits);
        let rival = elliptic.as_secs_f64();
        let allowance = if self.method == Method::Auto {
            let is_split = search.is_split();
            let share = if is_split { SPLIT_SHARE } else { choice::reach(bits) * USUAL_SHARE };
            let affordable = control.budget.map_or(elliptic, |budget| budget.min(elliptic));
            // The verifier's time for the curves makes factoring worth some microseconds more.
            let factoring = share * affordable.as_secs_f64().min(MOST_SECONDS / share) + 2e-5;
            let closing = if is_split { affordable.as_secs_f64() / 2.0 } else { 0.0 };
            Allowance {
                factoring: factoring + 2.0 * trial::seconds(number),
                patience: 0.0,
                closing,
                rival,
            }
        } else if self.asked.is_none() {
            Allowance {
                factoring: LEANED_ON_SECONDS,
                patience: LEANED_ON_SECONDS,
                closing: 0.0,
                rival,
            }
        } else {
            let factoring = self.insistence();
            Allowance {
                factoring,
                patience: LEANED_ON_SECONDS,
                closing: 0.0,
                rival: rival + MOST_SECONDS,
            }
        };
        (search, allowance)
    }

    fn shape(&self) -> Shape {
        let expr = self.asked.map(|asked| &asked.expr);
        Shape::of(self.number, expr).with_known(self.number, self.known)
    }

    /// The seconds of factoring for a method that the user has named.
    fn insistence(&self) -> f64 {
        if self.control.budget.is_some() { f64::INFINITY } else { MOST_SECONDS }
    }

    /// What is left for a probable prime, short of elliptic curves.
    pub fn by_factoring(&self) -> Progress {
        if let Some(&stop) = self.stop.get() {
            return Err(stop.into());
        }
        let Self { number, control, .. } = *self;
        let bits = number.significant_bits();
        let why = match self.method {
            Method::Auto if bits <= 64 => return Ok(Some(Vec::new().into())),
            Method::Pratt => {
                return pratt::prove(number, &self.shape(), self.insistence(), control).map(Some);
            }
            Method::Bls if *number == 2 => {
                "2 has no factors on either side to use; use --method pratt".into()
            }
            Method::Auto | Method::Bls => {
                let (mut search, allowance) = self.search();
                let proof = search.prove(allowance, control)?;
                if proof.is_some() || self.asked.is_none() {
                    return Ok(proof);
                }
                if self.method == Method::Auto {
                    if bits >= LEAST_ADVISED_BITS {
                        self.shortfall.get_or_init(|| search.shortfall(allowance.rival));
                    }
                    return Ok(None);
                }
                format!("{}; {ADVICE}", search.shortfall(allowance.rival))
            }
            Method::Ecpp if bits > LEAST_ELLIPTIC_BITS => return Ok(None),
            Method::Ecpp => {
                "elliptic curves need a number above 2^32; use --method auto or pratt".into()
            }
            Method::Proth => "Proth's theorem needs a number k*2^n+1 with k < 2^n".into(),
            Method::Pepin => "Pépin's test needs a Fermat number 2^(2^m)+1 with m > 0".into(),
            Method::LucasLehmer => "the Lucas-Lehmer test needs a number 2^p-1 with p > 2".into(),
        };
        Err(Failure::Inapplicable(why))
    }
}
