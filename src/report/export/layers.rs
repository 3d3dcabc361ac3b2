//! What the maps show: a colour and a tooltip for each zone, and the key to the colours.

use crate::equilibrium::Equilibrium;
use crate::report::number;
use crate::scenario::{FleetId, Scenario, ZoneId};

/// The pattern that [`super::svg`] defines. It tells these zones apart in a grey print too.
pub const HATCHED: &str = "url(#no-taxi)";
const PLAIN: &str = "#e4e6e8";
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const AREAS: [&str; 7] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442",
];
/// Light to dark.
const WAITS: [&str; 6] = [
    "#fdf3cf", "#fbd58a", "#f5a65b", "#e4703f", "#b93f36", "#70203a",
];
const ROUND_MINUTES: [f64; 17] = [
    0.1, 0.2, 0.3, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0,
];
/// From a much shorter wait to a much longer one.
const CHANGES: [(&str, &str); 7] = [
    ("#08306b", "gains taxis"),
    ("#3182bd", "over 25% shorter"),
    ("#a6cee3", "5 to 25% shorter"),
    (PLAIN, "little change"),
    ("#fdc58a", "5 to 25% longer"),
    ("#e6701d", "over 25% longer"),
    ("#7f2704", "loses all taxis"),
];

pub struct Layer {
    pub title: &'static str,
    /// For each zone, its place in the key and what its tooltip says.
    pub zones: Vec<(usize, String)>,
    /// Fills and their meanings.
    pub key: Vec<(&'static str, String)>,
}

/// The key's entries that some zone uses, on any of several maps that share it.
pub fn key_in_use(layers: &[Layer]) -> impl Iterator<Item = &(&'static str, String)> {
    let is_used = |class: usize| {
        layers
            .iter()
            .flat_map(|layer| &layer.zones)
            .any(|zone| zone.0 == class)
    };
    let key = layers
        .iter()
        .take(1)
        .flat_map(|layer| layer.key.iter().enumerate());
    key.filter_map(move |(class, entry)| is_used(class).then_some(entry))
}

/// One colour for each set of restricted fleets, the same on every map.
pub fn areas(scenario: &Scenario, results: &[&Equilibrium]) -> Vec<Layer> {
    let fleets_in = |result: &Equilibrium, zone: ZoneId| -> Vec<FleetId> {
        (result
            .design
            .areas()
            .filter(|(_, area)| area.contains(zone))
            .map(|(fleet, _)| fleet))
        .collect()
    };
    let zones = || scenario.city.zone_ids();
    let mut sets: Vec<_> = results
        .iter()
        .flat_map(|result| zones().map(|zone| fleets_in(result, zone)))
        .collect();
    sets.push(Vec::new());
    sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    sets.dedup();
    let entry = |(index, set): (usize, &Vec<FleetId>)| match index {
        0 => (PLAIN, "no restricted fleet".to_owned()),
        _ => {
            let names: Vec<_> = set
                .iter()
                .map(|&fleet| scenario.fleet(fleet).name.as_str())
                .collect();
            (AREAS[(index - 1) % AREAS.len()], names.join(" and "))
        }
    };
    let key: Vec<_> = sets.iter().enumerate().map(entry).collect();
    let layer = |result: &&Equilibrium| {
        let class = |zone| {
            sets.iter()
                .position(|set| *set == fleets_in(result, zone))
                .unwrap_or(0)
        };
        Layer {
            title: "Service areas",
            zones: zones()
                .map(class)
                .map(|class| (class, key[class].1.clone()))
                .collect(),
            key: key.clone(),
        }
    };
    results.iter().map(layer).collect()
}

/// All maps share one scale.
pub fn waits(results: &[&Equilibrium]) -> Vec<Layer> {
    let all = results
        .iter()
        .flat_map(|result| &result.zones)
        .filter_map(|zone| zone.mean_wait_h);
    let breaks = breaks(all.map(|hours| 60.0 * hours).collect());
    let label = |class: usize| match (
        class.checked_sub(1).map(|below| breaks[below]),
        breaks.get(class),
    ) {
        (None, Some(high)) => format!("under {high} min"),
        (Some(low), Some(high)) => format!("{low} to {high}"),
        (low, None) => format!("{} min or more", low.unwrap_or(0.0)),
    };
    let fill = |class: usize| WAITS[class * (WAITS.len() - 1) / breaks.len().max(1)];
    let mut key: Vec<_> = (0..=breaks.len())
        .map(|class| (fill(class), label(class)))
        .collect();
    let (no_taxi, no_trips) = (key.len(), key.len() + 1);
    key.extend([
        (HATCHED, "no taxi".to_owned()),
        (PLAIN, "no trips start".to_owned()),
    ]);
    let layer = |result: &&Equilibrium| Layer {
        title: "Customer wait",
        zones: (result.zones.iter())
            .map(|zone| match zone.mean_wait_h {
                Some(hours) => (
                    breaks.partition_point(|&low| low <= 60.0 * hours),
                    wait_text(Some(hours)),
                ),
                None if zone.is_unserved() => (no_taxi, key[no_taxi].1.clone()),
                None => (no_trips, key[no_trips].1.clone()),
            })
            .collect(),
        key: key.clone(),
    };
    results.iter().map(layer).collect()
}

/// Round figures near the sixths of the waits.
fn breaks(mut minutes: Vec<f64>) -> Vec<f64> {
    minutes.sort_by(f64::total_cmp);
    let round = |wait: &f64| {
        let off = |round: &f64| (round / wait).ln().abs();
        ROUND_MINUTES
            .into_iter()
            .min_by(|a, b| off(a).total_cmp(&off(b)))
    };
    let sixths =
        (1..WAITS.len()).filter_map(|sixth| minutes.get(minutes.len() * sixth / WAITS.len()));
    let mut breaks: Vec<_> = sixths.filter_map(round).collect();
    breaks.dedup();
    breaks
}

pub fn wait_change(before: &Equilibrium, after: &Equilibrium) -> Layer {
    let class = |old: Option<f64>, new: Option<f64>| match (old, new) {
        (None, None) => 3,
        (None, Some(_)) => 0,
        (Some(_), None) => 6,
        (Some(old), Some(new)) => {
            1 + [0.75, 0.95, 1.05, 1.25].partition_point(|&low| low <= new / old)
        }
    };
    let zones = before.zones.iter().zip(&after.zones).map(|(old, new)| {
        match (old.mean_wait_h, new.mean_wait_h) {
            (None, None) if new.is_unserved() => (CHANGES.len(), "no taxi in either".to_owned()),
            (old, new) => (
                class(old, new),
                format!("from {} to {}", wait_text(old), wait_text(new)),
            ),
        }
    });
    let key = CHANGES.into_iter().chain([(HATCHED, "no taxi in either")]);
    Layer {
        title: "Change in wait",
        zones: zones.collect(),
        key: key
            .map(|(fill, meaning)| (fill, meaning.to_owned()))
            .collect(),
    }
}

fn wait_text(hours: Option<f64>) -> String {
    hours.map_or("no taxi".to_owned(), |hours| {
        format!("{} min", number::minutes(hours))
    })
}
