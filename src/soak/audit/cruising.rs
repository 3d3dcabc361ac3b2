//! The equations of cruising drivers.

use super::routes::Square;
use super::{Auditor, Equation, FEW_TRIPS, Taxis, ln_sum_exp};
use crate::market::{Cruising, CruisingPlace};

impl Auditor<'_> {
    /// Returns the taxis an hour that make each move. Routes of equal cost differ in their hours, so
    /// those are taken from the result, and their cost is checked.
    pub(super) fn check_cruising(&mut self, taxis: &Taxis) -> Square {
        let (result, mut moves) = (taxis.result, self.blank());
        let Some(cruising) = result.cruising.as_deref() else {
            self.audit.note(Equation::Territory, 1.0, 1.0);
            return moves;
        };
        self.check_territory(result, cruising);
        let (cost, wander) = (
            self.scenario.fleet(result.fleet).cost,
            self.scenario.wander(result.fleet),
        );
        let mut worth = vec![0.0; moves.len()];
        cruising
            .places
            .iter()
            .for_each(|place| worth[place.zone.index()] = place.worth);
        let scale = result.trips.max(FEW_TRIPS * result.working);
        for place in &cruising.places {
            let (from, vacant) = (place.zone.index(), place.ln_taxis.exp());
            let earns = place.moves.iter().map(|it| {
                (worth[it.to.index()] - worth[from] - cost.per_km * it.km)
                    / it.hours.max(0.001)
                    / wander
            });
            let actions = Vec::from_iter(earns.chain(place.may_stay.then_some(0.0)));
            let all = ln_sum_exp(&actions);
            for (it, earns) in place.moves.iter().zip(&actions) {
                let expected = vacant * (earns - all).exp() / it.hours.max(0.001);
                let (paid, cheapest) = (
                    cost.per_hour * it.hours + cost.per_km * it.km,
                    taxis.vacant.cheapest[from][it.to.index()],
                );
                self.audit
                    .note(Equation::DriversChoice, it.taxis - expected, scale);
                self.audit
                    .note(Equation::CheapestRoutes, paid - cheapest, cheapest);
                moves[from][it.to.index()] = expected;
            }
            let by_fares = self.earnings(taxis, cruising, place, &worth);
            let by_moves = wander * (all - (actions.len() as f64).ln());
            self.audit.note(
                Equation::DriversChoice,
                by_fares + by_moves - cruising.hour_worth,
                wander + by_fares,
            );
        }
        for zone in 0..moves.len() {
            let net = |trips: &Square| {
                (trips.iter().zip(&trips[zone]))
                    .map(|(row, out)| row[zone] - out)
                    .sum::<f64>()
            };
            self.audit.note(
                Equation::TaxiBalance,
                net(&moves) + net(&taxis.rides),
                scale,
            );
        }
        moves
    }

    /// What a vacant hour in a place earns by fares.
    fn earnings(
        &mut self,
        taxis: &Taxis,
        cruising: &Cruising,
        place: &CruisingPlace,
        worth: &[f64],
    ) -> f64 {
        let (fleet, rides) = (taxis.result.fleet, &taxis.rides[place.zone.index()]);
        let count: f64 = rides.iter().sum();
        let Some(service) = taxis.result.service[place.zone.index()].filter(|_| count > 0.0) else {
            return 0.0;
        };
        self.audit.note(
            Equation::Matching,
            service.ln_standing_taxis - place.ln_taxis,
            1.0,
        );
        let onward: f64 = rides
            .iter()
            .zip(worth)
            .map(|(rides, worth)| rides / count * worth)
            .sum();
        let per_hour = cruising.hour_worth - self.scenario.fleet(fleet).cost.per_hour;
        let gain = service.ride_profit - per_hour * service.ride_h + onward - place.worth;
        // The larger root of `A² - gain A - e²`, in a form that keeps its digits.
        let rounding = 0.05 * self.scenario.wander(fleet);
        rounding * (gain / (2.0 * rounding)).asinh().exp() * count / place.ln_taxis.exp()
    }
}
