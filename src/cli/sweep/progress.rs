//! The finished rows of a sweep, kept beside its output so that it can resume.
//!
//! Each value has a file of its own, so shards share the folder without locks. The file is named
//! after everything that its rows depend on, so a changed scenario or flag never finds stale rows.

use std::path::{Path, PathBuf};
use std::{fs, io};

use color_eyre::Result;
use color_eyre::eyre::WrapErr;
use serde::{Deserialize, Serialize};

use super::job::{Job, Work};
use crate::cli::output;
use crate::formats::{InputError, write_atomically};
use crate::report::sweep::Row;
use crate::scenario::{Design, Scenario};
use crate::search::Task;

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Saved {
    format: u64,
    /// For whoever opens the file.
    values: String,
    rows: Vec<Row>,
}

pub struct Progress {
    pub folder: PathBuf,
    /// One for each job.
    files: Vec<PathBuf>,
}

impl Progress {
    pub fn beside(out: &Path, jobs: &[Job]) -> Result<Self> {
        let folder = out.with_added_extension("progress");
        fs::create_dir_all(&folder)
            .wrap_err_with(|| format!("cannot make the folder {}", folder.display()))?;
        let files = jobs
            .iter()
            .map(|job| folder.join(format!("{:016x}.json", Digest::of(job).0)));
        Ok(Self {
            files: files.collect(),
            folder,
        })
    }

    /// `None` if the job has yet to be done.
    pub fn load(&self, job: usize) -> Result<Option<Vec<Row>>> {
        let path = &self.files[job];
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read.wrap_err_with(|| format!("cannot read {}", path.display()))?,
        };
        let document: serde_json::Value = serde_json::from_slice(&bytes).unwrap_or_default();
        if let Some(format) = document["format"]
            .as_u64()
            .filter(|&format| format > FORMAT)
        {
            return Err(InputError::new(format!(
                "{}: format {format} is later than this taxiscope reads ({FORMAT}); upgrade taxiscope",
                path.display()
            ))
            .into());
        }
        let is_whole = |saved: &Saved| {
            saved
                .rows
                .iter()
                .all(|row| row.converged == row.figures.is_some())
        };
        let saved = serde_json::from_value(document).ok().filter(is_whole);
        if saved.is_none() {
            output::note(&format!(
                "{} is damaged, so its value counts as not done",
                path.display()
            ));
        }
        Ok(saved.map(|saved| saved.rows))
    }

    pub fn save(&self, job: usize, values: &str, rows: &[Row]) -> Result<()> {
        let saved = Saved {
            format: FORMAT,
            values: values.to_owned(),
            rows: rows.to_vec(),
        };
        let path = &self.files[job];
        write_atomically(path, &serde_json::to_vec_pretty(&saved)?)
            .wrap_err_with(|| format!("cannot write {}", path.display()))
    }
}

/// FNV-1a, spelled out because the names must be the same on every machine and in every release.
struct Digest(u64);

impl Digest {
    fn of(job: &Job) -> Self {
        let mut digest = Self(0xcbf2_9ce4_8422_2325);
        digest.scenario(&job.scenario);
        digest.task(&job.task);
        match &job.work {
            Work::Solve(design) => digest.design(design),
            Work::Search {
                objectives,
                all_areas,
            } => {
                objectives
                    .iter()
                    .for_each(|objective| digest.text(objective.name()));
                digest.numbers([f64::from(*all_areas)]);
            }
        }
        digest
    }

    fn scenario(&mut self, scenario: &Scenario) {
        for zone in scenario.city.zones() {
            self.text(&zone.id);
            self.numbers([zone.area_km2, f64::from(zone.through)]);
        }
        for link in scenario.city.links() {
            self.places([link.from.index(), link.to.index()]);
            self.numbers([
                link.length_km,
                link.time_h,
                link.capacity,
                link.alpha,
                link.power,
            ]);
        }
        for trips in scenario.demand().pairs() {
            self.places([trips.origin.index(), trips.destination.index()]);
            self.numbers([trips.per_hour]);
        }
        let people = &scenario.travellers;
        self.numbers([
            scenario.demand_scale,
            scenario.matching,
            scenario.unserved_wait_h,
        ]);
        self.numbers([
            people.value_of_time,
            people.value_of_waiting,
            people.other_cost_per_km,
        ]);
        self.numbers([
            people.mode_dispersion,
            people.type_dispersion,
            people.taxi_penalty,
        ]);
        for fleet in &scenario.fleets {
            self.text(&fleet.name);
            self.text(fleet.rule.name());
            self.numbers([
                fleet.size,
                fleet.fare.base,
                fleet.fare.per_km,
                fleet.fare.per_hour,
            ]);
            self.numbers([
                fleet.cost.per_km,
                fleet.cost.per_hour,
                fleet.search_dispersion,
            ]);
        }
    }

    fn task(&mut self, task: &Task) {
        let constraints = &task.constraints;
        self.text(task.method.name());
        self.places(task.fleets.iter().map(|fleet| fleet.index()));
        self.design(&task.start);
        self.bytes(task.seed.to_le_bytes());
        self.numbers(task.seconds);
        self.numbers(task.evaluations.map(|limit| limit as f64));
        self.numbers(task.subset_budget.map(|limit| limit as f64));
        self.numbers(constraints.max_wait_h);
        self.places(constraints.max_zones_without_taxis);
        self.numbers(
            constraints
                .min_profit
                .iter()
                .flat_map(|&(fleet, least)| [fleet.index() as f64, least]),
        );
        for rules in [&constraints.required, &constraints.forbidden] {
            self.places(
                rules
                    .iter()
                    .flat_map(|(fleet, zone)| [fleet.index(), zone.index()]),
            );
        }
    }

    fn design(&mut self, design: &Design) {
        self.places(design.areas().map(|(fleet, _)| fleet.index()));
        for (_, area) in design.areas() {
            self.places(area.iter().map(|zone| zone.index()));
        }
    }

    fn places(&mut self, places: impl IntoIterator<Item = usize>) {
        self.numbers(places.into_iter().map(|place| place as f64));
    }

    fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) {
        self.bytes(numbers.into_iter().flat_map(f64::to_le_bytes));
    }

    fn text(&mut self, text: &str) {
        self.bytes(text.bytes());
    }

    /// Each run of bytes ends with a mark that no byte can be.
    fn bytes(&mut self, bytes: impl IntoIterator<Item = u8>) {
        for value in bytes.into_iter().map(u64::from).chain([256]) {
            self.0 = (self.0 ^ value).wrapping_mul(0x0100_0000_01b3);
        }
    }
}
