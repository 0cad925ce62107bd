//! `--mpi` on hosts that share nothing but a network.

use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

use primeseal_tests::{Hosts, Run, Scratch};

use crate::prove::random_prime;

#[test]
#[ignore = "needs MPI and root: make test-hosts"]
fn three_hosts_write_the_payload_of_one_process_by_the_settings_of_the_first() {
    let table = format!("{} is prime\nM127 is prime\n", random_prime(600, 5));
    let alone = Scratch::new();
    alone.write("t.txt", &table);
    alone.primeseal(&["certify", "t.txt", "--unsigned"]).exits(0);

    let hosts = Hosts::new(&[
        "PRIMESEAL_TABLES=chosen",
        "PRIMESEAL_MPI_PATIENCE=nonsense PRIMESEAL_TABLES=none",
        "PRIMESEAL_ARITH=portable",
    ]);
    hosts.scratch.write("host0/t.txt", &table);
    let mut job = hosts.mpirun(&[1, 1, 2], "primeseal certify t.txt --mpi --unsigned --threads 1");
    Run::of(&mut job, b"").exits(0).says("MPI ranks: 4;").says("2 proved");
    assert!(hosts.scratch.read("host0/t.seal") == alone.read("t.seal"));
    for host in ["host1", "host2"] {
        let has = |name| hosts.scratch.path(host).join(name).exists();
        assert_eq!(["chosen", ".cache", "t.seal"].map(has), [true, false, false], "{host}");
    }
}

#[test]
#[ignore = "needs MPI and root: make test-hosts"]
fn a_host_that_is_cut_off_ends_the_ranks_on_both_sides() {
    let hosts = Hosts::new(&["PRIMESEAL_MPI_PATIENCE=6s", ""]);
    // Rank 0 waits for its input, so the job lasts on a machine of any speed.
    let script = "primeseal audit - --mpi 2> said; echo \"exit $?\" >> said";
    let said = |host: usize| fs::read_to_string(hosts.scratch.path(&format!("host{host}/said")));
    let await_words = |host, words: &str| {
        let has_come = (0..3000).any(|_| {
            thread::sleep(Duration::from_millis(100));
            said(host).is_ok_and(|said| said.contains(words))
        });
        assert!(has_come, "host {host} has not said {words:?}, but {:?}", said(host));
    };
    let mut job = hosts.mpirun(&[1, 1], &format!("sh -c '{script}'"));
    let mut launcher = job.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    await_words(0, "MPI ranks: 2;");
    hosts.unplug(1);
    await_words(0, "rank 1 has been silent for 6 s; see PRIMESEAL_MPI_PATIENCE\nexit 2");
    await_words(1, "rank 0 has been silent for 12 s; see PRIMESEAL_MPI_PATIENCE\nexit 2");
    // mpirun itself goes on waiting for its daemon on the lost host.
    launcher.kill().and_then(|()| launcher.wait()).unwrap();
}
