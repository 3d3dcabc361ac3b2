//! `taxiscope plan`.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use color_eyre::Result;

use super::scenario_args::{ScenarioArgs, choose_design};
use super::search::constraint_args::ConstraintArgs;
use super::search::task_args::AreaArgs;
use super::search::values::{check_destination, fleet_named, share};
use super::search::watch::{Meter, cancel_on_interrupt};
use super::search::{outcome, save};
use super::sensitivity::DrawArgs;
use super::{Outcome, export, output, solve};
use crate::equilibrium::{Cancel, check_memory};
use crate::formats::message::listed;
use crate::formats::{InputError, Loaded, Setting};
use crate::report::export::Format;
use crate::report::{self, number};
use crate::search::Task;
use crate::study::plan::{Confidence, Plan, PlanError, Progress, Request, plan};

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
    /// Meet the limits in this share of the draws from the scenario's `uncertainty`, such as 0.9
    #[arg(long, value_name = "SHARE", value_parser = confidence, allow_negative_numbers = true)]
    confidence: Option<f64>,
    #[command(flatten)]
    draws: DrawArgs,
    /// Where areas are too many to try them all, stop each search for one after this many designs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evaluations: Option<u64>,
    /// Decides every random draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write a brief (.html), maps (.svg) or tables (.csv, .geojson); by any other ending, the
    /// design with the fleet's size, for --design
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
    let loaded = args.scenario.load_for(args.from.as_slice())?;
    let mut request = args.request(&loaded)?;
    check_memory(&loaded.scenario, None)?;
    match &args.out {
        Some(out) if Format::of(out).is_some() => {
            report::export::check_destination(out, &loaded)?;
        }
        Some(out) => check_destination(out)?,
        None => {}
    }
    if let Some(share) = args.confidence {
        request.confidence = args.refit_draws(share, &loaded, &cancel)?;
        if request.confidence.is_none() {
            return Ok(Outcome::Interrupted);
        }
    } else if args.draws.draws.is_some() || !args.draws.vary.is_empty() {
        if !args.writes_brief() {
            let problem = "--draws and --vary have no effect here; add --confidence, such as 0.9";
            return Err(InputError::new(problem).into());
        }
        args.draws.sample(&loaded, args.seed)?;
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
    let saved = args
        .out
        .as_deref()
        .map(|out| args.write(out, &plan, &sized, &cancel));
    let printed = if args.json {
        output::print_json(&report::plan::json(&sized, &plan))
    } else {
        let title = solve::title(&loaded, &report::plan::subject(&plan));
        output::print(&format!("{title}\n\n{}", report::plan::text(&plan)))
    };
    let saved = saved.transpose()?;
    printed?;
    if let Some(why) = report::plan::failure(&plan) {
        output::tell(&format!("error: {why}"));
    }
    Ok(outcome(
        &cancel,
        plan.is_met() && saved != Some(Outcome::NoAnswer),
    ))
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
            curve: self.curve || self.writes_brief(),
            ..Request::new(fleet, task)
        };
        (request.check(scenario)).map_err(|refused| InputError::new(refused.to_string()))?;
        Ok(request)
    }

    fn writes_brief(&self) -> bool {
        self.out.as_deref().and_then(Format::of) == Some(Format::Html)
    }

    /// `None` if cancelled.
    fn refit_draws(
        &self,
        share: f64,
        loaded: &Loaded,
        cancel: &Cancel,
    ) -> Result<Option<Confidence>> {
        let draws = self.draws.sample(loaded, self.seed)?;
        let progress = Mutex::new((Meter::new(String::new()), 0));
        let drawn = draws.scenarios(cancel, &|| {
            let (meter, done) = &mut *progress.lock().unwrap_or_else(PoisonError::into_inner);
            *done += 1;
            meter.tell(|| format!("refitted {done} of {} draws", draws.count()));
        });
        drop(progress);
        if let Some(why) = drawn.iter().flatten().find_map(|draw| draw.as_ref().err()) {
            output::note(&format!(
                "not every draw could be fitted; in the first such, {why}"
            ));
        }
        Ok(drawn.map(|drawn| Confidence::new(share, drawn)))
    }

    fn write(&self, out: &Path, plan: &Plan, sized: &Loaded, cancel: &Cancel) -> Result<Outcome> {
        if Format::of(out).is_none() {
            return save(out, &plan.after, sized).map(|()| Outcome::Success);
        }
        let request = export::Request {
            out,
            table: None,
            draws: Some((&self.draws, self.seed)),
            cancel: Some(cancel),
        };
        request.write_plan(plan.into(), sized, [&plan.before, &plan.after])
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

fn confidence(text: &str) -> Result<f64, &'static str> {
    (share(text).ok().filter(|&share| share > 0.0))
        .ok_or("give a share above 0 and up to 1, such as 0.9")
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
