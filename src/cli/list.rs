//! `taxiscope list`.

use color_eyre::Result;
use rayon::prelude::*;
use serde_json::json;

use super::{Outcome, output};
use crate::formats::ScenarioSource;
use crate::report::number::{counted, whole};
use crate::report::text::{PAGE_WIDTH, wrap};
use crate::scenario::Scenario;

#[derive(clap::Args)]
pub struct Args {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let loaded = ScenarioSource::bundled()
        .into_par_iter()
        .map(|source| source.load(&[]));
    let scenarios: Vec<_> = loaded
        .map(|it| it.map(|it| it.scenario))
        .collect::<Result<_, _>>()?;
    if args.json {
        output::print_json(&scenarios.iter().map(as_json).collect::<Vec<_>>())?;
    } else {
        output::print(
            &scenarios
                .iter()
                .map(as_text)
                .collect::<Vec<_>>()
                .join("\n\n"),
        )?;
    }
    Ok(Outcome::Success)
}

/// The names of the fleets, the periods and the designs.
fn names(scenario: &Scenario) -> [Vec<&str>; 3] {
    let periods = scenario
        .periods
        .iter()
        .filter(|_| scenario.periods.are_named());
    [
        scenario.fleets.iter().map(|it| it.name.as_str()).collect(),
        periods.map(|it| it.name.as_str()).collect(),
        scenario.designs.iter().map(|it| it.name.as_str()).collect(),
    ]
}

fn as_json(scenario: &Scenario) -> serde_json::Value {
    let [fleets, periods, designs] = names(scenario);
    json!({
        "name": scenario.name,
        "about": scenario.about,
        "market": scenario.market.name(),
        "zones": scenario.city.zones().len(),
        "trips_per_hour": super::check::trips_per_hour(scenario),
        "fleets": fleets,
        "periods": periods,
        "designs": designs,
    })
}

fn as_text(scenario: &Scenario) -> String {
    let zones = counted(scenario.city.zones().len(), "zone");
    let trips = whole(super::check::trips_per_hour(scenario));
    let market = scenario.market().title;
    let lists = ["Fleets", "Periods", "Designs"]
        .into_iter()
        .zip(names(scenario));
    let lists = (lists.filter(|(_, names)| !names.is_empty()))
        .map(|(label, names)| format!("{label}: {}.", names.join(", ")));
    let mut lines = vec![format!(
        "{}  ({zones}, {trips} trips an hour, {market})",
        scenario.name
    )];
    for text in [&scenario.about, &lists.collect::<Vec<_>>().join(" ")] {
        lines.extend(
            wrap(text, PAGE_WIDTH - 2)
                .iter()
                .map(|line| format!("  {line}")),
        );
    }
    lines.join("\n")
}
