//! Proofs by the combined rule, against our own elliptic curves.

use std::time::Duration;

use primeseal_format::{Certificate, Factor, Proof, Step, Witnessed};
use primeseal_tests::bench::{Table, cores, is_wanted, median_time, speedup, time_text};
use primeseal_tests::{PartlyFactored, Run, Scratch, claimed_proof, shared};

const DIGITS: u32 = 1000;

/// The percentages of N−1 and N+1.
const SHARES: [[u32; 2]; 6] = [[0, 34], [17, 17], [30, 0], [27, 0], [0, 27], [26, 0]];

const PUBLISHED: [&str; 4] =
    ["near-repdigit-3258", "gru-1710-2281", "gru-8397-2389", "gru-6311-2593"];

fn main() {
    let scratch = Scratch::new();
    let parts = [("planted", planted as fn(_)), ("unhelped", unhelped), ("published", published)];
    parts.into_iter().filter(|(name, _)| is_wanted(name)).for_each(|(_, part)| part(&scratch));
}

fn prove(scratch: &Scratch, arguments: &[&str], threads: usize) -> Run {
    let options = ["--unsigned", "-o", "p.seal", "--threads", &threads.to_string()];
    scratch.primeseal(&[&["prove"], arguments, &options].concat()).exits(0)
}

fn verify(scratch: &Scratch, threads: usize) -> Duration {
    scratch.verify(&["p.seal", "--threads", &threads.to_string()]).exits(0).time
}

/// What the first step adds to the certificate.
fn step_bytes(scratch: &Scratch) -> usize {
    let certificate = Certificate::decode(&scratch.read("p.seal")).expect("it was just written");
    let Proof { number, steps } = claimed_proof(&certificate);
    let [one, two] = [1, 2].map(|count| {
        let proof = Proof { number: number.clone(), steps: vec![steps[0].clone(); count] };
        Certificate::new(Vec::new(), vec![proof]).encode().len()
    });
    two - one
}

fn planted(scratch: &Scratch) {
    let header = ["N−1", "N+1", "Bytes of the step", "Prove", "Elliptic curves", "Ratio", "Verify"];
    let table = Table::new(&format!("{DIGITS} digits, helpers given, one thread"), &header);
    for [below, above] in SHARES {
        let PartlyFactored { prime, helpers } = PartlyFactored::new(DIGITS, [below, above]);
        scratch.write("helpers.txt", helpers);
        let curves = prove(scratch, &[&prime], 1).time;
        let ours = median_time(3, || prove(scratch, &[&prime, "--known", "helpers.txt"], 1));
        table.row(&[
            format!("{below}%"),
            format!("{above}%"),
            step_bytes(scratch).to_string(),
            time_text(ours),
            time_text(curves),
            speedup(curves, ours),
            time_text(verify(scratch, 1)),
        ]);
    }
}

fn unhelped(scratch: &Scratch) {
    let table =
        Table::new("No helpers, one thread", &["Prime", "Prove", "`--method ecpp`", "Bytes"]);
    for prime in ["R1031", "(12^701-1)/11", "(6^1049-1)/5", "fibonacci(4723)"] {
        let [curves, ours] = ["ecpp", "auto"]
            .map(|method| time_text(prove(scratch, &[prime, "--method", method], 1).time));
        table.row(&[format!("`{prime}`"), ours, curves, scratch.read("p.seal").len().to_string()]);
    }
}

/// A claim for each prime above 2^64 that the first step lists. The step leaves out the helpers that it
/// does not need, and may have primes that the prover found by itself.
fn helper_claims(scratch: &Scratch) -> String {
    let certificate = Certificate::decode(&scratch.read("p.seal")).expect("it was just written");
    let listed = match &claimed_proof(&certificate).steps[0] {
        Step::Pocklington { primes } | Step::Morrison { primes, .. } => primes.clone(),
        Step::Combined(step) => [&step.below[..], &step.above].concat(),
        _ => Vec::new(),
    };
    let claim = |entry: Witnessed| match entry.prime {
        Factor::Listed(prime) => (prime.bits() > 64).then(|| format!("{prime} is prime\n")),
        Factor::Quotient(_) => panic!("no helper of these primes has half of their digits"),
    };
    listed.into_iter().filter_map(claim).collect()
}

fn published(scratch: &Scratch) {
    let header = ["Prime", "Prove", "Its helpers alone", "Ratio", "Verify", "Bytes of the step"];
    let table = Table::new(&format!("Published primes, {} threads", cores()), &header);
    for name in PUBLISHED {
        let file = shared(&format!("partial/{name}.txt"));
        let text = std::fs::read_to_string(&file).expect("the file is there");
        let prime = text.lines().next().unwrap_or_default().trim_start_matches("# ");
        let whole = prove(scratch, &[prime, "--known", &file], cores()).time;
        scratch.write("helpers.txt", helper_claims(scratch));
        let certify = ["certify", "helpers.txt", "--unsigned", "-o", "h.seal", "--budget", "1h"];
        let helpers = scratch.primeseal(&certify).exits(0).time;
        table.row(&[
            format!("`{prime}`"),
            time_text(whole),
            time_text(helpers),
            format!("{:.2}×", whole.div_duration_f64(helpers)),
            time_text(verify(scratch, cores())),
            step_bytes(scratch).to_string(),
        ]);
    }
}
