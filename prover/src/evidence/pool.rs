//! Checked steps, by the number that each proves.
//!
//! A prime may head a chain in one certificate and lie inside a chain in another. So the chains are
//! taken apart, and laid again from the primes that the claims name, as a single run lays them.

use std::collections::{BTreeSet, HashMap, HashSet};

use primeseal_format::{Claim, Expr, Number, Proof, Statement, Step};
use primeseal_verify::{ClaimReport, ProofReport};

use crate::arith::{evaluate, to_number};

#[derive(Default)]
pub struct Pool {
    links: HashMap<Number, Link>,
    /// The primes with a step that claims name.
    claimed: BTreeSet<Number>,
}

#[derive(Clone)]
struct Link {
    step: Step,
    /// Ascending.
    leans_on: Vec<Number>,
    /// How its number was written, if it heads a chain.
    name: Option<Expr>,
}

impl Pool {
    /// The steps of these proofs, with what the verifier found in each.
    pub fn of<'a>(proofs: impl IntoIterator<Item = (&'a Proof, &'a ProofReport)>) -> Self {
        let mut pool = Self::default();
        pool.extend(proofs);
        pool
    }

    pub fn extend<'a>(&mut self, proofs: impl IntoIterator<Item = (&'a Proof, &'a ProofReport)>) {
        for (proof, report) in proofs {
            for (at, (step, found)) in proof.steps.iter().zip(&report.steps).enumerate() {
                let name = (at == 0).then(|| proof.number.clone());
                let link = Link { step: step.clone(), leans_on: found.leans_on.clone(), name };
                self.insert(found.number.clone(), link);
            }
        }
    }

    /// Of two steps for one number the first stays. But a head was proved with its form in view, so
    /// its step comes before one from inside a chain.
    fn insert(&mut self, number: Number, link: Link) {
        if self.links.get(&number).is_none_or(|kept| kept.name.is_none() && link.name.is_some()) {
            self.links.insert(number, link);
        }
    }

    /// Notes the primes of more than `least_bits` that a proved claim names.
    pub fn mark_claimed(&mut self, claim: &Claim, found: &ClaimReport, least_bits: u64) {
        let primes = self.primes_of(claim, found).into_iter();
        self.claimed.extend(primes.filter(|prime| prime.bits() > least_bits));
    }

    /// The primes with a step here that a claim rests on.
    pub fn primes_of(&self, claim: &Claim, found: &ClaimReport) -> Vec<Number> {
        let named = match &claim.statement {
            _ if self.is_empty() => return Vec::new(),
            Statement::Prime(number) => vec![number.clone()],
            _ => claim.premises(),
        };
        let values = named.iter().filter_map(|number| evaluate::exact(number).ok());
        let named = Vec::from_iter(values.map(|value| to_number(&value)));
        let primes = named.iter().chain(found.primes.iter().map(|(prime, _)| prime));
        primes.filter(|prime| self.links.contains_key(prime)).cloned().collect()
    }

    /// The primes that no step leans on. All others follow from them.
    pub fn roots(&self) -> Vec<Number> {
        let leaned_on =
            HashSet::<&Number>::from_iter(self.links.values().flat_map(|link| &link.leans_on));
        self.links.keys().filter(|prime| !leaned_on.contains(prime)).cloned().collect()
    }

    /// Copies from another pool all that these primes of it rest on, and counts them as claimed.
    pub fn copy(&mut self, other: &Self, mut wanted: Vec<Number>) {
        self.claimed.extend(wanted.iter().cloned());
        while let Some(prime) = wanted.pop() {
            if let Some(link) = other.links.get(&prime).filter(|_| !self.links.contains_key(&prime))
            {
                wanted.extend(link.leans_on.iter().cloned());
                self.links.insert(prime, link.clone());
            }
        }
    }

    /// Counts as claimed the primes that were proved for rows which are still undecided.
    pub fn mark_roots(&mut self) {
        self.claimed.extend(self.roots());
    }

    /// Takes from another pool all that its claimed primes rest on.
    pub fn absorb(&mut self, Self { mut links, claimed }: Self) {
        let mut wanted = Vec::from_iter(claimed.iter().cloned());
        while let Some(prime) = wanted.pop() {
            if let Some(link) = links.remove(&prime) {
                wanted.extend(link.leans_on.iter().cloned());
                self.insert(prime, link);
            }
        }
        self.claimed.extend(claimed);
    }

    /// Takes all the steps of another pool, in place of any for the same numbers.
    pub fn overwrite(&mut self, other: Self) {
        self.links.extend(other.links);
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    pub fn claimed(&self) -> impl Iterator<Item = &Number> {
        self.claimed.iter()
    }

    /// The step on a number, and the primes that it leans on.
    pub fn step(&self, number: &Number) -> Option<(&Step, &[Number])> {
        self.links.get(number).map(|link| (&link.step, &link.leans_on[..]))
    }

    /// The steps that these primes rest on, each as a proof of its own, but for those in `others`.
    pub fn steps_for(&self, mut wanted: Vec<Number>, others: &[Proof]) -> Vec<Proof> {
        let mut seen: HashSet<Expr> = others.iter().map(|proof| proof.number.clone()).collect();
        let mut proofs = Vec::new();
        while let Some(prime) = wanted.pop() {
            if let Some((step, leans_on)) =
                self.step(&prime).filter(|_| seen.insert(prime.clone().into()))
            {
                wanted.extend(leans_on.iter().cloned());
                proofs.push(Proof { number: prime.into(), steps: vec![step.clone()] });
            }
        }
        proofs
    }

    /// Chains that prove the claimed primes.
    pub fn into_proofs(self) -> Vec<Proof> {
        let Self { mut links, claimed } = self;
        let mut wanted = Vec::from_iter(claimed.iter().cloned());
        let mut proofs = Vec::new();
        while let Some(head) = wanted.pop() {
            let Some(first) = links.get_mut(&head) else { continue };
            let number = first.name.take().unwrap_or_else(|| head.clone().into());
            let (mut steps, mut next) = (Vec::new(), Some(head));
            while let Some(mut link) = next.and_then(|number| links.remove(&number)) {
                steps.push(link.step);
                next = link.leans_on.pop_if(|largest| !claimed.contains(largest));
                wanted.extend(link.leans_on);
            }
            proofs.push(Proof { number, steps });
        }
        proofs
    }
}
