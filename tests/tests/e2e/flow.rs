//! Input that is longer than a batch gets the verdicts and the evidence that it would get whole.

use std::fmt::Write;

use primeseal_tests::{Run, Scratch, prover};

/// Above two batches of rows, and above the megabyte that is held whole.
const ROWS: u64 = 70_000;

/// True rows of no cost, and among them a few with proofs, faults and repeats.
fn long_log() -> String {
    let mut log = String::new();
    for line in 1..=ROWS {
        match line {
            5 | 40_000 | 69_000 => writeln!(log, "10^99+289 is prime"),
            6 | 50_000 => writeln!(log, "2^101-1 = 7432339208719 * P18"),
            45_000 => writeln!(log, "10^99+289 is composite"),
            33_000 => writeln!(log, "M67 has a factor: 11"),
            60_000 => writeln!(log, "M67 has a factor: none"),
            _ => {
                writeln!(log, "M{} has a factor: 23 [TF:1:5:mfaktc 0.21]", 11 * (line % 65_000 + 1))
            }
        }
        .unwrap();
    }
    log
}

#[test]
fn batches_give_the_verdicts_and_the_payload_of_a_whole_reading() {
    let scratch = Scratch::new();
    scratch.write("log", long_log());
    // In a long file, the verdict on unreadable lines comes with the last batch.
    let faults_last = |stdout: String| {
        let mut lines = Vec::from_iter(stdout.lines().map(str::to_owned));
        lines.sort_by_key(|line| line.contains("\"unreadable\""));
        lines.join("\n") + "\n"
    };
    let certify = |options: &[&str]| {
        let run =
            scratch.primeseal(&[&["certify", "log", "--json", "--unsigned"], options].concat());
        (faults_last(run.exits(1).stdout), scratch.read("log.seal"))
    };
    // An explanation needs the file whole.
    let whole = scratch.primeseal(&[
        "audit",
        "log",
        "--json",
        "--unsigned",
        "-o",
        "whole.seal",
        "--explain",
    ]);
    let whole = (faults_last(whole.exits(1).stdout), scratch.read("whole.seal"));
    assert!(certify(&[]) == whole && certify(&["--threads", "1"]) == whole);
    assert!(whole.0.ends_with(
        "\"proved\":69997,\"refuted\":2,\"skipped\":0,\"undecided\":0,\"unreadable\":1}}\n"
    ));
    scratch.verify(&["log.seal", "--expect", "10^99+289 is prime"]).exits(0);

    let script = "tr '\\n' '\\r' < log | gzip -1 > packed; cat log | $0 audit - | tail -n 1; $0 audit packed";
    let piped = Run::of(scratch.command("sh", &["-c", script]).arg(prover()), b"").exits(1);
    assert_eq!(piped.stdout.matches("69997 proved, 2 refuted, 1 unreadable").count(), 2, "{piped}");
    piped.says("packed:60000: unreadable").says("-: layout mfaktc: 69999 rows (6 as plain)");
}

#[test]
#[ignore = "takes hundreds of megabytes: make test-all"]
fn a_long_gzip_file_that_breaks_off_or_hides_a_bomb_is_unreadable_after_its_rows() {
    let scratch = Scratch::new();
    // Random factors keep the packed file above a megabyte.
    let rows =
        (1..300_000u64).map(|n| format!("{} | 0\n", n.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1));
    scratch.write("log", String::from_iter(rows));
    let run = |script: &str| Run::of(scratch.command("sh", &["-c", script]).arg(prover()), b"");
    run("gzip -1 < log > log.gz; $0 certify log.gz").exits(0).says("299999 proved");
    run("head -c 2000000 log.gz | $0 audit - | grep -v ': proved'")
        .says("-: unreadable")
        .says(" proved, 1 unreadable");
    let bomb = "(cat log.gz; head -c 400000000 /dev/zero | tr '\\0' ' ' | gzip) | $0 audit - | grep -v ': proved'";
    run(bomb).says("past the limit").says("299999 proved, 1 unreadable");
}
