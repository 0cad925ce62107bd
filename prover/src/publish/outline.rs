//! Unfolds the graph into trees that a reader can follow.
//!
//! A step is in one tree only, so the trees together are about as large as the graph. A long chain
//! is flat, and what lies deep starts a tree of its own, so a walk of a tree may recurse.

use std::collections::VecDeque;
use std::mem;

use super::graph::{Graph, NodeId};

/// At three columns a level, a deeper tree would leave a terminal no room for its numbers.
const DEEPEST: usize = 16;

/// A shorter run of steps with no curve in it reads better as branches.
const SHORTEST_CHAIN: usize = 6;

/// The textbook repeats the Pratt tree of a small prime wherever it is needed.
const REPEATED_BITS: u32 = 16;

pub struct Tree {
    /// The power of its first number in the N−1 or N+1 of the step above.
    pub exponent: u32,
    /// At least one. Each link after the first is the largest prime that the one before leans on.
    pub links: Vec<Link>,
}

pub struct Link {
    pub node: NodeId,
    pub part: Part,
    /// The primes that it leans on, but for the next link.
    pub branches: Vec<Tree>,
}

/// What a link has of its node's proof.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// Its step, which is first met here.
    Step,
    /// Its step once more, or all there is of a number with no step.
    Copy,
    /// Nothing, as another link has it.
    Mention,
}

impl Tree {
    pub fn first(&self) -> &Link {
        &self.links[0]
    }

    pub fn is_chain(&self) -> bool {
        self.links.len() > 1
    }
}

/// The trees of these proofs, but for those that an earlier tree holds.
pub fn outline(graph: &Graph, roots: &[NodeId]) -> Vec<Tree> {
    let is_placed = vec![false; graph.nodes.len()];
    let mut unfolding = Unfolding { graph, is_placed, waiting: VecDeque::new() };
    let mut trees = Vec::new();
    for &root in roots {
        if unfolding.place(root) {
            unfolding.waiting.push_back(root);
        }
        while let Some(node) = unfolding.waiting.pop_front() {
            trees.push(Tree { exponent: 1, links: unfolding.links(node, Part::Step, 0) });
        }
    }
    trees
}

struct Unfolding<'a> {
    graph: &'a Graph,
    is_placed: Vec<bool>,
    /// Placed, and too deep for the tree that met them.
    waiting: VecDeque<NodeId>,
}

impl Unfolding<'_> {
    /// Takes a node for the current link. False if another has it.
    fn place(&mut self, node: NodeId) -> bool {
        !mem::replace(&mut self.is_placed[node], true)
    }

    fn branch(&mut self, (node, exponent): (NodeId, u32), depth: usize) -> Tree {
        let found = &self.graph[node];
        let is_brief = found.has_rule("pratt") && found.number.significant_bits() <= REPEATED_BITS;
        let part = match found.step.as_ref().map(|_| self.place(node)) {
            None => Part::Copy,
            Some(true) if depth < DEEPEST || is_brief => Part::Step,
            Some(true) => {
                self.waiting.push_back(node);
                Part::Mention
            }
            Some(false) if is_brief => Part::Copy,
            Some(false) => Part::Mention,
        };
        let links = match part {
            Part::Mention => vec![Link { node, part, branches: Vec::new() }],
            _ => self.links(node, part, depth),
        };
        Tree { exponent, links }
    }

    fn links(&mut self, first: NodeId, part: Part, depth: usize) -> Vec<Link> {
        let (graph, chain) = (self.graph, self.chain(first));
        chain[1..].iter().for_each(|&node| self.is_placed[node] = true);
        let link = |(at, &node): (usize, &NodeId)| {
            let aside = graph[node].leans_on().iter();
            let aside = aside.filter(|(prime, _)| chain.get(at + 1) != Some(prime));
            let branches = aside.map(|&premise| self.branch(premise, depth + 1)).collect();
            Link { node, part, branches }
        };
        chain.iter().enumerate().map(link).collect()
    }

    /// The run of steps from `first` through each one's largest prime. Pratt's steps are in none.
    fn chain(&self, first: NodeId) -> Vec<NodeId> {
        let graph = self.graph;
        let joins = |node: NodeId| graph[node].step.is_some() && !graph[node].has_rule("pratt");
        let next = |&node: &NodeId| {
            let &(largest, _) = graph[node].leans_on().last()?;
            (joins(node) && joins(largest) && !self.is_placed[largest]).then_some(largest)
        };
        let chain = Vec::from_iter(std::iter::successors(Some(first), next));
        let has_curve = chain.iter().any(|&node| graph[node].has_rule("elliptic"));
        if has_curve || chain.len() >= SHORTEST_CHAIN { chain } else { vec![first] }
    }
}
