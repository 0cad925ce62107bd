//! A tree from the top down: each number in a frame, centred over the primes that it leans on.

use super::figure::{Figure, NOTE_CHARACTER, NUMBER_CHARACTER, width_of};
use crate::publish::graph::Node;
use crate::publish::labels::{clipped, counted};

/// The most characters of a number in a frame.
pub const WIDEST_NUMBER: usize = 21;

const PADDING: usize = 9;
const GAP: usize = 12;
const NUMBER_HEIGHT: usize = 26;
const NOTE_HEIGHT: usize = 14;
const EDGE_HEIGHT: usize = 26;

#[derive(Default)]
pub struct Item {
    pub text: String,
    /// Small lines under the text.
    pub notes: Vec<String>,
    /// Written at its shoulder, if it is above 1.
    pub exponent: u64,
    pub look: Look,
    pub below: Vec<Item>,
}

#[derive(Clone, Copy, Default)]
pub enum Look {
    #[default]
    Leaf,
    Step,
    /// Its proof is in another figure.
    Continued,
    Faulty,
}

impl Item {
    /// A number with its rule, and nothing below it yet.
    pub fn of(node: &Node, exponent: u64, is_continued: bool) -> Self {
        let digits = node.digits();
        let mut notes = Vec::from_iter((digits > WIDEST_NUMBER).then(|| counted(digits, "digit")));
        // Every branch of a Pratt tree ends in a bare 2.
        let step = node.step.as_ref().filter(|_| node.number != 2);
        if let Some(step) = step {
            notes.extend((step.rule != "pratt").then(|| step.rule.into()));
            let witness = step.witness.as_ref().map(|a| format!("a = {a}"));
            notes.extend(witness.map(|witness| clipped(&witness, WIDEST_NUMBER)));
        }
        notes.extend(node.fault().map(String::from));
        let look = match step {
            _ if node.fault().is_some() => Look::Faulty,
            None => Look::Leaf,
            Some(_) if is_continued => Look::Continued,
            Some(_) => Look::Step,
        };
        let text = clipped(&node.number.to_string(), WIDEST_NUMBER);
        Self { text, notes, exponent, look, below: Vec::new() }
    }

    fn size(&self) -> (usize, usize) {
        let notes = self.notes.iter().map(|note| width_of(note, NOTE_CHARACTER));
        let widest = notes.fold(width_of(&self.text, NUMBER_CHARACTER), usize::max);
        (widest + 2 * PADDING, NUMBER_HEIGHT + NOTE_HEIGHT * self.notes.len())
    }

    fn shoulder(&self) -> String {
        if self.exponent > 1 { self.exponent.to_string() } else { String::new() }
    }

    /// The room that its frame takes, with as much on each side as the exponent needs.
    pub fn own_span(&self) -> usize {
        self.size().0 + GAP.max(2 * width_of(&self.shoulder(), NOTE_CHARACTER) + GAP / 2)
    }

    /// The room that it takes with all that is below it.
    pub fn span(&self) -> usize {
        self.own_span().max(self.below.iter().map(Self::span).sum())
    }
}

pub fn draw(root: &Item) -> Figure {
    let mut tops = vec![1];
    let mut level = vec![root];
    while let Some(tallest) = level.iter().map(|item| item.size().1).max() {
        tops.push(tops[tops.len() - 1] + tallest + EDGE_HEIGHT);
        level = level.iter().flat_map(|item| &item.below).collect();
    }
    let mut figure = Figure::default();
    (figure.width, figure.height) = (root.span(), tops[tops.len() - 1] - EDGE_HEIGHT + 1);
    place(&mut figure, root, 0, &tops);
    figure
}

/// Draws an item in the span that starts at `left`, and gives the middle of its frame.
fn place(figure: &mut Figure, item: &Item, left: usize, tops: &[usize]) -> usize {
    let (span, (width, height), top) = (item.span(), item.size(), tops[0]);
    let mut next = left + (span - item.below.iter().map(Item::span).sum::<usize>()) / 2;
    let mut middles = Vec::new();
    for child in &item.below {
        middles.push(place(figure, child, next, &tops[1..]));
        next += child.span();
    }
    let over_children = middles.first().zip(middles.last()).map_or(0, |(a, b)| (a + b) / 2);
    let half = item.own_span() / 2;
    let middle = over_children.clamp(left + half, left + span - half);
    let (x, bottom) = (middle - width / 2, top + height);
    if !middles.is_empty() {
        let (end, bend) = (tops[1], tops[1] - EDGE_HEIGHT / 2);
        let edge = |child| format!("M{middle} {bottom}V{bend}H{child}V{end}");
        figure.path("edge", middles.iter().map(edge).collect());
    }
    let class = match item.look {
        Look::Leaf => "leaf",
        Look::Step => "step",
        Look::Continued => "step continued",
        Look::Faulty => "faulty",
    };
    figure.frame(class, (x, top), (width, height));
    figure.text("number middle", (middle, top + 18), &item.text);
    for (at, note) in item.notes.iter().enumerate() {
        figure.text("note middle", (middle, top + 18 + NOTE_HEIGHT * (at + 1)), note);
    }
    if item.exponent > 1 {
        figure.text("power", (x + width + 2, top + 7), &item.shoulder());
    }
    middle
}
