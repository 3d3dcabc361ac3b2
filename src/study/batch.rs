//! Takes a long run through its parts, keeping each as it finishes: progress, resuming and shards.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::checkpoint::{Checkpoint, Fingerprint, Stored};
use super::{Control, Error};
use crate::formats::check_writable;
use crate::scenario::message::{counted, grouped};

/// The answer so far is shown each time that the run has grown this much longer, within these seconds.
const SHOWN_EVERY: f64 = 0.1;
const SHOWN_WITHIN: [f64; 2] = [0.05, 30.0];

/// The default does every part, and keeps none.
#[derive(Clone, Debug, Default)]
pub struct Resume {
    /// Finished parts are kept in a folder beside this file, and are not done again.
    pub beside: Option<PathBuf>,
    pub shard: Option<Shard>,
}

/// Every so-manieth part.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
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

/// Work whose parts do not depend on each other.
pub(super) trait Batch: Sync {
    type Part: Clone + Serialize + DeserializeOwned + Send;
    type Answer;
    /// What a part is called.
    const NOUN: &str;

    /// The most that it may take.
    fn parts(&self) -> usize;
    /// How many parts it needs that are of use. It takes the first that are.
    fn goal(&self) -> usize {
        self.parts()
    }
    fn is_of_use(_part: &Self::Part) -> bool {
        true
    }
    /// False where one part keeps all cores busy.
    fn runs_side_by_side(&self) -> bool;
    fn label(&self, part: usize) -> String;
    fn fingerprints(&self) -> impl Iterator<Item = Fingerprint>;
    /// `None` if cancelled.
    fn run(
        &self,
        part: usize,
        control: &Control<Self::Answer>,
    ) -> Result<Option<Self::Part>, Error>;
    /// `done` holds the finished parts, in order and each with its number.
    fn with_parts(&self, done: Vec<(usize, Self::Part)>) -> Self::Answer;
}

/// The answer holds the finished parts of this shard. Partial answers hold those of all shards,
/// and the last of them holds all that there are.
pub(super) fn complete<B: Batch>(
    batch: &B,
    resume: &Resume,
    control: &Control<B::Answer>,
) -> Result<B::Answer, Error> {
    let Shard { number, of } = resume.shard.unwrap_or(Shard { number: 1, of: 1 });
    let ours = (number - 1..batch.parts()).step_by(of);
    let goal = (number - 1..batch.goal()).step_by(of).len();
    let run = Mutex::new(Run::resume(batch, resume.beside.as_deref(), control)?);
    let lock = || run.lock().unwrap_or_else(PoisonError::into_inner);
    let work =
        |&part: &usize| match (!control.cancel.is_cancelled()).then(|| batch.run(part, control)) {
            Some(Ok(Some(result))) => lock().keep(part, result),
            other => other.transpose().map(drop),
        };
    let mut worked = Ok(());
    while worked.is_ok() && !control.cancel.is_cancelled() {
        let waiting = lock().next_round(ours.clone(), goal);
        worked = match batch.runs_side_by_side() {
            _ if waiting.is_empty() => break,
            true => waiting.iter().par_bridge().try_for_each(work),
            false => waiting.iter().try_for_each(work),
        };
    }
    let mut run = lock();
    worked.and(run.show())?;
    Ok(run.answer(run.needed(ours, goal).into_iter()))
}

struct Run<'a, B: Batch> {
    batch: &'a B,
    control: &'a Control<'a, B::Answer>,
    checkpoint: Option<Checkpoint>,
    /// By part, of all shards.
    finished: Vec<Option<B::Part>>,
    /// The parts that this run has done, and has yet to do.
    did: usize,
    left: usize,
    began: Instant,
    /// The seconds from `began` at which the answer so far is next shown.
    show_at: f64,
}

impl<'a, B: Batch> Run<'a, B> {
    fn resume(
        batch: &'a B,
        beside: Option<&Path>,
        control: &'a Control<B::Answer>,
    ) -> Result<Self, Error> {
        let checkpoint = |file| {
            check_writable(file)?;
            Checkpoint::beside(file, batch.fingerprints())
        };
        let mut run = Self {
            batch,
            control,
            checkpoint: beside.map(checkpoint).transpose()?,
            finished: vec![None; batch.parts()],
            did: 0,
            left: 0,
            began: Instant::now(),
            show_at: 0.0,
        };
        let resumed = run.take_in_saved(|path| {
            control.note(&format!(
                "{} is damaged, so its {} counts as not done",
                path.display(),
                B::NOUN
            ));
        })?;
        let Some(checkpoint) = &run.checkpoint else {
            return Ok(run);
        };
        let (folder, all) = (checkpoint.folder.display(), counted(batch.goal(), B::NOUN));
        if resumed > 0 {
            control.note(&format!(
                "resuming: {resumed} of {all} are done, in {folder}"
            ));
        }
        let theirs: HashSet<_> = checkpoint.done_by_other_builds().into_iter().collect();
        let is_redone =
            |&part: &usize| run.finished[part].is_none() && theirs.contains(&batch.label(part));
        let redone = (0..batch.parts()).filter(is_redone).count();
        if redone > 0 {
            control.note(&format!(
                "another version or build of taxiscope did {redone} of {all}, which will be done again, as its results may differ; they stay in {folder}, where that build can still finish"
            ));
        }
        Ok(run)
    }

    /// The first of `parts`, as far as the goal if all that are not finished turn out to be of use.
    fn needed(&self, parts: impl Iterator<Item = usize>, goal: usize) -> Vec<usize> {
        let mut of_use = 0;
        let is_needed = |&part: &usize| {
            let is_short = of_use < goal;
            of_use += usize::from(self.finished[part].as_ref().is_none_or(B::is_of_use));
            is_short
        };
        parts.take_while(is_needed).collect()
    }

    fn next_round(&mut self, parts: impl Iterator<Item = usize>, goal: usize) -> Vec<usize> {
        let mut waiting = self.needed(parts, goal);
        waiting.retain(|&part| self.finished[part].is_none());
        self.left = waiting.len();
        waiting
    }

    fn keep(&mut self, part: usize, result: B::Part) -> Result<(), Error> {
        let result = self.finished[part].insert(result);
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.save(part, self.batch.label(part), result)?;
        }
        (self.did, self.left) = (self.did + 1, self.left - 1);
        let seconds = self.began.elapsed().as_secs_f64();
        self.control.working(|| {
            let to_go = match (seconds / self.did as f64 * self.left as f64).ceil() {
                seconds @ ..120.0 => format!("{seconds} s"),
                seconds => format!("{:.0} min", seconds / 60.0),
            };
            let all = counted(self.did + self.left, B::NOUN);
            format!("{} of {all} done; about {to_go} to go", grouped(self.did))
        });
        if seconds > self.show_at {
            self.show_at =
                seconds + (SHOWN_EVERY * seconds).clamp(SHOWN_WITHIN[0], SHOWN_WITHIN[1]);
            self.show()?;
        }
        Ok(())
    }

    /// Returns how many parts were found that this run had not done.
    fn take_in_saved(&mut self, on_damage: impl Fn(&Path)) -> Result<usize, Error> {
        let Some(checkpoint) = &self.checkpoint else {
            return Ok(0);
        };
        let mut found = 0;
        let parts = self.finished.iter_mut().enumerate();
        for (part, slot) in parts.filter(|(_, slot)| slot.is_none()) {
            match checkpoint.load(part)? {
                Stored::Nothing => {}
                Stored::Damaged(path) => on_damage(&path),
                Stored::Done(result) => (*slot, found) = (Some(result), found + 1),
            }
        }
        Ok(found)
    }

    /// Shows the results of all shards. The observer may write them over those of a shard that has
    /// finished meanwhile, so this looks again each time.
    fn show(&mut self) -> Result<(), Error> {
        self.take_in_saved(|_| {})?;
        // A run that finished nothing must not replace an earlier result with an empty one.
        while self.finished.iter().any(Option::is_some) {
            (self.control.on_partial)(self.answer(0..self.finished.len()));
            if self.take_in_saved(|_| {})? == 0 {
                break;
            }
        }
        Ok(())
    }

    fn answer(&self, parts: impl Iterator<Item = usize>) -> B::Answer {
        let done = parts.filter_map(|part| Some((part, self.finished[part].clone()?)));
        self.batch.with_parts(done.collect())
    }
}
