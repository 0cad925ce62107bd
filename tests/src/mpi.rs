//! Starts MPI jobs that stay on this machine.

use std::process::Command;
use std::sync::LazyLock;

use crate::Scratch;

/// Open MPI 4 and 5 may run as root and on few cores, and stay on this machine.
pub const ENVIRONMENT: [(&str, &str); 9] = [
    ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
    ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
    ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
    ("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"),
    ("OMPI_MCA_plm", "isolated"),
    ("OMPI_MCA_oob_tcp_if_include", "lo"),
    ("OMPI_MCA_pml", "ob1"),
    ("OMPI_MCA_btl", "self,vader"),
    ("HWLOC_COMPONENTS", "-gl"),
];

const ISOLATED: [&str; 7] =
    ["--user", "--map-root-user", "--net", "sh", "-c", r#"ip link set lo up && exec "$@""#, "sh"];

/// mpirun listens on every interface, so where the system allows it, it gets none but loopback.
pub fn on_loopback(scratch: &Scratch, program: &str, arguments: &[&str]) -> Command {
    static CAN_ISOLATE: LazyLock<bool> = LazyLock::new(|| {
        let probe = Command::new("unshare").args(ISOLATED).arg("true").output();
        probe.is_ok_and(|probe| probe.status.success())
    });
    let mut command = match *CAN_ISOLATE {
        true => scratch.command("unshare", &[&ISOLATED[..], &[program], arguments].concat()),
        false => scratch.command(program, arguments),
    };
    command.envs(ENVIRONMENT).env("TMPDIR", scratch.path(""));
    command
}

/// `mpirun` with the words of this line, where `primeseal` is the one that is built with MPI.
pub fn mpirun(scratch: &Scratch, line: &str) -> Command {
    let mut command = on_loopback(scratch, "mpirun", &Vec::from_iter(line.split(' ')));
    command.env("PATH", crate::programs::path_with(&crate::mpi_prover()));
    command
}
