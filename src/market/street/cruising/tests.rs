use std::sync::Arc;

use super::CruisingMarket;
use super::jacobian::Jacobian;
use crate::market::testing::line_of_zones;
use crate::market::{ClassInput, CruisingInput, Market, PlaceInput, TerritoryInput};
use crate::numeric::Padded;
use crate::road::Skim;
use crate::scenario::{Habits, ZoneId};

/// Two fleets on a line of zones, and a class that books its rides and only one fleet suits in full.
fn market() -> CruisingMarket {
    let (conditions, origins) = line_of_zones(300.0);
    let territory = |zones: usize| {
        let place = |zone: usize| {
            let mut routes = Skim {
                time: Padded::zeros(2),
                length: Padded::zeros(2),
            };
            routes.time.fill(0.1 + 0.01 * zone as f64);
            routes.length.fill(2.0);
            PlaceInput {
                id: ZoneId::new(zone),
                zone,
                may_stay: true,
                ends: (0..zones).filter(|end| end.abs_diff(zone) == 1).collect(),
                routes: Arc::new(routes),
            }
        };
        TerritoryInput {
            wander: 10.0,
            places: (0..zones).map(place).collect(),
        }
    };
    let booking = Habits {
        wait_floor_h: 0.05,
        wait_shape: 3.0,
        ..conditions.habits
    };
    let classes =
        [(booking, 0.3, 0.2), (conditions.habits, 0.7, 1.0)].map(|(habits, share, suits)| {
            ClassInput {
                habits,
                shares: vec![share; origins.len()],
                suits: vec![1.0, suits],
            }
        });
    let input = CruisingInput {
        classes: classes.into(),
        territories: [4, 3].map(territory).into(),
    };
    let mut market = CruisingMarket::new(conditions, origins, input);
    market.note_new_costs();
    market.start();
    market
}

#[test]
fn the_jacobian_has_the_derivatives_of_the_errors() {
    const STEP: f64 = 1e-6;
    for delay in [0.0, 0.2] {
        let mut market = market();
        market.delay = delay;
        let state = Vec::from_iter(
            market
                .state()
                .iter()
                .zip(0..)
                .map(|([taxis, worth], at)| [*taxis, worth + 0.05 * f64::from(at % 3)]),
        );
        // A fleet's level is no unknown of the market, and its mean worth no error.
        let fleets = [4, 8];
        for by in (0..2 * state.len()).filter(|by| by % 2 == 1 || !fleets.contains(&(by / 2))) {
            let mut errors = |step: f64| {
                let mut moved = state.clone();
                moved.as_flattened_mut()[by] += step;
                market.go_to(moved.into_iter());
                market.errors().into_flattened()
            };
            let (up, down, _) = (errors(STEP), errors(-STEP), errors(0.0));
            let [mut change, mut product] = [0; 2].map(|_| vec![[0.0; 2]; state.len()]);
            change.as_flattened_mut()[by] = 1.0;
            Jacobian::new(&market, 0.0).multiply(&change, &mut product);
            for on in (0..up.len()).filter(|on| on % 2 == 0 || !fleets.contains(&(on / 2))) {
                let (found, expected) = (
                    product.as_flattened()[on],
                    (up[on] - down[on]) / (2.0 * STEP),
                );
                assert!(
                    (found - expected).abs() < 1e-6,
                    "{by} on {on}: {found} for {expected}"
                );
            }
        }
    }
}
