//! The `primeseal` program.

/// A long log is millions of small allocations, which the system's allocator scatters. Huge pages are
/// off, since clearing them would double the time to start.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    primeseal::run_command_line()
}
