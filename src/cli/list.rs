//! `taxiscope list`.

use color_eyre::Result;
use rayon::prelude::*;
use serde_json::json;

use super::{Outcome, output};
use crate::formats::ScenarioSource;
use crate::report::number::{counted, whole};
use crate::report::text::{PAGE_WIDTH, sections, wrap};
use crate::scenario::Scenario;

#[derive(clap::Args)]
pub struct Args {
    /// Also list the older cities, which are kept for the results that were quoted from them
    #[arg(long)]
    all: bool,
    /// Print the list as JSON, with the older cities
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let mut sources = ScenarioSource::bundled();
    let older = sources
        .extract_if(.., |it| {
            !(args.all || args.json) && it.successor().is_some()
        })
        .count();
    let loaded = sources.par_iter().map(|source| source.load(&[]));
    let scenarios: Vec<_> = loaded
        .map(|it| it.map(|it| it.scenario))
        .collect::<Result<_, _>>()?;
    if args.json {
        output::print_json(&scenarios.iter().map(as_json).collect::<Vec<_>>())?;
    } else {
        let each = scenarios
            .iter()
            .zip(&sources)
            .map(|(it, source)| as_text(it, source.successor()));
        let rest =
            (older > 0).then(|| format!("`taxiscope list --all` adds {older} older cities."));
        output::print(&sections(each.chain(rest)))?;
    }
    Ok(Outcome::Success)
}

/// The names of the fleets, the periods, the designs and the options.
fn names(scenario: &Scenario) -> [Vec<&str>; 4] {
    let periods = scenario
        .periods
        .iter()
        .filter(|_| scenario.periods.are_named());
    [
        scenario.fleets.iter().map(|it| it.name.as_str()).collect(),
        periods.map(|it| it.name.as_str()).collect(),
        scenario.designs.iter().map(|it| it.name.as_str()).collect(),
        scenario.options.iter().map(|it| it.name.as_str()).collect(),
    ]
}

fn as_json(scenario: &Scenario) -> serde_json::Value {
    let [fleets, periods, designs, options] = names(scenario);
    json!({
        "name": scenario.name,
        "about": scenario.about,
        "market": scenario.market.name(),
        "zones": scenario.city.zones().len(),
        "trips_per_hour": super::check::trips_per_hour(scenario),
        "fleets": fleets,
        "periods": periods,
        "designs": designs,
        "options": options,
    })
}

fn as_text(scenario: &Scenario, successor: Option<&str>) -> String {
    let zones = counted(scenario.city.zones().len(), "zone");
    let trips = whole(super::check::trips_per_hour(scenario));
    let market = scenario.market().title;
    let lists = ["Fleets", "Periods", "Designs", "Options"]
        .into_iter()
        .zip(names(scenario));
    let lists = (lists.filter(|(_, names)| !names.is_empty()))
        .map(|(label, names)| format!("{label}: {}.", names.join(", ")));
    let mut lines = vec![format!(
        "{}  ({zones}, {trips} trips an hour, {market})",
        scenario.name
    )];
    let lists = lists.chain(successor.map(|name| format!("Its successor is {name}.")));
    for text in [&scenario.about, &lists.collect::<Vec<_>>().join(" ")] {
        lines.extend(
            wrap(text, PAGE_WIDTH - 2)
                .iter()
                .map(|line| format!("  {line}")),
        );
    }
    lines.join("\n")
}
