//! What must hold of the street market in any town.

use std::sync::Arc;

use super::{solve, towns_in};
use crate::equilibrium::{Cancel, Equilibrium, Solver, Termination, fit_constants};
use crate::scenario::{
    Area, City, Demand, Design, Drivers, FleetId, Link, Periods, Scenario, Trips, Zone, ZoneId,
};
use crate::soak::{Audit, Case, Equation, Kind};

/// So many towns with nothing unusual in them, under each vacant search.
fn ordinary_towns(count: usize) -> impl Iterator<Item = (u64, Case)> {
    [Kind::Street, Kind::Cruising]
        .into_iter()
        .flat_map(move |kind| ordinary_towns_in(kind, count))
}

/// Cruising taxis may have classes of rider and junctions, but just one equilibrium.
pub(super) fn ordinary_towns_in(kind: Kind, count: usize) -> impl Iterator<Item = (u64, Case)> {
    let is_ordinary = |case: &Case| {
        let Case {
            scenario, edges, ..
        } = case;
        let mut habits = scenario
            .kinds_of_rider()
            .map(|class| scenario.habits(class));
        edges.iter().all(|edge| {
            [
                "classes of rider",
                "junctions",
                "a floor and a shape to the wait",
            ]
            .contains(edge)
        }) && habits.all(|habits| habits.wait_shape * habits.feedback() < 1.0)
            && solve(case).termination != Termination::Overrun
    };
    towns_in(kind, u64::MAX)
        .filter(move |(_, case)| is_ordinary(case))
        .take(count)
}

pub(super) fn relative(found: f64, expected: f64) -> f64 {
    (found / expected - 1.0).abs()
}

#[test]
fn splitting_a_fleet_into_identical_halves_changes_nothing() {
    for (number, mut case) in ordinary_towns(150) {
        let whole = solve(&case).measures;
        let (first, twin) = (FleetId::new(0), FleetId::new(case.scenario.fleets.len()));
        case.scenario.fleets[0].size /= 2.0;
        case.scenario.fleets.push(case.scenario.fleets[0].clone());
        if let Some(area) = case.design.area(first) {
            case.design = case.design.with_area(twin, area.clone());
        }
        let halves = solve(&case).measures;
        assert!(
            relative(halves.welfare, whole.welfare) < 1e-6,
            "case {number}"
        );
        assert!(
            (halves.coverage.city - whole.coverage.city).abs() < 1e-6,
            "case {number}"
        );
    }
}

/// The first zone as two halves, each with its roads and half its land, trips and road space.
fn with_first_zone_cut(case: &Case) -> Case {
    let (old, first) = (&case.scenario.city, ZoneId::new(0));
    let twin = ZoneId::new(old.zones().len());
    let mut zones = old.zones().to_vec();
    zones[0].area_km2 /= 2.0;
    zones.push(Zone {
        id: "twin".into(),
        ..zones[0].clone()
    });
    let ends = |zone: ZoneId| {
        if zone == first {
            vec![first, twin]
        } else {
            vec![zone]
        }
    };
    let pairs = |from: ZoneId, to: ZoneId| {
        let pairs = Vec::from_iter(
            ends(from)
                .into_iter()
                .flat_map(|from| ends(to).into_iter().map(move |to| (from, to))),
        );
        let share = 1.0 / pairs.len() as f64;
        pairs.into_iter().map(move |(from, to)| (from, to, share))
    };
    let links = old.links().iter().flat_map(|link| {
        pairs(link.from, link.to).map(|(from, to, share)| Link {
            from,
            to,
            capacity: share * link.capacity,
            ..*link
        })
    });
    let trips = case.scenario.demand().pairs().iter().flat_map(|pair| {
        pairs(pair.origin, pair.destination).map(|(origin, destination, share)| Trips {
            origin,
            destination,
            per_hour: share * pair.per_hour,
        })
    });
    let demand = Demand::new(zones.len(), trips.collect());
    let city = City::new(zones, links.collect(), &demand);
    let design = case
        .design
        .areas()
        .fold(Design::default(), |design, (fleet, area)| {
            design.with_area(fleet, Area::of(&city, area.iter().flat_map(ends)))
        });
    let scenario = Scenario {
        city: Arc::new(city),
        periods: Periods::steady(demand),
        ..case.scenario.clone()
    };
    Case {
        scenario,
        design,
        edges: Vec::new(),
    }
}

#[test]
fn cutting_a_zone_in_two_changes_little() {
    for kind in [Kind::Street, Kind::Cruising] {
        let mut changes: Vec<f64> = Vec::new();
        let towns = towns_in(kind, u64::MAX)
            .filter(|(_, case)| case.edges.is_empty())
            .take(150);
        for (_, case) in towns.filter(|(_, case)| case.scenario.city.zones().len() > 4) {
            let (whole, cut) = (solve(&case), solve(&with_first_zone_cut(&case)));
            let halves = cut.zones[0].pickups + cut.zones[whole.zones.len()].pickups;
            changes.push((halves - whole.zones[0].pickups).abs() / whole.zones[0].demand);
        }
        changes.sort_by(f64::total_cmp);
        let (median, largest) = (changes[changes.len() / 2], changes[changes.len() - 1]);
        assert!(
            changes.len() > 50 && median < 0.01 && largest < 0.1,
            "{kind:?}: {median}, {largest}"
        );
    }
}

#[test]
fn the_start_changes_nothing() {
    for (number, case) in ordinary_towns(150) {
        let solver = Solver::new(&case.scenario);
        let solved = solver.solve(&case.design);
        let restarts = [-12.0, 0.0, 7.0].map(|ln_taxis| {
            let mut start = solved.clone();
            let stands = start
                .fleets
                .iter_mut()
                .flat_map(|fleet| fleet.service.iter_mut().flatten());
            for (service, position) in stands.zip(0..) {
                service.ln_standing_taxis = ln_taxis + f64::from(position * 7 % 5);
            }
            for cruising in start
                .fleets
                .iter_mut()
                .filter_map(|fleet| fleet.cruising.as_mut().map(Arc::make_mut))
            {
                for (place, position) in cruising.places.iter_mut().zip(0..) {
                    (place.ln_taxis, place.worth) = (
                        ln_taxis + f64::from(position * 7 % 5),
                        f64::from(position % 3),
                    );
                }
            }
            solver.estimator_from(&start).estimate(&case.design)
        });
        for restart in &restarts {
            assert!(restart.converged, "case {number}");
            assert!(
                relative(restart.taxi_trips + 1.0, restarts[0].taxi_trips + 1.0) < 1e-4,
                "case {number}"
            );
            assert!(
                (restart.coverage.city - restarts[0].coverage.city).abs() < 1e-4,
                "case {number}"
            );
        }
    }
}

#[test]
fn as_many_drivers_work_as_make_no_loss() {
    let mut partly_working = 0;
    for (number, mut case) in ordinary_towns(80) {
        for fleet in &mut case.scenario.fleets {
            fleet.drivers = Drivers::WhileItPays;
        }
        let (result, audit) = case.solve_and_audit(&Cancel::default()).expect("a result");
        assert!(result.measures.converged, "case {number}");
        assert_eq!(audit.failures(), [], "case {number}");
        let licences = Vec::from_iter(case.scenario.fleets.iter().map(|fleet| fleet.size));
        for (fleet, working) in case.scenario.fleets.iter_mut().zip(result.measures.working) {
            (fleet.drivers, fleet.size) = (Drivers::All, working);
        }
        let solver = Solver::new(&case.scenario);
        for fleet in result
            .fleets
            .iter()
            .filter(|it| it.working < licences[it.fleet.index()])
        {
            let more = solver
                .with_size(fleet.fleet, 1.01 * fleet.working + 0.01)
                .solve(&case.design);
            assert!(
                fleet.profit >= 0.0 && more.fleet(fleet.fleet).is_some_and(|it| it.profit < 0.0),
                "case {number}"
            );
            partly_working += usize::from(fleet.working > 0.0);
        }
    }
    assert!(partly_working > 30, "{partly_working}");
}

#[test]
fn a_fit_gives_back_pickups_that_differ_from_the_model() {
    let mut fitted = 0;
    for (number, mut case) in ordinary_towns(60) {
        case.scenario.fleets.truncate(1);
        case.design = Design::default();
        let plain = solve(&case);
        let observed = (plain.zones.iter().zip(0..))
            .map(|(zone, position)| zone.pickups * (0.3 + 0.1 * f64::from(position % 4)));
        case.scenario.periods[0].observed_pickups = Some(observed.collect());
        if plain
            .fleets
            .first()
            .is_none_or(|fleet| fleet.standing_hours < 0.1 * fleet.working)
        {
            continue;
        }
        let fit = fit_constants(&case.scenario, &case.design, &Cancel::default()).remove(0);
        let fit = fit.unwrap_or_else(|error| panic!("case {number}: {error}"));
        case.scenario.periods[0].constants = Some(fit.constants);
        for (zone, target) in solve(&case).zones.iter().zip(fit.targets) {
            assert!(
                (zone.pickups - target).abs() <= 5e-3 * target,
                "case {number}"
            );
        }
        fitted += 1;
    }
    assert!(fitted > 20, "{fitted}");
}

#[test]
fn the_audit_notices_each_kind_of_error() {
    let is_rich = |(_, case): &(u64, Case)| {
        case.scenario.city.zones().len() > 5
            && case.design.areas().count() > 0
            && !case.scenario.fleets[0].rule.is_restricted()
    };
    let (_, case) = ordinary_towns(50).find(is_rich).expect("a town");
    type Tamper = fn(&mut Equilibrium, &mut Scenario);
    let tamperings: [(Equation, Tamper); 6] = [
        (Equation::Matching, |_, scenario| scenario.matching *= 1.001),
        (Equation::Matching, |result, _| {
            result.fleets[0].service[0] = None
        }),
        (Equation::ModeChoice, |_, scenario| {
            scenario.travellers.value_of_waiting *= 1.05
        }),
        (Equation::TaxiBalance, |_, scenario| {
            scenario.fleets[0].search_dispersion *= 1.2
        }),
        (Equation::Coverage, |_, scenario| {
            scenario.target_wait_h *= 0.1
        }),
        (Equation::DriversWorking, |_, scenario| {
            scenario.fleets[0].size *= 1.01
        }),
    ];
    let honest = solve(&case);
    assert_eq!(Audit::of(&case.scenario, &honest).failures(), []);
    for (equation, tamper) in tamperings {
        let (mut result, mut scenario) = (honest.clone(), case.scenario.clone());
        tamper(&mut result, &mut scenario);
        let failures = Audit::of(&scenario, &result).failures();
        assert!(failures.contains(&equation), "{equation:?}: {failures:?}");
    }
}

#[test]
fn drivers_settle_where_fleets_are_alike_or_profits_jump() {
    for (market, number) in [
        (Kind::Street, 216),
        (Kind::Street, 308),
        (Kind::Paper, 6),
        (Kind::Paper, 371),
    ] {
        let mut case = Case::draw(super::SEED, number, market, &[]);
        for fleet in &mut case.scenario.fleets {
            fleet.drivers = Drivers::WhileItPays;
        }
        let (result, audit) = case.solve_and_audit(&Cancel::default()).expect("a result");
        assert!(result.measures.converged, "case {number}");
        assert_eq!(audit.failures(), [], "case {number}");
    }
}
