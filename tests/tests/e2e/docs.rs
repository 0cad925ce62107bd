//! Runs the commands that the README and the pages in `docs/` show, and follows their links.
//!
//! The blocks of a page run in order, in one folder that has `fixtures/` and `examples/`. An `sh` block
//! must succeed. In a `console` block each command must print the lines below it, where `...` stands for
//! any text.

use std::path::{Path, PathBuf};
use std::{env, fs};

use primeseal_tests::{Run, Scratch, prover, repository};

/// Blocks with these build the project, or need a cluster or a download. `make check-install`,
/// `make test-slurm`, `make test-dist` and the tests in `ci.rs` run them.
const ELSEWHERE: [&str; 5] = ["cargo ", "sbatch ", "srun ", ".tar.gz", "fetch-primeseal"];

const BAD_VERDICTS: [&str; 4] = ["refuted", "invalid", "unreadable", "undecided"];

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let paths = paths
        .chain(["README.md", "CONTRIBUTING.md", "SECURITY.md"].map(|it| repository().join(it)));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The language and the text of each fenced block.
pub fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

pub fn shell(scratch: &Scratch, script: &str) -> Run {
    let path = format!("{}:{}", prover().parent().unwrap().display(), env::var("PATH").unwrap());
    // A dry run shows that a target exists.
    let script = format!("make() {{ command make -n -C \"$CHECKOUT\" \"$@\"; }}\n{script}");
    let mut command = scratch.command("bash", &["-e", "-o", "pipefail", "-c", &script]);
    command.env("PATH", path).env("CHECKOUT", repository());
    Run::of(&mut command, b"")
}

pub fn calls_graphviz(script: &str) -> bool {
    script.contains("dot -T")
}

fn is_like(printed: &str, shown: &str) -> bool {
    let mut parts = Vec::from_iter(shown.split("...")).into_iter();
    let Some(mut rest) = printed.strip_prefix(parts.next().unwrap()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    parts.all(|part| rest.split_once(part).map(|(_, after)| rest = after).is_some())
        && rest.ends_with(last)
}

/// Runs the blocks of a page, and counts its commands.
fn follow(path: &Path, page: &str) -> usize {
    let (scratch, mut count) = (Scratch::new(), 0);
    shell(&scratch, r#"cp -r "$CHECKOUT/fixtures" "$CHECKOUT/examples" ."#).exits(0);
    for (language, text) in blocks(page) {
        if language == "sh" && !ELSEWHERE.iter().any(|command| text.contains(command)) {
            shell(&scratch, text).exits(0);
            count += 1;
        } else if language == "console" {
            for part in format!("\n{text}").split("\n$ ").skip(1) {
                let (command, shown) = part.split_once('\n').unwrap_or((part, ""));
                let run = shell(&scratch, command);
                // A summary in JSON names every verdict.
                let verdicts = shown.split(r#"{"summary""#).next().unwrap();
                let fails = BAD_VERDICTS.iter().any(|verdict| verdicts.contains(verdict));
                assert!(
                    is_like(run.stdout.trim_end(), shown.trim_end())
                        && (run.code != Some(0)) == fails,
                    "{} shows\n{shown}\nfor {run}",
                    path.display()
                );
                count += 1;
            }
        }
    }
    count
}

#[test]
fn the_commands_do_what_the_pages_show() {
    let plain = pages().into_iter().filter(|(_, page)| !calls_graphviz(page));
    let commands: usize = plain.map(|(path, page)| follow(&path, &page)).sum();
    assert!(commands > 30, "only {commands} commands were found");
}

#[test]
#[ignore = "needs Graphviz: make test-all"]
fn so_do_those_of_the_pages_that_draw() {
    let drawing = pages().into_iter().filter(|(_, page)| calls_graphviz(page));
    assert!(drawing.map(|(path, page)| follow(&path, &page)).sum::<usize>() > 0);
}

#[test]
fn dots_stand_for_any_text_and_nothing_else_does() {
    assert!(is_like("a\nb\nc", "a...c") && is_like("abc", "...b...") && is_like("abc", "abc"));
    assert!(!is_like("abc", "ab") && !is_like("abc", "a...b") && !is_like("ab", "ab...b"));
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let anchor = |heading: &str| {
        let text = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        text.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "")
    };
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        for rest in prose.split("](").skip(1).filter(|rest| !rest.starts_with("http")) {
            let link = rest.split(')').next().unwrap();
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_section = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
            };
            let is_there = target.exists() && (section.is_empty() || has_section());
            assert!(is_there, "{} links to {link}", path.display());
        }
    }
}
