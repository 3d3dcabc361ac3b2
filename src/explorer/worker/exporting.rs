//! Writes results, or the whole scenario, to files that the user named.

use std::path::PathBuf;
use std::sync::Arc;

use super::ranges::RangeJob;
use crate::explorer::case::{Case, NamedCase, TimeOfDay};
use crate::formats::{Destination, ScenarioDraft};
use crate::report::export::{Export, Solved};
use crate::scenario::NamedDesign;
use crate::study::plan::Plan;
use crate::study::sensitivity::{Draw, Summary};

pub enum ExportJob {
    Results(Results),
    /// With the designs that it is to have, of which the first is its default.
    Scenario(PathBuf, Vec<NamedCase>),
}

pub struct Results {
    pub path: PathBuf,
    /// The baseline first, and the proposal last.
    pub designs: Vec<NamedCase>,
    pub time: TimeOfDay,
    pub plan: Option<Arc<Plan>>,
    pub ranges: Option<(Arc<RangeJob>, Vec<Draw>)>,
    /// For a scenario that names none.
    pub boundaries: Option<PathBuf>,
}

impl ExportJob {
    /// Returns what to tell the user.
    pub(super) fn run(self) -> Result<String, String> {
        let outcome = match self {
            Self::Results(results) => results.write(),
            Self::Scenario(folder, designs) => write_scenario(folder, &designs),
        };
        outcome.map_err(|error| error.to_string())
    }
}

impl Results {
    fn write(&self) -> color_eyre::Result<String> {
        let solve = |Case { variant, design }: &Case| {
            let period = self.time.map(|it| &*variant.scenario().periods[it].name);
            let mut loaded = variant.loaded.clone().in_period(period)?;
            loaded.boundaries = loaded.boundaries.or(self.boundaries.clone());
            color_eyre::eyre::Ok((loaded, variant.solver(self.time).solve(design)))
        };
        let results = self
            .designs
            .iter()
            .map(|it| solve(&it.case))
            .collect::<Result<Vec<_>, _>>()?;
        let solved = self
            .designs
            .iter()
            .zip(&results)
            .map(|(named, (loaded, equilibrium))| Solved {
                name: &named.name,
                loaded,
                equilibrium,
            });
        let summary = self
            .ranges
            .as_ref()
            .map(|(job, finished)| Summary::of(&job.draws, &job.alternatives, finished));
        let mut export = Export::new(solved.collect());
        export.plan = self.plan.as_deref().map(Into::into);
        export.ranges = summary.as_ref();
        let written = export.write(&self.path)?;
        let notes = written.notes.iter().map(|note| format!("\nNote: {note}."));
        Ok(format!(
            "Wrote {}: {}.{}",
            self.path.display(),
            written.what,
            notes.collect::<String>()
        ))
    }
}

fn write_scenario(folder: PathBuf, designs: &[NamedCase]) -> color_eyre::Result<String> {
    let loaded = &designs[0].case.variant.loaded;
    let destination = Destination::claim(&folder, true)?;
    let mut draft = ScenarioDraft::copy_of(loaded)?;
    let named = |it: &NamedCase| NamedDesign {
        name: it.name.clone(),
        design: it.case.design.clone(),
    };
    let own = std::mem::replace(
        &mut draft.scenario.designs,
        designs.iter().map(named).collect(),
    );
    let is_new = |own: &NamedDesign| designs.iter().all(|it| it.name != own.name);
    draft
        .scenario
        .designs
        .extend(own.into_iter().filter(is_new));
    destination.write(&draft)?;
    Ok(format!(
        "Saved the scenario; `taxiscope {}` opens it.",
        folder.display()
    ))
}
