//! Small random cities.

use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Random, between};
use crate::scenario::{
    City, Demand, Drivers, Fare, Fleet, Link, Periods, Rule, RunningCost, Scenario, Travellers,
    Trips, Zone, ZoneId,
};

const SIZES: [usize; 12] = [1, 2, 3, 4, 5, 6, 7, 9, 12, 15, 19, 25];

/// A town with ordinary parameters. What is unusual in its shape is added to `edges`.
pub fn town(random: &mut Random, edges: &mut Vec<&'static str>) -> Scenario {
    let count = SIZES[random.random_range(0..SIZES.len())];
    if count == 1 {
        edges.push("one zone");
    }
    let side = between(random, 1.0, 4.0) * (count as f64).sqrt();
    let mut zones: Vec<Zone> = (1..=count).map(|id| zone(id, side, random)).collect();
    let mut pairs = streets(&zones, random, edges);
    if count > 1 && random.random_bool(0.1) {
        edges.push("a zone closed to through traffic");
        zones.push(Zone {
            through: false,
            ..zone(count + 1, side, random)
        });
        pairs.extend([
            (count, 0),
            (0, count),
            (count, count - 1),
            (count - 1, count),
        ]);
    }
    pairs.extend((0..zones.len()).map(|zone| (zone, zone)));
    let demand = demand(zones.len(), random, edges);
    let trips: f64 = demand.iter().map(|pair| pair.per_hour).sum();
    let links = links(&zones, &pairs, trips / (count as f64).sqrt(), random);
    let fleets = (0..random.random_range(1..=4)).map(|number| fleet(number, trips, random));
    let fleets = fleets.collect();
    let demand = Demand::new(zones.len(), demand);
    let city = Arc::new(City::new(zones, links, &demand));
    let matching = between(random, 0.02, 0.5);
    Scenario {
        name: "a random town".into(),
        currency: "$".into(),
        ..Scenario::new(
            city,
            Periods::steady(demand),
            matching,
            travellers(random),
            fleets,
        )
    }
}

fn zone(id: usize, side: f64, random: &mut Random) -> Zone {
    Zone {
        id: id.to_string(),
        name: String::new(),
        area_km2: between(random, 0.5, 12.0),
        position: Some((side * random.random::<f64>(), side * random.random::<f64>())),
        through: true,
        group: String::new(),
        street_km2: None,
    }
}

fn distance(a: &Zone, b: &Zone) -> f64 {
    let (a, b) = (
        a.position.unwrap_or_default(),
        b.position.unwrap_or_default(),
    );
    (a.0 - b.0).hypot(a.1 - b.1)
}

/// Joins each zone to its nearest earlier ones, so that every zone reaches every other.
fn streets(
    zones: &[Zone],
    random: &mut Random,
    edges: &mut Vec<&'static str>,
) -> Vec<(usize, usize)> {
    let one_way = zones.len() > 2 && random.random_bool(0.25);
    if one_way {
        edges.push("one-way links");
    }
    let mut pairs = Vec::new();
    for new in 1..zones.len() {
        let mut earlier: Vec<usize> = (0..new).collect();
        let away = |other: &usize| distance(&zones[new], &zones[*other]);
        earlier.sort_by(|a, b| away(a).total_cmp(&away(b)));
        earlier.truncate(random.random_range(1..=3));
        match earlier[..] {
            [from, to, ..] if one_way => pairs.extend([(from, new), (new, to)]),
            _ => pairs.extend(
                earlier
                    .iter()
                    .flat_map(|&other| [(other, new), (new, other)]),
            ),
        }
    }
    pairs
}

fn links(zones: &[Zone], pairs: &[(usize, usize)], busy: f64, random: &mut Random) -> Vec<Link> {
    let (alpha, power) = *[(0.5, 2.0), (0.5, 2.0), (0.15, 4.0), (0.5, 1.0), (0.3, 1.5)]
        .choose(random)
        .unwrap_or(&(0.5, 2.0));
    let capacity = busy * between(random, 0.3, 3.0);
    let link = |&(from, to): &(usize, usize)| {
        let length_km = if from == to {
            0.65 * zones[from].area_km2.sqrt()
        } else {
            0.1 + 1.25 * distance(&zones[from], &zones[to])
        };
        Link {
            from: ZoneId::new(from),
            to: ZoneId::new(to),
            length_km,
            time_h: length_km / between(random, 15.0, 60.0),
            capacity: capacity * between(random, 0.5, 2.0),
            alpha,
            power,
        }
    };
    pairs.iter().map(link).collect()
}

/// Trips in proportion to the weights of their two ends; the first zone always has some.
fn demand(zones: usize, random: &mut Random, edges: &mut Vec<&'static str>) -> Vec<Trips> {
    let has_gaps = zones > 1 && random.random_bool(0.3);
    if has_gaps {
        edges.push("zones without trips");
    }
    let mut weights = || -> Vec<f64> {
        let weight = |zone: usize| {
            let is_empty = has_gaps && zone > 0 && random.random_bool(0.4);
            f64::from(!is_empty) * between(random, 0.05, 3.0)
        };
        (0..zones).map(weight).collect()
    };
    let (starts, ends) = (weights(), weights());
    let per_pair = between(random, 50.0, 3000.0) / zones as f64;
    let pairs = (0..zones).flat_map(|from| (0..zones).map(move |to| (from, to)));
    let trips = pairs.map(|(from, to)| Trips {
        origin: ZoneId::new(from),
        destination: ZoneId::new(to),
        per_hour: per_pair * starts[from] * ends[to] * between(random, 0.3, 3.0),
    });
    trips.collect()
}

fn travellers(random: &mut Random) -> Travellers {
    let value_of_time = between(random, 10.0, 40.0);
    let mode_dispersion = between(random, 0.05, 0.3);
    Travellers {
        value_of_time,
        value_of_waiting: value_of_time * between(random, 1.0, 3.0),
        other_cost_per_km: between(random, 0.5, 2.5),
        mode_dispersion,
        type_dispersion: mode_dispersion * [1.0, 1.4, 2.0, 4.0][random.random_range(0..4)],
        taxi_penalty: random.random_range(0.0..10.0),
    }
}

/// Most towns have one fleet that may work anywhere.
fn fleet(number: usize, trips: f64, random: &mut Random) -> Fleet {
    let rule = if random.random_bool(if number == 0 { 0.85 } else { 0.1 }) {
        Rule::Anywhere
    } else if random.random_bool(0.6) {
        Rule::Confined
    } else {
        Rule::Pickup
    };
    Fleet {
        name: format!("F{number}"),
        rule,
        drivers: Drivers::All,
        size: trips * between(random, 0.01, 0.3),
        fare: Fare {
            base: random.random_range(0.0..4.0),
            per_km: between(random, 0.6, 2.0),
            per_hour: random.random_range(0.0..20.0),
        },
        cost: RunningCost {
            per_km: random.random_range(0.0..0.4),
            per_hour: between(random, 8.0, 25.0),
        },
        search_dispersion: between(random, 0.1, 1.0),
        ..Fleet::default()
    }
}
