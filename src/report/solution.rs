//! One solved design as a report that a planner can read.

use super::table::{Align, Table};
use super::text::{paragraph, safe, truncate};
use super::{measures, names, number};
use crate::equilibrium::{Equilibrium, FleetResult, Measures};
use crate::scenario::{Design, Scenario, ZoneId};

/// A city with more zones shows only its longest waits, unless all are asked for.
const SMALL_CITY: usize = 25;
const LONGEST_WAITS: usize = 10;
const NAME_CELLS: usize = 27;

pub struct Solution<'a> {
    pub scenario: &'a Scenario,
    pub equilibrium: &'a Equilibrium,
    /// The market in which the unrestricted fleet has all the taxis.
    pub benchmark: Option<Measures>,
    pub all_zones: bool,
}

impl Solution<'_> {
    /// The report, below a title that the caller gives.
    pub fn text(&self) -> String {
        let sections = [
            areas(self.scenario, &self.equilibrium.design),
            self.measures(),
            self.fleets(),
            self.zones(),
            self.unserved(),
            convergence(self.equilibrium),
        ];
        let filled: Vec<_> = sections
            .into_iter()
            .filter(|section| !section.is_empty())
            .collect();
        filled.join("\n\n")
    }

    fn measures(&self) -> String {
        let versus = if self.benchmark.is_some() {
            "vs benchmark"
        } else {
            ""
        };
        let mut table = Table::new([
            ("", Align::Left),
            ("", Align::Right),
            ("", Align::Left),
            (versus, Align::Right),
        ]);
        let ours = &self.equilibrium.measures;
        for measure in measures::ALL {
            let change = self
                .benchmark
                .as_ref()
                .map(|benchmark| measure.show_change(ours, &benchmark));
            let unit = measure.unit(&self.scenario.currency);
            table.row([
                measure.label.to_owned(),
                measure.show(ours),
                unit,
                change.unwrap_or_default(),
            ]);
        }
        let key = match self.benchmark {
            Some(_) => format!(
                "The benchmark is the market in which the unrestricted fleet has all {} taxis. \
                 Only differences in welfare and consumer surplus have meaning.",
                number::whole(ours.taxis)
            ),
            None => "Only differences in welfare and consumer surplus have meaning; \
                     `taxiscope compare` shows them."
                .to_owned(),
        };
        format!("{table}\n{}", paragraph(&key, 0))
    }

    fn fleets(&self) -> String {
        let profit = format!("Profit {}", number::per_hour(&self.scenario.currency));
        let figures = [
            "Taxis", "Served", "Trips/h", "Busy", "Wait min", &profit, "a taxi",
        ];
        let mut table = Table::with_figures("Fleet", figures);
        for result in &self.equilibrium.fleets {
            let fleet = self.scenario.fleet(result.fleet);
            let per_taxi = self.equilibrium.measures.profit_per_taxi_hour[result.fleet.index()];
            let services = result.service.iter().flatten();
            let waited_h: f64 = services.map(|at| at.pickups * at.customer_wait_h).sum();
            table.row([
                truncate(&fleet.name, NAME_CELLS, ".."),
                number::whole(fleet.size),
                self.zones_served(result),
                number::whole(result.trips),
                number::percent(result.occupied_hours, fleet.size),
                number::minutes(waited_h / result.trips),
                number::whole(result.profit),
                number::fixed(per_taxi.unwrap_or(f64::NAN), 2),
            ]);
        }
        table.to_string()
    }

    /// Out of the zones of its area where trips start.
    fn zones_served(&self, result: &FleetResult) -> String {
        let area = self.equilibrium.design.area(result.fleet);
        let open = self
            .origins()
            .filter(|&zone| area.is_none_or(|area| area.contains(zone)));
        let served = result.service.iter().flatten().count();
        format!("{}/{}", number::count(served), number::count(open.count()))
    }

    fn origins(&self) -> impl Iterator<Item = ZoneId> {
        let zones = &self.equilibrium.zones;
        self.scenario
            .city
            .zone_ids()
            .filter(|zone| zones[zone.index()].demand > 0.0)
    }

    fn zones(&self) -> String {
        let result = |zone: &ZoneId| &self.equilibrium.zones[zone.index()];
        let mut zones: Vec<_> = self.origins().collect();
        let is_cut = !self.all_zones && zones.len() > SMALL_CITY;
        if is_cut {
            let wait = |zone: &ZoneId| result(zone).mean_wait_h.unwrap_or(0.0);
            zones.retain(|zone| !result(zone).is_unserved());
            zones.sort_by(|a, b| wait(b).total_cmp(&wait(a)));
            zones.truncate(LONGEST_WAITS);
        }
        let mut table = Table::new([
            (if is_cut { "Longest waits" } else { "Zone" }, Align::Left),
            ("Trips/h", Align::Right),
            ("By taxi", Align::Right),
            ("Wait min", Align::Right),
            ("Served by", Align::Left),
        ]);
        for zone in &zones {
            let fleets = self
                .equilibrium
                .fleets
                .iter()
                .filter(|fleet| fleet.service[zone.index()].is_some());
            let fleets: Vec<_> = fleets
                .map(|fleet| &*self.scenario.fleet(fleet.fleet).name)
                .collect();
            let result = result(zone);
            table.row([
                truncate(&names::zone(&self.scenario.city, *zone), NAME_CELLS, ".."),
                number::fixed(result.demand, number::decimals_to_show(result.demand, 0)),
                number::percent(result.pickups, result.demand),
                number::minutes(result.mean_wait_h.unwrap_or(f64::NAN)),
                if fleets.is_empty() {
                    "no taxi".to_owned()
                } else {
                    fleets.join(", ")
                },
            ]);
        }
        if zones.is_empty() {
            String::new()
        } else if is_cut {
            format!("{table}\n--zones lists every zone.")
        } else {
            table.to_string()
        }
    }

    fn unserved(&self) -> String {
        let zones = &self.equilibrium.zones;
        let unserved: Vec<_> = self
            .origins()
            .filter(|zone| zones[zone.index()].is_unserved())
            .collect();
        if unserved.is_empty() {
            return String::new();
        }
        let lost = unserved
            .iter()
            .map(|zone| zones[zone.index()].demand)
            .sum::<f64>();
        let all = zones.iter().map(|zone| zone.demand).sum::<f64>();
        let text = format!(
            "No taxi picks up in {}, where {}% of all trips start: {}",
            number::counted(unserved.len(), "zone"),
            number::fixed(
                100.0 * lost / all,
                number::decimals_to_show(100.0 * lost / all, 0)
            ),
            names::zone_ids(&self.scenario.city, unserved),
        );
        paragraph(&text, 2)
    }
}

/// Each restricted fleet's area in full, a paragraph each.
pub fn areas(scenario: &Scenario, design: &Design) -> String {
    let lines = scenario.restricted_fleets().map(|id| {
        let (name, rule) = (
            safe(&scenario.fleet(id).name),
            scenario.fleet(id).rule.name(),
        );
        let text = match design.area(id) {
            None => format!("Fleet {name} is left out of the market."),
            Some(area) if area.is_whole_city() => format!("Area of {name} ({rule}): every zone"),
            Some(area) => format!(
                "Area of {name} ({rule}, {}): {}",
                number::counted(area.len(), "zone"),
                names::zone_ids(&scenario.city, area.iter())
            ),
        };
        paragraph(&text, 2)
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn convergence(equilibrium: &Equilibrium) -> String {
    let residuals = &equilibrium.residuals;
    let time = number::duration(equilibrium.solve_seconds);
    let verdict = if equilibrium.measures.converged {
        format!("Solved in {time}.")
    } else {
        format!("NOT CONVERGED after {time}: do not rely on these figures.")
    };
    let text = format!(
        "{verdict} Residuals: roads {:.0e}, taxi balance {:.0e}, fleet hours {:.0e}.",
        residuals.road_gap, residuals.taxi_balance, residuals.fleet_hours
    );
    paragraph(&text, 0)
}
