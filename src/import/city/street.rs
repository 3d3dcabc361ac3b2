//! What is assumed of a new city's street market, and of its taxis on duty.

use super::loads::ride_hours;
use crate::formats::{ScenarioDraft, significant};
use crate::scenario::{
    Area, Design, FleetId, MarketKind, NamedDesign, Observation, OnDuty, Period, Rule, Scenario,
    Trips, Uncertainty,
};

/// Booked taxis, as in `chicago-2024`: one standing in each km² comes in seven minutes.
const MATCHING: f64 = 0.12;
const MATCHING_POWER: f64 = 0.5;
/// The share of its time that a taxi on duty has a passenger.
pub const USUAL_OCCUPANCY: f64 = 0.5;
/// Where no pick-ups were observed, taxis are taken to carry this share of all trips.
pub const TAXI_SHARE: f64 = 0.2;
/// The size of the fleet to be designed, beside today's.
const LOCAL_SHARE: f64 = 0.1;
/// Each parameter's range, as factors of its value.
const RANGES: [(&str, f64, f64); 5] = [
    ("matching", 0.67, 1.67),
    ("travellers.value_of_waiting", 0.625, 1.5),
    ("travellers.mode_dispersion", 0.67, 1.33),
    ("travellers.type_dispersion", 0.67, 1.33),
    ("fleets.*.search_dispersion", 0.85, 1.67),
];
const CITYWIDE: usize = 0;
const LOCAL: usize = 1;
const TODAY: &str = "today";

/// Turns the made-up market of an import into a street market, whose first design is today's.
pub fn assume_market(draft: &mut ScenarioDraft) {
    let scenario = &mut draft.scenario;
    scenario.market = MarketKind::Street;
    (scenario.matching, scenario.matching_power) = (MATCHING, MATCHING_POWER);
    scenario.fleets[LOCAL].rule = Rule::Pickup;
    scenario.designs = designs(scenario);
    let travellers = scenario.travellers;
    let values = [
        scenario.matching,
        travellers.value_of_waiting,
        travellers.mode_dispersion,
        travellers.type_dispersion,
        scenario.fleets[CITYWIDE].search_dispersion,
    ];
    let range = |((key, low, high), value): ((&str, f64, f64), f64)| Uncertainty {
        key: key.into(),
        low: significant(low * value, 2),
        high: significant(high * value, 2),
    };
    scenario.uncertainty = RANGES.into_iter().zip(values).map(range).collect();
    draft.remark(
        "matching",
        "assumed: with one taxi standing in each km2, it comes in seven minutes",
    );
    draft.remark(
        "matching_power",
        "assumed: taxis are booked; 1 if they are hailed in the street",
    );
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

/// Sizes the fleets to the taxi trips of each period. `taxis` is the number in the busiest.
/// `total` is that of their trips an hour, if no pick-ups were observed.
pub fn size_fleets(draft: &mut ScenarioDraft, taxis: Option<f64>, total: Option<f64>) {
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
    if is_observed || scenario.periods.are_named() || taxis.or(total).is_some() {
        let occupancies = vec![USUAL_OCCUPANCY; scenario.periods.len()];
        size_for(draft, &occupancies, taxis, total);
    }
}

/// The same, for the share of their time that taxis are occupied in each period.
pub fn size_for(
    draft: &mut ScenarioDraft,
    occupancies: &[f64],
    taxis: Option<f64>,
    total: Option<f64>,
) {
    let scenario = &mut draft.scenario;
    let taxi_share = total.map_or(TAXI_SHARE, |it| {
        it / scenario
            .demand()
            .pairs()
            .iter()
            .map(|it| it.per_hour)
            .sum::<f64>()
    });
    let needed: Vec<_> = (scenario.periods.iter().zip(occupancies))
        .map(|(period, occupancy)| occupied_hours(scenario, period, taxi_share) / occupancy)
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
    let [least, most] = [f64::min, f64::max]
        .map(|pick| 100.0 * occupancies.iter().copied().reduce(pick).unwrap_or_default());
    let share = if least == most {
        format!("{most:.0}%")
    } else {
        format!("{least:.0} to {most:.0}%")
    };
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
