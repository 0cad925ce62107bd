//! The settings of a run, as other programs give them.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::cluster::Shard;
use crate::job::Input;
use crate::prove::Method;
use crate::read;
use crate::run::limits::{LEAST_MEMORY, within};
use crate::run::{Error, Settings, Signing};

/// How to prove. The work runs on rayon's current thread pool.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method for the primes that the claims name.
    pub method: Method,
    /// The time allowed for each claim. One that needs more is undecided. Without it, `prove`,
    /// `certify` and `factor` have no limit, and the others have that of their command.
    pub budget: Option<Duration>,
    /// The layout in which a table is read, by the name that `--layout` takes.
    pub layout: Option<String>,
    /// What each row of a table claims, as `--each` takes it: `{k}*2^{n}+1 is prime`.
    pub each: Vec<String>,
    /// Only the curves, and the rows for `each`, that pass all of these are read, as `--where` takes them: `n<=1000`.
    pub filters: Vec<String>,
    /// A row with one of these words in place of a number is skipped.
    pub no_result: Vec<String>,
    /// A line with one of these texts in it is not read.
    pub ignore: Vec<String>,
    /// The columns or JSON members, by name or place, that are not read.
    pub ignore_columns: Vec<String>,
    /// Set it from another thread, and the work soon ends with [`Error::Stopped`].
    pub stop: Option<Arc<AtomicBool>>,
    /// Factors and proofs from earlier work, as `--known` takes them.
    pub known: Vec<Input>,
    /// The certificate of an earlier `audit` or `certify`, as `--update` takes it. It is not checked
    /// again if [`Options::key`] has signed it.
    pub update: Option<Input>,
    /// Do only part I of N of an audit, a table or a search, for `merge` to join.
    pub shard: Option<(u64, u64)>,
    /// The bytes that the tables of elliptic proofs may take, from 128 MiB. The default is 4 GiB.
    pub memory: Option<u64>,
    /// The OpenSSH Ed25519 private key that signs. Without it nothing is signed.
    pub key: Option<PathBuf>,
    /// Is called for a key that has a passphrase, unless `PRIMESEAL_PASSPHRASE` is set.
    pub ask_passphrase: Option<fn() -> io::Result<String>>,
}

impl Options {
    pub(super) fn settings(&self) -> Result<Settings, Error> {
        self.memory.map_or(Ok(()), |bytes| within("memory", bytes, LEAST_MEMORY.into(), 64))?;
        let shard = self.shard.map(|(index, count)| Shard::new(index, count));
        Ok(Settings {
            method: self.method,
            budget: self.budget,
            reading: self.reading()?,
            known: self.known.clone(),
            update: self.update.clone(),
            shard: shard.transpose().map_err(Error::new)?,
            memory: self.memory,
            ranks: None,
            stop: self.stop.clone(),
            signing: self.key.clone().map_or(Signing::Unsigned, Signing::Key),
            ask_passphrase: self.ask_passphrase,
            files: None,
        })
    }

    pub(super) fn unlimited(&self) -> Self {
        Self { budget: self.budget.or(Some(Duration::MAX)), ..self.clone() }
    }

    /// For a command that cannot be split.
    pub(super) fn whole(&self) -> Result<&Self, Error> {
        let refusal = || Error::new("only an audit, a table or a search has shards");
        self.shard.is_none().then_some(self).ok_or_else(refusal)
    }

    fn reading(&self) -> Result<read::Directions, Error> {
        let layout = |name: &String| read::layout(name).ok_or_else(|| Error::Layout(name.clone()));
        let each = self.each.iter().map(|template| template.parse().map_err(Error::Template));
        let filter = |test: &String| test.parse().map_err(Error::Filter);
        Ok(read::Directions {
            layout: self.layout.as_ref().map(layout).transpose()?,
            each: each.collect::<Result<_, _>>()?,
            filters: self.filters.iter().map(filter).collect::<Result<_, _>>()?,
            no_result: self.no_result.clone(),
            ignored_lines: self.ignore.iter().filter(|text| !text.is_empty()).cloned().collect(),
            ignored_columns: self.ignore_columns.clone(),
            ..read::Directions::default()
        })
    }
}
