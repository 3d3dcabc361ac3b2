//! What the brief's figures rest on: what was observed, what was fitted and what was assumed.

use super::contents::Contents;
use crate::formats::Loaded;
use crate::report::sentence::and;
use crate::report::table::{Cell, Table};

use crate::report::tables::side_by_side::parameter_cell;
use crate::report::{names, number};
use crate::scenario::parameters::{PARAMETERS, Scope};
use crate::scenario::{Drivers, Scenario};

/// The zones with the largest constants that are named.
const WEAKEST: usize = 3;

pub struct Basis {
    pub observed: Vec<String>,
    pub fitted: Vec<String>,
    pub assumed: Vec<String>,
    /// The values that were set for the baseline, whose parameters and fleets follow.
    pub settings: Vec<String>,
    pub parameters: Table,
    pub fleets: Table,

    pub drivers_may_leave: bool,
}

pub fn of(contents: &Contents) -> Basis {
    let (loaded, scenario) = (contents.baseline().loaded(), contents.scenario());
    Basis {
        observed: observed(scenario),
        fitted: fitted(scenario),
        assumed: assumed(loaded),
        settings: loaded.settings.iter().map(ToString::to_string).collect(),
        parameters: parameter_table(scenario),
        fleets: fleet_table(scenario),

        drivers_may_leave: contents
            .designs
            .iter()
            .flat_map(|it| &it.scenario().fleets)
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
        None if scenario
            .periods
            .iter()
            .any(|it| it.observed_pickups.is_some()) =>
        {
            "Taxi pick-ups were counted in each zone, but only in some periods.".to_owned()
        }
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
    let mut sizes = vec![0.0_f64; city.zones().len()];
    for (zone, constants) in fitted
        .clone()
        .flat_map(|constants| constants.iter().enumerate())
    {
        sizes[zone] = constants
            .rider
            .abs()
            .max(constants.driver.abs())
            .max(sizes[zone]);
    }
    if !scenario.market().has_zone_constants || fitted.count() == 0 {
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
    let (constants, stand) = if scenario.market().cruises {
        ("A constant", "stands")
    } else {
        ("Two constants", "stand")
    };
    let sentences = [format!(
        "{constants} for each {each} {stand} for what the model lacks, such as tourists, ranks and habit. \
             The constants were chosen to give back the observed pick-ups, so that match is no evidence for the model."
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
    let own = scenario
        .parameters()
        .into_iter()
        .filter(|it| it.definition.scope != Scope::Fleet);
    Table::of(own, |row, parameter| {
        row.words(
            "Parameter",
            Cell::from(parameter.label(scenario)).noted(&parameter.key),
        );
        row.figure("Value", parameter_cell(parameter.value));
        row.words("", Cell::default().noted(parameter.unit(scenario)));
    })
}

/// A row for each parameter of a fleet, and a column for each fleet.
fn fleet_table(scenario: &Scenario) -> Table {
    let all = scenario.parameters();
    let of_fleets = PARAMETERS.iter().filter(|it| it.scope == Scope::Fleet);
    let rows = of_fleets
        .map(|row| Vec::from_iter(all.iter().filter(|it| std::ptr::eq(it.definition, row))));
    Table::of(rows.filter(|each| !each.is_empty()), |row, each| {
        row.words(
            "Fleet",
            Cell::from(each[0].definition.label).noted(each[0].unit(scenario)),
        );
        for (fleet, parameter) in scenario.fleets.iter().zip(each) {
            row.figure(&fleet.name, parameter_cell(parameter.value));
        }
    })
}
