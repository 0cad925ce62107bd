//! Ends a rank whose peer has fallen silent. A launcher need not notice a dead node, and MPI would wait.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use primeseal_verify::internal::{duration_text, parse_duration};

use crate::cluster::launcher;

const VARIABLE: &str = "PRIMESEAL_MPI_PATIENCE";
const USUAL_PATIENCE: Duration = Duration::from_secs(120);

/// Until the roll call ends, the other ranks do not know rank 0's patience, and must outlast it.
const UNTOLD_PATIENCE: Duration = Duration::from_secs(3600);

/// Silence is counted in ticks and not by the clock, so a job that is suspended as a whole lives on.
const TICKS: u32 = 20;

/// Says what went wrong, saves what it can, and ends the process.
pub type Abort = fn(&str) -> !;

/// How long rank 0 waits to hear from a rank, by this process's environment.
pub fn patience() -> Result<Duration, String> {
    let Ok(text) = std::env::var(VARIABLE) else { return Ok(USUAL_PATIENCE) };
    let patience = parse_duration(&text).map_err(|cause| format!("{VARIABLE}: {cause}"))?;
    Ok(patience.clamp(Duration::from_secs(1), Duration::from_secs(1 << 30)))
}

/// The ticks since each rank was heard. It watches until it is dropped.
pub struct Watchdog(Arc<[AtomicU32]>);

impl Watchdog {
    /// For the start of MPI and the handshake, which wait for every rank.
    pub fn of_roll_call(abort: Abort) -> Self {
        let own = patience().unwrap_or(USUAL_PATIENCE);
        let limit = match launcher::seat() {
            Some((1.., _)) => UNTOLD_PATIENCE.max(2 * own),
            _ => own,
        };
        Self::start(0..1, limit, |_| "not every rank has joined within".into(), abort)
    }

    /// For the work that follows.
    pub fn of_peers(peers: Range<usize>, limit: Duration, abort: Abort) -> Self {
        Self::start(peers, limit, |rank| format!("rank {rank} has been silent for"), abort)
    }

    fn start(
        peers: Range<usize>,
        limit: Duration,
        complaint: fn(usize) -> String,
        abort: Abort,
    ) -> Self {
        let silences: Arc<[AtomicU32]> = (0..peers.end).map(|_| AtomicU32::new(0)).collect();
        let watched = Arc::downgrade(&silences);
        let watch = move || {
            while let Some(silences) = watched.upgrade() {
                let tick = |&rank: &usize| silences[rank].fetch_add(1, Ordering::Relaxed) >= TICKS;
                if let Some(rank) = peers.clone().find(tick) {
                    abort(&format!("{} {}; see {VARIABLE}", complaint(rank), duration_text(limit)));
                }
                std::thread::sleep(limit / TICKS);
            }
        };
        if let Err(error) = std::thread::Builder::new().spawn(watch) {
            abort(&format!("cannot start a thread: {error}"));
        }
        Self(silences)
    }

    pub fn hear(&self, rank: usize) {
        if let Some(silence) = self.0.get(rank) {
            silence.store(0, Ordering::Relaxed);
        }
    }
}
