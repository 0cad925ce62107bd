//! One finished run of a program, and assertions on it.

use std::fmt::{self, Display};
use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

/// What a program did. A failed assertion prints all of it.
#[derive(Clone, Debug)]
pub struct Run {
    command: String,
    /// The exit code, unless a signal ended the program.
    pub code: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
    /// The wall time of the whole process.
    pub time: Duration,
}

impl Run {
    /// Runs a command to its end with `input` on standard input. A Rust panic in it fails the test.
    #[track_caller]
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let start = Instant::now();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap_or_else(|error| {
            panic!(
                "cannot start {:?}: {error}; `make peers` installs the peers",
                command.get_program()
            )
        });
        let mut stdin = child.stdin.take().expect("standard input is a pipe");
        let output = thread::scope(|scope| {
            // A program may end without reading all of its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().expect("the program can be waited for")
        });
        let run = Self {
            time: start.elapsed(),
            command: format!("{command:?}"),
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        };
        assert!(!run.stderr.contains("panicked at"), "a panic in {run}");
        run
    }

    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert!(self.code == Some(code), "expected exit {code} from {self}");
        self
    }

    /// Asserts that standard output or standard error has this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.has(text), "expected {text:?} from {self}");
        self
    }

    /// Asserts that neither standard output nor standard error has this text.
    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.has(text), "did not expect {text:?} from {self}");
        self
    }

    /// Each line of standard output as JSON, the summary included.
    #[track_caller]
    pub fn json(&self) -> Vec<Value> {
        let lines: Result<_, _> = self.stdout.lines().map(serde_json::from_str).collect();
        lines.unwrap_or_else(|error| panic!("a line is not JSON ({error}) in {self}"))
    }

    /// How many claims the JSON summary counts with this verdict.
    #[track_caller]
    pub fn count(&self, verdict: &str) -> u64 {
        let summary = self.json().pop().and_then(|last| last.get("summary").cloned());
        let summary = summary.unwrap_or_else(|| panic!("no summary in {self}"));
        summary[verdict].as_u64().unwrap_or(0)
    }

    fn has(&self, text: &str) -> bool {
        let has = |text: &str| self.stdout.contains(text) || self.stderr.contains(text);
        // Windows joins a folder and its files with a backslash.
        has(text) || std::env::var_os("PRIMESEAL_EXE").is_some() && has(&text.replace('/', "\\"))
    }
}

impl Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { command, code, stdout, stderr, .. } = self;
        write!(
            f,
            "{command:.2000}\nexit: {code:?}\nstdout:\n{stdout:.4000}\nstderr:\n{stderr:.4000}"
        )
    }
}
