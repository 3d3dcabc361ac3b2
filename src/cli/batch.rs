//! Takes a long run through its parts, keeping each as it finishes: progress, resuming and shards.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use color_eyre::Result;
use color_eyre::eyre::WrapErr;
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::output;
use super::search::values::check_destination;
use crate::equilibrium::Cancel;
use crate::formats::progress::{Fingerprint, Found, Progress};
use crate::formats::write_atomically;
use crate::report::number;

/// Progress is reported after the first of these, and ever less often up to the second.
const REPORT_SECONDS: [f64; 2] = [1.0, 30.0];

#[derive(clap::Args)]
pub struct BatchArgs {
    /// Also write the results here as they finish: CSV or JSON by the extension, else a table.
    /// The same command then resumes from the folder FILE.progress
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Do only every Nth part, from the Kth on; shards with one --out fill it together
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Print the results as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    /// Counts from 1.
    number: usize,
    of: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/');
        let parts = parts.and_then(|(number, of)| number.parse().ok().zip(of.parse().ok()));
        let valid = parts.filter(|(number, of)| (1..=*of).contains(number));
        let shard = valid.map(|(number, of)| Self { number, of });
        shard.ok_or("give K/N with K from 1 to N, such as 2/8")
    }
}

#[derive(Clone, Copy)]
pub enum Format {
    Table,
    Csv,
    Json,
}

impl Format {
    fn of(out: &Path) -> Self {
        match out.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("csv") => Self::Csv,
            Some(extension) if extension.eq_ignore_ascii_case("json") => Self::Json,
            _ => Self::Table,
        }
    }
}

/// Work whose parts do not depend on each other.
pub trait Batch: Sync {
    type Part: Serialize + DeserializeOwned + Send;
    /// What a part is called.
    const NOUN: &str;

    fn parts(&self) -> usize;
    /// False where one part keeps all cores busy.
    fn runs_side_by_side(&self) -> bool;
    fn label(&self, part: usize) -> String;
    fn fingerprints(&self) -> impl Iterator<Item = Fingerprint>;
    /// `None` if cancelled.
    fn run(&self, part: usize, cancel: &Cancel) -> Result<Option<Self::Part>>;
    /// `done` holds the finished parts, in order and each with its number.
    fn render(&self, done: &[(usize, &Self::Part)], format: Format) -> Result<String>;
}

/// Does this shard's parts and prints them. `None` if it was interrupted before the last.
pub fn complete<B: Batch>(
    batch: &B,
    args: &BatchArgs,
    cancel: &Cancel,
) -> Result<Option<Vec<B::Part>>> {
    let ours = Vec::from_iter((args.shard.number - 1..batch.parts()).step_by(args.shard.of));
    let mut run = Run::resume(batch, args.out.as_deref())?;
    let waiting = Vec::from_iter(
        ours.iter()
            .copied()
            .filter(|&part| run.finished[part].is_none()),
    );
    run.left = waiting.len();
    let run = Mutex::new(run);
    let work = |&part: &usize| match (!cancel.is_cancelled()).then(|| batch.run(part, cancel)) {
        Some(Ok(Some(result))) => {
            (run.lock().unwrap_or_else(PoisonError::into_inner)).keep(part, result)
        }
        other => other.transpose().map(drop),
    };
    let worked = match batch.runs_side_by_side() {
        true => waiting.iter().par_bridge().try_for_each(work),
        false => waiting.iter().try_for_each(work),
    };
    let mut run = run.into_inner().unwrap_or_else(PoisonError::into_inner);
    let written = run.write_out();
    let done = run.done(ours.iter().copied());
    if worked.is_ok() || !done.is_empty() {
        let format = match (args.csv, args.json) {
            (true, _) => Format::Csv,
            (_, true) => Format::Json,
            _ => Format::Table,
        };
        output::print(&batch.render(&done, format)?)?;
    }
    worked.and(written)?;
    if done.len() < ours.len() {
        output::note(match args.out {
            Some(_) => "stopped; run the same command again to go on from here",
            None => "stopped; with --out FILE a run can resume",
        });
    }
    Ok(ours.iter().map(|&part| run.finished[part].take()).collect())
}

struct Run<'a, B: Batch> {
    batch: &'a B,
    out: Option<(&'a Path, Progress)>,
    /// By part, of all shards.
    finished: Vec<Option<B::Part>>,
    /// The parts that this run has done, and has yet to do.
    did: usize,
    left: usize,
    began: Instant,
    /// The seconds from `began` at which progress is next reported.
    report_at: f64,
}

impl<'a, B: Batch> Run<'a, B> {
    fn resume(batch: &'a B, out: Option<&'a Path>) -> Result<Self> {
        let with_progress = |out| -> Result<_> {
            check_destination(out)?;
            Ok((out, Progress::beside(out, batch.fingerprints())?))
        };
        let mut run = Self {
            batch,
            out: out.map(with_progress).transpose()?,
            finished: (0..batch.parts()).map(|_| None).collect(),
            did: 0,
            left: 0,
            began: Instant::now(),
            report_at: REPORT_SECONDS[0],
        };
        let resumed = run.take_in_saved(|path| {
            output::note(&format!(
                "{} is damaged, so its {} counts as not done",
                path.display(),
                B::NOUN
            ));
        })?;
        let Some((_, progress)) = &run.out else {
            return Ok(run);
        };
        let (folder, all) = (
            progress.folder.display(),
            number::counted(batch.parts(), B::NOUN),
        );
        if resumed > 0 {
            output::note(&format!(
                "resuming: {resumed} of {all} are done, in {folder}"
            ));
        }
        let theirs: HashSet<_> = progress.done_by_other_builds().into_iter().collect();
        let is_redone =
            |&part: &usize| run.finished[part].is_none() && theirs.contains(&batch.label(part));
        let redone = (0..batch.parts()).filter(is_redone).count();
        if redone > 0 {
            output::note(&format!(
                "another version or build of taxiscope did {redone} of {all}, which will be done again, as its results may differ; they stay in {folder}, where that build can still finish"
            ));
        }
        Ok(run)
    }

    fn keep(&mut self, part: usize, result: B::Part) -> Result<()> {
        let result = self.finished[part].insert(result);
        if let Some((_, progress)) = &self.out {
            progress.save(part, self.batch.label(part), result)?;
        }
        (self.did, self.left) = (self.did + 1, self.left - 1);
        let seconds = self.began.elapsed().as_secs_f64();
        if self.left > 0 && seconds > self.report_at {
            self.report_at = seconds + (seconds / 2.0).clamp(REPORT_SECONDS[0], REPORT_SECONDS[1]);
            self.write_out()?;
            output::tell(&format!(
                "{} of {} done; about {} to go",
                number::count(self.did),
                number::counted(self.did + self.left, B::NOUN),
                number::duration((seconds / self.did as f64 * self.left as f64).ceil())
                    .replace(".0 s", " s")
            ));
        }
        Ok(())
    }

    /// Returns how many parts were found that this run had not done.
    fn take_in_saved(&mut self, on_damage: impl Fn(&Path)) -> Result<usize> {
        let Some((_, progress)) = &self.out else {
            return Ok(0);
        };
        let mut found = 0;
        let parts = self.finished.iter_mut().enumerate();
        for (part, slot) in parts.filter(|(_, slot)| slot.is_none()) {
            match progress.load(part)? {
                Found::Nothing => {}
                Found::Damaged(path) => on_damage(&path),
                Found::Done(result) => (*slot, found) = (Some(result), found + 1),
            }
        }
        Ok(found)
    }

    /// Writes the results of all shards. Another may finish meanwhile and be overwritten, so this
    /// looks again after each write.
    fn write_out(&mut self) -> Result<()> {
        let Some(&(out, _)) = self.out.as_ref() else {
            return Ok(());
        };
        self.take_in_saved(|_| {})?;
        // A run that finished nothing must not replace an earlier result with an empty one.
        while self.finished.iter().any(Option::is_some) {
            let text = (self.batch).render(&self.done(0..self.finished.len()), Format::of(out))?;
            write_atomically(out, text.as_bytes())
                .wrap_err_with(|| format!("cannot write {}", out.display()))?;
            if self.take_in_saved(|_| {})? == 0 {
                break;
            }
        }
        Ok(())
    }

    fn done(&self, parts: impl Iterator<Item = usize>) -> Vec<(usize, &B::Part)> {
        (parts.filter_map(|part| Some((part, self.finished[part].as_ref()?)))).collect()
    }
}
