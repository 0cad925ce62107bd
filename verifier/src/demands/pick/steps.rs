//! Chooses the steps that some claims rest on, wherever they stand in the pool. No rule is applied.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use primeseal_format::{Claim, Expr, Factor, Number, Proof, Statement, Step, Witnessed};

use crate::core::arith::Integer;
use crate::core::check::{evaluate, numbers};
use crate::core::rules::{elliptic, factored};
use crate::cost::{Allowance, glance};

/// The steps for the `primes` and for those that the claims name, as chains. With them comes the
/// count of the proofs that are not taken whole.
pub fn needed(
    claims: &[Claim],
    primes: Vec<Number>,
    proofs: &[Proof],
    mut allowance: Allowance,
) -> (Vec<Proof>, usize) {
    let premises = Vec::from_iter(claims.iter().flat_map(Claim::premises));
    let listed = claims.iter().flat_map(|claim| named_primes(&claim.statement));
    let names = Vec::from_iter(listed.chain(&premises));
    let mut wanted = Vec::from_iter(primes.iter().map(Integer::from));
    let affordable = names.iter().filter(|name| allowance.affords(glance::number(name)));
    wanted.extend(affordable.filter_map(|name| evaluate::exact(name).ok()));
    if names.is_empty() && wanted.is_empty() {
        return (Vec::new(), proofs.len());
    }
    let mut index = Index::new(proofs, allowance);

    // A proof that has no numbers is taken by its name, so that its check can say what is wrong.
    let names = HashSet::<&Expr>::from_iter(names);
    let by_name = index.unnumbered.iter().filter(|proof| names.contains(&proof.number));
    let mut chains = Vec::from_iter(by_name.map(|&proof| proof.clone()));
    let mut whole = chains.len();
    for (at, taken) in index.reach(wanted) {
        whole += usize::from(taken.len() == proofs[at].steps.len());
        chains.extend(runs(&proofs[at], &taken));
    }
    (chains, proofs.len() - whole)
}

fn named_primes(statement: &Statement) -> Vec<&Expr> {
    match statement {
        Statement::Prime(number) => vec![number],
        Statement::Factorization(row) | Statement::ProbableFactorization(row) => {
            row.primes.iter().map(|power| &power.prime).collect()
        }
        _ => Vec::new(),
    }
}

/// The N of each step that is taken from a proof, by its place there.
type Taken = BTreeMap<usize, Number>;

/// One step for each number of a pool. A hash stands for the number, which may be long.
struct Index<'a> {
    proofs: &'a [Proof],
    hashes: RandomState,
    /// The place of a proof, and of a step in it.
    places: HashMap<u64, (usize, usize)>,
    unnumbered: Vec<&'a Proof>,
}

impl<'a> Index<'a> {
    fn new(proofs: &'a [Proof], mut allowance: Allowance) -> Self {
        let (hashes, mut places, mut unnumbered) = (RandomState::new(), HashMap::new(), Vec::new());
        for (at, proof) in proofs.iter().enumerate() {
            let chain = if allowance.affords(glance::proof(proof)) { chain(proof) } else { vec![] };
            unnumbered.extend(chain.is_empty().then_some(proof));
            for (step, n) in chain.iter().enumerate() {
                // The head of a chain was proved with its form in view, so its step comes first.
                let place = places.entry(hashes.hash_one(n)).or_insert((at, step));
                if step == 0 && place.1 > 0 {
                    *place = (at, step);
                }
            }
        }
        Self { proofs, hashes, places, unnumbered }
    }

    /// Takes the steps on these numbers, and on all that those lean on, by the place of their proof.
    fn reach(&mut self, mut wanted: Vec<Integer>) -> BTreeMap<usize, Taken> {
        let mut taken = BTreeMap::<_, Taken>::new();
        while let Some(n) = wanted.pop() {
            if let Some((at, step)) = self.places.remove(&self.hashes.hash_one(&n)) {
                wanted.extend(leans_on(&n, &self.proofs[at].steps[step]));
                taken.entry(at).or_default().insert(step, (&n).into());
            }
        }
        taken
    }
}

/// The N of each step, up to the first that has none, or a negative one.
fn chain(proof: &Proof) -> Vec<Integer> {
    let values = numbers(proof).into_iter().take(proof.steps.len());
    values.map_while(|n| n.ok().filter(|n| *n >= 0)).collect()
}

/// What a step on N leans on, if it is valid.
fn leans_on(n: &Integer, step: &Step) -> Vec<Integer> {
    let value = |order: Integer, factor: &Factor| factored::value(&order, factor).ok();
    let values = |order: Integer, primes: &[Witnessed]| {
        Vec::from_iter(primes.iter().filter_map(|it| value(order.clone(), &it.prime)))
    };
    match step {
        Step::Elliptic(step) => Vec::from_iter(elliptic::order(n, step)),
        Step::Pratt { primes, .. } => primes.iter().filter_map(|it| value(n - 1, it)).collect(),
        Step::Pocklington { primes } => values(n - 1, primes),
        Step::Morrison { primes, .. } => values(n + 1, primes),
        Step::Combined(step) => [values(n - 1, &step.below), values(n + 1, &step.above)].concat(),
        _ => Vec::new(),
    }
}

/// A chain for each unbroken run of the steps that are taken.
fn runs(proof: &Proof, taken: &Taken) -> Vec<Proof> {
    let taken = Vec::from_iter(taken);
    let runs = taken.chunk_by(|(a, _), (b, _)| **a + 1 == **b);
    Vec::from_iter(runs.map(|run| {
        let (&first, n) = run[0];
        let number = if first == 0 { proof.number.clone() } else { n.clone().into() };
        Proof { number, steps: proof.steps[first..][..run.len()].to_vec() }
    }))
}
