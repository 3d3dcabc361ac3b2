use super::PaperMarket;
use super::viability::Trial;
use crate::market::testing::{assert_derivatives, line_of_zones};
use crate::market::{Market, Settled};

fn started(remote_trips: f64) -> PaperMarket {
    let (conditions, origins) = line_of_zones(remote_trips);
    let mut market = PaperMarket::new(&conditions, origins);
    market.start();
    market
}

#[test]
fn the_jacobian_agrees_with_finite_differences() {
    let mut market = started(200.0);
    market.evaluate();
    let taxis: Vec<f64> = market
        .open_stands()
        .map(|stand| stand.standing_taxis)
        .collect();
    let mut moved = market.clone();
    let errors = |change: &[f64]| {
        for ((stand, taxis), change) in moved.open_stands_mut().zip(&taxis).zip(change) {
            stand.standing_taxis = taxis * change.exp();
        }
        moved.evaluate();
        let hours = moved.supplies.iter().map(|supply| supply.excess_hours());
        moved
            .open_stands()
            .map(|stand| stand.imbalance)
            .chain(hours)
            .collect()
    };
    let mut jacobian = market.jacobian();
    assert_derivatives(taxis.len(), errors, |change, balances, hours| {
        jacobian.multiply(change, balances, hours)
    });
}

/// The best imbalance that the first fleet's stand in the last zone could reach, were it closed.
fn best_imbalance(market: &mut PaperMarket) -> f64 {
    let last = market.origins.len() - 1;
    market.origins[last].stands[0].open = false;
    market.forget_factors();
    assert_eq!(market.settle(1e-8, &|| false), Settled::Yes);
    let origin = &market.origins[last];
    Trial::new(
        origin,
        &origin.stands[0],
        &market.travellers,
        &market.supplies,
    )
    .best_imbalance(0.02)
    .0
}

#[test]
fn a_busy_zone_closed_by_accident_is_viable_and_reopens() {
    let mut market = started(200.0);
    assert!(best_imbalance(&mut market) > 0.02);
    market.review_closed(1e-8, &|| false);
    assert!(market.origins[3].stands[0].open);
    assert!(market.balance_error() <= 1e-8);
}

#[test]
fn a_zone_with_too_few_trips_is_not_viable() {
    let mut market = started(0.05);
    assert!(best_imbalance(&mut market) < 0.0);
    market.review_closed(1e-8, &|| false);
    assert!(!market.origins[3].stands[0].open);
}
