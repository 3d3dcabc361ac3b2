//! `taxiscope check`.

mod overview;
mod totals;

use color_eyre::Result;
use serde_json::json;

pub(super) use overview::overview;
pub(super) use totals::trips_per_hour;
use totals::{Totals, observed_in, trips_in};

use super::scenario_args::ScenarioArgs;
use super::{Outcome, output};
use crate::formats::{DesignIds, Loaded};
use crate::report::text::paragraph;
use crate::scenario::{NamedDesign, Period};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The design that must be usable: a name, a file or a mapping [default: the first]
    #[arg(long, value_name = "DESIGN")]
    design: Option<String>,
    /// Print the totals as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (setup, _) = args.scenario.load_under(args.design.as_deref())?;
    let loaded = &setup.loaded;
    let faults =
        (loaded.scenario.proposals()).filter_map(|it| loaded.proposal(Some(&it.name)).err());
    let faults = faults.map(|fault| fault.to_string());
    (loaded.warnings().into_iter().chain(faults)).for_each(|it| output::warning(&it));
    if args.json {
        output::print_json(&as_json(loaded))?;
    } else {
        output::print(&[overview(&loaded.scenario), assumptions(loaded)].join("\n\n"))?;
    }
    Ok(Outcome::Success)
}

pub(super) fn as_json(loaded: &Loaded) -> serde_json::Value {
    let scenario = &loaded.scenario;
    let fleets = (scenario.fleets.iter())
        .map(|fleet| json!({"name": fleet.name, "rule": fleet.rule.name(), "size": fleet.size, "drivers": fleet.drivers.name()}));
    let design = |NamedDesign { name, design }: &NamedDesign| {
        let problem = design.check(scenario).err().map(|fault| fault.to_string());
        json!({"name": name, "design": DesignIds::of(design, scenario), "problem": problem})
    };
    let groups =
        (scenario.city.groups().iter()).map(|it| json!({"name": it.name, "zones": it.zones.len()}));
    let period = |period: &Period| {
        let fleets = scenario
            .fleets
            .iter()
            .map(|it| (it.name.clone(), json!(period.on_duty.of(&it.name))));
        json!({
            "name": period.name,
            "hours": period.hours(),
            "trips_per_hour": trips_in(period, scenario),
            "on_duty": fleets.collect::<serde_json::Map<_, _>>(),
            "observed_pickups": observed_in(period),
            "has_constants": period.constants.is_some(),
        })
    };
    let periods = scenario
        .periods
        .iter()
        .filter(|_| scenario.periods.are_named());
    json!({
        "scenario": scenario.name,
        "market": scenario.market.name(),
        "totals": Totals::of(scenario),
        "fleets": fleets.collect::<Vec<_>>(),
        "periods": periods.map(period).collect::<Vec<_>>(),
        "groups": groups.collect::<Vec<_>>(),
        "designs": scenario.designs.iter().map(design).collect::<Vec<_>>(),
        "options": Vec::from_iter(scenario.options.iter().map(|it| json!({"name": it.name, "about": it.about, "set": it.settings}))),
        "assumptions": loaded.assumptions,
        "notes": loaded.notes,
        "warnings": loaded.warnings(),
    })
}

fn assumptions(loaded: &Loaded) -> String {
    let items = loaded.notes.iter().chain(&loaded.assumptions);
    let lines: Vec<_> = items
        .map(|item| paragraph(&format!("- {item}"), 2))
        .collect();
    match lines.len() {
        0 => "The scenario is valid, and nothing was assumed.".into(),
        _ => format!(
            "The scenario is valid. What was assumed or noted:\n{}",
            lines.join("\n")
        ),
    }
}
