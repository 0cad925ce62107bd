//! Translates other programs' certificates into primeseal's own steps.
//!
//! Nothing here is trusted, and nothing is proved here: [`verify`](crate::verify) checks the
//! result like any other certificate. Use [`open`](crate::open) to read one.

mod mpu;
mod number;
mod pari;
mod primo;
mod steps;
mod witness;

use std::fmt::{self, Display, Formatter};
use std::time::Duration;

use primeseal_format::{Certificate, Expr, Number, Proof, Statement, decode_text};

use crate::Label;
use crate::OpenError;
use crate::arith::Integer;

/// Whose format a certificate is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Program {
    /// Primo's formats 3 and 4, which CM and PARI's export write too.
    Primo,
    /// The vector that PARI/GP's `primecert` returns.
    Pari,
    /// Math::Prime::Util.
    Mpu,
}

impl Display for Program {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Primo => "Primo",
            Self::Pari => "PARI",
            Self::Mpu => "Math::Prime::Util",
        })
    }
}

pub(crate) fn recognise(file: &[u8]) -> Option<Program> {
    let text = decode_text(file);
    let has_line = |heading| text.split(['\n', '\r']).any(|line| line.trim() == heading);
    if has_line(primo::HEADING) {
        Some(Program::Primo)
    } else if has_line(mpu::HEADING) {
        Some(Program::Mpu)
    } else {
        pari::recognises(&text).then_some(Program::Pari)
    }
}

/// The certificate that claims that the file's number is prime.
pub(crate) fn translate(
    program: Program,
    file: &[u8],
    budget: Duration,
) -> Result<Certificate, OpenError> {
    let text = decode_text(file);
    let (candidate, mut proofs) = match program {
        Program::Primo => primo::read(&text)?,
        Program::Pari => pari::read(&text, budget)?,
        Program::Mpu => mpu::read(&text)?,
    };
    proofs.retain(|proof: &Proof| !proof.steps.is_empty());
    Ok(Certificate::new(vec![Statement::Prime(literal(&candidate)).into()], proofs))
}

fn literal(n: &Integer) -> Expr {
    Number::from(n).into()
}

fn unreadable(line: usize, cause: impl Display) -> OpenError {
    OpenError { label: Label::Unreadable, line: Some(line as u64), cause: cause.to_string() }
}

/// A step, counted from 1, that cannot be translated because it breaks its own format's rules.
fn invalid(line: usize, step: usize, cause: impl Display) -> OpenError {
    OpenError { label: Label::Invalid, ..unreadable(line, format_args!("step {step}: {cause}")) }
}
