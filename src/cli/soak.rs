//! `taxiscope soak`.

use std::collections::BTreeMap;
use std::time::Instant;

use color_eyre::Result;
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;

use super::watch::INTERRUPT;
use super::{Outcome, output};
use crate::equilibrium::{Cancel, Residuals, Termination};
use crate::formats::ScenarioSource;
use crate::report::number;
use crate::report::table::Table;
use crate::scenario::Scenario;
use crate::soak::{Audit, Case, Equation, Kind, is_known_failure};

#[derive(clap::Args)]
pub struct Args {
    /// How many cases to solve
    #[arg(long, value_name = "N", default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The number of the first case; with --cases 1, repeats one case
    #[arg(long, value_name = "N", default_value_t = 0)]
    first: u32,
    /// Try each case in this market alone [default: in each]; street has the destination search
    #[arg(long, value_parser = Kind::ALL.map(Kind::name))]
    market: Option<String>,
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
    /// Solves by market, by city, and by what is unusual in them.
    markets: BTreeMap<&'static str, usize>,
    cities: BTreeMap<String, usize>,
    edges: BTreeMap<&'static str, usize>,
    /// Solves by why they ended, and by each fall-back that they needed.
    terminations: BTreeMap<Termination, usize>,
    fallbacks: BTreeMap<&'static str, usize>,
    largest_errors: Audit,
    failures: Vec<Failure>,
}

#[derive(Serialize)]
struct Failure {
    case: u64,
    market: &'static str,
    city: String,
    edges: Vec<&'static str>,
    converged: bool,
    termination: Termination,
    equations: Vec<Equation>,
    known: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (cancel, started) = (INTERRUPT.clone(), Instant::now());
    let mut bundled = Vec::new();
    for source in ScenarioSource::bundled() {
        bundled.push(source.load(&[])?.scenario);
    }
    let mut markets = Kind::ALL.to_vec();
    markets.retain(|market| {
        args.market
            .as_ref()
            .is_none_or(|name| name == market.name())
    });
    let try_number = |number: u64| {
        let each = markets
            .iter()
            .map(|&market| try_case(args.seed, number, market, &bundled, &cancel));
        let tally = each
            .collect::<Option<Vec<Tally>>>()?
            .into_iter()
            .reduce(Tally::joined)?;
        Some(Tally { cases: 1, ..tally })
    };
    let bar = ProgressBar::new(args.cases.into());
    let first = u64::from(args.first);
    let mut tally = (first..first + u64::from(args.cases))
        .into_par_iter()
        .map(|number| try_number(number).inspect(|_| bar.inc(1)))
        .while_some()
        .reduce(Tally::default, Tally::joined);
    bar.finish_and_clear();
    tally.seconds = started.elapsed().as_secs_f64();
    if args.json {
        output::print_json(&tally)?;
    } else {
        output::print(&tally.text(args.seed))?;
    }
    Ok(match tally.failures.iter().all(|failure| failure.known) {
        _ if cancel.is_cancelled() => Outcome::Interrupted,
        true => Outcome::Success,
        false => Outcome::NoAnswer,
    })
}

fn try_case(
    seed: u64,
    number: u64,
    market: Kind,
    bundled: &[Scenario],
    cancel: &Cancel,
) -> Option<Tally> {
    let case = Case::draw(seed, number, market, bundled);
    let (result, audit) = case.solve_and_audit(cancel)?;
    let failure = Failure {
        case: number,
        market: market.name(),
        city: case.scenario.name.clone(),
        edges: case.edges.clone(),
        converged: result.measures.converged,
        termination: result.termination,
        equations: audit.failures(),
        known: is_known_failure(seed, number, market, result.termination),
    };
    let has_failed = !failure.converged || !failure.equations.is_empty();
    Some(Tally {
        cases: 1,
        seconds: 0.0,
        markets: [(market.name(), 1)].into(),
        cities: [(case.scenario.name, 1)].into(),
        edges: case.edges.iter().map(|&edge| (edge, 1)).collect(),
        terminations: [(result.termination, 1)].into(),
        fallbacks: result.fallbacks.names().map(|name| (name, 1)).collect(),
        largest_errors: audit,
        failures: has_failed.then_some(failure).into_iter().collect(),
    })
}

fn add_counts<K: Ord>(counts: &mut BTreeMap<K, usize>, more: BTreeMap<K, usize>) {
    for (kind, count) in more {
        *counts.entry(kind).or_default() += count;
    }
}

impl Tally {
    fn joined(mut self, other: Self) -> Self {
        self.cases += other.cases;
        add_counts(&mut self.markets, other.markets);
        add_counts(&mut self.cities, other.cities);
        add_counts(&mut self.edges, other.edges);
        add_counts(&mut self.terminations, other.terminations);
        add_counts(&mut self.fallbacks, other.fallbacks);
        self.largest_errors.merge(&other.largest_errors);
        self.failures.extend(other.failures);
        self
    }

    fn text(&self, seed: u64) -> String {
        let mut kinds = Table::with_figures("Kind of case", ["Solves"]);
        for (market, &count) in &self.markets {
            kinds.row([format!("{market} market"), number::count(count)]);
        }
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
        let mut fallbacks = Table::with_figures("Fall-back", ["Solves"]);
        for (&name, &count) in &self.fallbacks {
            fallbacks.row([name.to_owned(), number::count(count)]);
        }
        let mut lines = vec![format!("{kinds}\n\n{errors}\n\n{fallbacks}\n")];
        for failure in &self.failures {
            let fault = if failure.converged {
                format!("fails {:?}", failure.equations)
            } else {
                format!("did not converge, because {}", failure.termination.reason())
            };
            let Failure {
                case,
                market,
                city,
                edges,
                ..
            } = failure;
            let known = if failure.known { "; this is known" } else { "" };
            let about = [&[city.as_str()], &edges[..]].concat().join(", ");
            lines.push(format!(
                "--seed {seed} --first {case} --cases 1 --market {market} ({about}) {fault}{known}"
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
