//! The flags that describe a search, shared by `search` and `sweep`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use color_eyre::Result;

use super::constraint_args::ConstraintArgs;
use crate::cli::scenario_args::choose_design;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::{InputError, Loaded};
use crate::scenario::{FleetId, Scenario};
use crate::search::{Method, Objective, Task};

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct TaskArgs {
    /// How to search
    #[arg(long, default_value = "best", value_parser = method_parser())]
    method: Method,
    /// The fleets to place, in this order; the others are left out unless --from gives them an
    /// area [default: all restricted fleets]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    fleets: Vec<String>,
    /// Start from this design (best, genetic); fleets that are not placed keep their areas in it
    #[arg(long, value_name = "DESIGN")]
    from: Option<String>,
    /// Search for this long, and give the best so far
    #[arg(long, value_name = "S", value_parser = positive, allow_negative_numbers = true)]
    seconds: Option<f64>,
    /// Stop after this many designs have been solved or estimated
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evaluations: Option<u64>,
    /// Decides every random draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most subsets of neighbours that the greedy tries for a fleet [default: 60 million over
    /// the square of the zones]
    #[arg(long, value_name = "N")]
    subset_budget: Option<u64>,
    #[command(flatten)]
    constraints: ConstraintArgs,
}

impl TaskArgs {
    pub fn task(&self, loaded: &Loaded) -> Result<Task> {
        let scenario = &loaded.scenario;
        let fleets = self
            .fleets
            .iter()
            .map(|name| fleet_named(scenario, "--fleets", name));
        let mut task = Task {
            method: self.method,
            fleets: fleets.collect::<Result<_, _>>()?,
            seconds: self.seconds,
            evaluations: self.evaluations,
            seed: self.seed,
            subset_budget: self.subset_budget,
            ..Task::default()
        };
        if task.fleets.is_empty() {
            task.fleets.extend(scenario.restricted_fleets());
        }
        if let Some(from) = &self.from {
            task.start = choose_design(loaded, Some(from))?.design;
        }
        task.constraints = self.constraints.resolve(scenario, &task)?;
        Ok(task)
    }
}

/// `flag` says where the name was given.
pub fn fleet_named(scenario: &Scenario, flag: &str, name: &str) -> Result<FleetId, InputError> {
    let name = name.trim();
    scenario.fleet_named(name).ok_or_else(|| {
        let names = scenario.fleets.iter().map(|fleet| fleet.name.as_str());
        InputError::new(format!(
            "{flag}: there is no fleet {}; {}",
            quoted(name),
            did_you_mean(name, names)
        ))
    })
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let values = Method::ALL.map(|method| PossibleValue::new(method.name()).help(method.about()));
    PossibleValuesParser::new(values).map(|name| {
        Method::ALL
            .into_iter()
            .find(|method| method.name() == name)
            .unwrap_or_default()
    })
}

pub fn objective_parser() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(Objective::ALL.map(Objective::name)).map(|name| {
        Objective::ALL
            .into_iter()
            .find(|objective| objective.name() == name)
            .unwrap_or_default()
    })
}

pub fn finite(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text)
        .filter(|&value| value > 0.0)
        .ok_or("give a number above zero")
}
