//! `show` as a tree in the terminal, as DOT and as SVG.

use std::fs;

use primeseal_tests::{Run, Scratch, fixture, prover, repository};
use rug::Integer;
use rug::integer::IsPrime;
use serde_json::Value;

use crate::pages::{HOSTILE, HOSTILE_SHOWN};

/// The graph as Graphviz lays it out.
fn laid_out(scratch: &Scratch, dot: &Run) -> Value {
    let run = Run::of(&mut scratch.command("dot", &["-Tjson"]), dot.stdout.as_bytes()).exits(0);
    assert_eq!(run.stderr, "");
    serde_json::from_str(&run.stdout).unwrap()
}

/// The first line that Graphviz draws in a graph's or a node's label.
fn drawn(object: &Value) -> &str {
    object["_ldraw_"].as_array().unwrap().iter().find_map(|it| it["text"].as_str()).unwrap()
}

#[test]
#[ignore = "needs Graphviz: make test-all"]
fn a_pratt_tree_has_the_primes_of_p_minus_one_under_each_p() {
    let scratch = Scratch::new();
    scratch.primeseal(&["prove", "229", "--method", "pratt", "-o", "p.seal"]).exits(0);
    // 228 = 2^2 * 3 * 19 and 18 = 2 * 3^2, and these are the least primitive roots.
    let tree = "
proof of 229
229  pratt, witness 6
├─ 2^2
├─ 3  pratt, witness 2
│  └─ 2
└─ 19  pratt, witness 2
   ├─ 2
   └─ 3^2  pratt, witness 2
      └─ 2
";
    scratch.primeseal(&["show", "p.seal"]).exits(0).says(tree);

    let graph = laid_out(&scratch, &scratch.primeseal(&["show", "p.seal", "--format", "dot"]));
    let name = |end: &Value| drawn(&graph["objects"][end.as_u64().unwrap() as usize]);
    let edge = |edge: &Value| format!("{}>{}", name(&edge["tail"]), name(&edge["head"]));
    let mut edges = Vec::from_iter(graph["edges"].as_array().unwrap().iter().map(edge));
    edges.sort();
    assert_eq!(edges.join(" "), "19>2 19>3 229>19 229>2 229>3 3>2 3>2 proved: 229 is prime>229");
}

#[test]
fn a_symbol_has_the_two_rows_of_the_paper() {
    let rows = "641 | 1 5 159 241 25 77 141 125 129 |\n    | 7 2   1   4  3  2   2   2   9 |";
    Scratch::new().primeseal(&["show", &fixture("valid/symbols.seal")]).exits(0).says(rows);
}

#[test]
#[ignore = "needs Graphviz: make test-all"]
fn graphviz_draws_a_hostile_name_as_it_is() {
    let scratch = Scratch::new();
    scratch.write(HOSTILE, fs::read(fixture("gallery.seal")).unwrap());
    let dot = scratch.primeseal(&["show", HOSTILE, "--format", "dot"]).exits(0);
    assert_eq!(drawn(&laid_out(&scratch, &dot)), HOSTILE_SHOWN);
    scratch.primeseal(&["show", HOSTILE]).exits(0).never_says("\u{1b}").never_says("\u{202e}");
}

#[test]
fn every_fixture_is_drawn_with_the_verifiers_exit_code() {
    let scratch = Scratch::new();
    let files = ["valid", "forged"].into_iter().flat_map(|it| fs::read_dir(fixture(it)).unwrap());
    let files = files.map(|file| file.unwrap().path().display().to_string());
    for file in files.filter(|file| file.ends_with(".seal")) {
        let code = scratch.verify(&[&file]).code.unwrap();
        for format in ["text", "dot", "svg", "html"] {
            scratch.primeseal(&["show", &file, "--format", format]).exits(code);
        }
    }
}

#[test]
fn a_table_draws_its_largest_proofs_or_the_one_asked_for() {
    let scratch = Scratch::new();
    let proth = (1u32..).map(|k| (Integer::from(k) << 70u32) + 1u8);
    let primes = proth.filter(|n| n.is_probably_prime(30) != IsPrime::No).take(20);
    let primes = Vec::from_iter(primes.map(|prime| prime.to_string()));
    scratch.write("t.txt", primes.join(" is prime\n") + " is prime\n");
    let title = format!("Proof of {}", primes[0]);
    scratch.primeseal(&["certify", "t.txt"]).exits(0);
    let svg = ["show", "t.seal", "--format", "svg"];
    let all = scratch.primeseal(&svg).exits(0).says("and 8 further claims");
    all.says("Not drawn: 8 further figures").never_says(&title);
    let one = scratch.primeseal(&[&svg[..], &["--prime", &primes[0]]].concat()).exits(0);
    assert_eq!(one.says(&title).stdout.matches("Proof of").count(), 1);

    scratch.primeseal(&["show", "t.seal", "--prime", "641"]).exits(2).says("no step");
    scratch.primeseal(&["show", "t.seal", "-o", "t.seal"]).exits(2).says("it is an input");
}

#[test]
fn a_chain_of_ten_thousand_steps_is_drawn() {
    let chain = repository().join("tests/tests/verifier/long_chain.seal").display().to_string();
    let show = |format| Scratch::new().primeseal(&["show", &chain, "--format", format]).exits(0);
    show("text").says("\n10000. ");
    show("html").says("10,000 steps");
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let mut show = Scratch::new().command(prover(), &["show", "--format", "svg", "gallery.seal"]);
    let drawn = Run::of(show.current_dir(fixture("")), b"").exits(0).stdout;
    let kept = fs::read_to_string(repository().join("docs/images/gallery.svg")).unwrap();
    assert!(drawn == kept, "docs/publishing.md has the command that draws it again");
}
