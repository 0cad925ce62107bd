//! All that calls MPI.

use mpi::environment::Universe;
use mpi::point_to_point::MatchedReceiveVec;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Root, Source};

use super::transport::Transport;
use crate::cluster::launcher;

/// It stays on the thread that made it, and ends MPI when it is dropped.
struct Mpi(Universe);

pub fn open() -> Result<Box<dyn Transport>, String> {
    // Open MPI would end the process with 1, which is the code of a refuted claim.
    if launcher::is_srun_without_pmi() {
        return Err("srun has given MPI no way to join its tasks: give it --mpi=pmix".into());
    }
    match mpi::initialize_with_threading(mpi::Threading::Funneled) {
        Some((universe, level)) if level >= mpi::Threading::Funneled => Ok(Box::new(Mpi(universe))),
        _ => Err("this MPI library cannot run beside threads".into()),
    }
}

impl Transport for Mpi {
    fn rank(&self) -> usize {
        self.0.world().rank() as usize
    }

    fn host(&self) -> String {
        mpi::environment::processor_name().unwrap_or_default()
    }

    fn gather(&self, own: &[u8]) -> Vec<u8> {
        let mut all = vec![0; own.len() * self.0.world().size() as usize];
        self.0.world().all_gather_into(own, &mut all[..]);
        all
    }

    fn broadcast(&self, mut bytes: Vec<u8>) -> Vec<u8> {
        let (world, mut length) = (self.0.world(), bytes.len());
        world.process_at_rank(0).broadcast_into(&mut length);
        bytes.resize(length, 0);
        world.process_at_rank(0).broadcast_into(&mut bytes[..]);
        bytes
    }

    /// Two ranks may send to each other at once, so each receives while it waits.
    fn exchange(&self, outgoing: &[(usize, Vec<u8>)], receive: &mut dyn FnMut(usize, Vec<u8>)) {
        let world = self.0.world();
        mpi::request::scope(|scope| {
            let mut sends = Vec::new();
            for (rank, bytes) in outgoing {
                sends.push(world.process_at_rank(*rank as i32).immediate_send(scope, &bytes[..]));
            }
            // Open MPI moves a message only during a probe that fails, so the next one finds it.
            let probe = || world.any_process().immediate_matched_probe();
            loop {
                while let Some(found) = probe().or_else(probe) {
                    let (bytes, status) = found.matched_receive_vec();
                    receive(status.source_rank() as usize, bytes);
                }
                sends = sends.into_iter().filter_map(|send| send.test().err()).collect();
                if sends.is_empty() {
                    return;
                }
                std::thread::sleep(std::time::Duration::from_micros(10));
            }
        });
    }
}
