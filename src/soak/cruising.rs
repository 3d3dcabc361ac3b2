//! What only a case with cruising taxis has: classes of rider, booked waits and odd networks.

use std::sync::Arc;

use rand::RngExt;

use super::{Random, between};
use crate::scenario::{
    City, Demand, Link, MarketKind, Periods, RiderClass, Scenario, Share, Trips, VacantSearch,
    Zone, ZoneConstants, ZoneId,
};

/// A scenario that has cruising taxis already only gets other drivers.
pub(super) fn convert(scenario: &mut Scenario, random: &mut Random, edges: &mut Vec<&'static str>) {
    let had_cruising = scenario.market().cruises;
    for fleet in scenario.fleet_ids() {
        let factor = if had_cruising {
            between(random, 0.5, 2.0)
        } else {
            between(random, 0.2, 2.0)
        };
        scenario.fleets[fleet.index()].wander = Some(factor * scenario.wander(fleet));
    }
    if had_cruising {
        return;
    }
    (scenario.market, scenario.vacant_search) = (MarketKind::Street, VacantSearch::Cruising);
    if scenario.designs.is_empty() {
        make_network_odd(scenario, random, edges);
    }
    let travellers = scenario.travellers;
    let power = |random: &mut Random| {
        let power: f64 = [0.5, 0.75, 1.0, 1.0][random.random_range(0..4)];
        power.min(0.9 * travellers.type_dispersion / travellers.mode_dispersion)
    };
    let shape = |random: &mut Random| [1.0, 2.0, 2.0, 4.0, 8.0][random.random_range(0..5)];
    scenario.matching_power = power(random);
    if random.random_bool(0.3) {
        edges.push("a floor and a shape to the wait");
        (scenario.wait_floor_h, scenario.wait_shape) = (between(random, 0.01, 0.15), shape(random));
    }
    if random.random_bool(0.3) {
        edges.push("classes of rider");
        for name in ["first", "second"]
            .into_iter()
            .take(random.random_range(1..=2))
        {
            let mut share = || f64::from(random.random_bool(0.9)) * between(random, 0.002, 0.5);
            let (everywhere, shares) =
                (share(), scenario.city.zone_ids().map(|_| share()).collect());
            scenario.rider_classes.push(RiderClass {
                share: if random.random_bool(0.3) {
                    Share::ByZone {
                        column: name.into(),
                        shares,
                    }
                } else {
                    Share::Everywhere(everywhere)
                },
                value_of_waiting: Some(travellers.value_of_waiting * between(random, 0.5, 2.0)),
                matching: Some(scenario.matching * between(random, 0.1, 2.0)),
                matching_power: Some(power(random)),
                wait_floor_h: random.random_bool(0.5).then_some(0.1),
                wait_shape: Some(shape(random)),
                price_sensitivity: between(random, 0.5, 2.0),
                ..RiderClass::named(name)
            });
            for fleet in &mut scenario.fleets {
                fleet.suits.insert(
                    name.into(),
                    [0.0, 0.05, 0.4, 1.0][random.random_range(0..4)],
                );
            }
        }
    }
    if random.random_bool(0.3) {
        edges.push("zone constants");
        let constants = scenario.city.zone_ids().map(|_| ZoneConstants {
            rider: 0.3 * travellers.value_of_time * random.random_range(-1.0..1.0),
            driver: 0.0,
        });
        scenario.periods[0].constants = Some(constants.collect());
    }
}

/// Perhaps puts junctions on some links, and adds a zone that has no way out or is an island.
fn make_network_odd(scenario: &mut Scenario, random: &mut Random, edges: &mut Vec<&'static str>) {
    let (mut zones, mut links) = (
        scenario.city.zones().to_vec(),
        scenario.city.links().to_vec(),
    );
    let mut trips = scenario.demand().pairs().to_vec();
    let mut add_zone = |area_km2| {
        zones.push(Zone {
            id: (zones.len() + 1).to_string(),
            area_km2,
            through: true,
            ..zones[0].clone()
        });
        ZoneId::new(zones.len() - 1)
    };
    if random.random_bool(0.15) {
        edges.push("junctions");
        for position in 0..links.len() {
            let link = links[position];
            if link.from != link.to && random.random_bool(0.25) {
                let (junction, part) = (add_zone(0.0), random.random_range(0.1..0.9));
                let piece = |from, to, part: f64| Link {
                    from,
                    to,
                    length_km: part * link.length_km,
                    time_h: part * link.time_h,
                    ..link
                };
                links[position] = piece(link.from, junction, part);
                links.push(piece(junction, link.to, 1.0 - part));
            }
        }
    }
    if random.random_bool(0.05) {
        edges.push("an island or a dead end");
        let (end, first, link) = (add_zone(2.0), trips[0], links[0]);
        for origin in [end, first.origin]
            .into_iter()
            .take(random.random_range(1..=2))
        {
            links.push(Link {
                from: origin,
                to: end,
                ..link
            });
            trips.push(Trips {
                origin,
                destination: end,
                per_hour: 0.3 * first.per_hour,
            });
        }
    }
    let demand = Demand::new(zones.len(), trips);
    scenario.city = Arc::new(City::new(zones, links, &demand));
    scenario.periods = Periods::steady(demand);
}
