//! Rank 0 of an MPI job runs the command, and all the ranks serve its tasks.

use std::collections::BTreeSet;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, OnceLock};
use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::handshake::{self, Agreement};
#[cfg(feature = "mpi")]
use super::mpi::open;
use super::rank::{Event, Rank, Setting};
use super::scheduler::Batch;
use super::trace::Trace;
use super::watchdog::{Abort, Watchdog};
use crate::cluster::task::Kind;
use crate::job::{Order, Ranks, Urgency, locked, stages};

/// Rank 0's way to the ranks, which it must dismiss before the process ends.
pub struct Coordinator {
    /// The threads of each rank.
    pub threads: Vec<usize>,
    events: Sender<Event>,
    abort: Abort,
    trace: Trace,
    talker: Mutex<Option<JoinHandle<()>>>,
    drivers: OnceLock<Option<ThreadPool>>,
}

#[cfg(not(feature = "mpi"))]
fn open() -> Result<Box<dyn super::transport::Transport>, String> {
    Err("this primeseal was built without MPI: run `make install-mpi` in its source folder, or \
        build it with `--features mpi`"
        .into())
}

/// Joins the ranks that were started with this one. Rank 0 returns at once. Any other serves these
/// kinds of task until it is dismissed, and leaves every message that it can to rank 0.
pub fn join(
    kinds: &'static [&'static [Kind]],
    threads: Option<usize>,
    abort: Abort,
) -> Result<Option<Coordinator>, String> {
    let ((events, inbox), (tell, start)) = (channel(), channel());
    let own_events = events.clone();
    let talk = move || {
        let roll_call = Watchdog::of_roll_call(abort);
        let transport = match open() {
            Ok(transport) => transport,
            Err(cause) => return drop(tell.send(Err(cause))),
        };
        let (number, agreed) = (transport.rank(), handshake::agree(&*transport, threads));
        if number == 0 {
            tell.send(agreed.as_ref().map(|it| it.threads.clone()).map_err(String::clone)).ok();
        }
        let Ok(Agreement { terms, threads }) = agreed else {
            // MPI's end waits for all ranks, so the watchdog must outlive it.
            return drop(transport);
        };
        drop(roll_call);
        terms.tables.adopt();
        let setting = Setting { kinds, patience: terms.patience, abort };
        match Rank::new(number, &threads, setting, own_events) {
            Ok(rank) => rank.run(transport, &inbox),
            Err(error) => abort(&format!("rank {number} cannot start its threads: {error}")),
        }
    };
    let talker = thread::Builder::new().spawn(talk).map_err(|error| error.to_string())?;
    match start.recv() {
        Ok(Ok(threads)) => {
            let trace = Trace::open().unwrap_or_else(|cause| abort(&cause));
            let (talker, drivers) = (Mutex::new(Some(talker)), OnceLock::new());
            Ok(Some(Coordinator { threads, events, abort, trace, talker, drivers }))
        }
        Ok(Err(cause)) => {
            talker.join().ok();
            Err(cause)
        }
        Err(_) => talker.join().map(|()| None).map_err(|_| "this rank has failed".into()),
    }
}

impl Coordinator {
    pub fn dismiss(&self) {
        self.trace.begin("end", Urgency::Awaited).end();
        self.events.send(Event::Dismiss).ok();
        let talker = locked(&self.talker).take();
        talker.map(JoinHandle::join);
    }
}

impl Ranks for Coordinator {
    fn threads(&self) -> usize {
        self.threads.iter().sum()
    }

    fn planned_threads(&self) -> usize {
        self.trace.workers.unwrap_or_else(|| self.threads())
    }

    fn note_worth(&self, kind: &str, tasks: usize, worth: f64) {
        self.trace.note_worth(kind, tasks, worth);
    }

    fn drivers(&self) -> Option<&ThreadPool> {
        let threads = (self.planned_threads() / 2 + 4).min(256);
        self.drivers
            .get_or_init(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())
            .as_ref()
    }

    fn serve(
        &self,
        kind: &'static str,
        urgency: Urgency,
        orders: Vec<Order>,
        take: &mut dyn FnMut(usize, &[u8]) -> Option<()>,
    ) {
        let mut awaited = BTreeSet::from_iter(orders.iter().map(|order| order.place));
        let mut record = self.trace.begin(kind, urgency);
        let sizes = Vec::from_iter(orders.iter().map(|order| (order.place, order.body.len())));
        let (replies, inbox) = channel();
        self.events
            .send(Event::Batch(Batch { kind, urgency, orders: orders.into(), replies }))
            .ok();
        while !awaited.is_empty() {
            let Ok((place, rank, answer)) = inbox.recv() else {
                (self.abort)("rank 0 has lost touch with the ranks")
            };
            if take(place, &answer.output).is_none() {
                (self.abort)(&format!("the answer of rank {rank} could not be read"));
            }
            stages::add(kind, answer.time);
            let sent = sizes[sizes.partition_point(|&(earlier, _)| earlier < place)].1;
            record.add(place, answer.time, sent + answer.output.len());
            awaited.remove(&place);
            if answer.ends_batch {
                awaited.split_off(&place);
                record.end_at(place);
            }
        }
        record.end();
    }
}
