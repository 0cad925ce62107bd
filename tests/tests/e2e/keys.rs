//! Keys and signatures, with OpenSSH's `ssh-keygen` as the peer.

use std::os::unix::fs::PermissionsExt;
use std::{fs, thread};

use primeseal_tests::{Run, Scratch, prover};

const DEFAULT_KEY: &str = "config/primeseal/id_ed25519";

fn ssh_keygen(scratch: &Scratch, arguments: &[&str]) -> Run {
    Run::of(&mut scratch.command("ssh-keygen", arguments), b"").exits(0)
}

#[test]
fn runs_that_race_make_one_private_default_key() {
    let scratch = Scratch::new();
    let runs = thread::scope(|scope| {
        let scratch = &scratch;
        let start = |prime| scope.spawn(move || scratch.primeseal(&["prove", prime]).exits(0));
        ["2", "3", "5", "7", "11", "13"].map(start).map(|run| run.join().unwrap())
    });
    assert_eq!(runs.iter().filter(|run| run.stderr.contains("made the signing key")).count(), 1);
    assert_eq!(
        fs::metadata(scratch.path(DEFAULT_KEY)).unwrap().permissions().mode() & 0o777,
        0o600
    );
    assert_eq!(fs::read_dir(scratch.path("config/primeseal")).unwrap().count(), 2);
    scratch.verify(&[".", "--trust", &format!("{DEFAULT_KEY}.pub")]).exits(0);
}

#[test]
fn openssh_reads_our_key_and_keygen_overwrites_none() {
    let scratch = Scratch::new();
    let public = scratch.primeseal(&["keygen", "-o", "key"]).exits(0).stdout;
    ssh_keygen(&scratch, &["-y", "-f", "key"]).says(public.trim());
    let private = scratch.read("key");
    scratch.primeseal(&["keygen", "-o", "key"]).exits(2).says("never overwritten");
    scratch.primeseal(&["prove", "7", "--key", "key", "-o", "key"]).exits(2);
    assert_eq!(scratch.read("key"), private);
}

#[test]
fn a_key_with_a_passphrase_signs() {
    let scratch = Scratch::new();
    ssh_keygen(&scratch, &["-t", "ed25519", "-a", "1", "-N", "open sesame", "-f", "key"]);
    let arguments = ["prove", "7", "--key", "key"];
    let with = |passphrase| {
        Run::of(scratch.command(prover(), &arguments).env("PRIMESEAL_PASSPHRASE", passphrase), b"")
    };
    scratch.primeseal(&arguments).exits(2).says("PRIMESEAL_PASSPHRASE");
    with("open barley").exits(2).says("passphrase is wrong");
    with("open sesame").exits(0);
    scratch.verify(&["7.seal", "--trust", "key.pub"]).exits(0);
}

#[test]
fn a_key_under_any_cipher_signs_or_is_refused_for_its_cipher() {
    let scratch = Scratch::new();
    let ciphers = Run::of(&mut scratch.command("ssh", &["-Q", "cipher"]), b"").says("aes").stdout;
    for cipher in ciphers.lines() {
        ssh_keygen(
            &scratch,
            &["-t", "ed25519", "-a", "1", "-N", "sesame", "-Z", cipher, "-f", cipher],
        );
        let with = |passphrase| {
            let mut command = scratch.command(prover(), &["prove", "7", "--key", cipher]);
            Run::of(command.env("PRIMESEAL_PASSPHRASE", passphrase), b"")
        };
        if cipher == "3des-cbc" {
            with("sesame").exits(2).says("its cipher, 3des-cbc,").says("-p -Z aes256-ctr -f");
            let passphrases = ["-a", "1", "-P", "sesame", "-N", "sesame"];
            ssh_keygen(
                &scratch,
                &[&["-p", "-Z", "aes256-ctr", "-f", cipher], &passphrases[..]].concat(),
            );
        }
        with("barley").exits(2).says("passphrase is wrong");
        with("sesame").exits(0);
        scratch.verify(&["7.seal", "--trust", &format!("{cipher}.pub")]).exits(0);
    }
}

#[test]
fn a_key_that_cannot_sign_is_named_with_the_cause() {
    let scratch = Scratch::new();
    ssh_keygen(&scratch, &["-t", "ecdsa", "-N", "", "-f", "ecdsa"]);
    ssh_keygen(&scratch, &["-t", "ed25519", "-N", "", "-f", "key"]);
    scratch.write("noise", "not a key");
    for (key, cause) in [
        ("ecdsa", "only Ed25519"),
        ("key.pub", "public key"),
        ("noise", "no OpenSSH"),
        ("absent", "os error 2"),
    ] {
        scratch.primeseal(&["prove", "7", "--key", key]).exits(2).says(key).says(cause);
    }
}

#[test]
fn sign_adds_a_signature_to_a_valid_certificate_only() {
    let scratch = Scratch::new();
    scratch.primeseal(&["keygen", "-o", "key"]).exits(0);
    scratch.primeseal(&["divides", "23", "M11", "--unsigned", "-o", "d.seal"]).exits(0);
    assert!(!scratch.path(DEFAULT_KEY).exists());
    scratch.verify(&["d.seal", "--trust", "key.pub"]).exits(1);
    scratch.primeseal(&["sign", "d.seal", "--key", "key"]).exits(0).says("wrote d.signed.seal");
    scratch.verify(&["d.signed.seal", "--trust", "key.pub"]).exits(0);

    let falsehood: primeseal_format::Statement = "23 divides M13".parse().unwrap();
    scratch.write(
        "f.seal",
        primeseal_format::Certificate::new(vec![falsehood.into()], vec![]).encode(),
    );
    scratch.primeseal(&["sign", "f.seal", "--key", "key"]).exits(1).says("not signed");
    assert!(!scratch.path("f.signed.seal").exists());
}

#[test]
fn changing_any_byte_of_a_signed_certificate_is_noticed() {
    let scratch = Scratch::new();
    scratch.primeseal(&["prove", "2^64+13", "-o", "good.seal"]).exits(0);
    let good = scratch.read("good.seal");
    for at in 0..good.len() {
        let mut changed = good.clone();
        changed[at] ^= 1 << (at % 8);
        scratch.write("bad.seal", changed);
        let run = scratch.verify(&["bad.seal"]).says("bad.seal").never_says("proved");
        assert!(matches!(run.code, Some(1 | 2)), "byte {at}: {run}");
    }
}
