//! The `primeseal` program.

fn main() -> std::process::ExitCode {
    primeseal::run_command_line()
}
