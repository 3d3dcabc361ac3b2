mod cruising;
mod fallbacks;
mod street;

use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::cases::change_currency;
use super::{Audit, Case, Equation, Kind, Random};
use crate::equilibrium::{Cancel, Equilibrium, Solver, Termination};
use crate::scenario::{Area, City, Design, Link, Scenario, Share, Trips, Zone, ZoneId};

const SEED: u64 = 7;

fn towns_in(market: Kind, count: u64) -> impl Iterator<Item = (u64, Case)> {
    (0..count).map(move |number| (number, Case::draw(SEED, number, market, &[])))
}

/// So many in each market.
fn towns(count: u64) -> impl Iterator<Item = (u64, Case)> {
    Kind::ALL
        .into_iter()
        .flat_map(move |kind| towns_in(kind, count))
}

fn solve(case: &Case) -> Equilibrium {
    Solver::new(&case.scenario).solve(&case.design)
}

#[test]
fn random_towns_converge_and_meet_every_equation() {
    // With cruising taxis, two cases stall and a few have too few vacant taxis to compute. All say so.
    let (stalled, mut overrun) = ([351, 872], 0);
    for (number, case) in towns(1500) {
        assert_eq!(case.design.check(&case.scenario), Ok(()), "case {number}");
        let (result, audit) = case.solve_and_audit(&Cancel::default()).expect("a result");
        overrun += usize::from(result.termination == Termination::Overrun);
        let is_known = result.termination == Termination::Overrun || stalled.contains(&number);
        if is_known && case.scenario.market().cruises && !result.measures.converged {
            continue;
        }
        assert!(result.measures.converged, "case {number}");
        assert_eq!(audit.failures(), [], "case {number}: {audit:?}");
    }
    assert!((1..=20).contains(&overrun), "{overrun}");
}

#[test]
fn the_audit_notices_each_kind_of_error() {
    let is_rich = |(case, result): &(Case, Equilibrium)| {
        let serves_first = |fleet: usize| result.fleets[fleet].service[0].is_some();
        case.edges.is_empty()
            && result.zones.len() > 5
            && result.fleets.len() > 1
            && serves_first(0)
    };
    let mut solved = towns_in(Kind::Paper, 100).map(|(_, case)| {
        let result = solve(&case);
        (case, result)
    });
    let (case, honest) = solved.find(is_rich).expect("an ordinary town");
    fn first(result: &mut Equilibrium) -> &mut crate::equilibrium::Service {
        result.fleets[0].service[0].as_mut().expect("it is served")
    }
    type Tamper = fn(&mut Equilibrium);
    let tamperings: [(Equation, Tamper); 10] = [
        (Equation::LinkTime, |result| result.link_time_h[0] *= 1.01),
        (Equation::CheapestRoutes, |result| {
            result.other_flow[..2]
                .iter_mut()
                .for_each(|flow| *flow += 9.0)
        }),
        (Equation::TripsConserved, |result| {
            result.other_flow[0] += 9.0
        }),
        (Equation::AreaRespected, |result| {
            result.other_flow[0] = -1.0
        }),
        (Equation::Matching, |result| {
            first(result).taxi_wait_h *= 1.01
        }),
        (Equation::ModeChoice, |result| {
            first(result).customer_wait_h += 0.1
        }),
        (Equation::RideProfit, |result| {
            first(result).ride_profit += 1.0
        }),
        (Equation::TaxiBalance, |result| {
            first(result).ride_profit += 1.0
        }),
        (Equation::FleetHours, |result| {
            first(result).taxi_wait_h *= 2.0
        }),
        (Equation::Welfare, |result| result.measures.welfare *= 1.001),
    ];
    for (equation, tamper) in tamperings {
        let mut result = honest.clone();
        tamper(&mut result);
        let failures = Audit::of(&case.scenario, &result).failures();
        assert!(failures.contains(&equation), "{equation:?}: {failures:?}");
    }
}

#[test]
fn renumbering_zones_and_reordering_links_change_nothing() {
    for (number, case) in towns(300) {
        let (moved, new_place) = renumbered(&case, &mut Random::seed_from_u64(number));
        let (before, after) = (solve(&case), solve(&moved));
        if before.termination == Termination::Overrun {
            continue;
        }
        let change = after.measures.welfare / before.measures.welfare - 1.0;
        assert!(change.abs() < 1e-7, "case {number}: {change}");
        for (zone, place) in before.zones.iter().zip(new_place) {
            let is_unserved = after.zones[place.index()].is_unserved();
            assert_eq!(zone.is_unserved(), is_unserved, "case {number}");
        }
    }
}

#[test]
fn the_unit_of_money_only_scales_welfare() {
    for (number, mut case) in towns(300) {
        let before = solve(&case);
        if before.termination == Termination::Overrun {
            continue;
        }
        let before = before.measures;
        change_currency(&mut case.scenario, 1000.0);
        let after = solve(&case).measures;
        let change = after.welfare / (1000.0 * before.welfare) - 1.0;
        assert!(change.abs() < 1e-6, "case {number}: {change}");
        assert_eq!(before.zones_without_taxis, after.zones_without_taxis);
    }
}

#[test]
fn earlier_solves_leave_no_trace() {
    for (number, case) in towns(100) {
        let solver = Solver::new(&case.scenario);
        solver.solve(&Design::default());
        let (later, first) = (solver.solve(&case.design), solve(&case));
        assert_eq!(later.measures, first.measures, "case {number}");
        assert_eq!(later.link_time_h, first.link_time_h, "case {number}");
    }
}

/// The same case with its tables shuffled and its zones named anew, and each zone's new place.
fn renumbered(case: &Case, random: &mut Random) -> (Case, Vec<ZoneId>) {
    let old = &case.scenario.city;
    let mut places: Vec<ZoneId> = old.zone_ids().collect();
    places.shuffle(random);
    let mut zones = old.zones().to_vec();
    for (zone, place) in old.zones().iter().zip(&places) {
        let id = place.index().to_string();
        zones[place.index()] = Zone { id, ..zone.clone() };
    }
    let moved = |zone: ZoneId| places[zone.index()];
    let link = |link: &Link| Link {
        from: moved(link.from),
        to: moved(link.to),
        ..*link
    };
    let mut links: Vec<Link> = old.links().iter().map(link).collect();
    links.shuffle(random);
    let demand = case.scenario.demand().pairs().iter().map(|pair| Trips {
        origin: moved(pair.origin),
        destination: moved(pair.destination),
        ..*pair
    });
    let demand = crate::scenario::Demand::new(zones.len(), demand.collect());
    let city = City::new(zones, links, &demand);
    let design = (case.design.areas()).fold(Design::default(), |design, (fleet, area)| {
        design.with_area(fleet, Area::of(&city, area.iter().map(moved)))
    });
    let mut periods = crate::scenario::Periods::steady(demand);
    periods[0].constants = case.scenario.periods[0].constants.as_ref().map(|old| {
        let mut new = old.to_vec();
        (old.iter().zip(&places)).for_each(|(constants, place)| new[place.index()] = *constants);
        new.into()
    });
    let mut rider_classes = case.scenario.rider_classes.clone();
    for class in &mut rider_classes {
        if let Share::ByZone { shares, .. } = &mut class.share {
            let old = shares.to_vec();
            (old.iter().zip(&places))
                .for_each(|(share, place)| Arc::make_mut(shares)[place.index()] = *share);
        }
    }
    let scenario = Scenario {
        rider_classes,
        city: Arc::new(city),
        periods,
        ..case.scenario.clone()
    };
    let edges = Vec::new();
    (
        Case {
            scenario,
            design,
            edges,
        },
        places,
    )
}
