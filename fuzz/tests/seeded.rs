//! The fuzzer's checks on each seed, on seeded damage to it, and on each input that once broke one.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use primeseal_fuzz::READERS;

const DAMAGED_INPUTS: usize = 300;

fn files(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    let mut paths =
        Vec::from_iter(entries.into_iter().flatten().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

fn damage(input: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=input.len());
    let end = input.len().min(start + rng.usize(..3).pow(3));
    let from = rng.usize(..=input.len());
    let replacement = match rng.u8(..4) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => vec![rng.digit(10) as u8],
        _ => input[from..input.len().min(from + rng.usize(..12))].to_vec(),
    };
    input.splice(start..end, replacement);
}

#[test]
fn damaged_inputs_break_no_check() {
    let mut rng = Rng::with_seed(1);
    for reader in &READERS {
        let mut seeds = files(&format!("seeds/{}", reader.name));
        seeds.retain(|seed| (reader.check)(seed));
        assert!(!seeds.is_empty(), "nothing is proved in the seeds of {}", reader.name);
        assert!(seeds.iter().all(|seed| seed.starts_with(reader.start.as_bytes())));
        for _ in 0..DAMAGED_INPUTS {
            let mut input = rng.choice(&seeds).unwrap().clone();
            (0..rng.u8(1..4)).for_each(|_| damage(&mut input, &mut rng));
            (reader.check)(&input);
        }
    }
}

#[test]
fn what_the_fuzzer_has_found_stays_fixed() {
    for reader in &READERS {
        for input in files(&format!("found/{}", reader.name)) {
            (reader.check)(&input);
        }
    }
}
