//! `taxiscope soak`.

use std::collections::BTreeMap;
use std::time::Instant;

use color_eyre::Result;
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;

use super::search::watch::cancel_on_interrupt;
use super::{Outcome, output};
use crate::equilibrium::{Cancel, Residuals, Solver};
use crate::formats::ScenarioSource;
use crate::report::number;
use crate::report::table::Table;
use crate::scenario::Scenario;
use crate::soak::{Audit, Case, Equation};

#[derive(clap::Args)]
pub struct Args {
    /// How many cases to solve
    #[arg(long, value_name = "N", default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The number of the first case; with --cases 1, repeats one case
    #[arg(long, value_name = "N", default_value_t = 0)]
    first: u32,
    /// Decides every random draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Default, Serialize)]
struct Tally {
    cases: usize,
    seconds: f64,
    /// Cases by city, and by what is unusual in them.
    cities: BTreeMap<String, usize>,
    edges: BTreeMap<&'static str, usize>,
    largest_errors: Audit,
    failures: Vec<Failure>,
}

#[derive(Serialize)]
struct Failure {
    case: u64,
    city: String,
    edges: Vec<&'static str>,
    converged: bool,
    equations: Vec<Equation>,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (cancel, started) = (cancel_on_interrupt()?, Instant::now());
    let mut bundled = Vec::new();
    for source in ScenarioSource::bundled() {
        bundled.push(source.load(&[])?.scenario);
    }
    let bar = ProgressBar::new(args.cases.into());
    let first = u64::from(args.first);
    let mut tally = (first..first + u64::from(args.cases))
        .into_par_iter()
        .map(|number| try_case(args.seed, number, &bundled, &cancel).inspect(|_| bar.inc(1)))
        .while_some()
        .reduce(Tally::default, Tally::joined);
    bar.finish_and_clear();
    tally.seconds = started.elapsed().as_secs_f64();
    if args.json {
        output::print_json(&tally)?;
    } else {
        output::print(&tally.text(args.seed))?;
    }
    Ok(match tally.failures[..] {
        _ if cancel.is_cancelled() => Outcome::Interrupted,
        [] => Outcome::Success,
        _ => Outcome::NoAnswer,
    })
}

fn try_case(seed: u64, number: u64, bundled: &[Scenario], cancel: &Cancel) -> Option<Tally> {
    let case = Case::draw(seed, number, bundled);
    let result = Solver::new(&case.scenario).solve_unless(&case.design, cancel)?;
    let audit = Audit::of(&case.scenario, &result);
    let failure = Failure {
        case: number,
        city: case.scenario.name.clone(),
        edges: case.edges.clone(),
        converged: result.measures.converged,
        equations: audit.failures(),
    };
    let has_failed = !failure.converged || !failure.equations.is_empty();
    Some(Tally {
        cases: 1,
        seconds: 0.0,
        cities: [(case.scenario.name, 1)].into(),
        edges: case.edges.iter().map(|&edge| (edge, 1)).collect(),
        largest_errors: audit,
        failures: has_failed.then_some(failure).into_iter().collect(),
    })
}

impl Tally {
    fn joined(mut self, other: Self) -> Self {
        self.cases += other.cases;
        for (city, count) in other.cities {
            *self.cities.entry(city).or_default() += count;
        }
        for (edge, count) in other.edges {
            *self.edges.entry(edge).or_default() += count;
        }
        self.largest_errors.merge(&other.largest_errors);
        self.failures.extend(other.failures);
        self
    }

    fn text(&self, seed: u64) -> String {
        let mut kinds = Table::with_figures("Kind of case", ["Cases"]);
        let cities = self
            .cities
            .iter()
            .map(|(city, count)| (city.as_str(), count));
        for (kind, &count) in cities.chain(self.edges.iter().map(|(&edge, count)| (edge, count))) {
            kinds.row([kind.to_owned(), number::count(count)]);
        }
        let mut errors = Table::with_figures("Equation", ["Largest error"]);
        for (equation, error) in &self.largest_errors.0 {
            errors.row([format!("{equation:?}"), format!("{error:.1e}")]);
        }
        let mut lines = vec![format!("{kinds}\n\n{errors}\n")];
        for failure in &self.failures {
            let fault = if failure.converged {
                format!("fails {:?}", failure.equations)
            } else {
                "did not converge".to_owned()
            };
            let Failure {
                case, city, edges, ..
            } = failure;
            let about = [&[city.as_str()], &edges[..]].concat().join(", ");
            lines.push(format!(
                "--seed {seed} --first {case} --cases 1 ({about}) {fault}"
            ));
        }
        lines.push(format!(
            "{} of {} failed, in {}.\nA case passes with residuals within {:e} and every equation within {:e}.",
            number::count(self.failures.len()),
            number::counted(self.cases, "case"),
            number::duration(self.seconds),
            Residuals::TOLERANCE,
            Audit::TOLERANCE,
        ));
        lines.join("\n")
    }
}
