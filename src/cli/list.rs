//! `taxiscope list`.

use color_eyre::Result;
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
    let mut scenarios = Vec::new();
    for source in ScenarioSource::bundled() {
        scenarios.push(source.load(&[])?.scenario);
    }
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

fn names(scenario: &Scenario) -> (Vec<&str>, Vec<&str>) {
    (
        scenario
            .fleets
            .iter()
            .map(|fleet| fleet.name.as_str())
            .collect(),
        scenario
            .designs
            .iter()
            .map(|named| named.name.as_str())
            .collect(),
    )
}

fn as_json(scenario: &Scenario) -> serde_json::Value {
    let (fleets, designs) = names(scenario);
    json!({
        "name": scenario.name,
        "about": scenario.about,
        "zones": scenario.city.zones().len(),
        "trips_per_hour": super::check::trips_per_hour(scenario),
        "fleets": fleets,
        "designs": designs,
    })
}

fn as_text(scenario: &Scenario) -> String {
    let (fleets, designs) = names(scenario);
    let zones = counted(scenario.city.zones().len(), "zone");
    let trips = whole(super::check::trips_per_hour(scenario));
    let mut lines = vec![format!(
        "{}  ({zones}, {trips} trips an hour)",
        scenario.name
    )];
    let parts = format!(
        "Fleets: {}. Designs: {}.",
        fleets.join(", "),
        designs.join(", ")
    );
    for text in [&scenario.about, &parts] {
        lines.extend(
            wrap(text, PAGE_WIDTH - 2)
                .iter()
                .map(|line| format!("  {line}")),
        );
    }
    lines.join("\n")
}
