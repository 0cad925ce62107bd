//! Proofs against those of the first release, which is built from this repository's history.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use primeseal_tests::bench::{Table, cores, seeded_primes, speedup, time_text};
use primeseal_tests::{Run, Scratch, arithmetic_paths, prover, repository};

const RELEASE: &str = "31af3723e19b4352166977cc690e72872fdd5f65";

/// It is kept beside today's program, and built only once.
fn first_release() -> PathBuf {
    let folder = prover().with_file_name("first-release");
    let program = folder.join("target/release/primeseal");
    if !program.exists() {
        fs::create_dir_all(&folder).unwrap();
        let script = format!(
            r#"git archive {RELEASE} | tar x -C "$0" && cd "$0" &&
            cargo build --quiet --release --locked -p primeseal --target-dir target"#
        );
        let mut build = Command::new("sh");
        Run::of(build.args(["-c", &script]).arg(&folder).current_dir(repository()), b"").exits(0);
    }
    program
}

fn main() {
    let programs = [first_release(), prover()];
    let title = format!("Against the first release, on {} threads", cores());
    let table = Table::new(&title, &["Primes", "Arithmetic", "The release", "Now", "Ratio"]);
    // Without IFMA, the release would take half an hour for the long one.
    let cases = [
        ("20 of 500 digits", seeded_primes(500, 20), "portable"),
        ("10^2999+1887", vec!["10^2999+1887".into()], "avx512-ifma"),
    ];
    for (name, primes, path) in
        cases.into_iter().filter(|case| arithmetic_paths().contains(&case.2))
    {
        let scratch = Scratch::on(path);
        let prove = |program: &PathBuf, prime: &str| {
            Run::of(&mut scratch.command(program, &["prove", prime, "--unsigned"]), b"")
                .exits(0)
                .time
        };
        // In turns, so that a busy host slows both.
        let times =
            Vec::from_iter(primes.iter().map(|it| programs.each_ref().map(|p| prove(p, it))));
        let mean = |i: usize| times.iter().map(|it| it[i]).sum::<Duration>() / times.len() as u32;
        let (then, now) = (mean(0), mean(1));
        table.row(&[name.into(), path.into(), time_text(then), time_text(now), speedup(then, now)]);
    }
}
