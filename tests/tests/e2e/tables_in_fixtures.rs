//! The tables that `make demo` certifies are true, by a check that shares no code with primeseal.

use std::fs;

use primeseal_tests::{Scratch, fixture};

fn rows(name: &str) -> Vec<String> {
    let text = fs::read_to_string(fixture(name)).unwrap();
    text.lines().filter(|line| !line.starts_with('#')).map(str::to_owned).collect()
}

#[test]
fn gp_confirms_gostins_factors() {
    let rows = rows("tables/gostin-1995.csv")[1..].join(";");
    let script = format!(
        "t = [{rows}]; sum(i = 1, #t~, d = t[i,2] * 2^t[i,3] + 1; Mod(2, d)^(2^t[i,1]) == -1)"
    );
    assert_eq!(Scratch::new().gp(1, &script).stdout.trim(), "46");
}

#[test]
fn gp_confirms_the_fermat_factorizations() {
    let quotients = rows("tables/fermat-f5-f11.txt").into_iter().map(|row| {
        let (index, product) = row[1..].split_once(" = ").unwrap();
        let (listed, digits) = product.split_once(" * P").unwrap_or((product, "0"));
        format!("q = (2^2^{index} + 1) / ({listed}); q == 1 || (ispseudoprime(q) && #Str(q) == {digits})")
    });
    let script = quotients.collect::<Vec<_>>().join("\n");
    assert_eq!(Scratch::new().gp(1, &script).stdout, "1\n".repeat(7));
}
