//! A scenario at a glance, as text.

use super::totals::{Totals, observed_in, trips_in};
use crate::report::names;
use crate::report::number::{count, counted, decimals_to_show, fixed, plain, whole};
use crate::report::table::{Align, Table};
use crate::report::text::{PAGE_WIDTH, paragraph, safe, wrap};
use crate::scenario::{Drivers, NamedDesign, Scenario};

const LABEL_WIDTH: usize = 10;

/// The scenario's name, totals, fleets and designs.
pub fn overview(scenario: &Scenario) -> String {
    let texts = [&scenario.about, &scenario.credit]
        .into_iter()
        .filter(|text| !text.is_empty());
    let mut heading = vec![safe(&scenario.name).into_owned()];
    heading.extend(texts.map(|text| paragraph(text, 0)));
    let mut parts = vec![
        heading.join("\n"),
        totals(scenario),
        fleets(scenario).fitted(),
    ];
    if scenario.periods.are_named() {
        parts.push(periods(scenario).fitted());
    }
    if !scenario.designs.is_empty() {
        parts.push(designs(scenario).to_string());
    }
    parts.join("\n\n")
}

fn totals(scenario: &Scenario) -> String {
    let totals = Totals::of(scenario);
    let junctions = match totals.zones - totals.zones_with_trips {
        0 => String::new(),
        junctions => format!(" and {}", counted(junctions, "junction")),
    };
    let (zones, land) = (count(totals.zones_with_trips), fixed(totals.area_km2, 1));
    let (trips, pairs) = (rate(totals.trips_per_hour), counted(totals.pairs, "pair"));
    let mean = if scenario.periods.len() > 1 {
        " on average"
    } else {
        ""
    };
    let groups = scenario
        .city
        .groups()
        .iter()
        .map(|it| format!("{} ({})", it.name, it.zones.len()));
    let ranges =
        (scenario.uncertainty.iter()).map(|it| format!("{} {} to {}", it.key, it.low, it.high));
    let rows = [
        (
            "Zones",
            format!("{zones} with trips{junctions}, on {land} km2"),
        ),
        ("Groups", groups.collect::<Vec<_>>().join(", ")),
        (
            "Links",
            format!(
                "{}, {} km in all",
                count(totals.links),
                fixed(totals.link_km, 1)
            ),
        ),
        (
            "Trips",
            format!("{trips} an hour{mean}, between {pairs} of zones"),
        ),
        ("Market", market(scenario)),
        ("Observed", observation(scenario).unwrap_or_default()),
        ("Ranges", ranges.collect::<Vec<_>>().join("; ")),
    ];
    let lines = rows
        .iter()
        .filter(|(_, text)| !text.is_empty())
        .flat_map(|(label, text)| {
            let labels = std::iter::once(*label).chain(std::iter::repeat(""));
            labels
                .zip(wrap(text, PAGE_WIDTH - LABEL_WIDTH))
                .map(|(label, line)| format!("{label:LABEL_WIDTH$}{line}"))
        });
    lines.collect::<Vec<_>>().join("\n")
}

fn rate(per_hour: f64) -> String {
    fixed(per_hour, decimals_to_show(per_hour, 1))
}

fn market(scenario: &Scenario) -> String {
    let fitted = scenario
        .periods
        .iter()
        .filter(|it| it.constants.is_some())
        .count();
    let mut text = match (scenario.market().has_zone_constants, fitted) {
        (false, _) => "the paper's".into(),
        (_, 0) => "street, without zone constants".into(),
        _ if fitted == scenario.periods.len() => "street, with zone constants".into(),
        _ => format!(
            "street, with zone constants for {}",
            counted(fitted, "period")
        ),
    };
    for fleet in scenario
        .fleets
        .iter()
        .filter(|it| it.drivers == Drivers::WhileItPays)
    {
        text += &format!("; the drivers of {} work only while it pays", fleet.name);
    }
    text
}

fn observation(scenario: &Scenario) -> Option<String> {
    let observed = scenario.observed.as_ref()?;
    let steady = observed_in(&scenario.periods[0]).filter(|_| !scenario.periods.are_named());
    let mut text = steady.map_or("pick-ups".into(), |it| {
        format!("{} pick-ups an hour", rate(it))
    });
    text.extend(
        observed
            .design
            .iter()
            .map(|it| format!(" under design {}", it.name)),
    );
    text.extend(observed.settings.iter().map(|it| format!(", {it}")));
    Some(text)
}

fn periods(scenario: &Scenario) -> Table {
    let has_observed = scenario
        .periods
        .iter()
        .any(|it| it.observed_pickups.is_some());
    let figures = ["Hours", "Trips an hour", "Taxis on duty"]
        .into_iter()
        .chain(has_observed.then_some("Pick-ups observed"));
    let mut table = Table::with_figures("Period", figures);
    for period in scenario.periods.iter() {
        let taxis = scenario
            .fleets
            .iter()
            .map(|it| it.size * period.on_duty.of(&it.name));
        let cells = [
            period.name.clone(),
            plain(period.hours()),
            rate(trips_in(period, scenario)),
            whole(taxis.sum()),
        ];
        let observed = has_observed.then(|| observed_in(period).map_or("-".into(), rate));
        table.row(cells.into_iter().chain(observed));
    }
    table
}

fn fleets(scenario: &Scenario) -> Table {
    let labels = ["Fleet", "Rule"].map(|label| (label, Align::Left));
    let figures = ["Taxis", "Fare: ride", "km", "hour", "Cost: km", "hour"]
        .map(|label| (label, Align::Right));
    let mut table = Table::new(labels.into_iter().chain(figures));
    for fleet in &scenario.fleets {
        let (fare, cost) = (fleet.charged_fare(), fleet.cost);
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
