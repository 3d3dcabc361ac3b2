//! The waits and the vacant search of the paper's market.

use super::routes::Square;
use super::{Auditor, Equation, Taxis, ln_sum_exp};
use crate::scenario::Trips;

impl Auditor<'_> {
    /// What each fleet's wait adds to the cost of a trip.
    pub(super) fn paper_wait_costs(&self, fleets: &[Taxis], pair: &Trips) -> Vec<f64> {
        let services = fleets
            .iter()
            .map(|taxis| taxis.result.service[pair.origin.index()]);
        let waits = services.map(|service| service.map_or(0.0, |service| service.customer_wait_h));
        waits
            .map(|wait| self.scenario.travellers.value_of_waiting * wait)
            .collect()
    }

    pub(super) fn check_paper_waits(&mut self, taxis: &Taxis) {
        for (zone, service) in self.scenario.city.zones().iter().zip(&taxis.result.service) {
            let Some(service) = service else { continue };
            let matching = self.scenario.matching * zone.area_km2;
            let standing = service.pickups * service.taxi_wait_h;
            self.audit.note(
                Equation::Matching,
                service.customer_wait_h * standing - matching,
                matching,
            );
        }
    }

    pub(super) fn paper_vacant_trips(&self, taxis: &Taxis) -> Square {
        let fleet = self.scenario.fleet(taxis.result.fleet);
        let mut trips = self.blank();
        for (from, row) in trips.iter_mut().enumerate() {
            let freed: f64 = taxis.rides.iter().map(|rides| rides[from]).sum();
            if freed == 0.0 {
                continue;
            }
            let stands = taxis.result.service.iter().enumerate();
            let utilities = stands.map(|(to, service)| {
                let drive = taxis.vacant.cheapest[from][to];
                let service = service.filter(|_| taxis.vacant.cheapest[to][from].is_finite());
                service.map_or(f64::NEG_INFINITY, |service| {
                    let waiting = fleet.cost.per_hour * service.taxi_wait_h;
                    fleet.search_dispersion * (service.ride_profit - drive - waiting)
                })
            });
            let utilities: Vec<f64> = utilities.collect();
            let all = ln_sum_exp(&utilities);
            for (trips, utility) in row.iter_mut().zip(utilities) {
                *trips = freed * (utility - all).exp();
            }
        }
        trips
    }
}
