//! A thread that serves tasks.

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::job::{Urgency, stages};

/// Beside an awaited task, one in the background gets a tenth of the core. With less, other
/// programs would starve the last curves of a proof.
#[cfg(target_os = "linux")]
const BACKGROUND_NICENESS: i32 = 10;

/// It is a pool of its own, so that a task's parallel stages stay on it.
pub fn start(urgency: Urgency) -> Result<ThreadPool, ThreadPoolBuildError> {
    let prepare = move |_| {
        // Rank 0 counts the time that the answer gives.
        stages::ignore_this_thread();
        if urgency == Urgency::Background {
            // Only Linux keeps a priority for each thread.
            #[cfg(target_os = "linux")]
            rustix::process::nice(BACKGROUND_NICENESS).ok();
        }
    };
    ThreadPoolBuilder::new().num_threads(1).start_handler(prepare).build()
}
