//! A symbol as the paper prints it: the modulus, and two rows between bars.

use super::figure::{Figure, NUMBER_CHARACTER, width_of};
use crate::symbol::Rows;

/// A long symbol goes on in a further pair of rows past this.
const WIDEST: usize = 860;

const GAP: usize = 18;
const BAR_HEIGHT: usize = 50;
const PAIR_HEIGHT: usize = BAR_HEIGHT + 14;

pub fn draw(rows: &Rows) -> Figure {
    let mut figure = Figure::default();
    let margin = width_of(rows.margin(), NUMBER_CHARACTER) + GAP / 2;
    let bar = |x: usize, top: usize| format!("M{x} {top}v{BAR_HEIGHT}");
    figure.text("number", (0, 18), rows.margin());
    figure.path("bar", bar(margin, 0));
    let (mut x, mut top) = (margin, 0);
    for (a, k) in &rows.columns {
        let width = width_of(a, NUMBER_CHARACTER).max(width_of(k, NUMBER_CHARACTER)) + GAP;
        if x + width > WIDEST {
            (x, top) = (margin, top + PAIR_HEIGHT);
            figure.path("bar", bar(margin, top));
        }
        figure.text("number middle", (x + width / 2, top + 18), a);
        figure.text("number middle accent", (x + width / 2, top + 42), k);
        x += width;
        figure.width = figure.width.max(x + 2);
    }
    figure.path("bar", bar(x, top));
    figure.height = top + BAR_HEIGHT;
    figure
}
