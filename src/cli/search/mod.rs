//! `taxiscope search`.

pub(super) mod constraint_args;
pub(super) mod task_args;
pub(super) mod values;
pub(super) mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use self::task_args::{TaskArgs, objective_parser};
use self::values::check_destination;
use self::watch::{Meter, cancel_on_interrupt};
use super::scenario_args::ScenarioArgs;
use super::{Outcome, output, solve};
use crate::equilibrium::{Cancel, Equilibrium, Solver, check_memory};
use crate::formats::{InputError, Loaded, write_design};
use crate::report::export::Format;
use crate::report::found::Found;
use crate::report::{breach_sentence, names};
use crate::search::{Objective, Search, SearchError, Stop, Task};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// What to improve
    #[arg(long, default_value = "welfare", value_parser = objective_parser())]
    objective: Objective,
    /// Also list the front of welfare against coverage (equity in the paper's market); `best` then
    /// searches along all of it
    #[arg(long)]
    front: bool,
    /// With --by group or --border-cost, skip the second search that shows what tidiness gives up
    #[arg(long)]
    no_comparison: bool,
    /// Save the design found, for --design
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    task: TaskArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let cancel = cancel_on_interrupt()?;
    let loaded = args.scenario.load_for(args.task.from.as_slice())?;
    let task = Task {
        objective: args.objective,
        trace_front: args.front,
        ..args.task.task(&loaded)?
    };
    if let Some(out) = &args.out {
        check_destination(out)?;
    }
    check_memory(&loaded.scenario, None)?;
    let mut search = Search::new(Arc::new(Solver::new(&loaded.scenario)), task).map_err(refusal)?;
    let mut meter = Meter::new(String::new());
    let stop = search.run(&cancel, |event| meter.show(event, &loaded.scenario));
    drop(meter);
    for caveat in search.caveats() {
        output::note(&caveat);
    }
    let Some(equilibrium) = search.best_equilibrium() else {
        output::tell(&format!(
            "error: the search {} before any solve converged",
            stop.about()
        ));
        return Ok(outcome(&cancel, false));
    };
    // A reader that closes the pipe must not cost the design, nor a full disk the report.
    let saved = args
        .out
        .as_deref()
        .map(|out| save(out, equilibrium, &loaded));
    let mut untidy =
        (search.without_tidiness()).filter(|_| !args.no_comparison && stop != Stop::Interrupted);
    if let Some(untidy) = &mut untidy {
        let mut meter = Meter::new("what tidiness costs: ".to_owned());
        untidy.run(&cancel, |event| meter.show(event, &loaded.scenario));
    }
    let found = Found {
        loaded: &loaded,
        search: &search,
        equilibrium,
        stop,
        untidy: untidy.as_ref().and_then(Search::best).map(Arc::as_ref),
    };
    let printed = print(&found, &loaded, args.json);
    saved.transpose()?;
    printed?;
    let breaches = found.breaches();
    if !breaches.is_empty() {
        let each: Vec<_> = breaches
            .iter()
            .map(|breach| breach_sentence(breach, &loaded.scenario))
            .collect();
        output::tell(&format!(
            "error: no design found meets the constraints; in the nearest, {}",
            each.join("; ")
        ));
    }
    Ok(outcome(&cancel, breaches.is_empty()))
}

pub(super) fn refusal(error: SearchError) -> InputError {
    InputError::new(error.to_string())
}

pub(super) fn save(out: &Path, equilibrium: &Equilibrium, loaded: &Loaded) -> Result<()> {
    write_design(out, &equilibrium.design, &loaded.scenario, &loaded.settings).wrap_err_with(
        || {
            let design = names::design(&loaded.scenario, &equilibrium.design, 0);
            format!("cannot save the design ({design}) to {}", out.display())
        },
    )?;
    output::note(&format!("saved the design to {}", out.display()));
    if let Some(format) = Format::of(out) {
        output::note(&format!(
            "that is a design in YAML, whatever its name; for {}, give it to `taxiscope export --design`",
            format.about()
        ));
    }
    Ok(())
}

fn print(found: &Found, loaded: &Loaded, json: bool) -> Result<()> {
    if json {
        return output::print_json(&found.json());
    }
    let mut sections = vec![
        format!(
            "{}\n{}",
            solve::title(loaded, &found.subject()),
            found.summary()
        ),
        solve::report(&loaded.scenario, found.equilibrium, false),
    ];
    sections.extend(found.front_table());
    output::print(&sections.join("\n\n"))
}

pub(super) fn outcome(cancel: &Cancel, has_answer: bool) -> Outcome {
    match has_answer {
        _ if cancel.is_cancelled() => Outcome::Interrupted,
        true => Outcome::Success,
        false => Outcome::NoAnswer,
    }
}
