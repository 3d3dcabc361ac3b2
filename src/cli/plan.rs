//! `taxiscope plan`.

use std::path::{Path, PathBuf};

use color_eyre::Result;

use super::scenario_args::{ScenarioArgs, choose_design};
use super::search::constraint_args::ConstraintArgs;
use super::search::task_args::AreaArgs;
use super::search::values::{check_destination, fleet_named};
use super::search::watch::{Meter, cancel_on_interrupt};
use super::search::{outcome, save};
use super::{Outcome, output, solve};
use crate::formats::message::listed;
use crate::formats::{InputError, Loaded, Setting};
use crate::report::{self, number};
use crate::search::Task;
use crate::study::plan::{Plan, PlanError, Progress, Request, plan};

#[derive(clap::Args)]
#[command(mut_arg("min_coverage", |limit| limit.required(true)))]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The fleet to size and, if it is restricted, to give an area [default: the only restricted
    /// fleet]
    #[arg(long)]
    fleet: Option<String>,
    /// The design in which the other fleets have their areas [default: the scenario's first]
    #[arg(long, value_name = "DESIGN")]
    from: Option<String>,
    /// The most licences to try [default: ten times all the scenario's taxis]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    max_size: Option<u32>,
    /// Also give the best coverage at each size
    #[arg(long)]
    curve: bool,
    /// Where areas are too many to try them all, stop each search for one after this many designs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evaluations: Option<u64>,
    /// Decides every random draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Save the design with the fleet's size, for --design
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    areas: AreaArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let cancel = cancel_on_interrupt()?;
    let loaded = args.scenario.load()?;
    let request = args.request(&loaded)?;
    if let Some(out) = &args.out {
        check_destination(out)?;
    }
    let mut meter = Meter::new(String::new());
    let planned = plan(&loaded.scenario, &request, &cancel, |progress| {
        meter.tell(|| status(progress));
    });
    drop(meter);
    let plan = match planned {
        Ok(plan) => plan,
        Err(error @ (PlanError::Cancelled | PlanError::NotConverged(_) | PlanError::NoDraws)) => {
            output::tell(&format!("error: {error}"));
            return Ok(outcome(&cancel, false));
        }
        Err(refused) => return Err(InputError::new(refused.to_string()).into()),
    };
    plan.notes.iter().for_each(|note| output::note(note));
    let sized = with_planned_size(&loaded, &plan);
    // A reader that closes the pipe must not cost the file, nor a full disk the report.
    let saved = args.out.as_deref().map(|out| write(out, &plan, &sized));
    let printed = if args.json {
        output::print_json(&report::plan::json(&sized, &plan))
    } else {
        let title = solve::title(&loaded, &report::plan::subject(&plan));
        output::print(&format!("{title}\n\n{}", report::plan::text(&plan)))
    };
    saved.transpose()?;
    printed?;
    if let Some(why) = report::plan::failure(&plan) {
        output::tell(&format!("error: {why}"));
    }
    Ok(outcome(&cancel, plan.is_met()))
}

impl Args {
    fn request(&self, loaded: &Loaded) -> Result<Request> {
        let scenario = &loaded.scenario;
        let restricted: Vec<_> = scenario.restricted_fleets().collect();
        let fleet = match (&self.fleet, &restricted[..]) {
            (Some(name), _) => fleet_named(scenario, "--fleet", name)?,
            (None, &[only]) => only,
            (None, _) => {
                let names = listed(scenario.fleets.iter().map(|fleet| &fleet.name));
                let problem = format!("say which fleet to plan with --fleet; there are {names}");
                return Err(InputError::new(problem).into());
            }
        };
        let mut task = Task {
            fleets: Vec::from_iter(restricted.contains(&fleet).then_some(fleet)),
            evaluations: self.evaluations,
            seed: self.seed,
            ..self.areas.task()
        };
        if self.from.is_some() || restricted != task.fleets {
            task.start = choose_design(loaded, self.from.as_deref())?.design;
        }
        task.constraints = self.constraints.resolve(scenario, &task)?;
        let request = Request {
            max_size: self.max_size,
            curve: self.curve,
            ..Request::new(fleet, task)
        };
        (request.check(scenario)).map_err(|refused| InputError::new(refused.to_string()))?;
        Ok(request)
    }
}

/// As if the plan's size had been given with `--set`.
fn with_planned_size(loaded: &Loaded, plan: &Plan) -> Loaded {
    let key = format!("fleets.{}.size", plan.scenario.fleet(plan.fleet).name);
    let mut sized = loaded.clone();
    sized.scenario = plan.scenario.clone();
    sized.settings.retain(|setting| setting.key() != key);
    sized.settings.push(Setting::new(key, plan.size));
    sized
}

fn write(out: &Path, plan: &Plan, sized: &Loaded) -> Result<()> {
    save(out, &plan.after, sized)
}

fn status(progress: &Progress) -> String {
    let so_far =
        (progress.answer.as_ref()).map(|(size, _)| format!("{} will do", number::count(*size)));
    let parts = [
        number::duration(progress.seconds.max(1.0)),
        number::counted(progress.evaluations, "market"),
        format!(
            "{} at {}",
            progress.stage.name(),
            number::counted(progress.size, "licence")
        ),
    ];
    Vec::from_iter(parts.into_iter().chain(so_far)).join(", ")
}
