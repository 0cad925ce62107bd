//! One drawing, as marks that a template writes out. Lengths are in pixels.

use askama::Template;

use crate::publish::labels::harmless;

/// The colours and fonts of every class of mark.
pub const STYLE: &str = include_str!("../../../templates/figure.css");

/// Wide enough for a character of any common monospaced font at the size of a number, and of a note.
pub const NUMBER_CHARACTER: usize = 8;
pub const NOTE_CHARACTER: usize = 7;

/// Renders as the content of an `<svg>` element.
#[derive(Default, Template)]
#[template(path = "figure.svg", escape = "html")]
pub struct Figure {
    pub title: String,
    /// How to read it.
    pub caption: String,
    pub width: usize,
    pub height: usize,
    marks: Vec<Mark>,
}

enum Mark {
    Text { class: &'static str, x: usize, y: usize, text: String },
    Frame { class: &'static str, x: usize, y: usize, width: usize, height: usize },
    Path { class: &'static str, course: String },
}

impl Figure {
    /// `y` is the baseline. The class says whether `x` is the start, the middle or the end.
    pub fn text(&mut self, class: &'static str, (x, y): (usize, usize), text: &str) {
        self.marks.push(Mark::Text { class, x, y, text: harmless(text) });
    }

    pub fn frame(&mut self, class: &'static str, corner: (usize, usize), size: (usize, usize)) {
        let ((x, y), (width, height)) = (corner, size);
        self.marks.push(Mark::Frame { class, x, y, width, height });
    }

    pub fn path(&mut self, class: &'static str, course: String) {
        self.marks.push(Mark::Path { class, course });
    }
}

pub fn width_of(text: &str, character: usize) -> usize {
    text.chars().count() * character
}
