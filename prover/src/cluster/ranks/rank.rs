//! The one thread of each rank that talks to the others. It hands tasks to the rank's own threads,
//! and on rank 0 to all the ranks.

use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use serde_bytes::ByteBuf;

use super::message::{Answer, Message};
use super::scheduler::{Batch, Scheduler};
use super::transport::Transport;
use super::watchdog::{Abort, Watchdog};
use super::{clock, worker};
use crate::cluster::task::Kind;
use crate::job::Urgency;
use crate::job::cbor::{decode, encode};

/// MPI's own waiting keeps a core busy. This thread sleeps, for this part of the time that it has
/// been quiet, so a message is late by a small part of its task's time.
const PAUSE_SHARE: f64 = 0.06;
const PAUSES: [Duration; 2] = [Duration::from_micros(20), Duration::from_millis(5)];

/// So many signs of life are sent within the patience.
const BEATS: u32 = 8;

/// News from this process's other threads.
pub enum Event {
    Batch(Batch),
    Done(usize, Option<Answer>),
    Dismiss,
}

/// What a rank is started with.
#[derive(Clone, Copy)]
pub struct Setting {
    pub kinds: &'static [&'static [Kind]],
    pub patience: Duration,
    pub abort: Abort,
}

pub struct Rank {
    number: usize,
    setting: Setting,
    /// Rank 0 talks to all the others, and they to it alone.
    peers: Range<usize>,
    threads: Vec<ThreadPool>,
    events: Sender<Event>,
    scheduler: Scheduler,
    outgoing: Vec<(usize, Vec<u8>)>,
    /// The threads for awaited tasks that have none.
    idle: usize,
    is_leaving: bool,
    farewells: usize,
}

impl Rank {
    /// `threads` has the count for each rank.
    pub fn new(
        number: usize,
        threads: &[usize],
        setting: Setting,
        events: Sender<Event>,
    ) -> Result<Self, rayon::ThreadPoolBuildError> {
        let start = |thread| worker::start(Urgency::of(thread));
        Ok(Self {
            number,
            setting,
            peers: if number == 0 { 1..threads.len() } else { 0..1 },
            threads: (0..2 * threads[number]).map(start).collect::<Result<_, _>>()?,
            events,
            scheduler: Scheduler::new(threads),
            outgoing: Vec::new(),
            idle: threads[number],
            is_leaving: false,
            farewells: 0,
        })
    }

    /// Runs until rank 0 is dismissed, and all have said farewell.
    pub fn run(mut self, transport: Box<dyn Transport>, events: &Receiver<Event>) {
        let Setting { patience, abort, .. } = self.setting;
        // Rank 0 gives up first, as it can tell which rank is at fault.
        let limit = if self.number == 0 { patience } else { 2 * patience };
        let watchdog = Watchdog::of_peers(self.peers.clone(), limit, abort);
        let (mut last_news, mut last_beat) = (Instant::now(), Instant::now());
        while !self.is_leaving || self.farewells < self.peers.len() || !self.outgoing.is_empty() {
            let pause = self.pause(last_news.elapsed());
            let first = self.outgoing.is_empty().then(|| events.recv_timeout(pause).ok()).flatten();
            for event in first.into_iter().chain(events.try_iter()) {
                last_news = Instant::now();
                self.take(event);
            }
            if last_beat.elapsed() > patience / BEATS {
                last_beat = Instant::now();
                self.peers.clone().for_each(|peer| self.send(peer, Message::Alive));
            }
            transport.exchange(&std::mem::take(&mut self.outgoing), &mut |sender, bytes| {
                last_news = Instant::now();
                watchdog.hear(sender);
                if decode(&bytes).and_then(|message| self.receive(sender, message)).is_none() {
                    abort(&format!("a message to or from rank {sender} could not be read"));
                }
            });
        }
        // MPI's end waits for all ranks, so the watchdog must outlive it.
        drop(transport);
    }

    fn pause(&self, quiet: Duration) -> Duration {
        // Nothing urgent comes to a rank that is busy, and each look takes the core from its task.
        let is_busy = self.number > 0 && self.idle == 0;
        if is_busy { PAUSES[1] } else { quiet.mul_f64(PAUSE_SHARE).clamp(PAUSES[0], PAUSES[1]) }
    }

    fn take(&mut self, event: Event) {
        match event {
            Event::Batch(batch) => {
                self.scheduler.post(batch);
                self.assign();
            }
            Event::Done(thread, answer) => {
                self.idle += usize::from(Urgency::of(thread) == Urgency::Awaited);
                self.send(0, Message::Done { thread, answer });
            }
            Event::Dismiss => self.leave(),
        }
    }

    fn receive(&mut self, sender: usize, message: Message) -> Option<()> {
        match message {
            Message::Task { thread, kind, body } => self.start(thread, &kind, body)?,
            Message::Done { thread, answer } => {
                self.scheduler.settle((sender, thread), answer?)?;
                self.assign();
            }
            Message::Alive => {}
            Message::Farewell => {
                self.farewells += 1;
                self.leave();
            }
        }
        Some(())
    }

    fn assign(&mut self) {
        while let Some(((rank, thread), kind, body)) = self.scheduler.assign() {
            self.send(rank, Message::Task { thread, kind: kind.into(), body: body.into() });
        }
    }

    fn start(&mut self, thread: usize, kind: &str, body: ByteBuf) -> Option<()> {
        let kind = self.setting.kinds.iter().copied().flatten().find(|known| known.name == kind)?;
        let events = self.events.clone();
        self.idle = self.idle.checked_sub(usize::from(Urgency::of(thread) == Urgency::Awaited))?;
        self.threads.get(thread)?.spawn(move || {
            let start = clock::of_thread();
            let answer = (kind.run)(&body).map(|(output, ends_batch)| Answer {
                output: output.into(),
                ends_batch,
                time: clock::of_thread().saturating_sub(start),
            });
            events.send(Event::Done(thread, answer)).ok();
        });
        Some(())
    }

    fn send(&mut self, rank: usize, message: Message) {
        if self.is_leaving {
            return;
        }
        if rank != self.number {
            self.outgoing.push((rank, encode(&message)));
        } else if self.receive(rank, message).is_none() {
            (self.setting.abort)("rank 0 could not read its own task, which is a bug");
        }
    }

    fn leave(&mut self) {
        self.peers.clone().for_each(|peer| self.send(peer, Message::Farewell));
        self.is_leaving = true;
    }
}
