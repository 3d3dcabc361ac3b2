use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::DestinationMarket;
use super::jacobian::Jacobian;
use crate::market::testing::{assert_derivatives, line_of_zones};
use crate::market::{Conditions, Market, Settled};

fn settled(change: impl Fn(&mut Conditions)) -> DestinationMarket {
    let (mut conditions, origins) = line_of_zones(200.0);
    change(&mut conditions);
    let mut market = DestinationMarket::new(conditions, origins);
    market.start();
    assert_eq!(market.settle(1e-10, &|| false), Settled::Yes);
    market
}

#[test]
fn the_jacobian_agrees_with_finite_differences() {
    // An hour is worth its cost in one case, and the takings in the other.
    for (per_hour, earns_more) in [(12.0, true), (90.0, false)] {
        let with_cost = |conditions: &mut Conditions| conditions.fleets[0].cost.per_hour = per_hour;
        let (mut market, mut moved) = (settled(with_cost), settled(with_cost));
        for (stand, position) in market.stands_mut().zip(0..) {
            stand.ln_taxis += 0.1 * f64::from(position % 3);
        }
        market.evaluate();
        assert_eq!(market.supplies[0].worth > per_hour, earns_more);
        let errors = |change: &[f64]| {
            for ((stand, from), change) in moved.stands_mut().zip(market.stands()).zip(change) {
                stand.ln_taxis = from.ln_taxis + change;
            }
            moved.evaluate();
            let hours = moved.supplies.iter().map(|supply| supply.excess_hours());
            moved
                .stands()
                .map(|stand| stand.search.imbalance)
                .chain(hours)
                .collect()
        };
        let mut jacobian = Jacobian::new(&market);
        assert_derivatives(
            market.stands().count(),
            errors,
            |change, balances, hours| jacobian.multiply(change, balances, hours),
        );
    }
}

#[test]
fn a_fleet_that_nobody_would_pay_for_stands_idle() {
    let market = settled(|conditions| conditions.fleets[1].fare.base = 5000.0);
    let totals = market.fleet_totals(crate::scenario::FleetId::new(1));
    assert!(totals.trips < 1e-100 && (totals.standing_hours - 60.0).abs() < 1e-7);
}

#[test]
fn the_start_changes_nothing() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..100 {
        let factors = [(); 4].map(|()| random.random_range(-1.0..1.0_f64).exp());
        let mut market = settled(|conditions| {
            conditions.habits.matching *= factors[0];
            conditions.fleets[0].size *= factors[1];
            conditions.fleets[1].fare.per_km *= factors[2];
            conditions.fleets[1].search_dispersion *= factors[3];
        });
        let first: Vec<f64> = market
            .stands()
            .map(|stand| stand.ln_pickups.exp())
            .collect();
        market
            .stands_mut()
            .for_each(|stand| stand.ln_taxis = random.random_range(-15.0..8.0));
        assert_eq!(market.settle(1e-10, &|| false), Settled::Yes);
        for (stand, first) in market.stands().zip(first) {
            assert!((stand.ln_pickups.exp() - first).abs() < 1e-6, "{factors:?}");
        }
    }
}
