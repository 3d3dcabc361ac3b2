//! A small market with given road costs, for the tests of both markets' parts.

use std::sync::Arc;

use super::{Conditions, OriginInput, StandInput, write_other_cost};
use crate::numeric::Padded;
use crate::road::Skim;
use crate::scenario::{Fare, Fleet, FleetId, Habits, RunningCost, Travellers, ZoneConstants};

const ZONES: usize = 4;

/// Zones 2 km apart. The first fleet works them all, and the second is confined to the first three.
pub fn line_of_zones(last_zone_trips: f64) -> (Conditions, Vec<OriginInput>) {
    let fleet = |size: f64, per_km: f64| Fleet {
        size,
        fare: Fare {
            base: 3.0,
            per_km,
            per_hour: 6.0,
        },
        cost: RunningCost {
            per_km: 0.2,
            per_hour: 12.0,
        },
        search_dispersion: 0.3,
        ..Fleet::default()
    };
    let conditions = Conditions {
        habits: Habits {
            matching: 0.2,
            matching_power: 0.75,
            wait_floor_h: 0.0,
            wait_shape: 1.0,
            travellers: Travellers {
                value_of_time: 20.0,
                value_of_waiting: 40.0,
                other_cost_per_km: 1.8,
                mode_dispersion: 0.15,
                type_dispersion: 0.35,
                taxi_penalty: 1.0,
            },
        },
        fleets: vec![fleet(150.0, 1.4), fleet(60.0, 1.1)],
        zones: ZONES,
        target_wait_h: 0.1,
        unserved_wait_h: 1.0,
    };
    let origins = [600.0, 900.0, 400.0, last_zone_trips]
        .into_iter()
        .enumerate();
    let origins = origins.map(|(zone, trips)| origin(zone, trips, &conditions.habits.travellers));
    let origins = origins.collect();
    (conditions, origins)
}

fn origin(zone: usize, trips: f64, travellers: &Travellers) -> OriginInput {
    let skim = |reach: usize, own_km: f64| {
        let (mut time, mut length) = (Padded::zeros(ZONES), Padded::zeros(ZONES));
        for to in 0..ZONES {
            let km = (2.0 * zone.abs_diff(to) as f64).max(own_km);
            [time[to], length[to]] = if to < reach {
                [km / (20.0 + to as f64), km]
            } else {
                [Skim::NO_ROUTE; 2]
            };
        }
        Arc::new(Skim { time, length })
    };
    let stand = |(fleet, reach): (usize, usize)| StandInput {
        fleet: FleetId::new(fleet),
        ride: skim(reach, 1.0),
        cruise: skim(reach, 0.0),
    };
    let mut demand = Padded::zeros(ZONES);
    for to in 0..ZONES {
        demand[to] = trips * (1 + (zone + to) % ZONES) as f64 / 10.0;
    }
    let mut other_cost = Padded::default();
    write_other_cost(travellers, &skim(ZONES, 1.0), &mut other_cost);
    OriginInput {
        zone,
        area_km2: 3.0,
        street_km2: 3.0,
        constants: ZoneConstants::default(),
        demand: Arc::new(demand),
        other_cost: Arc::new(other_cost),
        stands: [(0, ZONES), (1, 3)]
            .into_iter()
            .filter(|&(_, reach)| zone < reach)
            .map(stand)
            .collect(),
    }
}

/// `errors` gives the stands' imbalances and then the two fleets' excess hours, after a change in
/// the logarithms of the taxis; `multiply` gives the Jacobian's product with a change.
pub fn assert_derivatives(
    stands: usize,
    mut errors: impl FnMut(&[f64]) -> Vec<f64>,
    mut multiply: impl FnMut(&[f64], &mut [f64], &mut [f64]),
) {
    const STEP: f64 = 1e-5;
    for by in 0..stands {
        let change =
            |size: f64| Vec::from_iter((0..stands).map(|stand| size * f64::from(stand == by)));
        let (up, down) = (errors(&change(STEP)), errors(&change(-STEP)));
        let mut product = vec![0.0; stands + 2];
        let (balances, hours) = product.split_at_mut(stands);
        multiply(&change(1.0), balances, hours);
        assert!(product[by].abs() > 0.01, "a stand's taxis move its balance");
        for (on, found) in product.iter().enumerate() {
            let expected = (up[on] - down[on]) / (2.0 * STEP);
            assert!(
                (found - expected).abs() < 1e-7,
                "{by} on {on}: {found} for {expected}"
            );
        }
    }
}
