//! `taxiscope sweep`.

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use super::batch::{self, Batch, BatchArgs, Format};
use super::scenario_args::{ScenarioArgs, choose_design};
use super::search::task_args::{TaskArgs, objective_parser};
use super::search::watch::{Meter, cancel_on_interrupt};
use super::{Outcome, output, solve};
use crate::equilibrium::Cancel;
use crate::formats::progress::Fingerprint;
use crate::formats::{Loaded, ScenarioSource, Setting};
use crate::report::sweep::{Record, Sweep};
use crate::report::{breach_sentence, number, warnings};
use crate::search::{Objective, Task};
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
    #[command(flatten)]
    batch: BatchArgs,
    #[command(flatten)]
    task: TaskArgs,
}

struct Run {
    base: Loaded,
    values: Values,
    points: Vec<Point>,
}

pub fn run(args: Args) -> Result<Outcome> {
    let cancel = cancel_on_interrupt()?;
    let values = Values::new(&args.vary)?;
    let source = args.scenario.source()?;
    let base = super::scenario_args::load(&source, &args.scenario.settings)?;
    // Every value is checked before the first is searched.
    let points = (0..values.points.len()).map(|point| {
        (args.point(&source, &values, point))
            .wrap_err_with(|| format!("at {}", values.label(point)))
    });
    let points = points.collect::<Result<_>>()?;
    let run = Run {
        base,
        values,
        points,
    };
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
    fn point(&self, source: &ScenarioSource, values: &Values, point: usize) -> Result<Point> {
        let load = |changes: &[Setting]| -> Result<(Loaded, Task)> {
            let loaded = source.load(&[&self.scenario.settings, changes].concat())?;
            let mut task = self.task.task(&loaded)?;
            if let Some(design) = &self.design {
                task.start = choose_design(&loaded, Some(design))?.design;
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
            Fingerprint::of_scenario(&point.scenario).and(&(&point.task, &point.work))
        };
        self.points.iter().map(of)
    }

    fn run(&self, index: usize, cancel: &Cancel) -> Result<Option<Vec<Record>>> {
        let point = &self.points[index];
        let mut meter: Option<(Objective, Meter)> = None;
        let rows = point.run(cancel, |objective, event| {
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
        })?;
        drop(meter);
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
            Format::Csv => sweep.csv()?,
            Format::Json => format!("{:#}\n", sweep.json(&warnings(&self.base))),
            Format::Table => {
                let part = if sweep.is_complete { "" } else { "part of " };
                let subject = format!("{part}a sweep of {}", self.values.keys.join(" and "));
                format!(
                    "{}\n\n{}\n",
                    solve::title(&self.base, &subject),
                    sweep.text()
                )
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
