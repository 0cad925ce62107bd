//! The claims on groups: those of `fixtures/groups/`, and the files of std-curves.

use primeseal_tests::bench::{Table, cores, median_time, time_text};
use primeseal_tests::{Scratch, fixture, shared};

fn main() {
    let scratch = Scratch::new();
    let table =
        Table::new(&format!("{} threads", cores()), &["Claims", "Certify", "Verify", "Bytes"]);
    let row = |name: &str, file: &str, options: &[&str], demands: &[&str]| {
        let certify = [&["certify", file, "--unsigned", "-o", "g.seal"], options].concat();
        let making = median_time(3, || scratch.primeseal(&certify));
        let checking = median_time(3, || scratch.verify(&[&["g.seal"], demands].concat()));
        let bytes = scratch.read("g.seal").len().to_string();
        table.row(&[name.into(), time_text(making), time_text(checking), bytes]);
    };
    for name in ["p-256", "secp256k1", "curve25519", "bls12-381-g1", "ffdhe2048"] {
        let claims = fixture(&format!("groups/{name}.txt"));
        row(name, &claims, &[], &["--claims", &claims]);
    }
    let true_ones = ["--where", "field.type=Prime", "--where", "name!=ssc-192"];
    for name in ["nist-curves.json", "other-curves.json"] {
        row(name, &shared(&format!("groups/{name}")), &true_ones, &[]);
    }
}
