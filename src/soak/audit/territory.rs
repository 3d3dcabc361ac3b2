//! Where cruising taxis may be and which moves they may make, worked out from whole tables.

use std::collections::BTreeSet;

use super::routes::{Routes, Square};
use super::{Auditor, Equation};
use crate::equilibrium::FleetResult;
use crate::market::Cruising;
use crate::scenario::{Area, ZoneId};

impl Auditor<'_> {
    pub(super) fn check_territory(&mut self, result: &FleetResult, cruising: &Cruising) {
        let (city, demand) = (&self.scenario.city, self.scenario.demand());
        let area = self
            .result
            .design
            .area(result.fleet)
            .cloned()
            .unwrap_or_else(|| Area::all(city));
        let steps = self.steps_between_neighbours(result, &area);
        let inside =
            |zone: usize| area.contains(ZoneId::new(zone)) && city.is_place(ZoneId::new(zone));
        let (anywhere, at_home) = (chained(&steps, |_| true), chained(&steps, inside));
        let joins = |hours: &Square, a: usize, b: usize| (hours[a][b] + hours[b][a]).is_finite();
        let trips_around = |centre: usize| -> f64 {
            let is_carried = |from: usize, to: usize| {
                joins(&at_home, centre, from) && joins(&anywhere, centre, to)
            };
            let pairs = demand
                .pairs()
                .iter()
                .filter(|pair| is_carried(pair.origin.index(), pair.destination.index()));
            pairs.map(|pair| pair.per_hour).sum()
        };
        let zones = || 0..steps.len();
        let Some(centre) = cruising
            .places
            .iter()
            .find(|it| it.may_stay)
            .map(|it| it.zone.index())
        else {
            let is_left_out = result.working == 0.0 || !zones().any(inside);
            return self
                .audit
                .note(Equation::Territory, f64::from(!is_left_out), 1.0);
        };
        let is_home = |zone: usize| joins(&at_home, centre, zone);
        let rivals = zones().filter(|&zone| inside(zone) && !is_home(zone));
        let most = rivals.map(trips_around).fold(0.0, f64::max);
        self.audit.note(
            Equation::Territory,
            (most - trips_around(centre)).max(0.0),
            most,
        );
        let distance = Vec::from_iter(zones().map(|from| {
            zones()
                .filter(|&home| is_home(home))
                .map(|home| anywhere[from][home])
                .fold(f64::INFINITY, f64::min)
        }));
        let expected = zones()
            .filter(|&zone| joins(&anywhere, centre, zone))
            .map(|from| {
                let is_allowed = |&to: &usize| {
                    steps[from][to].is_finite()
                        && if is_home(from) {
                            is_home(to)
                        } else {
                            distance[from] - distance[to] > 1e-9 * distance[from]
                        }
                };
                (
                    from,
                    is_home(from),
                    BTreeSet::from_iter(zones().filter(is_allowed)),
                )
            });
        let found = cruising.places.iter().map(|place| {
            (
                place.zone.index(),
                place.may_stay,
                place.moves.iter().map(|it| it.to.index()).collect(),
            )
        });
        let is_same = inside(centre) && BTreeSet::from_iter(expected) == BTreeSet::from_iter(found);
        self.audit
            .note(Equation::Territory, f64::from(!is_same), 1.0);
    }

    /// The hours at free flow from each place to each of its neighbours; infinite for other pairs.
    fn steps_between_neighbours(&self, result: &FleetResult, area: &Area) -> Square {
        let (city, all) = (&self.scenario.city, Area::all(&self.scenario.city));
        let free_flow = Vec::from_iter(city.links().iter().map(|link| link.time_h));
        let [everywhere, own] = [&all, self.driving_area(result).unwrap_or(&all)]
            .map(|area| Routes::new(city, &free_flow, [1.0, 0.0], area).cheapest);
        let owner = |zone: ZoneId| {
            let (hours, among) = if area.contains(zone) {
                (&own, area)
            } else {
                (&everywhere, &all)
            };
            let hours = |place: &ZoneId| hours[place.index()][zone.index()];
            let places = among
                .iter()
                .filter(|place| city.is_place(*place) && hours(place).is_finite());
            match city.is_place(zone) {
                true => Some(zone),
                false => places.min_by(|a, b| hours(a).total_cmp(&hours(b))),
            }
        };
        let owners = Vec::from_iter(city.zone_ids().map(|zone| owner(zone).map(ZoneId::index)));
        let mut steps = vec![vec![f64::INFINITY; owners.len()]; owners.len()];
        for link in city.links() {
            if let (Some(from), Some(to)) = (owners[link.from.index()], owners[link.to.index()])
                && from != to
            {
                steps[from][to] = own[from][to].max(0.001);
            }
        }
        steps
    }
}

/// The least hours by any number of steps, among some zones (Floyd and Warshall).
fn chained(steps: &Square, may_enter: impl Fn(usize) -> bool) -> Square {
    let mut hours = steps.clone();
    for (from, row) in hours.iter_mut().enumerate() {
        row[from] = 0.0;
        for (_, hours) in row
            .iter_mut()
            .enumerate()
            .filter(|&(to, _)| !may_enter(from) || !may_enter(to))
        {
            *hours = f64::INFINITY;
        }
    }
    for via in 0..hours.len() {
        let onward = hours[via].clone();
        for row in &mut hours {
            let first = row[via];
            row.iter_mut()
                .zip(&onward)
                .for_each(|(hours, second)| *hours = hours.min(first + second));
        }
    }
    hours
}
