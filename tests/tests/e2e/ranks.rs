//! `--mpi`, under the real mpirun and srun.

use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use primeseal_tests::mpi::{ENVIRONMENT, mpirun};
use primeseal_tests::{Run, Scratch, fixture, mpi_prover, path_with, repository, simulation};

use crate::prove::random_prime;

#[track_caller]
fn run(scratch: &Scratch, line: &str) -> Run {
    Run::of(&mut mpirun(scratch, line), b"")
}

/// The payload that one process writes.
fn payload(scratch: &Scratch, job: &str) -> Vec<u8> {
    scratch.primeseal(&Vec::from_iter(job.split(' ').chain(["--unsigned", "-o", "one.seal"])));
    scratch.read("one.seal")
}

#[test]
fn a_build_without_mpi_says_how_to_get_it() {
    Scratch::new().primeseal(&["prove", "7", "--mpi"]).exits(2).says("make install-mpi");
}

#[test]
fn a_simulated_batch_ends_with_its_last_task_and_the_check_waits_for_the_curves() {
    let trace = "tests\tawaited\t1\t1000000\t4\t10000000\t4000000\t0\n\
        tests\tawaited\t3\t0\t1\t1000000\t1000000\t1250000000\n\
        curves\tbackground\t2\t0\t1\t7000000\t7000000\t0\n\
        check\tawaited\t4\t0\t2\t2000000\t1000000\t0\n";
    let seconds = |workers| simulation::replay(&simulation::parse(trace), workers).round();
    assert_eq!([1, 2, 4].map(seconds), [22.0, 15.0, 13.0]);
}

#[test]
fn one_thread_is_charged_for_a_waves_check_but_not_for_unused_tasks() {
    let trace = "roots\tawaited\t1\t1000000\t4\t8000000\t2000000\t0\n\
        roots\tunused\t2\t0\t3\t0\t0\t0\n\
        curves\tbackground\t3\t0\t1\t5000000\t5000000\t0\n\
        tests\tawaited\t4\t0\t1\t6000000\t6000000\t0\n\
        check\tbackground\t5\t0\t2\t2000000\t1000000\t0\n";
    let batches = simulation::parse(trace);
    assert_eq!(
        [simulation::alone(&batches), simulation::replay(&batches, 4).round()],
        [16.0, 10.0]
    );
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn any_number_of_ranks_writes_the_payload_of_one_process() {
    // Long enough for the ranks to slice the primorial.
    let (scratch, job) = (Scratch::new(), format!("prove {}", random_prime(390, 1)));
    let (expected, rank) =
        (payload(&scratch, &job), format!("primeseal {job} --mpi --unsigned -o p.seal"));
    let mixed = format!("-n 1 {rank} : -n 2 env PRIMESEAL_ARITH=portable {rank} --threads 2");
    let finely_cut = format!("-n 2 env PRIMESEAL_TRACE_WORKERS=128 {rank}");
    let launches = [1, 2, 5].map(|count| (count, format!("-n {count} {rank}")));
    for (count, line) in launches.into_iter().chain([(3, mixed), (2, finely_cut)]) {
        let done = Run::of(mpirun(&scratch, &line).env("PRIMESEAL_TRACE", "trace"), b"").exits(0);
        assert_eq!(done.says(&format!("MPI ranks: {count};")).stdout.lines().count(), 1);
        assert!(scratch.read("p.seal") == expected, "{count} ranks");
        let trace = String::from_utf8(scratch.read("trace")).unwrap();
        for kind in [
            "square roots",
            "Cornacchia",
            "small factors",
            "probable-prime tests",
            "curves",
            "check",
        ] {
            assert!(simulation::parse(&trace).iter().any(|it| it.kind == kind && it.total > 0.0));
        }
        ["trace", "p.seal"].iter().for_each(|name| fs::remove_file(scratch.path(name)).unwrap());
    }
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn ranks_certify_a_table_with_its_false_rows() {
    let scratch = Scratch::new();
    let primes = [60, 90, 150, 200].map(|digits| format!("{} is prime\n", random_prime(digits, 2)));
    scratch.write("t.txt", primes.concat() + "M127 is prime\nF7 is prime\n");
    let done = run(&scratch, "-n 5 primeseal certify t.txt --mpi --unsigned").exits(1);
    done.says("5 proved, 1 refuted");
    assert!(scratch.read("t.seal") == payload(&scratch, "certify t.txt"));
    run(&scratch, "-n 2 primeseal certify absent.txt --mpi").exits(2).says("absent.txt");
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn ranks_give_each_certificate_the_verdicts_of_one_process() {
    let scratch = Scratch::new();
    for (folder, code) in [("valid", 0), ("forged", 1), ("release-1/foreign", 1)] {
        let mut files = Vec::new();
        for entry in fs::read_dir(fixture(folder)).unwrap().flatten() {
            let name = entry.file_name().into_string().unwrap();
            scratch.write(&name, fs::read(entry.path()).unwrap());
            files.extend((!name.ends_with(".txt") && !name.ends_with(".pub")).then_some(name));
        }
        let job = format!("audit --json {}", files.join(" "));
        let alone = scratch.primeseal(&Vec::from_iter(job.split(' '))).exits(code);
        for count in [2, 5] {
            let done = run(&scratch, &format!("-q -n {count} primeseal {job} --mpi")).exits(code);
            assert_eq!(done.stdout, alone.stdout);
        }
    }
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn a_rank_of_another_version_is_refused() {
    let (scratch, mut program) = (Scratch::new(), fs::read(mpi_prover()).unwrap());
    let mark = b" from the sources ";
    let at = program.windows(mark.len()).position(|bytes| bytes == mark).unwrap();
    program[at + mark.len()] = b'x';
    scratch.write("bytes", program);
    // A file that this process has written may still be open in a child of another test.
    Run::of(&mut scratch.command("install", &["bytes", "other"]), b"").exits(0);
    let done = run(&scratch, "-n 2 primeseal prove M127 --mpi : -n 1 ./other prove M127 --mpi");
    let done = done.exits(2).never_says("proved");
    assert_eq!(done.stderr.matches("rank 2 runs primeseal").count(), 1, "{done}");
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn a_rank_that_never_joins_ends_the_job() {
    let scratch = Scratch::new();
    let line = "-n 1 env PRIMESEAL_MPI_PATIENCE=2s primeseal prove 7 --mpi : -n 1 sleep 3000";
    run(&scratch, line).exits(2).says("not every rank has joined within 2 s");
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn only_the_patience_of_rank_0_counts() {
    let (scratch, rank) = (Scratch::new(), "primeseal prove M127 --mpi");
    let [good, bad] =
        ["10m", "long"].map(|it| format!("-n 1 env PRIMESEAL_MPI_PATIENCE={it} {rank}"));
    run(&scratch, &format!("{good} : {bad}")).exits(0);
    let refused = run(&scratch, &format!("{bad} : {good}")).exits(2);
    assert_eq!(refused.stderr.matches("PRIMESEAL_MPI_PATIENCE").count(), 1, "{refused}");
}

/// A proof on two ranks that has saved its first checkpoint.
struct Running<'a> {
    scratch: &'a Scratch,
    launcher: Child,
}

impl<'a> Running<'a> {
    fn start(scratch: &'a Scratch, job: &str) -> Self {
        let script = format!("echo $$ > pid$OMPI_COMM_WORLD_RANK; exec primeseal {job}");
        scratch.write("rank.sh", script);
        let mut command = mpirun(scratch, "-n 2 sh rank.sh");
        command.env("PRIMESEAL_MPI_PATIENCE", "6s").stdin(Stdio::null());
        let launcher = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut running = Self { scratch, launcher };
        // Saves are two seconds apart. A pause lets them pass on a machine of any speed.
        for tick in 1.. {
            thread::sleep(Duration::from_millis(10));
            if scratch.path("p.seal.checkpoint").exists() {
                break;
            }
            assert!(
                running.launcher.try_wait().unwrap().is_none(),
                "it ended before its first save"
            );
            if tick % 40 == 0 && scratch.path("pid0").exists() {
                running.signal("STOP", "$(cat pid0)");
                thread::sleep(Duration::from_secs(2));
                running.signal("CONT", "$(cat pid0)");
            }
        }
        running
    }

    fn signal(&self, name: &str, process: &str) {
        Run::of(&mut self.scratch.command("sh", &["-c", &format!("kill -{name} {process}")]), b"")
            .exits(0);
    }
}

#[test]
#[ignore = "needs MPI: make test-mpi"]
fn a_killed_or_silent_rank_ends_all_and_other_ranks_go_on() {
    let job = format!("prove {}", random_prime(550, 3));
    let (expected, job) =
        (payload(&Scratch::portable(), &job), job + " --mpi --unsigned -o p.seal");
    for (signal, process, message, count) in [
        ("KILL", Some("$(cat pid1)"), "signal 9", 5),
        ("STOP", Some("$(cat pid1)"), "rank 1 has been silent for 6 s", 1),
        ("TERM", None, "terminated", 2),
    ] {
        let scratch = Scratch::portable();
        let running = Running::start(&scratch, &job);
        running.signal(signal, process.unwrap_or(&running.launcher.id().to_string()));
        let ended = running.launcher.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&ended.stderr);
        assert!(!ended.status.success() && said.contains(message), "{signal}: {said}");
        assert!(!scratch.path("p.seal").exists());
        let resumed = run(&scratch, &format!("-n {count} primeseal {job}"));
        resumed.exits(0).says("going on from the checkpoint");
        assert!(scratch.read("p.seal") == expected, "{signal}");
    }
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn slurm_makes_one_proof_on_the_tasks_of_srun() {
    let (scratch, job) = (Scratch::new(), format!("prove {}", random_prime(200, 4)));
    let launch = |program: &str, line: String| {
        let mut command = scratch.command(program, &Vec::from_iter(line.split(' ')));
        Run::of(command.env("PATH", path_with(&mpi_prover())).envs(ENVIRONMENT), b"")
    };
    scratch.write("s", fs::read(repository().join("examples/cluster/mpi.sbatch")).unwrap());
    let submitted = launch("sbatch", format!("--wait -n 2 -o log s {job} --unsigned -o p.seal"));
    let log = String::from_utf8(scratch.read("log")).unwrap();
    assert!(submitted.code == Some(0) && log.contains("MPI ranks: 2;"), "{log}");
    assert!(scratch.read("p.seal") == payload(&scratch, &job));
    let line = "--wait -n 1 -c 2 -o wide s prove 7";
    assert_eq!(launch("sbatch", line.into()).code, Some(0));
    assert!(String::from_utf8(scratch.read("wide")).unwrap().contains("threads in all: 2"));
    launch("srun", "-n 2 --mpi=none primeseal prove 7 --mpi".into()).exits(2).says("--mpi=pmix");
}
