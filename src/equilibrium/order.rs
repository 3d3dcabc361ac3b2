//! The order in which the solvers meet zones and links.
//!
//! Where routes tie, the equations leave open whose trips take which, and the order of work
//! decides. Taking that order from the city's figures, not from its files, means that renumbering
//! or reordering a table changes no result.

use std::cmp::Reverse;

use crate::scenario::{Scenario, ZoneId};

pub(super) struct Order {
    /// The zone of each node: the busiest first, junctions last.
    pub zones: Vec<ZoneId>,
    /// The node of each zone.
    pub nodes: Vec<usize>,
    /// For each link of the network, its position in the city.
    pub links: Vec<usize>,
}

impl Order {
    pub fn of(scenario: &Scenario) -> Self {
        let (city, demand) = (&scenario.city, scenario.demand());
        let mut link_hours = vec![0.0; city.zones().len()];
        for link in city.links() {
            link_hours[link.from.index()] += link.time_h;
        }
        let mut zones: Vec<ZoneId> = city.zone_ids().collect();
        zones.sort_by_cached_key(|&id| {
            let zone = city.zone(id);
            let figures = [
                demand.trips_from(id),
                demand.trips_to(id),
                zone.area_km2,
                link_hours[id.index()],
            ];
            let by_figures = Reverse(figures.map(rank));
            (
                !is_terminal(scenario, id),
                by_figures,
                zone.id.len(),
                &zone.id,
            )
        });
        let mut nodes = vec![0; zones.len()];
        for (node, zone) in zones.iter().enumerate() {
            nodes[zone.index()] = node;
        }
        let mut links: Vec<usize> = (0..city.links().len()).collect();
        links.sort_by_cached_key(|&index| {
            let link = &city.links()[index];
            let figures = [link.time_h, link.length_km, link.capacity].map(rank);
            (nodes[link.from.index()], nodes[link.to.index()], figures)
        });
        Self {
            zones,
            nodes,
            links,
        }
    }

    /// Figures by link, from the network's order into the city's.
    pub fn as_in_city(&self, figures: &[f64]) -> Vec<f64> {
        let mut in_city = vec![0.0; figures.len()];
        for (&link, &figure) in self.links.iter().zip(figures) {
            in_city[link] = figure;
        }
        in_city
    }
}

/// Whether trips can start or end in a zone, those of vacant taxis included.
pub(super) fn is_terminal(scenario: &Scenario, zone: ZoneId) -> bool {
    scenario.demand().touches(zone) || (scenario.market().cruises && scenario.city.is_place(zone))
}

/// Orders figures that are not negative, ignoring the digits that the order of a sum can change.
fn rank(figure: f64) -> u32 {
    (figure as f32).to_bits()
}
