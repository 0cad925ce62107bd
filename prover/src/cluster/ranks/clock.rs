//! Processor time. Outside Linux, the wall clock stands in for it.

use std::time::Duration;

#[cfg(target_os = "linux")]
use rustix::time::{ClockId, clock_gettime};

/// What this thread has had.
pub fn of_thread() -> Duration {
    #[cfg(target_os = "linux")]
    return clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default();
    #[cfg(not(target_os = "linux"))]
    of_process()
}

/// What all the threads of this process have had.
pub fn of_process() -> Duration {
    #[cfg(target_os = "linux")]
    return clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap_or_default();
    #[cfg(not(target_os = "linux"))]
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default()
}
