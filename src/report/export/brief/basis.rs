//! What the brief's figures rest on: what was observed, what was fitted and what was assumed.

use super::contents::Contents;
use super::table::{Table, figure, words};
use crate::formats::Loaded;
use crate::report::sentence::and;
use crate::report::{names, number};
use crate::scenario::{Drivers, MarketKind, Rule, Scenario};

/// The zones with the largest constants that are named.
const WEAKEST: usize = 3;

pub struct Basis {
    pub observed: Vec<String>,
    pub fitted: Vec<String>,
    pub assumed: Vec<String>,
    /// The values that were set for all the designs.
    pub settings: Vec<String>,
    pub parameters: Table,
    pub fleets: Table,
    pub drivers_may_leave: bool,
}

pub fn of(contents: &Contents) -> Basis {
    let last = &contents.designs[contents.designs.len() - 1];
    let (loaded, scenario) = (last.loaded, last.scenario());
    Basis {
        observed: observed(scenario),
        fitted: fitted(scenario),
        assumed: assumed(loaded),
        settings: loaded.settings.iter().map(ToString::to_string).collect(),
        parameters: parameter_table(scenario),
        fleets: fleet_table(scenario),
        drivers_may_leave: scenario
            .fleets
            .iter()
            .any(|fleet| fleet.drivers == Drivers::WhileItPays),
    }
}

fn observed(scenario: &Scenario) -> Vec<String> {
    let city = &scenario.city;
    let trips: f64 = scenario
        .demand()
        .pairs()
        .iter()
        .map(|trips| trips.per_hour)
        .sum();
    let zones = city
        .zone_ids()
        .filter(|&zone| !city.is_junction(zone))
        .count();
    let tables = format!(
        "The scenario's tables give {} trips an hour by all modes, between {} on {}.",
        number::visible(trips),
        number::counted(zones, "zone"),
        number::counted(city.links().len(), "link")
    );
    let counts =
        (scenario.periods.iter().zip(scenario.periods.weights())).map(|(period, weight)| {
            Some(weight * period.observed_pickups.as_ref()?.iter().sum::<f64>())
        });
    let pickups = match counts.sum::<Option<f64>>() {
        None => "It holds no observed pick-ups to check the model against.".to_owned(),
        Some(pickups) => {
            let then = scenario.observed.iter().flat_map(|then| {
                let design = then
                    .design
                    .iter()
                    .map(|named| format!(" under the design “{}”", named.name));
                design.chain(
                    (!then.settings.is_empty())
                        .then(|| format!(" with {}", and(then.settings.clone()))),
                )
            });
            format!(
                "Taxi pick-ups were counted in each zone{}: {} an hour.",
                then.collect::<String>(),
                number::visible(pickups)
            )
        }
    };
    vec![tables, pickups]
}

fn fitted(scenario: &Scenario) -> Vec<String> {
    let city = &scenario.city;
    let fitted = scenario
        .periods
        .iter()
        .filter_map(|period| period.constants.as_ref());
    let mut sizes = vec![0.0; city.zones().len()];
    for (zone, constants) in fitted
        .clone()
        .flat_map(|constants| constants.iter().enumerate())
    {
        sizes[zone] += constants.rider.abs() + constants.driver.abs();
    }
    if scenario.market == MarketKind::Paper || fitted.count() == 0 {
        return vec!["No zone is fitted to its pick-ups. Those shown are the model's own, and may be far from the real ones.".into()];
    }
    let mut zones: Vec<_> = city
        .zone_ids()
        .filter(|zone| sizes[zone.index()] > 0.0)
        .collect();
    zones.sort_by(|a, b| sizes[b.index()].total_cmp(&sizes[a.index()]));
    let weakest: Vec<_> = zones
        .iter()
        .take(WEAKEST)
        .map(|&zone| names::zone(city, zone))
        .collect();
    let each = if scenario.periods.len() > 1 {
        "zone and period"
    } else {
        "zone"
    };
    let weakest = (!weakest.is_empty()).then(|| {
        format!(
            "They are largest, and the model weakest, in {}.",
            and(weakest)
        )
    });
    let sentences = [format!(
        "Two constants for each {each} stand for what the model lacks, such as tourists, ranks and habit. \
             They were chosen to give back the observed pick-ups, so that match is no evidence for the model."
    )];
    sentences.into_iter().chain(weakest).collect()
}

/// The values that the tables show are named together.
fn assumed(loaded: &Loaded) -> Vec<String> {
    let lines = || {
        loaded
            .assumptions
            .iter()
            .chain(&loaded.notes)
            .map(String::as_str)
    };
    let is_tabled = |key: &&str| key.starts_with("travellers.") || key.starts_with("fleets.");
    let tabled = |line| {
        str::split_once(line, ", assumed")
            .map(|(key, _)| key)
            .filter(is_tabled)
    };
    let keys: Vec<_> = lines().filter_map(tabled).collect();
    let values =
        (!keys.is_empty()).then(|| format!("Still marked as assumed: {}.", keys.join(", ")));
    let others = lines().filter(|&line| tabled(line).is_none());
    others
        .map(|line| line.replacen(", assumed:", ":", 1))
        .chain(values)
        .collect()
}

fn parameter_table(scenario: &Scenario) -> Table {
    let has_ranges = !scenario.uncertainty.is_empty();
    let headings = [words("Parameter"), figure("Value"), words("")];
    let mut table = Table::new(
        headings
            .into_iter()
            .chain(has_ranges.then(|| figure("Range"))),
    );
    for parameter in scenario
        .parameters()
        .into_iter()
        .filter(|it| !it.key.starts_with("fleets."))
    {
        let range = scenario
            .uncertainty
            .iter()
            .find(|range| range.key == parameter.key);
        let range = range.map(|range| {
            format!(
                "{} to {}",
                number::plain(range.low),
                number::plain(range.high)
            )
        });
        let value = parameter
            .value
            .number()
            .map_or_else(|| parameter.value.to_string(), number::plain);
        let cells = [
            words(parameter.label(scenario)).noted(&parameter.key),
            figure(value),
            words("").noted(parameter.unit(scenario)),
        ];
        table.row(
            cells
                .into_iter()
                .chain(has_ranges.then(|| figure(range.unwrap_or_default()))),
        );
    }
    table
}

fn fleet_table(scenario: &Scenario) -> Table {
    let headings = [
        ("Licences", ""),
        ("Fare", "a ride"),
        ("Fare", "a km"),
        ("Fare", "an hour"),
        ("Cost", "a km"),
        ("Cost", "an hour"),
        ("Search", "dispersion"),
    ];
    let headings = headings.map(|(heading, unit)| figure(heading).noted(unit));
    let mut table = Table::new([words("Fleet")].into_iter().chain(headings));
    for fleet in &scenario.fleets {
        let rule = match fleet.rule {
            Rule::Anywhere => "works anywhere",
            Rule::Confined => "stays inside its area",
            Rule::Pickup => "picks up only in its area",
        };
        let (fare, cost) = (fleet.fare, fleet.cost);
        let figures = [
            fleet.size,
            fare.base,
            fare.per_km,
            fare.per_hour,
            cost.per_km,
            cost.per_hour,
            fleet.search_dispersion,
        ];
        let figures = figures.map(|value| figure(number::plain(value)));
        table.row([words(&fleet.name).noted(rule)].into_iter().chain(figures));
    }
    table
}
