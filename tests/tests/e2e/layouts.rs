//! Every layout reads its samples rightly, and lets no falsehood in them pass.

use std::fs;
use std::ops::Range;
use std::time::Duration;

use primeseal::{Findings, Label, Options};
use primeseal_tests::{Scratch, repository, shared};
use rug::rand::RandState;

/// One of each kind of line that any file may hold.
const FALSE_LINES: [&str; 13] = [
    "Prime found: 2^11-1",
    "Factors of F5 are 641 and 6700419",
    "2^67-1 is prime",
    "2^11-1 = 23 * 97",
    "643 divides F5",
    "3. 1000001 is prime",
    "M67 has a factor: 11",
    "F(11) is composite: RES64: [0000000000000001] (0.0001s+0.0001s)",
    "M67 is prime! Wh4: 00000000,00000000",
    r#"{"status":"F", "exponent":67, "worktype":"TF", "factors":["7"]}"#,
    "Note that 2^67-1 is a prime.",
    "10403: 101 107",
    "01/02/26 10:00:00, prp3 = 999",
];

/// What may follow any line, with a composite for `N` and a number of digits for `D`.
const FALSE_TAILS: [&str; 8] = [
    " (CD)",
    " [PD]",
    " (prime N)",
    ", cofactor N",
    "; N is prime",
    " and the prime 2^D-1",
    " = 3 * N",
    "\tfactor: N",
];

/// These say something only after a product. The row of a YAFU job starts with its number.
const PRODUCT_TAILS: [&str; 2] = [" * N", " N"];

struct Sample {
    name: String,
    text: String,
    options: Options,
}

impl Sample {
    fn certify(&self, text: &str) -> Findings {
        primeseal::certify(&self.name, text.as_bytes(), &self.options).unwrap()
    }

    /// A budget too small for any proof keeps this quick, and is lifted if no fault shows within it.
    fn fails(&self, text: &str) {
        let mut options = self.options.clone();
        options.budget = Some(Duration::from_millis(2));
        let findings = primeseal::certify(&self.name, text.as_bytes(), &options).unwrap();
        let is_fault = |label| matches!(label, Label::Refuted | Label::Unreadable);
        let has_fault = findings.verdicts.iter().any(|verdict| is_fault(verdict.label));
        assert!(has_fault || !self.certify(text).is_proved(), "{} passes as\n{text}", self.name);
    }

    fn takes_no_false_line(&self) {
        let lines = Vec::from_iter(self.text.lines());
        for (at, false_line) in (0..=lines.len()).flat_map(|at| FALSE_LINES.map(|it| (at, it))) {
            let text = [&lines[..at], &[false_line], &lines[at..]].concat().join("\n");
            self.fails(&text);
        }
    }

    /// Counts the tails that were tried.
    fn takes_no_false_tail(&self, random: &mut RandState) -> usize {
        let lines = Vec::from_iter(self.text.lines());
        let rows = Vec::from_iter(
            self.certify(&self.text)
                .verdicts
                .into_iter()
                .filter(|it| it.kind == Some("factorization") && it.object()["layout"] != "yafu")
                .filter_map(|it| it.line),
        );
        let has_comment =
            |line: &str| line.starts_with('#') || line.contains(" #") || line.contains(" % ");
        let mut count = 0;
        for at in
            (0..lines.len()).filter(|&at| !has_comment(lines[at]) && !lines[at].trim().is_empty())
        {
            let product_tails = PRODUCT_TAILS.iter().filter(|_| rows.contains(&(at as u64 + 1)));
            for tail in FALSE_TAILS.iter().chain(product_tails) {
                let (composite, digits) =
                    (21 * (10_001 + 2 * random.below(1 << 20)), 2 * (60 + random.below(400)));
                let tail =
                    tail.replace('N', &composite.to_string()).replace('D', &digits.to_string());
                self.fails(
                    &[&lines[..at], &[&*format!("{}{tail}", lines[at])], &lines[at + 1..]]
                        .concat()
                        .join("\n"),
                );
                count += 1;
            }
        }
        count
    }

    /// Changes a digit wherever a number of a claim stands: an exponent, a job's number, a repeated factor.
    /// If the file still passes, the new number must be in a claim, which is then true by chance.
    fn notices_each_changed_number(&self, random: &mut RandState) -> usize {
        let claimed = |findings: &Findings| {
            Vec::from_iter(findings.certificate.claims().iter().map(|it| it.statement.to_string()))
                .join(" ")
        };
        let numbers = |text: &str| -> Vec<Range<usize>> {
            let runs =
                text.split(|sign: char| !sign.is_ascii_digit()).filter(|run| !run.is_empty());
            runs.map(|run| {
                run.as_ptr().addr() - text.as_ptr().addr()
                    ..run.as_ptr().addr() - text.as_ptr().addr() + run.len()
            })
            .collect()
        };
        let has = |claims: &str, number: &str| {
            numbers(claims).into_iter().any(|it| claims[it] == *number)
        };
        let claims = claimed(&self.certify(&self.text));
        let is_tried = |place: &Range<usize>| {
            let line = self.text[..place.start].rsplit('\n').next().unwrap();
            // Nothing checks which aliquot sequence a term is of, as in `276:2`.
            let is_sequence =
                self.text[place.end..].starts_with(':') && self.name.contains("aliquot");
            place.len() > 3
                && !is_sequence
                && has(&claims, &self.text[place.clone()])
                && !line.contains('#')
        };
        let places = Vec::from_iter(numbers(&self.text).into_iter().filter(is_tried));
        for place in &places {
            let text = with_changed_digit(&self.text, place, random);
            let findings = self.certify(&text);
            let is_noticed = !findings.is_proved()
                || has(&claimed(&findings), text[place.clone()].trim_start_matches('0'));
            assert!(is_noticed, "{} passes as\n{text}", self.name);
        }
        places.len()
    }

    /// Where the text has a factor that some row claims, or a modulus in hexadecimal.
    fn factors(&self) -> Vec<Range<usize>> {
        let mut places = Vec::new();
        for verdict in self.certify(&self.text).verdicts {
            let (object, claim) = (verdict.object(), &verdict.claim);
            let listed = object.get("primes").and_then(|it| it.as_array()).into_iter().flatten();
            let divisor = claim.split_once(" divides ").and_then(|it| it.0.split('*').next());
            let start: usize = (self.text.split_inclusive('\n').map(str::len))
                .take(verdict.line.unwrap() as usize - 1)
                .sum();
            let rest = &self.text[start..];
            let words = rest.split(|sign: char| !sign.is_ascii_alphanumeric());
            let is_modulus = |word: &&str| word.len() >= 32 && word.contains(char::is_uppercase);
            let is_prime = verdict.kind == Some("prime") && verdict.label == Label::Proved;
            let modulus = words
                .clone()
                .find(is_modulus)
                .filter(|it| is_prime && it.starts_with(|first: char| first.is_ascii_hexdigit()));
            for factor in listed.filter_map(|pair| pair[0].as_str()).chain(divisor).chain(modulus) {
                let word = words.clone().find(|word| *word == factor && factor.len() > 2);
                let at = word.map(|word| word.as_ptr().addr() - self.text.as_ptr().addr());
                places.extend(at.map(|at| at..at + factor.len()));
            }
        }
        places
    }

    /// Counts the changes that were tried.
    fn takes_no_changed_digit(&self, random: &mut RandState) -> usize {
        let places = self.factors();
        for place in &places {
            self.fails(&with_changed_digit(&self.text, place, random));
        }
        places.len()
    }
}

fn with_changed_digit(text: &str, place: &Range<usize>, random: &mut RandState) -> String {
    let at = place.start + random.below(place.len() as u32) as usize;
    let old = char::from(text.as_bytes()[at]).to_digit(10).unwrap_or(0);
    [&text[..at], &((old + 1 + random.below(9)) % 10).to_string(), &text[at + 1..]].concat()
}

fn hold_properties(samples: &[Sample], least_changes: usize) {
    let mut random = RandState::new();
    random.seed(&11.into());
    let mut changes = 0;
    for sample in samples {
        assert!(sample.certify(&sample.text).is_proved(), "{}", sample.name);
        sample.takes_no_false_line();
        changes += (0..3).map(|_| sample.takes_no_changed_digit(&mut random)).sum::<usize>();
        changes += sample.notices_each_changed_number(&mut random);
        assert!(sample.takes_no_false_tail(&mut random) >= FALSE_TAILS.len(), "{}", sample.name);
    }
    assert!(changes >= least_changes, "only {changes} digits were changed");
}

/// The seeds of the fuzzer, which has one for each layout.
fn own_samples() -> Vec<Sample> {
    let folder = fs::read_dir(repository().join("fuzz/seeds/layouts")).unwrap();
    let mut paths = Vec::from_iter(folder.map(|entry| entry.unwrap().path()));
    paths.sort();
    let sample = |path: &std::path::PathBuf| Sample {
        name: path.file_name().unwrap().display().to_string(),
        text: fs::read_to_string(path).unwrap(),
        options: Options::default(),
    };
    paths.iter().map(sample).collect()
}

#[test]
fn each_layout_has_a_sample_that_is_told_by_its_content_and_a_line_in_the_docs() {
    let scratch = Scratch::new();
    let refusal = scratch.primeseal(&["audit", "-", "--layout", "none"]).exits(2).stderr;
    let names = refusal.split_once("values: ").unwrap().1.split_once(']').unwrap().0;
    let (samples, page) = (own_samples(), repository().join("docs/tables.md"));
    let page = fs::read_to_string(page).unwrap();
    assert_eq!(names.split(", ").count(), samples.len());
    for name in names.split(", ") {
        assert!(page.contains(&format!("| `{name}` |")), "docs/tables.md lacks {name}");
        scratch.write("file", &samples.iter().find(|it| it.name == name).expect(name).text);
        let told = scratch.primeseal(&["audit", "file", "--json"]).exits(0);
        assert!(told.stderr.starts_with(&format!("file: layout {name}: ")), "{told}");
        assert_eq!(told.json()[0]["layout"], name);
        let named = scratch.primeseal(&["audit", "file", "--json", "--layout", name]).exits(0);
        assert_eq!(named.stdout, told.stdout);
    }
}

#[test]
fn no_false_line_or_tail_and_no_changed_digit_passes_in_any_layout() {
    hold_properties(&own_samples(), 120);
}

/// Each row of a folder's answers: the file with its folder, the options, and the rest.
fn answers(folder: &str) -> Vec<Vec<String>> {
    let table = fs::read_to_string(shared(&format!("{folder}/answers.tsv"))).unwrap();
    // Its answer is for a reader that needs a template for curves. PARI counts the points of these five alike.
    let table = table.replace("std-curves.json\t\t2\t0\t", "std-curves.json\t\t0\t5\t");
    let cells = |row: &str| format!("{folder}/{row}").split('\t').map(str::to_owned).collect();
    table.lines().skip(1).map(cells).collect()
}

fn templates(options: &str) -> Vec<String> {
    options.split('\'').skip(1).step_by(2).map(str::to_owned).collect()
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn every_sample_gets_its_right_answer() {
    let (scratch, answers) = (Scratch::new(), [answers("inputs"), answers("misread")].concat());
    assert!(answers.len() >= 75 + 23);
    for row in answers {
        let [file, options, exits, proved, refuted, ..] = &row[..] else { panic!("{row:?}") };
        let (path, each) = (shared(file), templates(options));
        let mut arguments = vec!["audit", &path, "--json"];
        arguments.extend(each.iter().flat_map(|template| ["--each", template]));
        let run = scratch.primeseal(&arguments);
        let (proved, refuted): (u64, u64) = (proved.parse().unwrap(), refuted.parse().unwrap());
        let least_refuted = if exits == "1" { refuted } else { 0 };
        assert!(
            exits.split(' ').any(|exit| exit.parse().ok() == run.code)
                && run.count("proved") >= proved
                && (least_refuted..=refuted).contains(&run.count("refuted")),
            "{row:?} for {run}"
        );
        assert!(!file.contains("flood") || run.count("unreadable") == 1, "{run}");
    }
}

#[test]
#[cfg_attr(not(shared), ignore = "needs ../shared")]
fn no_false_line_or_tail_and_no_changed_digit_passes_in_any_true_sample() {
    let sample = |row: &Vec<String>| {
        let text = fs::read_to_string(shared(&row[0])).unwrap();
        let mut options = Options::default();
        options.each = templates(&row[1]);
        Sample { name: row[0].clone(), text, options }
    };
    hold_properties(
        &Vec::from_iter(answers("inputs").iter().filter(|row| row[2] == "0").map(sample)),
        100,
    );
}
