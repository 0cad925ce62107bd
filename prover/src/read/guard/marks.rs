//! The shape of a claim: a verb such as `is prime`, or a sign that relates two numbers.

use primeseal_format::Names;

use super::figure::is_number;
use crate::read::notation::{is_digits, split_digits};

/// No title or chatter is longer, so a longer line is not looked through.
pub const LONGEST_PROSE: usize = 10_000;

/// Signs and words that only a result has.
const TOKENS: [&str; 7] =
    ["∣", "∤", "≡", "{\"", "Primality Certificate]", " PARAMETERS-----", "isprime("];

/// Whether a line has the marks of a claim.
pub fn has_marks(line: &str) -> bool {
    let words = Vec::from_iter(line.split_whitespace());
    let is_label = |word: &str| ["prime", "composite", "prp"].contains(&bare(word).as_str());
    line.len() > LONGEST_PROSE
        || Names::definition(line).is_some() && line.contains('=')
        || matches!(words[..], ["let", _, value] if is_number(value))
        || line.contains("y^2") && line.contains('=')
        || line.contains("\":") && line.contains(['{', '[', ','])
        || TOKENS.iter().any(|token| line.contains(token))
        || line.contains("M(") && (line.contains(")C") || line.contains(")P"))
        || line.contains("factor(") && line.contains(") =")
        // As in `M11 prime`, or `New prime: 2^11-1`.
        || matches!(words[..], [.., a, b] if words.len() < 5 && (is_number(a) && is_label(b) || is_label(a) && is_number(b)))
        || (0..words.len()).any(|at| is_verb(&words, at))
        || line.match_indices(['=', '|', ':']).any(|(at, sign)| relates(line, at, sign))
}

/// The letters of a word, without the signs around it, in lower case.
fn bare(word: &str) -> String {
    word.trim_matches(|sign: char| !sign.is_alphanumeric()).to_lowercase()
}

fn is_verb(words: &[&str], at: usize) -> bool {
    if !words[at].starts_with(['i', 'a', 'h', 'd', 'f', 'I', 'A', 'H', 'D', 'F']) {
        return false;
    }
    let next = |count: usize| words[at + 1..].iter().take(count).map(|word| bare(word));
    // In `the factors of 2^64-1 are given by`, the number is no subject.
    let is_in_sentence = at > 1 && words[at - 2].bytes().all(|letter| letter.is_ascii_lowercase());
    let follows_number = at > 0 && is_number(words[at - 1]) && !is_in_sentence;
    let is_followed_by_number = next(1).any(|word| is_digits(&word));
    match bare(words[at]).as_str() {
        "is" | "are" | "isn't" => {
            let kinds =
                ["prime", "composite", "prp", "psp", "divis", "multiple", "factored", "root"];
            let is_kind = |word: String| kinds.iter().any(|kind| word.contains(kind));
            let reach = if at > 0 && is_number(words[at - 1]) { 8 } else { 4 };
            follows_number || next(reach).any(is_kind) || next(2).any(|word| word == "factor")
        }
        "has" => {
            let is_filler = |word: &String| ["a", "the", "no", "small", "prime"].contains(&&**word);
            follows_number
                || next(4).find(|word| !is_filler(word)).is_some_and(|it| it.starts_with("factor"))
                || next(2).any(|word| word == "order")
        }
        "have" => at > 0 && bare(words[at - 1]) == "not" && next(2).any(|word| word == "order"),
        "divides" => true,
        "divide" | "divisible" => at > 0 && (follows_number || bare(words[at - 1]) == "not"),
        "factors" => follows_number && next(1).any(|word| word == "as" || word == "into"),
        "factor" => is_followed_by_number && at > 0 && bare(words[at - 1]) == "found",
        _ => false,
    }
}

/// Whether the `=`, `|` or `:` at this place gives a number its value, its factors or a multiple.
fn relates(line: &str, at: usize, sign: &str) -> bool {
    /// No more of a long line is looked at for each of its signs.
    const NEAR: usize = 80;
    let near = |text: &str| (0..=NEAR.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    let start = (at.saturating_sub(NEAR)..=at).find(|&start| line.is_char_boundary(start));
    let (before, after) = (&line[start.unwrap_or(at)..at], line[at + 1..].trim_start());
    let after = &after[..near(after).unwrap_or(0)];
    let mut words = before.split_whitespace().rev();
    let (left, earlier) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let (digits, rest) = split_digits(after.trim_start_matches(['(', '$', '-', '[']));
    let label = bare(left);
    let size = ["prp", "p", "c", "u"].iter().find_map(|kind| label.strip_prefix(kind));
    let is_label = size.is_some_and(is_digits) && (sign == "=" || label.starts_with('p'));
    // `Known factors: 370` counts them.
    let is_factor = ["factor", "cofactor"].contains(&label.as_str())
        || ["factors", "factored"].contains(&label.as_str()) && earlier.is_empty()
        || label == "q" && bare(earlier) == "factor";
    let product = rest.trim_start().strip_prefix(['*', '·', 'x']).map(str::trim_start);
    let is_product = !digits.is_empty()
        && digits != "0"
        && product.is_some_and(|next| next.starts_with(|it: char| it.is_ascii_digit()));
    let is_value = !digits.is_empty() || is_number(after.split(' ').next().unwrap_or_default());
    match sign {
        "|" => is_number(left) && is_value,
        ":" => {
            let lower = before.to_lowercase();
            let is_find = lower.contains("factor found")
                || lower.contains(" factor of ")
                || lower.contains(" factor in stage")
                || lower.contains("factor") && earlier == "of" && is_number(left);
            let is_row = is_digits(left) && earlier.is_empty() && line[at + 1..].starts_with(' ');
            !digits.is_empty() && (is_label || is_factor || is_find || is_row)
                || is_product && is_number(left)
        }
        _ => {
            let is_sized = after.starts_with(['P', 'C']) && !split_digits(&after[1..]).0.is_empty();
            let is_subject = is_number(left) && earlier != "mod" || is_label || is_factor;
            is_product || is_subject && (is_value || is_sized)
        }
    }
}
