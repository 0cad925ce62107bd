//! An error that ends a command.

use std::fmt::Display;
use std::path::Path;

use primeseal_verify::output::Exit;

use super::printer::note;
use crate::audit::SelfCheckFailed;

#[derive(Debug)]
pub struct Failure {
    message: String,
    exit: Exit,
}

impl Failure {
    /// Wrong usage, or input or output that cannot be used.
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), exit: Exit::Unusable }
    }

    pub fn at(path: &Path, cause: impl Display) -> Self {
        Self::new(format!("{}: {cause}", path.display()))
    }

    pub fn with_exit(self, exit: Exit) -> Self {
        Self { exit, ..self }
    }

    pub fn report(self) -> Exit {
        note(format_args!("error: {}", self.message));
        self.exit
    }
}

impl From<SelfCheckFailed> for Failure {
    fn from(failure: SelfCheckFailed) -> Self {
        Self::new(failure)
    }
}
