//! `primeseal factor` and `primeseal table`.

use std::collections::HashMap;

use primeseal_tests::{Scratch, shared};
use serde_json::json;

/// Two primes of 60 digits, which nothing here can part.
const HARD: &str = "(10^59+19)*(2*10^59+17)";

/// The same number, without the product that gives it away.
const HIDDEN: &str = "2*10^118+55*10^59+323";

#[test]
fn fermat_numbers_factor_completely() {
    let scratch = Scratch::new();
    let rows = [
        ("F5", "641 * 6700417"),
        ("F6", "274177 * 67280421310721"),
        ("F7", "59649589127497217 * 5704689200685129054721"),
        ("F8", "1238926361552897 * 93461639715357977769163558199606896584051237541638188580280321"),
    ];
    for (number, primes) in rows {
        let claim = format!("{number} = {primes}");
        scratch
            .primeseal(&["factor", number, "-o", "f.seal"])
            .exits(0)
            .says(&format!("proved: {claim}\n"));
        scratch.verify(&["f.seal", "--expect", &claim]).exits(0);
    }
}

#[test]
fn the_portable_path_gives_the_same_primes() {
    let factor = |scratch: Scratch| scratch.primeseal(&["factor", "2^137-1"]).exits(0).stdout;
    let expected = "proved: 2^137-1 = 32032215596496435569 * 5439042183600204290159\n";
    assert_eq!([factor(Scratch::new()), factor(Scratch::portable())], [expected; 2]);
}

#[test]
fn what_the_budget_leaves_is_a_proved_composite() {
    let scratch = Scratch::new();
    let number = format!("-4*({HIDDEN})");
    let run = scratch
        .primeseal(&["factor", "--budget", "3s", "--json", "-o", "f.seal", "--", &number])
        .exits(3);
    let line = run.says("ECM ran").json().remove(0);
    assert_eq!((&line["verdict"], &line["primes"]), (&json!("undecided"), &json!([["2", 2]])));
    assert_eq!(line["cofactor"], json!({"digits": 119, "status": "composite"}));
    scratch.verify(&["f.seal"]).exits(0).says("= -1 * 2^2 * C119");
}

#[test]
fn chosen_curves_are_counted() {
    let run = Scratch::new()
        .primeseal(&["factor", HIDDEN, "--b1", "1001", "--curves", "20", "--json"])
        .exits(3);
    assert_eq!(run.json()[0]["ecm"], json!({"curves": 24, "b1": 1001, "b2": 128_128}));
}

#[test]
fn known_factors_are_checked_and_used() {
    let scratch = Scratch::new();
    scratch.primeseal(&["factor", HARD, "-o", "known.seal"]).exits(0);
    scratch.primeseal(&["factor", HIDDEN, "--known", "known.seal"]).exits(0);
    scratch
        .write("known.txt", format!("7 divides {HIDDEN}\n10^59+19 divides {HIDDEN}\nnonsense\n"));
    let run = scratch.primeseal(&["factor", HIDDEN, "--known", "known.txt"]).exits(0);
    run.says("known.txt:1: not used: 7 does not divide")
        .says("known.txt:3: not used")
        .never_says("known.txt:2");
    scratch.primeseal(&["factor", "6", "--known", "known.txt", "-o", "known.txt"]).exits(2);
    scratch.primeseal(&["factor", "6", "--known", "missing.txt"]).exits(2).says("missing.txt");
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_prints_what_it_has() {
    let script = format!("\"$0\" factor '6*({HIDDEN})' & sleep 1; kill -INT $!; wait $!");
    let program = primeseal_tests::prover();
    let mut shell = Scratch::new().command("sh", &["-c", &script, program.to_str().unwrap()]);
    primeseal_tests::Run::of(shell.current_dir("/"), b"").exits(3).says("= 2 * 3 * C119");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let scratch = Scratch::new();
    let cases: [(&[&str], &str); 7] = [
        (&["factor", "0"], "every prime divides"),
        (&["factor", "9^9^9^9"], "2^28 bits"),
        (&["table", "3*2^n-1", "--n", "1..5"], "b^n-1 or b^n+1"),
        (&["table", "1^n+1", "--n", "1..5"], "at least 2"),
        (&["table", "2^n-1", "--n", "0..5"], "at least 1"),
        (&["table", "2^n-1", "--n", "5..1"], "ends before"),
        (&["table", "2^n-1", "--n", "1..10^6"], "take fewer"),
    ];
    for (arguments, cause) in cases {
        scratch.primeseal(arguments).exits(2).says(cause);
    }
}

#[test]
fn certify_reads_back_what_table_writes() {
    let scratch = Scratch::new();
    let forms = [
        "2^n-1", "2^n+1", "3^n+1", "4^n+1", "5^n-1", "6^n+1", "7^n+1", "10^n+1", "11^n+1",
        "12^n+1", "13^n-1",
    ];
    for form in forms {
        let range = if form.starts_with('2') { "1..110" } else { "1..36" };
        for format in ["plain", "cunningham"] {
            let table = scratch
                .primeseal(&["table", form, "--n", range, "--format", format, "-o", "t.seal"])
                .exits(0);
            scratch.write("t.txt", &table.stdout);
            scratch.primeseal(&["certify", "t.txt", "-o", "again.seal"]).exits(0);
            scratch.write(
                "claims.txt",
                scratch.primeseal(&["audit", "t.txt", "--print-claims"]).stdout,
            );
            scratch.verify(&["t.seal", "--claims", "claims.txt"]).exits(0);
        }
    }
}

#[test]
fn rows_are_written_as_the_cunningham_project_prints_them() {
    let table = |form, range| {
        Scratch::new().primeseal(&["table", form, "--n", range, "--format", "cunningham"]).exits(0)
    };
    table("2^n-1", "21..23")
        .says("Table 2-")
        .says("   21  (3,7) 7*.337\n")
        .says("   23   47.178481\n");
    table("2^n+1", "50").says("   50L (10M) 101.8101\n     M (2,10L) 5*.268501\n");
    table("2^n+1", "182").says("  182L (2,14M,26L) 1093.1093.8861085190774909\n");
    table("12^n+1", "15").says("   15  (1,5) L.M\n     L (3M) 31.421\n     M (3L) 35671\n");
}

#[test]
fn an_incomplete_table_still_certifies() {
    let scratch = Scratch::new();
    let table = scratch.primeseal(&["table", "2^n-1", "--n", "1277", "--budget", "200ms"]).exits(3);
    assert_eq!(table.stdout, "2^1277-1 = C385\n");
    scratch.write("t.txt", table.says("2^1277-1 is not complete").stdout);
    scratch.primeseal(&["certify", "t.txt"]).exits(0);
}

#[test]
fn the_payload_is_the_same_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let commands: [&[&str]; 2] =
        [&["table", "2^n-1", "--n", "135..150"], &["prove", "10^69+9", "--method", "bls"]];
    for command in commands {
        let payloads = ["1", "2", "7"].map(|threads| {
            scratch
                .primeseal(
                    &[command, &["--threads", threads, "--unsigned", "-o", "t.seal"]].concat(),
                )
                .exits(0);
            scratch.read("t.seal")
        });
        assert!(payloads.iter().all(|payload| *payload == payloads[0]));
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn tables_agree_with_the_cunningham_project() {
    let scratch = Scratch::new();
    for (base, range) in [(2, "1..165"), (10, "1..48")] {
        let published =
            std::fs::read_to_string(shared(&format!("tables/cunningham-2001-base{base}.txt")))
                .unwrap();
        let published: HashMap<_, _> =
            published.lines().filter_map(|row| row.split_once(" = ")).collect();
        for sign in ['-', '+'] {
            let table = scratch
                .primeseal(&["table", &format!("{base}^n{sign}1"), "--n", range])
                .exits(0)
                .stdout;
            let rows = table.lines().filter_map(|row| row.split_once(" = "));
            let both = rows.filter_map(|(number, primes)| Some((primes, *published.get(number)?)));
            assert!(both.inspect(|(ours, theirs)| assert_eq!(ours, theirs)).count() > 40);
        }
    }
}
