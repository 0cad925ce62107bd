//! Files as PowerShell writes them, which travel to every system.

use std::fs;

use primeseal_tests::{Run, Scratch, fixture, prover, verifier};

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn marked_utf8(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").into()
}

#[test]
fn every_reader_of_text_takes_utf_16_and_marked_utf_8() {
    let scratch = Scratch::new();
    scratch.primeseal(&["keygen", "-o", "made"]).exits(0);
    let text_of = |name: &str| fs::read_to_string(scratch.path(name)).unwrap();
    for encode in [utf16, marked_utf8] {
        let save =
            |name: &str, text: &str| scratch.write(name, encode(&text.replace('\n', "\r\n")));
        let piped = |program, arguments: &[&str], name: &str| {
            Run::of(&mut scratch.command(program, arguments), &scratch.read(name)).exits(0)
        };
        save("key", &text_of("made"));
        save("key.pub", &text_of("made.pub"));
        save("t.txt", "M127 is prime\n641 divides F5\n");
        save("numbers", "59649589127497217\n641\n");

        scratch.primeseal(&["certify", "t.txt", "--key", "key"]).exits(0).says("2 proved");
        scratch.primeseal(&["prove", "7", "--key", "key.pub"]).exits(2).says("a public key");
        scratch.primeseal(&["merge", "t.seal", "--trust", "key.pub"]).exits(0);
        scratch.verify(&["t.seal", "--claims", "t.txt", "--trust", "key.pub"]).exits(0);
        for known in ["numbers", "t.txt"] {
            scratch.primeseal(&["factor", "F5", "--known", known]).exits(0).never_says("not used");
        }
        piped(prover(), &["audit", "-"], "t.txt").says("2 proved");
        piped(prover(), &["prove", "-"], "numbers").says("641 is prime");
        piped(verifier(), &["t.seal", "--claims", "-"], "t.txt");
        for name in ["mpu.cert", "pari-curves.gp", "primo-3.out", "primo-4.out"] {
            save(name, &text_of(&fixture(&format!("release-1/foreign/{name}"))).replace('\r', ""));
            piped(verifier(), &["-"], name).says("1 proved");
            scratch.primeseal(&["audit", name]).exits(0).says("1 proved");
        }
    }
}

#[test]
fn a_certificate_that_was_saved_as_text_is_called_so() {
    let scratch = Scratch::new();
    for signing in [&["--unsigned"][..], &[]] {
        scratch.primeseal(&[&["prove", "M89", "-o", "p.seal"], signing].concat()).exits(0);
        let seal = scratch.read("p.seal");
        let by_code_page = String::from_iter(seal.iter().copied().map(char::from));
        let by_utf8 = String::from_utf8_lossy(&seal).into_owned();
        let piped = by_code_page.replace(|sign: char| !sign.is_ascii(), "?");
        for file in [
            utf16(&by_code_page),
            utf16(&by_utf8),
            marked_utf8(&by_utf8),
            by_utf8.into(),
            piped.into(),
        ] {
            scratch.write("bad.seal", file);
            scratch.verify(&["bad.seal"]).exits(2).says("saved as text, as PowerShell's >");
            scratch.primeseal(&["audit", "bad.seal"]).exits(2).says("saved as text");
        }
    }
}
