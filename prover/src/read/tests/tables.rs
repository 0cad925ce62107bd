//! The layouts of published tables.

use super::{assert_unreadable, read, rows};
use crate::read::{Content, Detail};

#[test]
fn cunningham_rows_go_on_over_lines_and_tables() {
    let text = "\
Table 2-   Factorizations of 2^n-1, n odd, n<1200
    n        Prime Factors
   21  (3,7) 7*.337
   29   233 . 1103.
            .20\\
             89
   45  (3,5,9,15)
        631.  P5
  Table 12+
        L,M for n=6k-3<=477
    3  (1) L.M
     L  7
     M  19
  12^{3h}+1=(12^h+1)L.M, h=2k-1.";
    let expected = [
        "3: Phi(21,2) = 7 * 337",
        "4: Phi(29,2) = 233 * 1103 * 2089",
        "7: Phi(45,2) = 631 * P5",
        "12: gcd(Phi(6,12),12+1-6) = 7",
        "13: gcd(Phi(6,12),12+1+6) = 19",
    ];
    assert_eq!(rows(text), expected);
    let Content::Claims(claims) = &read(text.as_bytes()).unwrap()[3].content else { panic!() };
    assert!(matches!(claims.details[..], [Detail::Citations { line: 11, .. }]));
}

#[test]
fn a_broken_cunningham_row_does_not_take_the_next_with_it() {
    let text = "Table 2-\n11 23.\n13 8191\n15 (3,5 151\n1? 131071\n19L 524287";
    assert_eq!(rows(text)[1], "3: Phi(13,2) = 8191");
    assert_unreadable(text, 2, "breaks off");
    assert_unreadable(text, 4, "not closed");
    assert_unreadable(text, 5, "no line of the layout cunningham");
    assert_unreadable(text, 6, "no parts L and M");
    assert_unreadable("Table 12+\n3 (1) L.M\nL 7\n4 89.233", 2, "row M");
    assert_unreadable("Table 2-\n3 7\nTable 3\n5 11.11", 4, "no heading");
}

#[test]
fn kamadas_list_is_told_from_other_numbers() {
    let expected = ["1: Phi(5,10) = 41 * 271", "2: Phi(23,10) = P23"];
    assert_eq!(rows("5 41 271\n23 p23_1111111111_7"), expected);
    assert_unreadable("5 5 7\n6 1071 8", 1, "");
}

#[test]
fn only_the_last_row_of_an_aliquot_sequence_may_be_unfinished() {
    let row = |index| format!("{index} . 8{} = 2^3\n", "1".repeat(60) + "2");
    let unfinished = rows(row(7) + &row(8));
    assert!(unfinished[0].ends_with("= 2^3") && unfinished[1].ends_with("= 2^3 * U62"));
    assert_eq!(rows("0 . 552 = 2^3"), ["1: 552 = 2^3"]);
}
