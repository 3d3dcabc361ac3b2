//! `taxiscope sweep`.

use std::collections::{BTreeMap, BTreeSet};

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use super::batch::{self, Batch, BatchArgs, Format};
use super::scenario_args::{ScenarioArgs, load_for, read_design};
use super::search::task_args::{TaskArgs, objective_parser};
use super::search::watch::{Meter, cancel_on_interrupt};
use super::{Outcome, output, solve};
use crate::equilibrium::Cancel;
use crate::formats::message::listed;
use crate::formats::progress::Fingerprint;
use crate::formats::{InputError, Loaded, ScenarioSource, Setting};
use crate::report::sweep::{Record, Sweep};
use crate::report::{breach_sentence, number};
use crate::search::{Objective, Task};
use crate::study::calibrate::can_be_refitted;
use crate::study::sweep::{Point, Row, Values, Vary, Work};

const EXAMPLES: &str = "Examples:
  taxiscope sweep four-zones --vary split.A=0,700,890
  taxiscope sweep four-zones --vary fleet_total=3200,2830,2500 --all-areas --csv
  taxiscope sweep four-zones --vary demand=base,demand-swapped.csv
  taxiscope sweep four-zones --vary fleets.A.fare.per_km=4,3 --vary fleets.A.fare.per_hour=50,40
  taxiscope sweep chicago --vary split.neighbourhood=100:500:100 --out split.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A key and its values; repeat it for keys that move together
    ///
    /// KEY is any key of --set, `split.FLEET` (that fleet's taxis, taken from the unrestricted
    /// fleet), `fleet_total` (all fleets scaled alike) or `fare_scale` (a factor on all fares). A
    /// value may be a range FROM:TO:STEP, or `base` for the scenario's own.
    #[arg(long, required = true, value_name = "KEY=V1,V2...")]
    vary: Vec<Vary>,
    /// Solve this design at each value, and do not search
    #[arg(long, conflicts_with_all = ["objective", "all_areas", "method", "fleets", "from"])]
    design: Option<String>,
    /// Search for this objective only [default: welfare, and also equity in the paper's market or
    /// coverage in the street market]
    #[arg(long, value_parser = objective_parser())]
    objective: Option<Objective>,
    /// Also list every area at each value (small scenarios)
    #[arg(long)]
    all_areas: bool,
    /// Fit the zone constants again wherever a value changes behaviour (street market)
    #[arg(long)]
    refit: bool,
    #[command(flatten)]
    batch: BatchArgs,
    #[command(flatten)]
    task: TaskArgs,
}

struct Run {
    base: Loaded,
    values: Values,
    points: Vec<Point>,
    refit: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let cancel = cancel_on_interrupt()?;
    let values = Values::new(&args.vary)?;
    let source = args.scenario.source()?;
    let base = load_for(&source, args.design.as_slice(), &args.scenario.settings)?;
    let base = base.in_period(args.scenario.period.as_deref())?;
    if let Some(design) = &args.design {
        // Its notes are printed once. A fault is told at the value that has it, as one may mend it.
        let _ = read_design(&base, Some(design));
    }
    if args.refit && !can_be_refitted(&base.scenario) {
        let problem = "--refit needs a scenario in the street market that has observed pick-ups";
        return Err(InputError::new(problem).into());
    }
    // Every value is checked before the first is searched.
    let points = (0..values.points.len()).map(|point| {
        (args.point(&source, &base, &values, point))
            .wrap_err_with(|| format!("at {}", values.label(point)))
    });
    let points = points.collect::<Result<_>>()?;
    let run = Run {
        base,
        values,
        points,
        refit: args.refit,
    };
    run.warning()
        .iter()
        .for_each(|warning| output::warning(warning));
    let Some(records) = batch::complete(&run, &args.batch, &cancel)? else {
        return Ok(Outcome::Interrupted);
    };
    let has_failed = |record: &&Record| record.kind.is_answer() && !record.meets_constraints;
    match records.iter().flatten().filter(has_failed).count() {
        0 => Ok(Outcome::Success),
        failed => {
            let rows = number::counted(failed, "row");
            output::tell(&format!(
                "error: {rows} did not converge or did not meet the constraints"
            ));
            Ok(Outcome::NoAnswer)
        }
    }
}

impl Args {
    fn point(
        &self,
        source: &ScenarioSource,
        base: &Loaded,
        values: &Values,
        point: usize,
    ) -> Result<Point> {
        let load = |changes: &[Setting]| -> Result<(Loaded, Task)> {
            let loaded = source.load(&[&base.settings, changes].concat())?;
            let loaded = loaded.in_period(self.scenario.period.as_deref())?;
            let mut task = self.task.task(&loaded)?;
            if let Some(design) = &self.design {
                task.start = loaded.design(Some(design))?.design;
                task.fleets
                    .retain(|&fleet| task.start.area(fleet).is_some());
            }
            Ok((loaded, task))
        };
        let settings = values.settings(point, |changes| -> Result<_> {
            let (loaded, task) = load(changes)?;
            let market = task.fleets_in_market(&loaded.scenario);
            Ok((loaded.scenario, market))
        })?;
        let (loaded, task) = load(&settings)?;
        let work = match self.design {
            Some(_) => Work::Solve,
            None => Work::search(&loaded.scenario, self.objective, self.all_areas),
        };
        Ok(Point::new(loaded.scenario, task, work)?)
    }
}

impl Run {
    fn rows(
        &self,
        point: &Point,
        index: usize,
        cancel: &Cancel,
    ) -> Result<Option<Vec<Row>>, InputError> {
        let mut meter: Option<(Objective, Meter)> = None;
        point.run(cancel, |objective, event| {
            meter.take_if(|(shown, _)| *shown != objective);
            let (_, meter) = meter.get_or_insert_with(|| {
                let place = format!(
                    "value {} of {}, {}: ",
                    index + 1,
                    self.parts(),
                    objective.name()
                );
                (objective, Meter::new(place))
            });
            meter.show(event, &point.scenario);
        })
    }

    /// Where a value makes the zone constants stale.
    fn warning(&self) -> Option<String> {
        let changed = self
            .points
            .iter()
            .flat_map(|point| point.scenario.changed_since_fit());
        let mut by_key = BTreeMap::<_, BTreeSet<_>>::new();
        for (now, then) in changed {
            by_key
                .entry((now.key, then))
                .or_default()
                .insert(now.value.to_string());
        }
        let each = by_key
            .iter()
            .map(|((key, then), now)| format!("{key} from {then} to {}", listed(now)));
        (!self.refit && !by_key.is_empty()).then(|| {
            format!(
                "at some values behaviour has changed since the zone constants were fitted ({}), so they no longer give the observed pick-ups; add --refit to calibrate at each value",
                listed(each)
            )
        })
    }
}

impl Batch for Run {
    type Part = Vec<Record>;
    const NOUN: &str = "value";

    fn parts(&self) -> usize {
        self.points.len()
    }

    fn runs_side_by_side(&self) -> bool {
        (self.points.iter()).all(|point| matches!(point.work, Work::Solve))
    }

    fn label(&self, point: usize) -> String {
        self.values.label(point)
    }

    fn fingerprints(&self) -> impl Iterator<Item = Fingerprint> {
        let of = |point: &Point| {
            Fingerprint::of_scenario(&point.scenario).and(&(&point.task, &point.work, self.refit))
        };
        self.points.iter().map(of)
    }

    fn run(&self, index: usize, cancel: &Cancel) -> Result<Option<Vec<Record>>> {
        let point = &self.points[index];
        let rows = match self.refit.then(|| point.refitted(cancel)).transpose() {
            Ok(refitted) => self.rows(refitted.as_ref().unwrap_or(point), index, cancel)?,
            Err(failure) => {
                (!cancel.is_cancelled()).then(|| point.failed(&format!("no fit: {failure}")))
            }
        };
        for row in rows.iter().flatten().filter(|row| row.kind.is_answer()) {
            for remark in remarks(point, row) {
                output::note(&format!(
                    "at {}, for {}: {remark}",
                    self.label(index),
                    row.kind.name()
                ));
            }
        }
        let record = |row| Record::new(row, &point.scenario);
        Ok(rows.as_ref().map(|rows| rows.iter().map(record).collect()))
    }

    fn render(&self, done: &[(usize, &Vec<Record>)], format: Format) -> Result<String> {
        let sweep = Sweep::new(&self.base.scenario, &self.values, done);
        Ok(match format {
            Format::Csv => sweep.csv(self.warning().as_slice())?,
            Format::Json => format!("{:#}\n", sweep.json(&self.base, self.warning().as_slice())),
            Format::Table => {
                let part = if sweep.is_complete { "" } else { "part of " };
                let subject = format!("{part}a sweep of {}", self.values.keys.join(" and "));
                let title = solve::title_with(&self.base, &subject, self.warning());
                format!("{title}\n\n{}\n", sweep.text())
            }
        })
    }
}

fn remarks(point: &Point, row: &Row) -> Vec<String> {
    let nearest = if row.stop.is_some() {
        "in the design nearest to the constraints, "
    } else {
        ""
    };
    let breaches = (row.trial.iter().filter(|trial| trial.measures.converged))
        .flat_map(|trial| {
            point
                .task
                .constraints
                .breaches(&trial.design, &trial.measures)
        })
        .map(|breach| format!("{nearest}{}", breach_sentence(&breach, &point.scenario)));
    row.caveats.iter().cloned().chain(breaches).collect()
}
