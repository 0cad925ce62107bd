//! The start of an MPI job: its ranks must be one program, take rank 0's settings, and share out the
//! cores of each machine.

use std::num::NonZero;

use sha2::{Digest, Sha256};

use super::terms::Terms;
use super::transport::Transport;
use crate::cluster::launcher;

/// The crate's version does not change with every commit, so the digest of the sources goes with it.
static VERSION: &str =
    concat!("primeseal ", env!("CARGO_PKG_VERSION"), " from the sources ", env!("SOURCE_DIGEST"));

/// The first thing that a rank sends is its version, padded to this length. That must never change.
const VERSION_BYTES: usize = 128;

pub struct Agreement {
    pub terms: Terms,
    /// The threads of each rank.
    pub threads: Vec<usize>,
}

/// Every rank gets the same answer.
pub fn agree(transport: &dyn Transport, threads: Option<usize>) -> Result<Agreement, String> {
    let own = std::hint::black_box(VERSION);
    let versions = transport.gather(format!("{own:VERSION_BYTES$.VERSION_BYTES$}").as_bytes());
    let versions = Vec::from_iter(versions.chunks(VERSION_BYTES).map(String::from_utf8_lossy));
    if let Some(rank) = versions.iter().position(|version| *version != versions[0]) {
        let [first, other] = [0, rank].map(|rank| versions[rank].trim_end());
        return Err(format!("rank {rank} runs {other}, but rank 0 runs {first}"));
    }
    if let Some((_, count @ 2..)) = launcher::seat().filter(|_| versions.len() == 1) {
        return Err(format!(
            "{count} tasks were started, but MPI has not joined them: give srun --mpi=pmix, or \
            use the mpirun of the library that primeseal was built with"
        ));
    }
    let terms = Terms::of_rank_0(transport)?;

    let cores = Sha256::digest(transport.host() + &allowed_cores().unwrap_or_default());
    let sharers = transport.gather(&cores).chunks(cores.len()).filter(|it| **it == *cores).count();
    let share = std::thread::available_parallelism().map_or(1, NonZero::get) / sharers;
    let threads = transport.gather(&(threads.unwrap_or(share.max(1)) as u16).to_be_bytes());
    let threads = threads.as_chunks().0.iter().map(|&count| u16::from_be_bytes(count).into());
    Ok(Agreement { terms, threads: threads.collect() })
}

/// The cores to which the launcher has bound this process.
fn allowed_cores() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find(|line| line.starts_with("Cpus_allowed:")).map(Into::into)
}
