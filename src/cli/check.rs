//! `taxiscope check`.

use color_eyre::Result;
use serde_json::json;

use super::scenario_args::{ScenarioArgs, choose_design};
use super::{Outcome, output};
use crate::formats::{DesignIds, Loaded};
use crate::report::names;
use crate::report::number::{count, counted, decimals_to_show, fixed, plain};
use crate::report::table::{Align, Table};
use crate::report::text::{paragraph, safe};
use crate::scenario::{NamedDesign, Scenario};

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
    let loaded = args.scenario.load_for(args.design.as_slice())?;
    choose_design(&loaded, args.design.as_deref())?;
    for named in &loaded.scenario.designs {
        if let Err(fault) = loaded.design(Some(&named.name)) {
            output::note(&format!("WARNING: {fault}"));
        }
    }
    if args.json {
        output::print_json(&as_json(&loaded))?;
    } else {
        output::print(&[overview(&loaded.scenario), assumptions(&loaded)].join("\n\n"))?;
    }
    Ok(Outcome::Success)
}

pub(super) fn trips_per_hour(scenario: &Scenario) -> f64 {
    let trips = scenario.demand().pairs().iter().map(|trips| trips.per_hour);
    trips.sum::<f64>() * scenario.demand_scale
}

#[derive(serde::Serialize)]
struct Totals {
    zones: usize,
    zones_with_trips: usize,
    area_km2: f64,
    links: usize,
    link_km: f64,
    pairs: usize,
    trips_per_hour: f64,
}

impl Totals {
    fn of(scenario: &Scenario) -> Self {
        let city = &scenario.city;
        Self {
            zones: city.zones().len(),
            zones_with_trips: city
                .zone_ids()
                .filter(|&zone| !city.is_junction(zone))
                .count(),
            area_km2: city.zones().iter().map(|zone| zone.area_km2).sum(),
            links: city.links().len(),
            link_km: city.links().iter().map(|link| link.length_km).sum(),
            pairs: scenario.demand().pairs().len(),
            trips_per_hour: trips_per_hour(scenario),
        }
    }
}

pub(super) fn as_json(loaded: &Loaded) -> serde_json::Value {
    let scenario = &loaded.scenario;
    let fleets = (scenario.fleets.iter())
        .map(|fleet| json!({"name": fleet.name, "rule": fleet.rule.name(), "size": fleet.size}));
    let design = |NamedDesign { name, design }: &NamedDesign| {
        let problem = design.check(scenario).err().map(|fault| fault.to_string());
        json!({"name": name, "design": DesignIds::of(design, scenario), "problem": problem})
    };
    json!({
        "scenario": scenario.name,
        "totals": Totals::of(scenario),
        "fleets": fleets.collect::<Vec<_>>(),
        "designs": scenario.designs.iter().map(design).collect::<Vec<_>>(),
        "assumptions": loaded.assumptions,
        "notes": loaded.notes,
    })
}

/// The scenario's name, totals, fleets and designs.
pub(super) fn overview(scenario: &Scenario) -> String {
    let texts = [&scenario.about, &scenario.credit]
        .into_iter()
        .filter(|text| !text.is_empty());
    let mut heading = vec![safe(&scenario.name).into_owned()];
    heading.extend(texts.map(|text| paragraph(text, 0)));
    let mut parts = vec![
        heading.join("\n"),
        totals(scenario).to_string(),
        fleets(scenario).to_string(),
    ];
    if !scenario.designs.is_empty() {
        parts.push(designs(scenario).to_string());
    }
    parts.join("\n\n")
}

fn totals(scenario: &Scenario) -> Table {
    let totals = Totals::of(scenario);
    let junctions = match totals.zones - totals.zones_with_trips {
        0 => String::new(),
        junctions => format!(" and {}", counted(junctions, "junction")),
    };
    let mut table = Table::new([("", Align::Left), ("", Align::Left)]);
    let (zones, land) = (count(totals.zones_with_trips), fixed(totals.area_km2, 1));
    table.row([
        "Zones",
        &format!("{zones} with trips{junctions}, on {land} km2"),
    ]);
    table.row([
        "Links",
        &format!(
            "{}, {} km in all",
            count(totals.links),
            fixed(totals.link_km, 1)
        ),
    ]);
    let (trips, pairs) = (
        fixed(
            totals.trips_per_hour,
            decimals_to_show(totals.trips_per_hour, 1),
        ),
        counted(totals.pairs, "pair"),
    );
    table.row([
        "Trips",
        &format!("{trips} an hour, between {pairs} of zones"),
    ]);
    table
}

fn fleets(scenario: &Scenario) -> Table {
    let labels = ["Fleet", "Rule"].map(|label| (label, Align::Left));
    let figures = ["Taxis", "Fare: ride", "km", "hour", "Cost: km", "hour"]
        .map(|label| (label, Align::Right));
    let mut table = Table::new(labels.into_iter().chain(figures));
    for fleet in &scenario.fleets {
        let (fare, cost) = (fleet.fare, fleet.cost);
        let figures = [
            fleet.size,
            fare.base,
            fare.per_km,
            fare.per_hour,
            cost.per_km,
            cost.per_hour,
        ];
        table.row(
            [fleet.name.clone(), fleet.rule.name().into()]
                .into_iter()
                .chain(figures.map(plain)),
        );
    }
    table
}

fn designs(scenario: &Scenario) -> Table {
    let mut table = Table::new([("Design", Align::Left), ("Areas", Align::Left)]);
    for NamedDesign { name, design } in &scenario.designs {
        let fault = if design.check(scenario).is_ok() {
            ""
        } else {
            " (cannot be used)"
        };
        table.row([
            name,
            &format!("{}{fault}", names::design(scenario, design, 24)),
        ]);
    }
    table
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
