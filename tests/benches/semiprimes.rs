//! Products of two primes of equal size, against PARI's `factor`.

use std::time::Duration;

use primeseal_tests::Scratch;
use primeseal_tests::bench::{Table, product_of_primes, speedup, time_text};
use rug::rand::RandState;

fn main() {
    let (scratch, mut random) = (Scratch::new(), RandState::new());
    let table = Table::new(
        "Semiprimes, one thread",
        &["Digits", "Numbers", "PARI `factor`", "primeseal", "Speed-up"],
    );
    for (digits, count) in [(50, 8), (60, 4), (70, 2)] {
        let (mut peer, mut ours) = (Duration::ZERO, Duration::ZERO);
        for _ in 0..count {
            let number = product_of_primes(2, digits / 2, &mut random).to_string();
            let theirs = scratch.gp(1, &format!("print(factor({number})[1, 1])"));
            let arguments = ["factor", &number, "--threads", "1", "--budget", "none"];
            ours += scratch
                .primeseal(&arguments)
                .exits(0)
                .says(&format!("= {} *", theirs.stdout.trim()))
                .time;
            peer += theirs.time;
        }
        let (peer, ours) = (peer / count, ours / count);
        table.row(&[
            digits.to_string(),
            count.to_string(),
            time_text(peer),
            time_text(ours),
            speedup(peer, ours),
        ]);
    }
}
