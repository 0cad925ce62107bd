//! Ctrl-C and SIGTERM. Either ends the process in good order, unless a job has its own answer.

use std::process;
use std::sync::{Once, OnceLock};

use super::uninterrupted::uninterrupted;
use crate::job::lock;

/// Each has the exit code that a shell gives to a command that it has ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Signal {
    Interrupt = 130,
    /// With this, Slurm and mpirun announce the end. On Windows it is the closing of the console.
    Terminate = 143,
}

static ANSWER: OnceLock<fn(Signal)> = OnceLock::new();

/// Call it before making a file that must not be left behind.
pub fn watch() {
    static WATCHING: Once = Once::new();
    // Unwatched, a signal still ends the process, and loses only the last few seconds.
    WATCHING.call_once(|| _ = start_watching());
}

pub fn answer_with(answer: fn(Signal)) {
    ANSWER.get_or_init(|| answer);
    watch();
}

/// Ends the process from any thread.
pub fn exit(code: i32) -> ! {
    lock::release_all();
    process::exit(code)
}

fn answer(signal: Signal) {
    match ANSWER.get() {
        Some(answer) => answer(signal),
        None => uninterrupted(|| exit(signal as i32)),
    }
}

/// `ctrlc` could watch SIGTERM too, but would take SIGHUP with it, and so undo `nohup`.
#[cfg(unix)]
fn start_watching() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let watch = move || {
        for signal in signals.forever() {
            answer(if signal == SIGINT { Signal::Interrupt } else { Signal::Terminate });
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// Windows ends the process of a closed console as soon as its handler returns. That of `ctrlc`
/// returns at once, and Tokio's waits.
#[cfg(windows)]
fn start_watching() -> std::io::Result<()> {
    use std::task::Poll;

    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close};

    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let entered = runtime.enter();
    let (mut interrupts, mut breaks, mut closings) = (ctrl_c()?, ctrl_break()?, ctrl_close()?);
    drop(entered);
    let watch = std::future::poll_fn(move |context| {
        while interrupts.poll_recv(context).is_ready() || breaks.poll_recv(context).is_ready() {
            answer(Signal::Interrupt);
        }
        if closings.poll_recv(context).is_ready() {
            answer(Signal::Terminate);
        }
        Poll::<()>::Pending
    });
    std::thread::Builder::new().spawn(move || runtime.block_on(watch)).map(drop)
}
