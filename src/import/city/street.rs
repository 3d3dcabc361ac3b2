//! What is assumed of a new city's street market, and of its taxis on duty.

use super::loads::ride_hours;
use super::request::Request;
use crate::formats::{ScenarioDraft, significant};
use crate::scenario::{
    Area, Claim, Design, Fact, FactMeasure, FleetId, MarketKind, NamedDesign, Observation, OnDuty,
    Period, Rule, Scenario, Travellers, Trips, Uncertainty, VacantSearch,
};

/// How riders get a taxi.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hire {
    #[default]
    Booked,
    Hailed,
}

/// What is assumed of each way of hiring.
struct Habits {
    about: &'static str,
    matching: f64,
    matching_power: f64,
    wait_floor_h: f64,
    wait_shape: f64,
    wander: f64,
    /// The share of its time that a taxi on duty has a passenger.
    occupancy: f64,
    ranges: &'static [(&'static str, f64, f64)],
}

/// As in `chicago-weekday`.
const BOOKED: Habits = Habits {
    about: "taxis are booked",
    matching: 0.08,
    matching_power: 0.5,
    wait_floor_h: 0.06,
    wait_shape: 2.0,
    wander: 12.0,
    occupancy: 0.35,
    ranges: &[
        ("matching", 0.03, 0.15),
        ("wait_floor_h", 0.03, 0.08),
        ("travellers.mode_dispersion", 0.01, 0.08),
        ("fleets.*.wander", 6.0, 30.0),
    ],
};

/// Waits and drivers as in `new-york-green`. A hail allows a smaller `mode_dispersion`.
const HAILED: Habits = Habits {
    about: "taxis are hailed in the street",
    matching: 2.0,
    matching_power: 1.0,
    wait_floor_h: 0.0,
    wait_shape: 1.0,
    wander: 20.0,
    occupancy: 0.5,
    ranges: &[
        ("matching", 0.8, 4.0),
        ("travellers.mode_dispersion", 0.01, 0.07),
        ("fleets.*.wander", 10.0, 40.0),
    ],
};

/// As in `chicago-weekday`, however taxis are hired.
const TRAVELLERS: Travellers = Travellers {
    value_of_time: 20.0,
    value_of_waiting: 40.0,
    other_cost_per_km: 1.8,
    mode_dispersion: 0.035,
    type_dispersion: 0.1,
    taxi_penalty: 9.0,
};
const RANGES: [(&str, f64, f64); 2] = [
    ("travellers.value_of_waiting", 20.0, 80.0),
    ("travellers.type_dispersion", 0.08, 0.2),
];

/// Where no pick-ups were observed, taxis are taken to carry this share of all trips.
pub const TAXI_SHARE: f64 = 0.2;
const PAPER_OCCUPANCY: f64 = 0.5;
/// The size of the fleet to be designed, beside today's.
const LOCAL_SHARE: f64 = 0.1;

const CITYWIDE: usize = 0;
const LOCAL: usize = 1;
const TODAY: &str = "today";

impl Hire {
    fn habits(self) -> Habits {
        match self {
            Self::Booked => BOOKED,
            Self::Hailed => HAILED,
        }
    }
}

/// Turns the made-up market of an import into one of cruising taxis, whose first design is today's.
pub fn assume_market(draft: &mut ScenarioDraft, hire: Hire) {
    let (scenario, habits) = (&mut draft.scenario, hire.habits());
    (scenario.market, scenario.vacant_search) = (MarketKind::Street, VacantSearch::Cruising);
    (scenario.matching, scenario.matching_power) = (habits.matching, habits.matching_power);
    (scenario.wait_floor_h, scenario.wait_shape) = (habits.wait_floor_h, habits.wait_shape);
    scenario.travellers = TRAVELLERS;
    scenario.fleets[LOCAL].rule = Rule::Pickup;
    scenario.designs = designs(scenario);
    let range = |&(key, low, high): &(&str, f64, f64)| Uncertainty {
        key: key.into(),
        low,
        high,
    };
    scenario.uncertainty = habits.ranges.iter().chain(&RANGES).map(range).collect();
    scenario.facts = vec![Fact {
        name: "response to fares".into(),
        measure: FactMeasure::FareElasticity,
        claim: Claim::Between(-1.0, -0.2),
        source:
            "Published estimates are -0.22 for New York's taxis and -0.48 for Chicago's ride-hail."
                .into(),
        ..Fact::default()
    }];
    let search_dispersion = scenario.usual_search_dispersion();
    for fleet in &mut scenario.fleets {
        (fleet.wander, fleet.search_dispersion) = (Some(habits.wander), search_dispersion);
        let key = |name: &str| format!("fleets.{}.{name}", fleet.name);
        draft.remarks.remove(&key("search_dispersion"));
        (draft.remarks).insert(
            key("wander"),
            "assumed: how loosely vacant taxis follow profit, in money an hour".into(),
        );
    }
    draft.remark(
        "matching",
        "assumed: the hours of wait with one vacant taxi in each km2",
    );
    for key in ["matching_power", "wait_floor_h", "wait_shape"] {
        draft.remark(key, format!("assumed: {}", habits.about));
    }
    draft.remark("uncertainty", "assumed: wide ranges round the values above");
}

/// Today's market has no local fleet. A first proposal puts it outside the busy centre.
fn designs(scenario: &Scenario) -> Vec<NamedDesign> {
    let (city, local) = (&scenario.city, FleetId::new(LOCAL));
    let named = |name: &str| scenario.designs.iter().find(|named| named.name == name);
    let outskirts = named("central").and_then(|central| {
        let centre = central.design.area(local)?;
        let outside = Area::of(city, city.zone_ids().filter(|&zone| !centre.contains(zone)));
        let trips_from = |area: &Area| {
            area.iter()
                .map(|zone| scenario.demand().trips_from(zone))
                .sum::<f64>()
        };
        let area = outside
            .pieces(city)
            .into_iter()
            .find(|piece| trips_from(piece) > 0.0)?;
        Some(NamedDesign {
            name: "outskirts".into(),
            design: Design::default().with_area(local, area),
        })
    });
    let today = NamedDesign {
        name: TODAY.into(),
        design: Design::default(),
    };
    [Some(today), outskirts, named("unrestricted").cloned()]
        .into_iter()
        .flatten()
        .collect()
}

/// Sizes the fleets to the taxi trips of each period.
pub fn size_fleets(draft: &mut ScenarioDraft, request: &Request) {
    let (taxis, total) = (request.taxis, request.observed.total_only);
    let scenario = &mut draft.scenario;
    let is_observed = scenario.periods[0].observed_pickups.is_some();
    if is_observed {
        let without_local = scenario
            .designs
            .iter()
            .find(|named| named.design == Design::default());
        scenario.observed = Some(Observation {
            design: without_local.cloned(),
            ..Observation::default()
        });
    }
    let cruises = scenario.market().cruises;
    if !(cruises || is_observed || scenario.periods.are_named() || taxis.or(total).is_some()) {
        return;
    }
    let occupancy = if cruises {
        request.hire.habits().occupancy
    } else {
        PAPER_OCCUPANCY
    };
    let taxi_share = total.map_or(TAXI_SHARE, |it| {
        it / scenario
            .demand()
            .pairs()
            .iter()
            .map(|it| it.per_hour)
            .sum::<f64>()
    });
    let needed: Vec<_> = (scenario.periods.iter())
        .map(|period| occupied_hours(scenario, period, taxi_share) / occupancy)
        .collect();
    let most = needed.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let size = taxis.unwrap_or(significant(most.min(1e8), 3).ceil());
    scenario.fleets[CITYWIDE].size = size;
    scenario.fleets[LOCAL].size = significant(LOCAL_SHARE * size, 1).ceil();
    for (period, needed) in scenario.periods.iter_mut().zip(needed) {
        period.on_duty = OnDuty::all(significant(needed / most, 3).max(0.001));
    }
    let rides = match scenario.observed {
        Some(_) => "the observed rides",
        None if total.is_some() => "the rides given",
        None => "a fifth of all trips",
    };
    let share = format!("{:.0}%", 100.0 * occupancy);
    let remark = match (taxis, scenario.periods.are_named()) {
        (None, false) => format!(
            "assumed: taxis on duty, such that {rides} take {share} of their time; --taxis gives the real number"
        ),
        (None, true) => format!(
            "assumed: with each period's on_duty, such that {rides} take {share} of their time; --taxis gives the real number"
        ),
        (Some(_), true) => format!(
            "assumed: as given in the busiest period, and on_duty in proportion to the time that {rides} take"
        ),
        (Some(_), false) => "taxis on duty, as given".to_owned(),
    };
    let key = |fleet: usize| format!("fleets.{}.size", draft.scenario.fleets[fleet].name);
    let (citywide, local) = (key(CITYWIDE), key(LOCAL));
    draft.remark(&citywide, remark);
    draft.remark(
        &local,
        "assumed: a tenth as many; `taxiscope plan` finds the number needed",
    );
}

/// Taxi rides are taken to go where all trips from their zone go.
fn occupied_hours(scenario: &Scenario, period: &Period, taxi_share: f64) -> f64 {
    let demand = period.demand();
    let by_taxi = |trips: &Trips| {
        let observed = period
            .observed_pickups
            .as_ref()
            .map(|pickups| pickups[trips.origin.index()]);
        let share = observed.map_or(taxi_share, |pickups| {
            (pickups / demand.trips_from(trips.origin)).min(1.0)
        });
        Trips {
            per_hour: share * trips.per_hour,
            ..*trips
        }
    };
    let rides: Vec<_> = demand
        .pairs()
        .iter()
        .map(by_taxi)
        .filter(|rides| rides.per_hour > 0.0)
        .collect();
    ride_hours(
        scenario.city.links(),
        scenario.city.zones().len(),
        demand.pairs(),
        &rides,
    )
}
