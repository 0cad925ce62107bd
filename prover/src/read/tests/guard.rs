//! What may pass as a title, as chatter or as a remark.

use super::{assert_unreadable, rows, rows_with};
use crate::read::guard::may_claim;

#[test]
fn titles_dates_and_the_chatter_of_programs_claim_nothing() {
    let flagged = Vec::from_iter(include_str!("idle.txt").lines().filter(|line| may_claim(line)));
    assert_eq!(flagged, [""; 0]);
}

#[test]
fn a_claim_in_any_words_is_no_title_and_no_chatter() {
    let log = "3*2^189+1 is prime! (58 decimal digits)  Time : 1.189 ms.";
    let table = "2^11-1 = 23 * 89\n2^23-1 = 47 * 178481";
    for line in include_str!("claims.txt").lines() {
        assert_unreadable(&format!("{log}\n{log}\n{line}"), 3, "");
        assert_unreadable(&format!("{line}\n{table}"), 1, "");
        assert_unreadable(&format!("<p>7 is prime</p>\n<h2>{line}</h2>"), 2, "");
    }
    assert_unreadable(&format!("{log}\nPrime found: 2^11-1"), 2, "`2^11-1` may be part of a claim");
}

#[test]
fn a_bracket_after_a_product_is_read_or_refused() {
    for tail in [
        "(C120)",
        "(P12)",
        "(incomplete)",
        "(Composite)",
        "(cofactor 7)",
        "(mod p)",
        "(Times 3)",
        "(U120)",
        "合成数",
    ] {
        assert_unreadable(&format!("2^11-1 = 23 * 89 {tail}"), 1, "");
    }
    for credit in ["(Euler)", "(A. Name / GMP-ECM 6.2 B1=1e6 for P32 x P40 / March 3, 2008)"] {
        assert_eq!(rows(format!("2^11-1 = 23 * 89 {credit}")), ["1: 2^11-1 = 23 * 89"]);
    }
    assert_eq!(rows("2^11 = 1 (mod 23)"), ["1: 2^11 = 1 (mod 23)"]);
    assert_eq!(rows("2^32 ≡ -1 mod 641."), ["1: 2^32 = -1 (mod 641)"]);
    assert_eq!(rows_with(&["2^{1} = 1 (mod {2})"], "11 23"), ["1: 2^11 = 1 (mod 23)"]);
}

#[test]
fn a_comment_of_the_prime_pages_is_read_or_claims_nothing() {
    let row = |comment| format!("  1  2*3^4+1     3 p1    1997 {comment}");
    for comment in ["Mersenne 51", "Triplet (2)", "Arithmetic progression (3,d=210)", "Twin (p+2)"]
    {
        assert_eq!(rows(row(comment)), ["1: 2*3^4+1 is prime"]);
    }
    assert_eq!(
        rows(row("Divides Phi(3^4,2)")),
        ["1: 2*3^4+1 is prime; 2*3^4+1 divides Phi(3^4,2)"]
    );
    assert_unreadable(&format!("{}\n{}", row("Divides 2^5+1"), row("")), 1, "may be a claim");
    assert_unreadable(&format!("{}\n{}", row("Proth (C120)"), row("")), 1, "may be a claim");
}
