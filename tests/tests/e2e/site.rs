//! `primeseal site`. `web.rs` tests its links to the browser's verifier.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};

use primeseal_format::{Certificate, Seal, Statement};
use primeseal_tests::{Browser, Run, Scratch, Server, fixture, prover};
use rug::Integer;
use serde_json::{Value, json};

use crate::docs::shell;
use crate::pages::{HOSTILE, HOSTILE_SHOWN};

pub const CUNNINGHAM: &str = "Table 2-
   11   23.89
   21  (3,7) 7*.337
  101   C31
  137   32032215596496435569.P22
Table 2+
    5  (1) 11
Table 2LM
   14L  113
     M (2) 29
   26L (2) 1613
";

/// It stands in for `verify.html`, with the two marks by which that is known.
const CHECKER: &str = r#"connect-src 'self' <script id="verifier">"#;

/// Writes NAME.txt, and certifies it as NAME.seal.
pub fn certified(scratch: &Scratch, name: &str, table: &str) {
    let [text, seal] = ["txt", "seal"].map(|ending| format!("{name}.{ending}"));
    scratch.write(&text, table);
    scratch.primeseal(&["certify", &text, "-o", &seal]).exits(0);
}

fn write_claims(scratch: &Scratch, name: &str, claims: &[&str]) {
    let claims = claims.iter().map(|claim| claim.parse::<Statement>().unwrap().into());
    scratch.write(name, Certificate::new(claims.collect(), Vec::new()).encode());
}

fn site(scratch: &Scratch, words: &str) -> Run {
    scratch.primeseal(&Vec::from_iter(["site", "-o", "www"].into_iter().chain(words.split(' '))))
}

fn page(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(&format!("www/{name}.html"))).unwrap()
}

/// The anchor and the state of each row.
fn rows(scratch: &Scratch, name: &str) -> Vec<String> {
    let row = |line: &str| {
        let quoted = Vec::from_iter(line.strip_prefix("<li id=")?.split('"'));
        Some(format!("{} {}", quoted[1], quoted[3]))
    };
    page(scratch, name).lines().filter_map(row).collect()
}

/// The inode and the content of each file in `www`. A file that is written anew has another inode.
fn files(scratch: &Scratch) -> BTreeMap<String, (u64, Vec<u8>)> {
    let entries = fs::read_dir(scratch.path("www")).unwrap().flatten();
    BTreeMap::from_iter(entries.map(|entry| {
        let file = (entry.metadata().unwrap().ino(), fs::read(entry.path()).unwrap());
        (entry.file_name().into_string().unwrap(), file)
    }))
}

fn summary(run: Run) -> Value {
    run.json().pop().unwrap()["site"].take()
}

#[test]
fn tables_find_their_certificates_by_content_and_keep_their_own_names() {
    let scratch = Scratch::new();
    certified(&scratch, "main", CUNNINGHAM);
    certified(&scratch, "fermat", "F5 = 641 * 6700417\n274177 divides F6\n");
    fs::rename(scratch.path("main.seal"), scratch.path("b.seal")).unwrap();
    fs::rename(scratch.path("fermat.seal"), scratch.path("main.seal")).unwrap();
    let said = "table-2-minus.html: 4 rows: 3 complete, 1 with a composite cofactor";
    site(&scratch, "main.txt main.seal b.seal").exits(0).says(said).says("10 proved");

    let minus = ["2,11- complete", "2,21- complete", "2,101- composite", "2,137- complete"];
    assert_eq!(rows(&scratch, "table-2-minus"), minus);
    assert_eq!(rows(&scratch, "table-2-plus"), ["2,5+ complete"]);
    assert_eq!(rows(&scratch, "table-2lm"), ["2,14L complete", "2,14M complete", "2,26L complete"]);
    assert_eq!(rows(&scratch, "main"), ["F5 complete", "274177_divides_F6 proved"]);
    let seal = Seal::open(&scratch.read("b.seal")).unwrap();
    let cofactor = (Integer::from(1) << 101u32) - 1u32;
    let known = [seal.id.to_string(), seal.signer.unwrap().fingerprint(), cofactor.to_string()];
    for text in [page(&scratch, "table-2-minus"), page(&scratch, "index")] {
        assert!(
            known.iter().all(|it| text.contains(it)) && text.contains("primeseal-verify b.seal")
        );
    }
    assert_eq!(scratch.read("www/b.seal"), scratch.read("b.seal"));
    assert_eq!(scratch.read("www/.nojekyll"), b"");

    let before = files(&scratch);
    let run = site(&scratch, "b.seal main.seal main.txt b.seal --json").exits(0);
    assert!(run.json().iter().any(|line| line["name"] == "2,14M" && line["line"] == 10));
    let summary = summary(run);
    assert_eq!((&summary["written"], &summary["removed"]), (&json!([]), &json!([])));
    assert_eq!(summary["pages"][0]["certificates"], json!(["b.seal"]));
    assert_eq!(summary["pages"][0]["progress"]["composite"], 1);
    assert!(files(&scratch) == before);
}

#[test]
fn other_layouts_keep_their_names_and_reading_options_apply() {
    let scratch = Scratch::new();
    for (name, table, anchors) in [
        ("two", "Table 3+2\n 5 (1) 5*.11\n", &["3+2,5"][..]),
        ("lucas", "F21 (3,7) 421\nL35A (5B) 71\n", &["F21", "L35A"]),
        ("phi", "7 239 4649\n13 53 79 265371653\n20L 3541\n", &["7", "13", "20L"]),
        ("aliquot", "276:0 = 276 = 2^2*3*23\n276:1 = 396 = 2^2*3^2*11\n", &["276:0", "276:1"]),
    ] {
        certified(&scratch, name, table);
        let summary = summary(site(&scratch, &format!("{name}.txt {name}.seal --json")).exits(0));
        let file = summary["pages"][0]["file"].as_str().unwrap().strip_suffix(".html").unwrap();
        assert_eq!(
            rows(&scratch, file),
            Vec::from_iter(anchors.iter().map(|it| format!("{it} complete")))
        );
    }
    scratch.write("k.csv", "k,n\n5,7\n");
    write_claims(&scratch, "f.seal", &["F5 = 641 * 6700417"]);
    let each = ["--each", "{k}*2^{n}+1 divides F5"];
    scratch.primeseal(&[&["site", "k.csv", "f.seal", "-o", "www"][..], &each].concat()).exits(0);
    assert_eq!(rows(&scratch, "k"), ["5x2e7+1_divides_F5 proved"]);
    assert_eq!(rows(&scratch, "f"), ["F5 complete"]);
}

#[test]
fn only_what_the_verifier_proved_is_shown_as_proved() {
    let scratch = Scratch::new();
    write_claims(
        &scratch,
        "t.seal",
        &["2^11-1 = 23 * 89", "Phi(21,2) = 7 * 337", "2^29-1 = 233 * 1103 * 2089"],
    );
    scratch.write("t.txt", "M11 = 89 * 23\n2^13-1 = 8191\n2^29-1 = 233 * U7\n");
    site(&scratch, "t.txt t.seal")
        .exits(3)
        .says("t.txt:2: undecided")
        .says("no certificate bears it out");
    assert_eq!(rows(&scratch, "t"), ["M11 complete", "2e13-1 unproved", "2e29-1 untested"]);
    assert!(page(&scratch, "t").contains("1 of 3 rows is not proved"));
    assert!(!page(&scratch, "t").contains("open cofactors"), "the certificate has factored it");
    assert_eq!(rows(&scratch, "t-further-claims"), ["Phi_21,2 complete", "2e29-1 complete"]);

    scratch.write("brackets.txt", "Table 2-\n 21 (3,5) 7*.337\n");
    site(&scratch, "brackets.txt t.seal").exits(1).says("the brackets cite row 5");
    assert_eq!(rows(&scratch, "table-2-minus"), ["2,21- unproved"]);

    // A good certificate must not hide the faults of another.
    write_claims(&scratch, "forged.seal", &["2^11-1 = 23 * 91", "M11 = 89 * 23"]);
    scratch.write("false.txt", "2^11-1 = 23 * 91\n");
    site(&scratch, "false.txt forged.seal t.seal").exits(1).says("false.txt:1: invalid");
    assert_eq!(rows(&scratch, "false"), ["2e11-1 unproved"]);
    assert!(page(&scratch, "index").contains("It does not pass its check: 1 proved, 1 invalid"));
    for forged in fs::read_dir(fixture("forged")).unwrap().flatten() {
        let run = scratch.primeseal(&["site", forged.path().to_str().unwrap(), "-o", "www"]);
        assert_ne!(run.code, Some(0), "{run}");
    }
}

#[test]
fn a_probable_prime_is_attested_until_a_certificate_proves_it() {
    let scratch = Scratch::new();
    let row = "2^131-1 = 263 * PRP38";
    scratch.write("t.txt", format!("{row}\n"));
    write_claims(&scratch, "attested.seal", &[row]);
    site(&scratch, "t.txt attested.seal").exits(0).says("1 attested");
    assert_eq!(rows(&scratch, "t"), ["2e131-1 probable"]);
    assert!(page(&scratch, "t").contains("Attested, not proved"));

    scratch.write("p.txt", "2^131-1 = 263 * P38\n");
    site(&scratch, "p.txt attested.seal").exits(3);
    assert_eq!(rows(&scratch, "p"), ["2e131-1 unproved"]);
    scratch.primeseal(&["certify", "p.txt"]).exits(0);
    site(&scratch, "t.txt p.seal").exits(0).says("1 proved");
    assert_eq!(rows(&scratch, "t"), ["2e131-1 complete"]);
    assert!(page(&scratch, "t").contains("<b>P38</b>"));

    let searches = fixture("valid/searches.seal");
    scratch.primeseal(&["site", &searches, "-o", "www"]).exits(0).says("attested");
    let searches = Vec::from_iter(
        rows(&scratch, "searches").into_iter().filter(|it| it.starts_with("searched")),
    );
    assert!(!searches.is_empty() && searches.iter().all(|row| row.ends_with(" attested")));
}

#[test]
fn five_new_rows_change_few_lines_of_a_long_table() {
    let scratch = Scratch::new();
    let row = |n: u32| {
        let digits = ((Integer::from(1) << (2 * n)) - 1u32) / 3u32;
        format!("4^{n}-1 = 3 * U{}\n", digits.to_string().len())
    };
    let publish = |is_listed: &dyn Fn(&u32) -> bool| {
        certified(&scratch, "t", &String::from_iter((100..3400).filter(is_listed).map(row)));
        site(&scratch, "t.txt t.seal").exits(0);
        page(&scratch, "t") + &page(&scratch, "index")
    };
    let before = publish(&|n| ![100, 101, 700, 1500, 3000].contains(n));
    let after = publish(&|_| true);
    let [before, after] = [&before, &after].map(|text| HashSet::<&str>::from_iter(text.lines()));
    let changed = Vec::from_iter(before.symmetric_difference(&after).map(|line| line.len()));
    assert!(after.len() > 3300 && (5..60).contains(&changed.len()), "{changed:?}");
    assert!(changed.iter().sum::<usize>() < 100_000, "{changed:?}");
}

#[test]
fn only_files_that_a_run_left_are_replaced_or_removed() {
    let scratch = Scratch::new();
    for (name, claim) in [("a", "3 is prime"), ("b", "5 is prime"), ("c", "7 is prime")] {
        write_claims(&scratch, &format!("{name}.seal"), &[claim]);
    }
    scratch.write("www/CNAME", "tables.example");
    scratch.write("www/index.html", "my own");
    let before = files(&scratch);
    site(&scratch, "a.seal").exits(2).says("www/index.html: it is not as `primeseal site` left it");
    assert!(files(&scratch) == before);
    fs::remove_file(scratch.path("www/index.html")).unwrap();
    symlink("../a.seal", scratch.path("www/b.html")).unwrap();
    // Wine shows a link of Unix as the file that it leads to.
    let is_wine = std::env::var_os("PRIMESEAL_EXE").is_some();
    site(&scratch, "b.seal").exits(2).says(if is_wine { "it is not as" } else { "it is a link" });
    fs::remove_file(scratch.path("www/b.html")).unwrap();

    // The keeper has one certificate in the folder, edits one page, and checks out another on Windows.
    fs::rename(scratch.path("c.seal"), scratch.path("www/c.seal")).unwrap();
    site(&scratch, "a.seal b.seal www/c.seal").exits(0);
    scratch.write("www/b.html", "edited");
    scratch.write("www/c.html", page(&scratch, "c").replace('\n', "\r\n"));
    let list = String::from_utf8(scratch.read("www/.primeseal-site")).unwrap();
    scratch.write("www/.primeseal-site", list.replace("  a.seal", "  ../a.seal") + &list);
    let run = site(&scratch, "a.seal --json").exits(0).says("b.html is no longer part of the site");
    assert_eq!(summary(run)["removed"], json!(["b.seal", "c.html"]));
    let left = [
        ".nojekyll",
        ".primeseal-site",
        "CNAME",
        "a.html",
        "a.seal",
        "b.html",
        "c.seal",
        "index.html",
    ];
    assert_eq!(Vec::from_iter(files(&scratch).keys()), left);
    assert!(scratch.path("a.seal").exists());

    scratch.write("new/a.seal", scratch.read("b.seal"));
    site(&scratch, "new/a.seal").exits(0);
    assert_eq!(scratch.read("www/a.seal"), scratch.read("b.seal"));
    scratch.write("www/T.seal", scratch.read("a.seal"));
    scratch.write("www/t.seal", scratch.read("b.seal"));
    site(&scratch, "www/T.seal www/t.seal").exits(2).says("it is an input of this command");
}

#[test]
fn a_file_that_cannot_be_used_changes_nothing() {
    let scratch = Scratch::new();
    certified(&scratch, "t", "F5 = 641 * 6700417\n");
    scratch.primeseal(&["keygen", "-o", "key"]).exits(0);
    let mut damaged = scratch.read("t.seal");
    *damaged.last_mut().unwrap() ^= 1;
    scratch.write("damaged.seal", damaged);
    site(&scratch, "t.txt t.seal").exits(0);
    let before = files(&scratch);
    site(&scratch, "t.seal missing.txt").exits(2).says("missing.txt");
    site(&scratch, "t.seal key").exits(2).says("key: no row has a claim");
    site(&scratch, "t.txt damaged.seal").exits(1).says("damaged.seal");
    site(&scratch, "t.txt").exits(2).says("none of the files is a certificate");
    site(&scratch, "t.seal --checker t.txt").exits(2).says("not primeseal's verify.html");
    scratch.primeseal(&["site", "t.seal", "-o", "t.txt"]).exits(2).says("a site needs a folder");
    assert!(files(&scratch) == before);
}

#[test]
fn the_checker_is_named_or_found_beside_the_program() {
    let scratch = Scratch::new();
    write_claims(&scratch, "t.seal", &["3 is prime"]);
    scratch.write("bin/verify.html", CHECKER);
    let link = r#"href="verify.html#file=t.seal""#;
    site(&scratch, "t.seal --checker bin/verify.html").exits(0);
    assert!(
        page(&scratch, "t").contains(link) && scratch.read("www/verify.html") == CHECKER.as_bytes()
    );
    site(&scratch, "t.seal").exits(0).says("--checker");
    assert!(!page(&scratch, "t").contains(link) && !scratch.path("www/verify.html").exists());

    // Under an emulator the program is a script that starts it.
    if std::env::var_os("PRIMESEAL_PROGRAMS").is_none() {
        shell(
            &scratch,
            &format!("cp '{}' bin; bin/primeseal site t.seal -o www", prover().display()),
        )
        .exits(0);
        assert!(page(&scratch, "index").contains(link));
    }
}

#[test]
#[ignore = "needs Chromium: make test-all"]
fn a_reader_on_a_phone_finds_a_row_and_the_command_that_checks_it() {
    let scratch = Scratch::new();
    certified(&scratch, "main", CUNNINGHAM);
    certified(&scratch, "more", "5! = 2^3 * 3 * 5\n");
    scratch.write("main.txt", format!("{CUNNINGHAM}5! = 2^3 * 3 * 5\n7! = 5040\n"));
    scratch.primeseal(&["site", "main.txt", "main.seal", "more.seal", "-o", "a/b"]).exits(3);
    let (server, mut browser) = (Server::start(&scratch), Browser::start(&scratch));
    let fits = "document.documentElement.scrollWidth <= innerWidth";
    let run_command = |browser: &mut Browser| {
        shell(&scratch, &format!("cd a/b; {}", browser.texts(".check .command").concat())).exits(0)
    };
    browser.resize(360, 640);
    browser.visit(&server.url("a/b/index.html"));
    assert_eq!(browser.texts(".tables h3 a"), ["Table 2-", "Table 2+", "Table 2LM"]);
    assert_eq!(browser.evaluate(fits), true);
    browser.follow(".cofactors a");
    assert_eq!(browser.texts(".chosen > a, .chosen .claim"), ["2,101-", "Phi(101,2) = C31"]);
    assert!(browser.is_in_sight(".chosen > a") && browser.texts(".action").is_empty());
    run_command(&mut browser).says("Phi(101,2) = C31").never_says("Phi(11,2)");
    assert_eq!(browser.evaluate(fits), true);

    browser.filter("337");
    assert_eq!(browser.texts(".rows > li > a"), ["2,21-"]);
    browser.click(".rows > li > a", "2,21-");
    assert_eq!(browser.evaluate("location.hash"), "#2,21-");
    browser.click(".cofactors a", "");
    browser.wait_for("document.querySelector('.chosen').id === '2,101-'");
    assert_eq!(browser.texts(".rows > li").len(), 4);
    browser.click(".counts button", "composite");
    assert_eq!(browser.texts(".rows > li > a, #matches"), ["1 of 4 rows", "2,101-"]);

    browser.visit(&server.url("a/b/table-2lm.html"));
    browser.click(".rows > li > a", "5!");
    assert_eq!(
        browser.texts(".check .command"),
        ["primeseal-verify more.seal --only '5! = 2^3 * 3 * 5'"]
    );
    run_command(&mut browser);
    browser.click(".rows > li > a", "7!");
    assert!(browser.texts(".check").is_empty());
    assert!(browser.complaints().is_empty(), "{:?}", browser.complaints());
}

#[test]
#[ignore = "needs Chromium: make test-all"]
fn text_stays_text_and_the_pages_need_no_script() {
    let scratch = Scratch::new();
    certified(&scratch, "t", "2^101-1 = C31\n");
    let name = format!("{HOSTILE}.txt");
    scratch.write(&name, format!("2^101-1 = C31\n7 divides {HOSTILE}\n"));
    let site = ["site", &name, "t.seal", "-o", "www", "--layout", "plain", "--title", HOSTILE];
    scratch.primeseal(&site).exits(2);
    let mut browser = Browser::start(&scratch);
    browser.open("www/index.html");
    assert_eq!(browser.texts("h1, h3 a"), [HOSTILE_SHOWN; 2]);
    assert_eq!(browser.evaluate("document.images.length"), 0);
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.follow("h3 a");
    assert_eq!(
        browser.texts(".claim"),
        ["2^101-1 = C31".into(), format!("7 divides {HOSTILE_SHOWN}")]
    );
    assert_eq!(browser.evaluate("document.images.length"), 0);
    assert!(browser.texts("#filter, .copy").is_empty());
    assert!(browser.texts("noscript code")[0].contains("t.seal --only"));
}

#[test]
#[ignore = "needs Chromium: make test-all"]
fn a_link_lands_on_its_row_deep_in_a_long_table() {
    let scratch = Scratch::new();
    let row = |n: usize| format!("3^{n} = {}3^{}", "3 * ".repeat(n % 90), n - n % 90);
    let rows = Vec::from_iter((100..2100).map(row));
    write_claims(&scratch, "t.seal", &Vec::from_iter(rows.iter().map(String::as_str)));
    site(&scratch, "t.seal").exits(0);
    let mut browser = Browser::start(&scratch);
    browser.resize(360, 640);
    browser.open("www/t.html#3e1700");
    browser
        .evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    assert_eq!(browser.texts(".chosen > a"), ["3^1700"]);
    assert!(browser.is_in_sight(".chosen > a") && browser.is_in_sight(".check .command"));
}
