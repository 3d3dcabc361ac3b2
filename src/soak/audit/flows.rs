//! The equations of the roads.

use super::routes::{Routes, Square};
use super::{Auditor, Equation, FEW_TRIPS, beyond};

impl Auditor<'_> {
    pub(super) fn check_link_times(&mut self) {
        for (index, link) in self.scenario.city.links().iter().enumerate() {
            let load = self.result.link_flow(index) / link.capacity;
            let time = link.time_h * (1.0 + link.alpha * load.powf(link.power));
            let error = self.result.link_time_h[index] - time;
            self.audit.note(Equation::LinkTime, error, time);
        }
    }

    /// The flows must join the same ends as `ends` does, on allowed links, at the cost of the
    /// cheapest routes for trips between the `fewest` and the `most`.
    pub(super) fn check_flows(
        &mut self,
        flows: &[f64],
        ends: &Square,
        [fewest, most]: [&Square; 2],
        routes: &Routes,
    ) {
        let mut unexplained = vec![0.0; ends.len()];
        let (mut paid, mut total) = (0.0, 0.0);
        let links = self.scenario.city.links().iter().zip(&routes.link_cost);
        for ((link, &cost), &flow) in links.zip(flows).filter(|(_, flow)| **flow != 0.0) {
            let is_allowed = cost.is_finite() && flow > 0.0;
            (self.audit).note(Equation::AreaRespected, f64::from(!is_allowed), 1.0);
            unexplained[link.from.index()] -= flow;
            unexplained[link.to.index()] += flow;
            paid += flow * cost;
        }
        for (from, row) in ends.iter().enumerate() {
            for (to, &trips) in row.iter().enumerate() {
                unexplained[from] += trips;
                unexplained[to] -= trips;
                total += trips;
            }
        }
        let least = [fewest, most].map(|trips| {
            let pairs = trips.iter().flatten().zip(routes.cheapest.iter().flatten());
            pairs
                .filter(|(trips, _)| **trips > 0.0)
                .map(|(trips, cost)| trips * cost)
                .sum()
        });
        let total = total.max(FEW_TRIPS);
        let costs = routes.link_cost.iter().filter(|cost| cost.is_finite());
        let cheapest_link = costs.fold(f64::MAX, |least, &cost| least.min(cost));
        let scale = (total * cheapest_link).max(least[0]);
        self.audit
            .note(Equation::CheapestRoutes, beyond(paid, least), scale);
        for error in unexplained {
            self.audit.note(Equation::TripsConserved, error, total);
        }
    }

    pub(super) fn hours_and_km(&self, flows: &[f64]) -> [f64; 2] {
        let links = self.scenario.city.links().iter();
        (links.zip(&self.result.link_time_h).zip(flows))
            .fold([0.0; 2], |[hours, km], ((link, time), flow)| {
                [hours + flow * time, km + flow * link.length_km]
            })
    }
}
