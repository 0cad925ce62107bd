//! The scripts in `examples/cluster/`, under the real mpirun, GNU parallel and Slurm.

use std::ffi::OsStr;
use std::time::Duration;
use std::{fs, thread};

use primeseal_tests::{Run, Scratch, mpi, path_with, prover, repository};

use crate::shards::{certificate, run};

const TABLE: &str = "\
2^67-1 = 193707721 * 761838257289
F5 = 641 * 6700417
M127 is prime
2^131-1 = 263 * 10350794431055162386718619237468234569
10^99+289 is prime
";

/// Runs a program with `primeseal` on its path.
#[track_caller]
fn launch(scratch: &Scratch, program: impl AsRef<OsStr>, line: &str) -> Run {
    let mut command = scratch.command(program, &Vec::from_iter(line.split(' ')));
    Run::of(command.env("PATH", path_with(&prover())), b"")
}

#[track_caller]
fn example(scratch: &Scratch, script: &str, line: &str) -> Run {
    launch(scratch, repository().join("examples/cluster").join(script), line)
}

#[track_caller]
fn assert_is_a_single_run(scratch: &Scratch, job: &str) {
    run(scratch, &format!("{job} -o one.seal"));
    assert_eq!(
        certificate(scratch, "all.seal").claims(),
        certificate(scratch, "one.seal").claims()
    );
    scratch.verify(&["all.seal", "--trust", "config/primeseal/id_ed25519.pub"]).exits(0);
}

fn on_loopback(scratch: &Scratch, script: &str, line: &str) -> Run {
    let script = repository().join("examples/cluster").join(script).display().to_string();
    let mut command = mpi::on_loopback(scratch, &script, &Vec::from_iter(line.split(' ')));
    Run::of(command.env("PATH", path_with(&prover())), b"")
}

/// The refuted row must stop no other shard, and the shards race to make the default key.
fn check_script(script: &str) {
    let scratch = Scratch::new();
    scratch.write("t.txt", TABLE);
    let jobs = [
        ("certify t.txt", 1),
        ("table 2^n-1 --n 1..80", 0),
        ("search fermat --n 7..30 --k 1..2^12", 0),
    ];
    for (job, code) in jobs {
        on_loopback(&scratch, script, &format!("3 all.seal {job}"))
            .exits(code)
            .says("shard-2-of-3");
        assert_is_a_single_run(&scratch, job);
    }
    on_loopback(&scratch, script, "3 all.seal certify absent.txt")
        .exits(2)
        .says("nothing is merged");
}

#[test]
#[ignore = "needs mpirun: make test-all"]
fn mpirun_gives_the_claims_of_a_single_run() {
    check_script("mpirun.sh");
}

#[test]
#[ignore = "needs GNU parallel: make test-all"]
fn gnu_parallel_gives_the_claims_of_a_single_run() {
    check_script("parallel.sh");
}

#[track_caller]
fn await_that(mut holds: impl FnMut() -> bool) {
    let held = (0..3000).any(|_| {
        thread::sleep(Duration::from_millis(100));
        holds()
    });
    assert!(held, "Slurm took more than five minutes");
}

fn await_jobs(scratch: &Scratch, ids: &str) {
    let ids = Vec::from_iter(ids.split_whitespace()).join(",");
    let queue = || launch(scratch, "squeue", &format!("--noheader --jobs={ids}")).exits(0).stdout;
    await_that(|| queue().is_empty());
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn slurm_runs_an_array_and_then_its_merge() {
    let scratch = Scratch::new();
    scratch.write("t.txt", TABLE);
    let ids = example(&scratch, "slurm.sh", "4 all.seal certify t.txt").exits(0).stdout;
    await_jobs(&scratch, &ids);
    let merge = format!("show job {}", ids.lines().last().unwrap());
    launch(&scratch, "scontrol", &merge).exits(0).says("NumCPUs=2 ");
    assert_is_a_single_run(&scratch, "certify t.txt");
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn slurm_arrays_with_a_step_and_the_tasks_of_srun_find_their_shards() {
    let (scratch, job) = (Scratch::new(), "search trinomial --p 3..99 --below 2^20");
    fs::copy(repository().join("examples/cluster/shard.sbatch"), scratch.path("s")).unwrap();
    let submitted = launch(&scratch, "sbatch", &format!("--parsable -a 1-7:3 s {job} -o a.seal"));
    await_jobs(&scratch, &submitted.exits(0).stdout);
    let parts = "a.shard-0-of-3.seal a.shard-1-of-3.seal a.shard-2-of-3.seal";
    run(&scratch, &format!("merge {parts} -o all.seal")).exits(0);
    assert_is_a_single_run(&scratch, job);

    let job = "table 3^n+1 --n 1..40";
    launch(&scratch, "srun", &format!("-n 2 primeseal {job} --shard auto -o b.seal")).exits(0);
    run(&scratch, "merge b.shard-0-of-2.seal b.shard-1-of-2.seal -o all.seal").exits(0);
    assert_is_a_single_run(&scratch, job);
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn slurm_batch_script_needs_srun_for_its_tasks() {
    let (scratch, job) = (Scratch::new(), "primeseal table 3^n+1 --n 1..9 --shard auto -o b.seal");
    scratch.write("alone", format!("#!/bin/sh\n{job}\n"));
    launch(&scratch, "sbatch", "--wait -n 2 -o log alone").exits(2);
    assert!(String::from_utf8(scratch.read("log")).unwrap().contains("put srun before"));
    scratch.write("all", format!("#!/bin/sh\nsrun {job}\n"));
    launch(&scratch, "sbatch", "--wait -n 2 -o log all").exits(0);
    run(&scratch, "merge b.shard-0-of-2.seal b.shard-1-of-2.seal").exits(0);
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn slurm_pre_empts_a_shard_and_it_goes_on() {
    let (scratch, job) = (Scratch::portable(), "search fermat --n 7..60 --k 1..2^23");
    let ids = example(&scratch, "slurm.sh", &format!("1 all.seal {job}")).exits(0).stdout;
    let array = ids.lines().next().unwrap();
    let checkpoint = scratch.path("all.shard-0-of-1.seal.checkpoint");
    await_that(|| checkpoint.exists());
    launch(&scratch, "srun", "--partition=urgent --cpus-per-task=2 true").exits(0);
    await_jobs(&scratch, &ids);

    let log = String::from_utf8(scratch.read(&format!("primeseal-{array}-0.log"))).unwrap();
    for event in ["DUE TO PREEMPTION", "saved the checkpoint", "going on from the checkpoint"] {
        assert!(log.contains(event), "no {event:?} in:\n{log}");
    }
    assert!(!checkpoint.exists());
    assert_is_a_single_run(&scratch, job);
}
