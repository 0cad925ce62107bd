//! A crew is the ranks of one MPI job. Rank 0 runs the command, and all of them serve its tasks.

use std::collections::BTreeSet;
use std::sync::OnceLock;
use std::sync::mpsc::{Sender, channel};
use std::thread::{self, JoinHandle};

use super::board::{Batch, Order, Urgency};
#[cfg(feature = "mpi")]
use super::mpi::open;
use super::rank::{Event, Rank, Setting};
use super::trace::Trace;
use super::watchdog::Abort;
use super::{roll, watchdog};
use crate::cluster::task::Kind;
use crate::job::stages;

static CREW: OnceLock<Crew> = OnceLock::new();

/// Rank 0's way to the ranks.
pub struct Crew {
    events: Sender<Event>,
    size: usize,
    abort: Abort,
    trace: Trace,
}

pub fn crew() -> Option<&'static Crew> {
    CREW.get()
}

/// Rank 0's hold on the crew, which must be dismissed before the process ends.
pub struct Leader {
    /// The threads of each rank.
    pub threads: Vec<usize>,
    talker: JoinHandle<()>,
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
) -> Result<Option<Leader>, String> {
    let setting = Setting { kinds, patience: watchdog::patience()?, abort };
    let ((events, inbox), (tell, start)) = (channel(), channel());
    let own_events = events.clone();
    let talk = move || {
        let transport = match open() {
            Ok(transport) => transport,
            Err(cause) => return drop(tell.send(Err(cause))),
        };
        let (number, called) = (transport.rank(), roll::call(&*transport, threads));
        if number == 0 {
            tell.send(called.clone()).ok();
        }
        match called.map(|threads| Rank::new(number, &threads, setting, own_events)) {
            Ok(Ok(rank)) => rank.run(transport, &inbox),
            Ok(Err(error)) => abort(&format!("rank {number} cannot start its threads: {error}")),
            Err(_) => {}
        }
    };
    let talker = thread::Builder::new().spawn(talk).map_err(|error| error.to_string())?;
    match start.recv() {
        Ok(Ok(threads)) => {
            let trace = Trace::open().unwrap_or_else(|cause| abort(&cause));
            let size = threads.iter().sum();
            CREW.get_or_init(|| Crew { events, size, abort, trace });
            Ok(Some(Leader { threads, talker }))
        }
        Ok(Err(cause)) => {
            talker.join().ok();
            Err(cause)
        }
        Err(_) => talker.join().map(|()| None).map_err(|_| "this rank has failed".into()),
    }
}

impl Leader {
    pub fn dismiss(self) {
        if let Some(crew) = crew() {
            crew.trace.begin("end", Urgency::Awaited).end();
            crew.events.send(Event::Dismiss).ok();
        }
        self.talker.join().ok();
    }
}

impl Crew {
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn planned_size(&self) -> usize {
        self.trace.workers.unwrap_or(self.size)
    }

    /// Gives `take` the place and the output of each order as it is done, until all are that come
    /// before the end of the batch. `take` gives `None` for an output that it cannot read.
    pub fn serve(
        &self,
        kind: &'static str,
        urgency: Urgency,
        orders: Vec<Order>,
        mut take: impl FnMut(usize, &[u8]) -> Option<()>,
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
