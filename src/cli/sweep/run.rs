//! Takes a sweep through its values, keeping each as it finishes.

use std::path::Path;
use std::time::Instant;

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use super::Args;
use super::job::Job;
use super::progress::Progress;
use super::vary::Plan;
use crate::cli::{Outcome, output, solve};
use crate::equilibrium::Cancel;
use crate::formats::{Loaded, write_atomically};
use crate::report::number;
use crate::report::sweep::{Row, Sweep};

/// A quicker sweep reports no progress, and writes its output once.
const QUIET_SECONDS: f64 = 1.0;

#[derive(Clone, Copy)]
enum Format {
    Table,
    Csv,
    Json,
}

pub struct Run<'a> {
    args: &'a Args,
    base: &'a Loaded,
    plan: &'a Plan,
    jobs: &'a [Job],
    progress: Option<Progress>,
    /// By job.
    finished: Vec<Option<Vec<Row>>>,
}

impl<'a> Run<'a> {
    pub fn new(args: &'a Args, base: &'a Loaded, plan: &'a Plan, jobs: &'a [Job]) -> Result<Self> {
        let progress = args
            .out
            .as_deref()
            .map(|out| Progress::beside(out, jobs))
            .transpose()?;
        let mut run = Self {
            args,
            base,
            plan,
            jobs,
            progress,
            finished: vec![None; jobs.len()],
        };
        let resumed = run.take_in_saved_rows()?;
        if let Some(progress) = run.progress.as_ref().filter(|_| resumed > 0) {
            let folder = progress.folder.display();
            output::note(&format!(
                "resuming: {resumed} of {} values are done, in {folder}",
                jobs.len()
            ));
        }
        Ok(run)
    }

    /// Does this shard's values, or as many as there is time for, and prints them.
    pub fn complete(mut self, cancel: &Cancel) -> Result<Outcome> {
        let ours: Vec<_> = (self.args.shard.number - 1..self.jobs.len())
            .step_by(self.args.shard.of)
            .collect();
        let worked = self.work_through(&ours, cancel);
        let written = self.write_out();
        let sweep = self.sweep(&ours);
        if worked.is_ok() || !sweep.rows.is_empty() {
            let format = match (self.args.csv, self.args.json) {
                (true, _) => Format::Csv,
                (_, true) => Format::Json,
                _ => Format::Table,
            };
            output::print(&self.render(&sweep, format)?)?;
        }
        worked.and(written)?;
        if ours.iter().any(|&job| self.finished[job].is_none()) {
            output::note(match self.progress {
                Some(_) => "stopped; run the same command again to go on from here",
                None => "stopped; with --out FILE a sweep can resume",
            });
            return Ok(Outcome::Interrupted);
        }
        let failed = sweep
            .rows
            .iter()
            .filter(|(_, row)| row.is_answer() && !row.meets_constraints)
            .count();
        if failed == 0 {
            return Ok(Outcome::Success);
        }
        let rows = number::counted(failed, "row");
        output::tell(&format!(
            "error: {rows} did not converge or did not meet the constraints"
        ));
        Ok(Outcome::NoAnswer)
    }

    fn work_through(&mut self, ours: &[usize], cancel: &Cancel) -> Result<()> {
        let waiting: Vec<_> = ours
            .iter()
            .copied()
            .filter(|&job| self.finished[job].is_none())
            .collect();
        let began = Instant::now();
        let mut reported = began;
        for (done, &index) in waiting.iter().enumerate() {
            let job = &self.jobs[index];
            let place = format!("value {} of {}", index + 1, self.jobs.len());
            let Some(rows) = job.run(&place, cancel)? else {
                break;
            };
            let rows = self.finished[index].insert(rows);
            if let Some(progress) = &self.progress {
                progress.save(index, &job.label, rows)?;
            }
            let left = waiting.len() - done - 1;
            if left > 0 && reported.elapsed().as_secs_f64() > QUIET_SECONDS {
                self.write_out()?;
                let to_go = began.elapsed().as_secs_f64() / (done + 1) as f64 * left as f64;
                output::tell(&format!(
                    "{place} done ({}); about {} to go",
                    job.label,
                    number::duration(to_go)
                ));
                reported = Instant::now();
            }
        }
        Ok(())
    }

    /// Returns how many values were found that this run had not done.
    fn take_in_saved_rows(&mut self) -> Result<usize> {
        let Some(progress) = &self.progress else {
            return Ok(0);
        };
        let mut found = 0;
        for (job, rows) in self
            .finished
            .iter_mut()
            .enumerate()
            .filter(|(_, rows)| rows.is_none())
        {
            *rows = progress.load(job)?;
            found += usize::from(rows.is_some());
        }
        Ok(found)
    }

    /// Writes the rows of all shards. Another may finish meanwhile and be overwritten, so this
    /// looks again after each write.
    fn write_out(&mut self) -> Result<()> {
        let Some(out) = &self.args.out else {
            return Ok(());
        };
        let all: Vec<_> = (0..self.jobs.len()).collect();
        self.take_in_saved_rows()?;
        // A run that finished nothing must not replace an earlier result with an empty one.
        while self.finished.iter().any(Option::is_some) {
            let text = self.render(&self.sweep(&all), format_of(out))?;
            write_atomically(out, text.as_bytes())
                .wrap_err_with(|| format!("cannot write {}", out.display()))?;
            if self.take_in_saved_rows()? == 0 {
                break;
            }
        }
        Ok(())
    }

    fn sweep(&self, jobs: &[usize]) -> Sweep<'_> {
        let done: Vec<_> = jobs
            .iter()
            .filter_map(|&job| Some((job, self.finished[job].as_ref()?)))
            .collect();
        let rows = done
            .iter()
            .flat_map(|&(job, rows)| rows.iter().map(move |row| (&*self.plan.points[job], row)));
        Sweep {
            scenario: &self.base.scenario,
            keys: self.plan.keys.iter().map(String::as_str).collect(),
            rows: rows.collect(),
            is_complete: done.len() == self.jobs.len(),
            is_comparable: self.plan.is_comparable(),
        }
    }

    fn render(&self, sweep: &Sweep, format: Format) -> Result<String> {
        Ok(match format {
            Format::Csv => sweep.csv()?,
            Format::Json => format!("{:#}\n", sweep.json()),
            Format::Table => {
                let part = if sweep.is_complete { "" } else { "part of " };
                let title = solve::title(
                    self.base,
                    &format!("{part}a sweep of {}", self.plan.keys.join(" and ")),
                );
                format!("{title}\n\n{}\n", sweep.text())
            }
        })
    }
}

fn format_of(out: &Path) -> Format {
    match out.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("csv") => Format::Csv,
        Some(extension) if extension.eq_ignore_ascii_case("json") => Format::Json,
        _ => Format::Table,
    }
}
