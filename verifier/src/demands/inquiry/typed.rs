//! A claim as a person types it, or pastes it from a paper.

use primeseal_format::{ParseError, Statement};

/// Takes the printer's minus and times, words in any case, and a full stop.
///
/// Each character keeps its column. Nothing is guessed: `f5` may be Fermat's or Fibonacci's, `phi`
/// is Euler's, and `x` may be an unknown, so they stay as they are and are refused.
pub fn typed_claim(text: &str) -> Result<Statement, ParseError> {
    let text = String::from_iter(text.trim_end().chars().map(plain_sign));
    let text = text.strip_suffix('.').unwrap_or(&text);
    let pieces = text.split_inclusive(|sign: char| !sign.is_ascii_alphabetic());
    String::from_iter(pieces.map(in_lower_case)).parse()
}

fn plain_sign(sign: char) -> char {
    match sign {
        '−' | '‐' | '‑' | '‒' | '–' | '—' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' | '✕' => '*',
        '≡' => '=',
        _ if sign.is_whitespace() => ' ',
        _ => sign,
    }
}

/// Only a lone letter, `Phi` and `GF` have a meaning in their case.
fn in_lower_case(piece: &str) -> String {
    let word = piece.trim_end_matches(|sign: char| !sign.is_ascii_alphabetic());
    match word.len() < 2 || word.eq_ignore_ascii_case("phi") || word == "GF" {
        true => piece.into(),
        false => piece.to_ascii_lowercase(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_capitals_and_a_full_stop_change_nothing() {
        for (typed, plain) in [
            ("2^127 − 1 is prime.", "2^127-1 is prime"),
            (" M127\u{a0}Is PRIME . \n", "M127 is prime"),
            ("F5 = 641 × P7.", "F5 = 641 * P7"),
            ("5·2^7+1 Divides F5", "5*2^7+1 divides F5"),
            ("Fibonacci(83) is prime", "fibonacci(83) is prime"),
            ("7 Does Not Divide Phi(5,0XFB)", "7 does not divide Phi(5,251)"),
        ] {
            assert_eq!(typed_claim(typed).unwrap().to_string(), plain);
        }
    }

    #[test]
    fn what_could_mean_something_else_is_refused_at_its_column() {
        for (typed, column) in [
            ("f5 is composite", 1),
            ("F5 = 641 × p7", 12),
            ("F5 = 641 x 6700417", 10),
            ("3 divides phi(7,2)", 11),
            ("3 divides PHI(7,2)", 11),
            ("F5 = 641.6700417", 9),
            ("F12 = 114689 × 26017793...", 24),
            ("2−1 divides 2³4", 14),
        ] {
            assert_eq!(typed_claim(typed).unwrap_err().column, column, "{typed}");
        }
    }
}
