//! The flags of a long run that can resume, and where its results go.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use super::{output, watch};
use crate::formats::write_atomically;
use crate::report::chart::{Charted, Figure};
use crate::report::{Medium, Render};
use crate::study::{Resume, Setup, Shard, Study};

#[derive(clap::Args)]
pub struct BatchArgs {
    /// Also write the results here as they finish: a chart (.svg, .html), .csv, .json, or else a
    /// table. The same command then resumes from the folder FILE.progress
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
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

impl BatchArgs {
    pub fn resume(&self) -> Resume {
        Resume {
            beside: self.out.clone(),
            shard: Some(self.shard),
        }
    }

    /// Writes the results as they finish, and prints them at the end.
    pub fn run<R: Render + Charted>(
        &self,
        study: &impl Study<Partial = R, Answer = R>,
        setup: &Arc<Setup>,
    ) -> Result<R> {
        let written = Mutex::new(Ok(()));
        let answer = watch::run_showing(study, setup, &|so_far| {
            let outcome = self
                .out
                .as_deref()
                .map_or(Ok(()), |out| write(out, &so_far));
            *written.lock().unwrap_or_else(PoisonError::into_inner) = outcome;
        })?;
        let medium = match (self.csv, self.json) {
            (true, _) => Medium::Csv,
            (_, true) => Medium::Json,
            _ => Medium::Text,
        };
        output::print(&watch::during(watch::REPORTING, || answer.render(medium))?)?;
        written
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)?;
        if watch::INTERRUPT.is_cancelled() {
            output::note(match self.out {
                Some(_) => "stopped; run the same command again to go on from here",
                None => "stopped; with --out FILE a run can resume",
            });
        }
        Ok(answer)
    }
}

fn write(out: &Path, results: &(impl Render + Charted)) -> Result<()> {
    if Figure::is_named_by(out) {
        return Ok(results.figure().write(out)?);
    }
    let text = results.render(Medium::of(out));
    (text.and_then(|text| write_atomically(out, text.as_bytes())))
        .wrap_err_with(|| format!("cannot write {}", out.display()))
}
