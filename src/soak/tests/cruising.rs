//! What must hold of cruising taxis alone.

use std::sync::Arc;

use super::solve;
use super::street::{ordinary_towns_in, relative};
use crate::equilibrium::{Cancel, Equilibrium, FitError, fit_constants};
use crate::market::Cruising;
use crate::scenario::{
    Design, Drivers, FleetId, Observation, RiderClass, Rule, Scenario, Segment, Share,
    ZoneConstants,
};
use crate::soak::{Audit, Case, Equation, Kind};

fn towns(count: usize) -> impl Iterator<Item = (u64, Case)> {
    ordinary_towns_in(Kind::Cruising, count)
}

fn rich_town() -> Case {
    let is_rich = |(_, case): &(u64, Case)| {
        case.edges.is_empty()
            && case.scenario.city.zones().len() > 5
            && case.scenario.fleets[0].rule == Rule::Anywhere
    };
    towns(100).find(is_rich).expect("a town").1
}

#[test]
fn a_class_that_is_like_everyone_else_changes_nothing() {
    for (number, mut case) in towns(80).filter(|(_, case)| case.scenario.rider_classes.is_empty()) {
        let plain = solve(&case).measures;
        case.scenario.rider_classes.push(RiderClass {
            share: Share::Everywhere(0.3),
            ..RiderClass::named("same")
        });
        let split = solve(&case).measures;
        let class = Segment::named(&case.scenario, "same").unwrap();
        assert!(
            relative(split.welfare, plain.welfare) < 1e-6,
            "case {number}"
        );
        assert!(
            (split.coverage.of(class).unwrap() - plain.coverage.city).abs() < 1e-6,
            "case {number}"
        );
    }
}

#[test]
fn the_cap_has_no_bearing_on_the_wait_of_those_who_ride() {
    let mut case = rich_town();
    case.scenario.matching *= 1e3;
    let capped = solve(&case);
    case.scenario.unserved_wait_h = 100.0;
    assert!(capped.measures.zones_without_taxis > 0 && capped.measures.taxi_trips > 0.0);
    assert_eq!(
        solve(&case).measures.mean_wait_h,
        capped.measures.mean_wait_h
    );
}

#[test]
fn fleets_that_are_alike_share_the_work_by_their_licences() {
    let mut partly_working = 0;
    for (number, mut case) in towns(30) {
        case.scenario.fleets.truncate(1);
        case.design = Design::default();
        let fleet = &mut case.scenario.fleets[0];
        (fleet.rule, fleet.drivers, fleet.size) =
            (Rule::Anywhere, Drivers::WhileItPays, 3.0 * fleet.size);
        let (licences, whole) = (fleet.size, solve(&case).measures.taxis);
        case.scenario.fleets.push(case.scenario.fleets[0].clone());
        (case.scenario.fleets[0].size, case.scenario.fleets[1].size) =
            (0.2 * licences, 0.8 * licences);
        let working = solve(&case).measures.working;
        for (working, share) in working.into_iter().zip([0.2, 0.8]) {
            assert!(
                (working - share * whole).abs() <= 1e-4 * whole,
                "case {number}"
            );
        }
        partly_working += usize::from(0.0 < whole && whole < licences);
    }
    assert!(partly_working > 10, "{partly_working}");
}

#[test]
fn a_fit_to_one_fleet_finds_the_constants_that_made_its_pickups() {
    let mut fitted = 0;
    for (number, mut case) in
        towns(80).filter(|(_, case)| case.scenario.fleets[0].rule == Rule::Anywhere)
    {
        let zones = 0..case.scenario.city.zones().len();
        let constants = zones.map(|zone| ZoneConstants {
            rider: (zone % 4) as f64 + 8.0,
            driver: 0.0,
        });
        case.scenario.periods[0].constants = Some(constants.collect());
        let truth = solve(&case);
        let observed = case
            .scenario
            .city
            .zone_ids()
            .map(|zone| truth.fleets[0].rides(zone, None).trips);
        case.scenario.periods[0].observed_pickups = Some(observed.collect());
        case.scenario.observed = Some(Observation {
            fleets: vec![case.scenario.fleet(FleetId::new(0)).name.clone()],
            ..Observation::default()
        });
        if truth
            .fleets
            .iter()
            .any(|fleet| fleet.occupied_hours > 0.7 * fleet.working)
        {
            continue;
        }
        let fit = fit_constants(&case.scenario, &case.design, &Cancel::default()).remove(0);
        let fit = fit.unwrap_or_else(|error| panic!("case {number}: {error}"));
        if fit.bounded.is_empty() {
            case.scenario.periods[0].constants = Some(fit.constants);
            let trips = solve(&case).measures.taxi_trips;
            assert!(
                (trips - truth.measures.taxi_trips).abs() <= 5e-3 * trips,
                "case {number}"
            );
            fitted += 1;
        }
    }
    assert!(fitted > 15, "{fitted}");
}

#[test]
fn a_fit_refuses_more_rides_than_the_taxis_have_hours_for() {
    let mut case = rich_town();
    case.scenario.periods[0].observed_pickups =
        Some(solve(&case).zones.iter().map(|zone| zone.pickups).collect());
    case.scenario
        .fleets
        .iter_mut()
        .for_each(|fleet| fleet.size *= 1e-3);
    let fit = fit_constants(&case.scenario, &case.design, &Cancel::default()).remove(0);
    assert!(matches!(fit, Err(FitError::TooManyRides { .. })), "{fit:?}");
}

#[test]
fn the_audit_notices_each_kind_of_error() {
    fn first(result: &mut Equilibrium) -> &mut Cruising {
        Arc::make_mut(result.fleets[0].cruising.as_mut().expect("it cruises"))
    }
    type Tamper = fn(&mut Equilibrium, &mut Scenario);
    let tamperings: [(Equation, Tamper); 8] = [
        (Equation::Territory, |result, _| {
            first(result).places[0].moves.truncate(0)
        }),
        (Equation::DriversChoice, |result, _| {
            first(result).hour_worth += 0.01
        }),
        (Equation::DriversChoice, |_, scenario| {
            scenario.fleets[0].wander = Some(1.0)
        }),
        (Equation::TaxiBalance, |result, _| {
            first(result).places[0].worth += 0.01
        }),
        (Equation::CheapestRoutes, |result, _| {
            first(result).places[0].moves[0].hours *= 1.01
        }),
        (Equation::FleetHours, |result, _| {
            first(result).places[0].ln_taxis += 1.0
        }),
        (Equation::Matching, |_, scenario| {
            scenario.wait_floor_h = 0.01
        }),
        (Equation::Coverage, |_, scenario| scenario.wait_shape = 2.0),
    ];
    let case = rich_town();
    let honest = solve(&case);
    assert_eq!(Audit::of(&case.scenario, &honest).failures(), []);
    for (equation, tamper) in tamperings {
        let (mut result, mut scenario) = (honest.clone(), case.scenario.clone());
        tamper(&mut result, &mut scenario);
        let failures = Audit::of(&scenario, &result).failures();
        assert!(failures.contains(&equation), "{equation:?}: {failures:?}");
    }
}
