//! Titles, chatter and remarks are open-ended, so this one guard keeps claims out of them in every
//! layout. Such a text has neither the `marks` of a claim, nor a number that `numbers` cannot account for.

mod figure;
mod marks;
mod numbers;
mod tokens;
mod vocabulary;

use crate::read::notation::is_digits;
use crate::read::row::excerpt;
pub use figure::{has_digit, is_figure, is_number};
pub use marks::has_marks;
pub use numbers::{is_year, stray_number};
pub use tokens::{is_lone_number, is_one_number};
pub use vocabulary::{has_label, has_result_word, words};

/// Whether a text may say something of a number. It is then read, or it is unreadable.
pub fn may_claim(text: &str) -> bool {
    has_marks(text) || stray_number(text).is_some()
}

fn is_word(word: &str) -> bool {
    let mut runs = word.split(|sign: char| !sign.is_alphabetic());
    let is_hexadecimal = word.len() > 7 && word.chars().all(is_dump_sign);
    runs.any(|run| run.chars().count() > 2) && !is_number(word) && !is_hexadecimal
}

/// Whether a line that starts with a number goes on as a sentence, as `46 new factors` does.
fn counts_something(line: &str) -> Option<bool> {
    let mut words = line.split_whitespace();
    let first = words
        .next()
        .filter(|first| is_number(first) || first.starts_with(|it: char| it.is_ascii_digit()))?;
    let is_date =
        first.len() == 10 && first.split(['-', '/', '.']).filter(|it| is_digits(it)).count() == 3;
    let next = Vec::from_iter(words.take(2));
    let is_noun = |word: &&str| is_word(word) && word.starts_with(char::is_lowercase);
    Some(
        is_date && next.len() < 2
            || next.first().is_some_and(is_noun)
            || next.len() == 2 && next.iter().all(|it| is_word(it)),
    )
}

/// Whether a line is words, as a title is, and not a row that has lost its shape.
pub fn is_prose(line: &str) -> bool {
    let is_short_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    counts_something(line).unwrap_or_else(|| {
        let mut words = line.split_whitespace();
        let has_words = words.clone().any(is_word) || words.by_ref().take(2).all(is_short_word);
        !line.starts_with('#') && (!has_digit(line) || has_words)
    })
}

/// A log may say anything, but not what looks like a row of some table.
pub fn is_chatter(line: &str) -> bool {
    let is_data = |word: &str| is_number(word) || !word.contains(char::is_alphabetic);
    counts_something(line).unwrap_or_else(|| {
        let is_row = line.starts_with(['|', '<']) || line.split_whitespace().all(is_data);
        !(is_row && has_digit(line))
    })
}

/// Whether what follows a log's time stamp is chatter.
pub fn is_idle(message: &str) -> bool {
    is_chatter(message) && !may_claim(message)
}

/// The text after a bullet, or after the number of an item.
pub fn item(line: &str) -> Option<&str> {
    let (marker, text) = line.split_once([' ', '\t'])?;
    let number = marker.strip_suffix(['.', ')', ']']).map(|it| it.trim_start_matches(['(', '[']));
    let is_bullet = ["-", "*", "+", "·", ">", "\\item"].contains(&marker);
    (is_bullet || number.is_some_and(is_digits)).then(|| text.trim_start())
}

/// Whether the line starts with `#`, and not with a spreadsheet's `#N/A`, `#REF!` or `#####,`.
pub fn is_comment(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#') else { return false };
    let (word, more) = rest.split_once([',', ';', '\t', ' ']).unwrap_or((rest, ""));
    let is_error = !word.contains(char::is_lowercase) && word.ends_with(['!', '?']);
    let is_overflow = word.len() > 2
        && word.bytes().all(|byte| byte == b'#')
        && more.starts_with(|next: char| next.is_ascii_digit())
        && !more.contains(char::is_alphabetic);
    !(is_error || is_overflow || matches!(word, "N/A" | "NV"))
}

/// What to tell the user of a text that is no claim, and cannot pass as a title or chatter.
pub fn why_no_prose(text: &str) -> String {
    match stray_number(text).filter(|_| is_prose(text)) {
        Some(number) => format!(
            "`{}` may be part of a claim, and no layout reads this line: write the claim plainly, or \
             leave the line out with # before it or with --ignore",
            excerpt(number)
        ),
        None if is_hexadecimal_line(text) => {
            "this is hexadecimal, and nothing says what is claimed of it: put `let p =` before a \
            block and `p is prime` after it, or give one number a line and --each \"{line} is prime\""
                .into()
        }
        None => "nothing says what is claimed of these numbers: say it with --each, as in --each \
                 \"{line} is prime\", or for the bare lines of pfgw.log with --layout pfgw"
            .into(),
    }
}

/// Whether a block of hexadecimal may have this character.
pub fn is_dump_sign(sign: char) -> bool {
    sign.is_ascii_hexdigit() || sign == ' ' || sign == ':'
}

/// Whether a line is groups of hexadecimal digits, as standards print a long number.
pub fn is_hexadecimal_line(line: &str) -> bool {
    let is_group = |group: &str| {
        group.len().is_multiple_of(2) && group.bytes().all(|it| it.is_ascii_hexdigit())
    };
    line.contains([' ', ':'])
        && line.contains(char::is_alphabetic)
        && line.split([' ', ':']).all(is_group)
}
