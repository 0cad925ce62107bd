//! Runs each example as the help of its command prints it. `help_inputs.sh` makes their files.

use primeseal_tests::{Run, Scratch};

use crate::docs::{calls_graphviz, shell};

/// The lines under the heading that starts so.
fn section<'a>(help: &'a str, heading: &str) -> Vec<&'a str> {
    let lines = help.lines().skip_while(|line| !line.starts_with(heading)).skip(1);
    lines.take_while(|line| !line.is_empty()).map(str::trim).collect()
}

/// The name of the man page, and the help, of this command and of each below it.
fn helps(scratch: &Scratch, command: &[&str]) -> Vec<(String, String)> {
    let help = scratch.primeseal(&[command, &["--help"]].concat()).exits(0).stdout;
    let mut all = vec![([&["primeseal"], command].concat().join("-"), help.clone())];
    let names = section(&help, "Commands:").into_iter().filter_map(|line| line.split(' ').next());
    for name in names.filter(|&name| name != "help") {
        all.extend(helps(scratch, &[command, &[name]].concat()));
    }
    all
}

/// Runs the examples that are chosen, and counts them.
fn run_examples(is_chosen: fn(&str) -> bool) -> usize {
    let inputs = Scratch::new();
    shell(&inputs, include_str!("help_inputs.sh")).exits(0);
    let helps = helps(&inputs, &[]);
    assert!(helps.iter().any(|(name, _)| name == "primeseal-search-fermat"));
    let mut count = 0;
    for (name, help) in &helps {
        let examples = section(help, "Example");
        assert!(!examples.is_empty(), "{name} has no example");
        for example in examples.into_iter().filter(|example| is_chosen(example)) {
            let copy = format!("cp -a '{}' .", inputs.path(".").display());
            shell(&Scratch::new(), &format!("{copy}\n{example}")).exits(0);
            count += 1;
        }
    }
    count
}

#[test]
fn every_example_of_every_command_succeeds() {
    assert!(run_examples(|example| !calls_graphviz(example)) > 40);
}

#[test]
#[ignore = "needs Graphviz: make test-all"]
fn so_does_each_that_draws() {
    assert!(run_examples(calls_graphviz) > 0);
}

#[test]
fn every_example_is_quoted_as_cmd_and_powershell_need() {
    let scratch = Scratch::new();
    let verifier = ("primeseal-verify".into(), scratch.verify(&["--help"]).exits(0).stdout);
    for (name, help) in helps(&scratch, &[]).into_iter().chain([verifier]) {
        let examples = section(&help, "Example").concat();
        let unquoted = String::from_iter(examples.split('"').step_by(2));
        assert!(!unquoted.contains(['\'', '^', '(', '{']), "{name}: {examples}");
    }
}

#[test]
fn the_man_pages_have_the_examples_of_the_help() {
    let scratch = Scratch::new();
    scratch.primeseal(&["man", "."]).exits(0);
    for (name, help) in helps(&scratch, &[]) {
        let mut man = scratch.command("man", &["-E", "ascii", "-l", &format!("{name}.1")]);
        let page = Run::of(man.env("MANWIDTH", "200"), b"").exits(0);
        section(&help, "Example").into_iter().fold(page, Run::says);
    }
}

#[test]
fn a_field_called_n_is_no_line_break() {
    let scratch = Scratch::new();
    for arguments in [["certify", "--help"], ["certify", "-h"], ["help", "certify"]] {
        scratch.primeseal(&arguments).exits(0).says(r#"--each "{k}*2^{n}+1 divides GF({m},10)""#);
    }
}
