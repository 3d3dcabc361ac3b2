//! A taxi market for a city of which only the zones, roads and trips are known.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::formats::ScenarioDraft;
use crate::formats::significant;
use crate::import::account::Travel;
use crate::scenario::{
    Area, City, Demand, Design, Fare, Fleet, FleetId, NamedDesign, Periods, Rule, RunningCost,
    Scenario, Travellers, ZoneId,
};

/// Priced so that the taxi's share changes little with the length of a trip.
const TRAVELLERS: Travellers = Travellers {
    value_of_time: 20.0,
    value_of_waiting: 40.0,
    other_cost_per_km: 1.6,
    mode_dispersion: 0.15,
    type_dispersion: 0.3,
    taxi_penalty: 4.0,
};

/// The fleets are sized to carry this share of all trips,
const TAXI_SHARE: f64 = 0.2;
/// with a passenger aboard for this share of the hour and standing for that one,
const OCCUPIED_SHARE: f64 = 0.55;
const STANDING_SHARE: f64 = 0.35;
/// which leaves customers waiting about this long.
const MEAN_WAIT_H: f64 = 3.0 / 60.0;
const LOCAL_SHARE: f64 = 0.2;
const SHORTEST_RIDE_H: f64 = 0.1;
const CITY_RIDE_KM: f64 = 7.0;
const LOCAL: usize = 1;

impl ScenarioDraft {
    /// Gives the city two fleets scaled to its demand, and marks all that was assumed.
    pub fn with_plausible_market(name: &str, city: City, demand: Demand) -> Self {
        let travel = Travel::on_roads_of(&city, &demand);
        let (between, within) = (travel.trips - travel.trips_within, travel.trips_within);
        let hours = within * SHORTEST_RIDE_H + travel.hours.max(between * SHORTEST_RIDE_H);
        let taxis = TAXI_SHARE * hours / OCCUPIED_SHARE;
        let has_pickups = |&zone: &ZoneId| demand.trips_from(zone) > 0.0;
        let land: f64 = (city.zone_ids().filter(has_pickups))
            .map(|zone| city.zone(zone).area_km2)
            .sum();
        let matching = MEAN_WAIT_H * STANDING_SHARE * taxis.max(1.0) / land.max(1e-6);
        let scenario = Scenario {
            name: name.to_owned(),
            currency: "$".into(),
            designs: designs(&city, &demand),
            ..Scenario::new(
                Arc::new(city),
                Periods::steady(demand),
                significant(matching.clamp(1e-5, 2.0), 2),
                TRAVELLERS,
                fleets(taxis, travel.km / travel.trips),
            )
        };
        Self {
            remarks: remarks(&scenario),
            scenario,
            boundaries: None,
            further_files: Vec::new(),
        }
    }
}

fn fleets(taxis: f64, mean_km: f64) -> Vec<Fleet> {
    // Where rides are long their profits differ widely, and a city's sharpness would empty most zones.
    let search_dispersion = significant(0.3 * (CITY_RIDE_KM / mean_km.max(CITY_RIDE_KM)), 1);
    let size = |share: f64| significant((share * taxis).clamp(1.0, 1e8), 2).round();
    let citywide = Fleet {
        name: "citywide".into(),
        rule: Rule::Anywhere,
        size: size(1.0 - LOCAL_SHARE),
        fare: Fare {
            base: 3.0,
            per_km: 1.4,
            per_hour: 6.0,
        },
        cost: RunningCost {
            per_km: 0.2,
            per_hour: 18.0,
        },
        search_dispersion,
        ..Fleet::default()
    };
    let local = Fleet {
        name: "local".into(),
        rule: Rule::Confined,
        size: size(LOCAL_SHARE),
        fare: Fare {
            base: 2.5,
            per_km: 1.1,
            per_hour: 5.0,
        },
        cost: RunningCost {
            per_km: 0.2,
            per_hour: 15.0,
        },
        ..citywide.clone()
    };
    vec![citywide, local]
}

fn designs(city: &City, demand: &Demand) -> Vec<NamedDesign> {
    let named = |name: &str, area: Option<Area>| NamedDesign {
        name: name.into(),
        design: area.map_or_else(Design::default, |area| {
            Design::default().with_area(FleetId::new(LOCAL), area)
        }),
    };
    let mut designs = Vec::new();
    designs.extend(central_area(city, demand).map(|area| named("central", Some(area))));
    designs.push(named("citywide-only", None));
    let widest = Area::all(city).pieces(city).into_iter().next();
    designs.extend(widest.map(|area| named("unrestricted", Some(area))));
    designs
}

/// Rings of neighbours round the busiest zone, until half of all trips start inside.
fn central_area(city: &City, demand: &Demand) -> Option<Area> {
    let trips_from = |area: &Area| area.iter().map(|zone| demand.trips_from(zone)).sum::<f64>();
    let half = trips_from(&Area::all(city)) / 2.0;
    let busiest = city
        .zone_ids()
        .min_by(|&a, &b| demand.trips_from(b).total_cmp(&demand.trips_from(a)))?;
    let mut seen = Area::of(city, [busiest]);
    let mut ring = vec![busiest];
    while !ring.is_empty() {
        // With one-way links the rings are not all in one piece, so the piece is what counts.
        if trips_from(&seen) >= half {
            let piece = seen
                .pieces(city)
                .into_iter()
                .find(|piece| piece.contains(busiest))?;
            if trips_from(&piece) >= half {
                return (!piece.is_whole_city()).then_some(piece);
            }
        }
        let around = |&zone: &ZoneId| city.successors(zone).iter().chain(city.predecessors(zone));
        ring = ring.iter().flat_map(around).copied().collect();
        ring.retain(|&zone| {
            let is_new = !seen.contains(zone);
            seen.insert(zone);
            is_new
        });
    }
    None
}

fn remarks(scenario: &Scenario) -> BTreeMap<String, String> {
    let mut remarks = BTreeMap::new();
    let mut assume =
        |key: &str, why: &str| remarks.insert(key.to_owned(), format!("assumed: {why}"));
    assume("currency", "prices are round figures for a US city");
    for parameter in scenario.parameters() {
        if parameter.key.starts_with("travellers.") {
            assume(&parameter.key, parameter.definition.help);
        }
    }
    assume(
        "matching",
        "gives waits of a few minutes; `taxiscope calibrate` fits it",
    );
    for fleet in &scenario.fleets {
        for (name, why) in [
            ("size", "the fleets together can carry a fifth of all trips"),
            ("fare", "what a passenger pays"),
            ("cost", "what a taxi costs to run"),
            (
                "search_dispersion",
                "how sharply vacant taxis follow profit",
            ),
        ] {
            assume(&format!("fleets.{}.{name}", fleet.name), why);
        }
    }
    assume(
        "fleets.local.rule",
        "a made-up second fleet, whose area is to be designed",
    );
    remarks
}
