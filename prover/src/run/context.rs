//! One run: all that its work shares, and the verdicts that it has given.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use primeseal_format::{Id, PackedCertificate, PublicKey, SecretKey, sign};
use primeseal_verify::internal::{Exit, Label, Line, Summary, Watcher};

use super::error::Error;
use super::known;
use super::output::{Report, Target, keys, open_files};
use super::session::{Session, Work};
use super::settings::Settings;
use super::sink::Sink;
use crate::arith::lanes;
use crate::cluster::Share;
use crate::evidence::{self, Evidence, Known};
use crate::job::{Control, Memo, Progress, locked};
use crate::publish::{Results, Sealed};

/// Two runs share only tables that depend on neither, so they can go on side by side in a process.
pub struct Run {
    pub settings: Settings,
    pub session: Arc<Session>,
    pub(super) known: Known,
    pub(super) target: Option<Target>,
    report: Option<Mutex<Report>>,
    key: Option<SecretKey>,
    memo: Memo,
    summary: Mutex<Summary>,
    pub(super) sink: Arc<dyn Sink>,
    progress: Box<dyn Fn(Progress) + Send + Sync>,
    watch_check: Box<dyn Fn() -> Option<Watcher> + Send + Sync>,
}

impl Run {
    /// Settles all that could fail after the work: the outputs, the key, and then the known files.
    pub fn new(settings: Settings, sink: Arc<dyn Sink>) -> Result<Self, Error> {
        lanes::chosen_path().map_err(|bad| Error::Arithmetic(bad.to_string()))?;
        settings.reading.idle_filter().map_or(Ok(()), |cause| Err(Error::Filter(cause)))?;
        let (target, report) = open_files(&settings)?;
        let key =
            if settings.keeps_evidence() { keys::signing_key(&settings, &*sink)? } else { None };
        let (of_work, of_checks) = (sink.clone(), sink.clone());
        let mut run = Self {
            settings,
            session: Arc::new(Session::new(sink.clone())),
            known: Known::default(),
            target,
            report: report.map(Mutex::new),
            key,
            memo: Memo::default(),
            summary: Mutex::default(),
            sink,
            progress: Box::new(move |news| of_work.progress(news)),
            watch_check: Box::new(move || of_checks.watch_check()),
        };
        run.known = known::read(&run.settings, &run.remembering(), &*run.sink)?;
        Ok(run)
    }

    /// Starts the long work, and takes up its checkpoint. `description` tells it from any other work.
    pub(super) fn begin(&self, work: Work, description: &[u8]) {
        // With no output to name it after, a checkpoint goes into the current folder.
        let command = match work {
            Work::Factoring(command) => Some(command),
            Work::Searching => Some("search"),
            Work::Proving => None,
        };
        let here = |command| {
            let path = PathBuf::from(format!(
                "{command}-{:.8}.checkpoint",
                Id::of(description).to_string()
            ));
            self.settings.shard.map_or(path.clone(), |shard| shard.numbered(&path))
        };
        let path = self.target.as_ref().and_then(Target::checkpoint).or_else(|| command.map(here));
        self.session.begin(work, path.filter(|_| self.settings.files.is_some()), description);
    }

    /// For the work itself, with this budget unless the settings have one.
    pub(super) fn control(&self, usual_budget: Option<Duration>) -> Control<'_> {
        // A memo takes as much memory as its steps, so it is kept only if some come twice.
        let has_repeats = !self.known.pool.is_empty() || self.settings.ranks.is_some();
        Control {
            budget: self.settings.budget.or(usual_budget),
            deadline: None,
            interrupted: Some(&self.session.interrupted),
            abandoned: self.settings.stop.as_ref(),
            progress: Some(&*self.progress),
            checkpoint: self.session.checkpoint(),
            watch_check: Some(&*self.watch_check),
            memo: has_repeats.then_some(&self.memo),
            memory: self.settings.memory,
            ranks: self.settings.ranks.as_deref(),
            urgency: Default::default(),
        }
    }

    /// For work whose steps reach the verifier more than once, which then checks each only once.
    pub(super) fn remembering(&self) -> Control<'_> {
        Control { memo: Some(&self.memo), ..self.control(None) }
    }

    /// Gives verdicts. The report has their claims already.
    pub(super) fn tell(&self, lines: &[Line]) {
        let mut summary = locked(&self.summary);
        lines.iter().for_each(|line| summary.add(line.label));
        self.report.iter().for_each(|report| locked(report).add_rows(lines));
        self.sink.verdicts(lines);
    }

    /// Adds evidence to the report, if there is to be one.
    pub(super) fn report(&self, add: impl FnOnce(&mut Results)) {
        if let Some(report) = &self.report {
            add(&mut locked(report).results);
        }
    }

    pub(super) fn text(&self, text: impl Display) {
        self.sink.text(&text.to_string());
    }

    pub(super) fn note(&self, remark: impl Display) {
        self.sink.note(&remark.to_string());
    }

    pub fn summary(&self) -> Summary {
        *locked(&self.summary)
    }

    /// The one definition of success. Nothing to check is none, except in a shard: the rows may all
    /// have fallen to others.
    pub fn exit(&self) -> Exit {
        let summary = self.summary();
        match summary.exit() {
            Exit::Unusable
                if self.settings.shard.is_some() && summary.count(Label::Unreadable) == 0 =>
            {
                Exit::Proved
            }
            exit => exit,
        }
    }

    pub(super) fn signer(&self) -> Option<PublicKey> {
        self.key.as_ref().map(SecretKey::public_key)
    }

    /// The certificate of the evidence. That of a shard counts the verdicts, so give them first.
    pub(super) fn certificate(
        &self,
        evidence: Evidence,
        share: Option<Share>,
    ) -> Result<PackedCertificate, Error> {
        let stamp = |places| Some(share?.stamp(places, &self.summary()));
        Ok(evidence.into_certificate(&self.remembering(), stamp)?)
    }

    /// The `.seal` file of a payload.
    pub(super) fn seal(&self, payload: Vec<u8>) -> Vec<u8> {
        self.key.as_ref().map(|key| sign(&payload, key)).unwrap_or(payload)
    }

    /// Writes the certificate and the report. The checkpoint stays unless all is decided and written.
    pub fn write(&self, certificate: &PackedCertificate) -> Result<(), Error> {
        let is_exhausted = self.session.is_exhausted.load(Ordering::Relaxed);
        let is_decided = is_exhausted || self.summary().count(Label::Undecided) == 0;
        // What an interruption has left incomplete replaces no file.
        let is_cut = !is_decided && self.session.is_interrupted();
        let is_due = |target: &Target| !(is_cut && target.keeps_earlier(&*self.sink));
        let written = (self.target.as_ref().filter(|it| is_due(it)))
            .map_or(Ok(None), |target| self.write_certificate(certificate, target));
        let (sealed, written) = match written {
            Ok(sealed) => (sealed, Ok(())),
            Err(error) => (None, Err(error)),
        };
        if is_decided && written.is_ok() {
            // If one rank is cut short, Slurm or MPI starts them all again, and the others should have little to do.
            let is_kept = self.target.as_ref().is_some_and(|target| target.checkpoint().is_some());
            self.session.finish(is_kept && self.settings.shard.is_some_and(|shard| shard.is_auto));
        }
        let report = self.report.as_ref().map(locked).filter(|report| is_due(&report.target));
        written.and(report.map_or(Ok(()), |mut report| {
            report.results.sealed =
                sealed.filter(|it| it.path.is_file() && !certificate.claims().is_empty());
            report.results.estimate = evidence::estimate(certificate);
            report.write(&*self.sink)
        }))
    }

    pub(super) fn write_certificate(
        &self,
        certificate: &PackedCertificate,
        target: &Target,
    ) -> Result<Option<Sealed>, Error> {
        let path = target.path.clone();
        if certificate.claims().is_empty() && certificate.stamp().is_none() {
            self.note(format_args!("{} is not written, as nothing was proved", path.display()));
            return Ok(None);
        }
        let payload = certificate.encode();
        let id = self.report.as_ref().map(|_| Id::of(&payload));
        let file = self.seal(payload);
        target.write(&mut |out| out.write_all(&file), &*self.sink)?;
        Ok(Some(Sealed { path, id, signer: self.signer(), file }))
    }

    /// Writes what `export` or `show` has made, or gives it to the sink if it is to go into no file.
    pub fn write_text(&self, text: &str) -> Result<(), Error> {
        match &self.target {
            Some(target) => {
                target.write(&mut |out| writeln!(out, "{}", text.trim_end()), &*self.sink)?
            }
            None => self.sink.text(text.trim_end()),
        }
        self.session.finish(false);
        Ok(())
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.session.suspend();
    }
}
