//! The flags that describe a search, shared by `search` and `sweep`.

use clap::builder::TypedValueParser;

use super::constraint_args::ConstraintArgs;
use crate::cli::values::{not_negative, one_of, positive};
use crate::search::{Method, Objective, Task, Unit};
use crate::study::SearchSpec;

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct TaskArgs {
    /// How to search
    #[arg(long, default_value = "best", value_parser = one_of(&Method::ALL, Method::name, Method::about))]
    method: Method,
    /// The fleets to place, in this order; the others are left out unless --from gives them an
    /// area [default: all restricted fleets]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    fleets: Vec<String>,
    /// Start from this design (best, genetic); fleets that are not placed keep their areas in it
    #[arg(long, value_name = "DESIGN")]
    pub from: Option<String>,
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
    areas: AreaArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
}

/// The flags that `plan` shares with a search.
#[derive(clap::Args)]
pub struct AreaArgs {
    /// What to build areas from
    #[arg(long, value_name = "UNIT", default_value = "zone", value_parser = one_of(&Unit::ALL, Unit::name, Unit::about))]
    by: Unit,
    /// Charge this much an hour, in ranking only, for each pair of neighbours that an area's edge
    /// parts
    #[arg(long, value_name = "MONEY", default_value_t = 0.0, value_parser = not_negative, allow_negative_numbers = true)]
    border_cost: f64,
    /// Solve even the listed designs that an estimate shows must lose
    #[arg(long)]
    solve_all: bool,
}

impl AreaArgs {
    pub fn task(&self) -> Task {
        Task {
            by: self.by,
            border_cost: self.border_cost,
            solve_all: self.solve_all,
            ..Task::default()
        }
    }
}

impl TaskArgs {
    pub fn spec(&self) -> SearchSpec {
        SearchSpec {
            fleets: self.fleets.clone(),
            start: self.from.clone(),
            limits: self.constraints.limits(),
            how: Task {
                method: self.method,
                seconds: self.seconds,
                evaluations: self.evaluations,
                seed: self.seed,
                subset_budget: self.subset_budget,
                ..self.areas.task()
            },
        }
    }
}

pub fn objective_parser() -> impl TypedValueParser<Value = Objective> {
    one_of(&Objective::ALL, Objective::name, Objective::about)
}
