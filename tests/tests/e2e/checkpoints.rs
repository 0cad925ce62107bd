//! A long proof goes on after Ctrl-C or `kill -9`.

use std::process::{Child, Stdio};
use std::thread;
use std::time::Duration;

use primeseal_tests::{Run, Scratch, prover};

const CHECKPOINT: &str = "p.seal.checkpoint";

/// Long enough on the portable path to outlast the first save, which comes after two seconds.
fn long_number() -> String {
    crate::prove::random_prime(640, 1)
}

fn arguments(number: &str) -> [&str; 7] {
    ["prove", number, "-o", "p.seal", "--unsigned", "--threads", "1"]
}

/// Starts the proof, and waits for its first checkpoint.
fn start(scratch: &Scratch, number: &str) -> Child {
    let mut command = scratch.command(prover(), &arguments(number));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    while !scratch.path(CHECKPOINT).exists() {
        assert!(child.try_wait().unwrap().is_none(), "the proof ended before its first save");
        thread::sleep(Duration::from_millis(10));
    }
    child
}

#[test]
fn the_same_command_goes_on_after_kill_9_and_ctrl_c() {
    let (scratch, number) = (Scratch::portable(), long_number());
    let mut child = start(&scratch, &number);
    child.kill().unwrap();
    child.wait().unwrap();
    let after_kill = scratch.read(CHECKPOINT);

    let mut child = start(&scratch, &number);
    while scratch.read(CHECKPOINT) == after_kill && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(10));
    }
    let interrupt = format!("kill -INT {}", child.id());
    Run::of(&mut scratch.command("sh", &["-c", &interrupt]), b"").exits(0);
    let output = child.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(130), "{said}");
    assert!(said.contains("going on from") && said.contains("saved the checkpoint"), "{said}");
    assert!(!scratch.path("p.seal").exists());
    let after_interrupt = scratch.read(CHECKPOINT);
    assert!(after_interrupt.len() > after_kill.len());

    scratch.primeseal(&arguments(&number)[..5]).exits(0).says("going on from the checkpoint");
    assert!(!scratch.path(CHECKPOINT).exists());
    scratch.verify(&["p.seal", "--expect", &format!("{number} is prime")]).exits(0);

    scratch.write(CHECKPOINT, &after_interrupt);
    scratch.primeseal(&arguments("M127")).exits(0).says(CHECKPOINT).says("another input");
}

#[test]
fn a_damaged_checkpoint_is_named_and_not_used() {
    let scratch = Scratch::new();
    scratch.write("t.txt", "M127 is prime");
    scratch.write("t.seal.checkpoint", [0x84; 100]);
    let run = scratch.primeseal(&["certify", "t.txt"]).exits(0);
    run.says("t.seal.checkpoint is not used: it is damaged");
    assert!(!scratch.path("t.seal.checkpoint").exists());
}
