//! A numbered case: a city, varied parameters, perhaps some extremes, and a random design.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::towns::town;
use super::{Random, between, cruising};
use crate::scenario::{Area, City, Design, Drivers, MarketKind, Scenario, ZoneConstants, ZoneId};

/// The share of cases on a bundled city; the rest are on random towns.
const BUNDLED: f64 = 0.25;
/// The chance of each of the extremes.
const EXTREME: f64 = 0.08;
/// The share of cases in which drivers may stay home; each takes dozens of solves.
const STAYING_HOME: f64 = 0.01;

type Change = fn(&mut Scenario, &mut Random);

const EXTREMES: [(&str, Change); 10] = [
    ("a fleet of 0", |scenario, random| {
        resize_one(scenario, random, 0.0)
    }),
    ("a fleet of 1", |scenario, random| {
        resize_one(scenario, random, 1.0)
    }),
    ("ten times the demand", |scenario, _| {
        scenario.demand_scale *= 10.0
    }),
    ("a tenth of the demand", |scenario, _| {
        scenario.demand_scale *= 0.1
    }),
    ("sharp mode choice", |scenario, _| {
        sharpen_choice(scenario, 20.0)
    }),
    ("flat mode choice", |scenario, _| {
        sharpen_choice(scenario, 0.01)
    }),
    ("sharp vacant search", |scenario, _| {
        sharpen_search(scenario, 20.0)
    }),
    ("flat vacant search", |scenario, _| {
        sharpen_search(scenario, 0.01)
    }),
    ("money in thousands", |scenario, _| {
        change_currency(scenario, 1e-3)
    }),
    ("money in thousandths", |scenario, _| {
        change_currency(scenario, 1e3)
    }),
];

/// The bundled scenarios that the destination search is tried on, and the paper's market on its own
/// among them. The list is fixed, so that a case keeps its number when a city is added.
const FIRST_CITIES: [&str; 11] = [
    "chicago-2024",
    "new-york-2024",
    "new-york-2013",
    "hong-kong-2024",
    "chicago",
    "four-zones",
    "grid-4x4",
    "grid-5x5",
    "grid-6x6",
    "hong-kong",
    "new-york",
];
const CRUISING_CITIES: [&str; 7] = [
    "chicago-weekday",
    "new-york-green",
    "new-york-history",
    "hong-kong-fleets",
    "four-zones",
    "grid-4x4",
    "grid-6x6",
];

/// The equations that a case is tried under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Paper,
    Street,
    Cruising,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Paper, Self::Street, Self::Cruising];

    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Street => "street",
            Self::Cruising => "cruising",
        }
    }

    fn cities(self, bundled: &[Scenario]) -> Vec<&Scenario> {
        let names: &[&str] = if self == Self::Cruising {
            &CRUISING_CITIES
        } else {
            &FIRST_CITIES
        };
        let cities = names
            .iter()
            .filter_map(|name| bundled.iter().find(|city| city.name == *name));
        cities
            .filter(|city| self != Self::Paper || city.market == MarketKind::Paper)
            .collect()
    }
}

pub struct Case {
    pub scenario: Scenario,
    pub design: Design,
    /// What is unusual about it.
    pub edges: Vec<&'static str>,
}

impl Case {
    /// Depends only on its arguments. Larger cities are drawn less often, as they take longer.
    pub fn draw(seed: u64, number: u64, kind: Kind, bundled: &[Scenario]) -> Self {
        let bundled = kind.cities(bundled);
        let mut random = Random::seed_from_u64(seed);
        random.set_stream(number);
        let (random, mut edges) = (&mut random, Vec::new());
        let weight = |scenario: &&Scenario| (scenario.city.zones().len().max(16) as f64).powf(-1.5);
        let mut scenario = match bundled.choose_weighted(random, weight) {
            Ok(&scenario) if random.random_bool(BUNDLED) => varied(scenario.clone(), random),
            _ => town(random, &mut edges),
        };
        if kind == Kind::Cruising {
            cruising::convert(&mut scenario, random, &mut edges);
        }
        for (name, change) in EXTREMES {
            if random.random_bool(EXTREME) {
                change(&mut scenario, random);
                edges.push(name);
            }
        }
        let mut design = Design::default();
        for fleet in scenario.restricted_fleets() {
            if random.random_bool(0.9) {
                design = design.with_area(fleet, grown_area(&scenario.city, random));
            }
        }
        if kind != Kind::Paper {
            scenario = in_street_market(&scenario, random, &mut edges);
        }
        if random.random_bool(STAYING_HOME) {
            edges.push("drivers who may stay home");
            for fleet in scenario
                .fleets
                .iter_mut()
                .filter(|_| random.random_bool(0.7))
            {
                fleet.drivers = Drivers::WhileItPays;
            }
        }
        Self {
            scenario,
            design,
            edges,
        }
    }
}

fn varied(mut scenario: Scenario, random: &mut Random) -> Scenario {
    scenario.demand_scale *= between(random, 0.5, 2.0);
    scenario.matching *= between(random, 0.3, 3.0);
    for fleet in &mut scenario.fleets {
        fleet.size *= between(random, 0.3, 3.0);
        fleet.fare.per_km *= between(random, 0.5, 2.0);
        fleet.cost.per_hour *= between(random, 0.5, 2.0);
        fleet.search_dispersion *= between(random, 0.5, 2.0);
    }
    scenario
}

/// One of its periods, perhaps with booked taxis and with zone constants.
fn in_street_market(
    scenario: &Scenario,
    random: &mut Random,
    edges: &mut Vec<&'static str>,
) -> Scenario {
    let mut scenario = scenario.only_period(random.random_range(0..scenario.periods.len()));
    if scenario.market == MarketKind::Street {
        return scenario;
    }
    scenario.market = MarketKind::Street;
    let travellers = scenario.travellers;
    let power: f64 = [0.5, 0.75, 1.0, 1.0][random.random_range(0..4)];
    scenario.matching_power =
        power.min(0.9 * travellers.type_dispersion / travellers.mode_dispersion);
    if random.random_bool(0.3) {
        edges.push("zone constants");
        let mut money = || 0.3 * travellers.value_of_time * random.random_range(-1.0..1.0);
        let constants = scenario.city.zone_ids().map(|_| ZoneConstants {
            rider: money(),
            driver: money(),
        });
        scenario.periods[0].constants = Some(constants.collect());
    }
    scenario
}

fn grown_area(city: &City, random: &mut Random) -> Area {
    let zones = city.zones().len();
    let size = random.random_range(1..=zones);
    if size == zones && Area::all(city).is_one_piece(city) {
        return Area::all(city);
    }
    let mut area = Area::of(city, [ZoneId::new(random.random_range(0..zones))]);
    while area.len() < size
        && let Some(&zone) = area.neighbours(city).choose(random)
    {
        area.insert(zone);
    }
    area
}

fn resize_one(scenario: &mut Scenario, random: &mut Random, size: f64) {
    let fleet = random.random_range(0..scenario.fleets.len());
    scenario.fleets[fleet].size = size;
}

fn sharpen_choice(scenario: &mut Scenario, factor: f64) {
    scenario.travellers.mode_dispersion *= factor;
    scenario.travellers.type_dispersion *= factor;
}

fn sharpen_search(scenario: &mut Scenario, factor: f64) {
    for fleet in &mut scenario.fleets {
        fleet.search_dispersion *= factor;
        fleet.wander = fleet.wander.map(|wander| wander / factor);
    }
}

/// The same market, with `rate` new units of money for each old one.
pub(super) fn change_currency(scenario: &mut Scenario, rate: f64) {
    sharpen_choice(scenario, 1.0 / rate);
    sharpen_search(scenario, 1.0 / rate);
    for constants in scenario
        .periods
        .iter_mut()
        .filter_map(|period| period.constants.as_mut())
    {
        let changed = constants.iter().map(|zone| ZoneConstants {
            rider: rate * zone.rider,
            driver: rate * zone.driver,
        });
        *constants = changed.collect();
    }
    for class in &mut scenario.rider_classes {
        class.value_of_waiting = class.value_of_waiting.map(|value| rate * value);
    }
    let travellers = &mut scenario.travellers;
    let of_travellers = [
        &mut travellers.value_of_time,
        &mut travellers.value_of_waiting,
        &mut travellers.other_cost_per_km,
        &mut travellers.taxi_penalty,
    ];
    let of_fleets = scenario.fleets.iter_mut().flat_map(|fleet| {
        [
            &mut fleet.fare.base,
            &mut fleet.fare.per_km,
            &mut fleet.fare.per_hour,
            &mut fleet.cost.per_km,
            &mut fleet.cost.per_hour,
        ]
    });
    for money in of_travellers.into_iter().chain(of_fleets) {
        *money *= rate;
    }
}
