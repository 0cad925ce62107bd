//! What the user is told about the reading of a file, and what the user can say about it.

use primeseal_tests::{Run, Scratch, prover, shared};

fn run(arguments: &[&str], input: &str) -> Run {
    Run::of(&mut Scratch::new().command(prover(), arguments), input.as_bytes())
}

fn audit(text: &str, options: &[&str]) -> Run {
    run(&[&["audit", "-"], options].concat(), text)
}

#[test]
fn standard_error_and_explain_say_how_a_file_was_read() {
    let table =
        "Some factors\nm,k,n,Year\n\n5,5,7,1732\n# none\n2^11-1 = 23 * 89 (2 digits)\n6,x,8,1855\n";
    let told = audit(table, &["--explain"]).exits(2);
    assert_eq!(
        told.stderr,
        "-: layout columns: 2 rows (1 as plain), 3 other lines, 1 line not understood; columns not read: Year\n"
    );
    let expected = "\
-:1: heading: Some factors
-:2: heading: m,k,n,Year
-:3: blank:
-:4: row: 5,5,7,1732
  claims: 5*2^7+1 divides F5
  claims: 5*2^7+1 is prime
-:5: comment: # none
-:6: row: 2^11-1 = 23 * 89 (2 digits)
  claims: 2^11-1 = 23 * 89
  says: 89 has 2 digits
-:7: unreadable: 6,x,8,1855
  because: column k: expected a number, found `x`
";
    assert!(told.stdout.starts_with(expected), "{told}");
    audit("91 is prime", &["--explain"]).exits(1).says("claims: 91 is prime").says("1 refuted");
}

#[test]
fn an_unknown_layout_gets_one_message() {
    let list = String::from_iter((1..=500).map(|n| format!("{n} {}\n", n * n + 1)));
    let told = audit(&list, &["--json"]).exits(2).says("lines 1, 2, 3 and 497 more").says("--each");
    assert_eq!(told.count("unreadable"), 1);
    // Faults of different kinds in a known layout keep their own lines.
    let faults = audit("1.5 is prime\n2^ is prime\n7 is odd", &["--json"]).exits(2);
    assert_eq!(faults.count("unreadable"), 3);
}

#[test]
fn the_statement_after_refuted_is_the_false_one() {
    for (text, false_part) in [
        ("m,factor\n5,4294967297", "4294967297 is prime"),
        ("Table 2-\n21 (3) 7*.337", "2^21-1 is Phi(3,2)*Phi(21,2)"),
        ("R7 = 1111112 = 239 * 4649", "R7 is 1111112"),
        ("M31 is prime! (9 decimal digits)", "M31 has 9 digits"),
        ("M53 has a factor: 6361 (13.64 bits)", "6361 has 13.64 bits"),
        (
            "0 . 552 = 2^3 * 3 * 23\n1 . 889 = 7 * 127",
            "889 is the sum of the proper divisors of 552",
        ),
        ("20260101000000 2 6 100 5 2 17", "23 has 6 bits"),
        ("20260101000000 2 6 100 4 2 1D", "29 is a safe prime"),
    ] {
        audit(text, &[]).exits(1).says(&format!("refuted: {false_part}\n"));
    }
    let told = audit("m,factor\n5,4294967297", &["--json"]).json().remove(0);
    assert_eq!(told["also"][0], "4294967297 divides F5");
    // A false row does not take the true one after it down too.
    audit("0 . 552 = 2^3 * 69\n1 . 888 = 2^3 * 3 * 37", &[]).exits(1).says("1 proved, 1 refuted");
    audit("F(8) = 3 * 7", &[]).exits(1).says("fibonacci(8)");
}

#[test]
fn a_claim_beside_a_certificate_is_checked() {
    let scratch = Scratch::new();
    scratch.primeseal(&["prove", "10^24+7", "-o", "p.seal"]).exits(0);
    let exported = scratch.primeseal(&["export", "p.seal", "--format", "mpu"]).exits(0).stdout;
    audit(&format!("Here it is:\n{exported}"), &[]).exits(0).says("1 proved");
    audit(&format!("Here it is:\n2^67-1 is prime\n{exported}"), &[]).exits(1).says("-:2: refuted");
}

#[test]
fn each_gives_rows_a_meaning_and_is_part_of_the_job() {
    let (scratch, each) = (Scratch::new(), "{k}*2^{n}+1 divides GF({m},10)");
    scratch.write("gfn.csv", "m,k,n\n2,9,3\n2,16+1,3\n");
    scratch.primeseal(&["certify", "gfn.csv", "--each", each]).exits(0).says("2 proved");
    scratch.verify(&["gfn.seal", "--expect", "137 divides 10001"]).exits(0);
    let other = "{k}*2^{n}+1 is prime";
    scratch.primeseal(&["certify", "gfn.csv", "--each", each, "--shard", "0/2"]).exits(0);
    scratch.primeseal(&["certify", "gfn.csv", "--each", other, "--shard", "1/2"]).exits(0);
    let merged = scratch.primeseal(&["merge", "gfn.shard-0-of-2.seal", "gfn.shard-1-of-2.seal"]);
    assert_ne!(merged.code, Some(0), "{merged}");

    audit("7", &["--each", "{line} is prime"]).exits(0).says("proved: 7 is prime");
    audit("F(7)", &["--each", "{line} is prime", "--layout", "pfgw"]).exits(0).says("fibonacci(7)");
    audit("7", &["--each", "7 is prime"]).exits(2).says("needs a field");
    audit("7", &["--each", "{line} is odd"]).exits(2).says("expected `prime`");
    audit("p\n7", &["--each", "{q} is prime"]).exits(2).says("{q}");
}

#[test]
fn the_parameters_that_openssl_writes_and_what_gnu_factor_and_ecm_print_are_read() {
    let scratch = Scratch::new();
    let script = "openssl dhparam -text 512 > dh.txt
        seq 999990 1000010 | factor > factor.txt
        printf '%s\\n' 10^3^4+7 '31!2+2' | ecm -sigma 1:7 -c 1 2000 > ecm.txt || true";
    Run::of(&mut scratch.command("sh", &["-ec", script]), b"").exits(0);
    let told = scratch.primeseal(&["audit", "dh.txt", "factor.txt", "ecm.txt"]).exits(0);
    told.says("pem: 2 rows").says("gnu-factor: 21 rows").says("ecm.txt: layout gmp-ecm");
}

#[test]
fn markup_that_is_never_closed_hides_no_row() {
    let scratch = Scratch::new();
    for opening in ["<!--", "<script>", "<style>", "<p><a href='", "<b"] {
        scratch.write("t.html", format!("<p>37 is prime</p>\n{opening}\n91 is prime\n"));
        let run = scratch.primeseal(&["audit", "t.html"]);
        assert!(matches!(run.code, Some(1 | 2)), "{run}");
    }
}

#[test]
fn unreadable_lines_get_one_verdict_for_each_cause() {
    let table =
        "7 is prime\n1.5 is prime\n11 is odd\n2.5 is prime\n13 is even\n3.5 is prime\n4.5 is prime";
    let told = audit(table, &["--json"]).exits(2).says("6 lines not understood");
    assert_eq!([told.count("proved"), told.count("unreadable")], [1, 2]);
    told.says("not a whole number (this verdict is for lines 2, 4, 6 and 1 more)")
        .says("lines 3, 5");
    audit(table, &["--explain"]).says("-:7: unreadable: 4.5 is prime\n  because: `4.5` is not");
}

#[test]
fn a_factor_that_was_found_is_neither_1_nor_the_number() {
    for line in [
        "M13 has a factor: 8191",
        "M17 has a factor: 1 [TF:1:20:mfaktc 0.21 71bit]",
        "F4 has a factor: 65537 (P-1, B1=100)",
        "2^13-1 has a small factor : 8191 !!",
        "2^13-1 has factors: 1*8191",
        "2^11-1 is not prime, divisible by 2047. Time: 0 s.",
        "M( 13 )C: 8191",
        "Factor found: q = 8191 = 2*p*k + 1 with k = 315",
        r#"{"status":"F","exponent":13,"factors":["8191"]}"#,
        "Input number is 2^11-1 (4 digits)\n********** Factor found in step 1: 2047",
    ] {
        audit(line, &[]).exits(1).says("is no proper factor");
    }
    audit(
        "2^11-1 has factors: 23*89\nF(73) has a factor: 188894659314785808547841",
        &["--layout", "mfaktc"],
    )
    .exits(0);
    audit("8191 divides M13", &[]).exits(0);
}

#[test]
fn columns_of_factors_cofactors_and_sizes_are_checked() {
    for (header, true_row, false_row) in [
        ("m,k,n,factor", "6,1071,8,274177", "6,1071,8,274179"),
        ("m,k,n,Digits", "6,1071,8,6", "6,1071,8,7"),
        ("exponent,factor,cofactor", "29,233,2304167", "29,233,2304169"),
        ("exponent,factor,cofactor", "29,233,C7", "29,233,P7"),
        ("exponent,factor,cofactor", "37,223,prime", "37,223,composite"),
        ("exponent,factor,k", "29,233,4", "29,233,5"),
        ("exponent,factor,bits", "53,6361,12.64", "53,6361,13.64"),
        ("number,factors,cofactor", "M29,233,2304167", "M29,233,2304169"),
        ("number,factors,cofactor", "M37,223,P9", "M37,223,C9"),
    ] {
        audit(&format!("{header}\n{true_row}"), &[]).exits(0);
        audit(&format!("{header}\n{false_row}"), &[]).exits(1);
    }
}

#[test]
fn the_user_says_what_to_ignore() {
    let log = "M11 has a factor: 23\nQueued: M13";
    audit(log, &[]).exits(2).says("--ignore");
    audit(log, &["--ignore", "Queued:", "--explain"])
        .exits(0)
        .says("1 left out")
        .says("-:2: ignored");
    let table = "m,k,n,Value\n5,5,7,643";
    audit(table, &[]).exits(2).says(r#"--ignore-column "Value""#);
    audit(table, &["--ignore-column", "value"]).exits(0).says("columns not read: Value");
    let options = ["--each", "{2} is prime", "--where", "{1}<3", "--no-result", "none"];
    audit("1 none\n2 7\n3 9", &options).exits(0).says("1 proved, 1 skipped").says("1 left out");
    audit("7", &["--where", "n<3"]).exits(2).says("--each");
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn a_template_reads_each_row_of_a_published_map() {
    let table = shared("tables/cunningham-2022-table-2minus.json");
    let each = ["audit", &table, "--each", "2^{1}-1 = {2}"];
    let claims = run(&[&each[..], &["--print-claims"]].concat(), "").exits(0).stdout;
    assert_eq!(claims.lines().count(), 2296);
    run(&[&each[..], &["--where", "{1}<=300"]].concat(), "").exits(0).says("299 proved");
}
