//! One solved design as a report that a planner can read.

mod day;
mod zones;

use super::table::{Align, Table};
use super::text::{paragraph, safe};
use super::{measures, names, number};
use crate::equilibrium::{Equilibrium, FleetResult, Measures};
use crate::scenario::{Design, Scenario};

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
        let (scenario, equilibrium) = (self.scenario, self.equilibrium);
        super::text::sections([
            areas(scenario, &equilibrium.design),
            self.measures(),
            self.fleets(),
            day::periods(scenario, equilibrium),
            day::groups(scenario, equilibrium),
            zones::table(scenario, equilibrium, self.all_zones),
            zones::without_taxis(scenario, equilibrium),
            convergence(equilibrium),
        ])
    }

    fn measures(&self) -> String {
        let benchmark = self.benchmark.as_ref();
        let mut table = Table::new([
            ("", Align::Left),
            ("", Align::Right),
            ("", Align::Left),
            (benchmark.map_or("", |_| "vs benchmark"), Align::Right),
        ]);
        let ours = &self.equilibrium.measures;
        for measure in measures::shown(self.scenario) {
            let change = benchmark.map(|benchmark| measure.show_change(ours, benchmark));
            table.row([
                measure.label.to_owned(),
                measure.show(ours),
                measure.unit(&self.scenario.currency),
                change.unwrap_or_default(),
            ]);
        }
        let key = match benchmark {
            Some(benchmark) => format!(
                "The benchmark is the market in which the unrestricted fleet has all {} taxis. \
                 Only differences in welfare and consumer surplus have meaning.",
                number::whole(benchmark.taxis)
            ),
            None => "Only differences in welfare and consumer surplus have meaning; \
                     `taxiscope compare` shows them."
                .to_owned(),
        };
        let key = format!("{key} {}", names::coverage_meaning(self.scenario));
        format!("{table}\n{}", paragraph(&key, 0))
    }

    fn fleets(&self) -> String {
        let (scenario, equilibrium) = (self.scenario, self.equilibrium);
        let licences = |result: &FleetResult| scenario.fleet(result.fleet).size;
        let all_work = super::fleets::all_licences_work(scenario);
        let mut columns: Vec<Column<'_>> = Vec::new();
        let mut column = |heading: &str, cell| columns.push((heading.to_owned(), cell));
        column(
            if all_work { "Taxis" } else { "Licences" },
            Box::new(|it| number::whole(licences(it))),
        );
        if !all_work {
            column("Working", Box::new(|it| number::whole(it.working)));
        }
        // In the street market a fleet serves all of its area.
        if scenario.market().closes_zones {
            column(
                "Served",
                Box::new(|it| {
                    let (served, open) = super::fleets::zones_served(equilibrium, it);
                    format!("{}/{}", number::count(served), number::count(open))
                }),
            );
        }
        column("Trips/h", Box::new(|it| number::whole(it.trips)));
        column(
            "Busy",
            Box::new(|it| number::percent(it.occupied_hours, it.working)),
        );
        column(
            "Wait min",
            Box::new(|it| measures::MEAN_WAIT.show_stored(super::fleets::mean_wait_h(it))),
        );
        column(
            &format!("Profit {}", number::per_hour(&scenario.currency)),
            Box::new(|it| number::whole(it.profit)),
        );
        column(
            "a taxi",
            Box::new(|it| number::fixed(super::fleets::profit_per_taxi(equilibrium, it.fleet), 2)),
        );
        let mut table = Table::with_figures("Fleet", columns.iter().map(|column| &column.0));
        for result in &equilibrium.fleets {
            let name = scenario.fleet(result.fleet).name.clone();
            table.row(
                [name]
                    .into_iter()
                    .chain(columns.iter().map(|column| column.1(result))),
            );
        }
        let staying_home = super::fleets::staying_home(scenario, equilibrium);
        let notes = staying_home
            .iter()
            .map(|note| format!("\n{}", paragraph(note, 0)));
        table.fitted() + &notes.collect::<String>()
    }
}

/// A heading, and a fleet's cell under it.
type Column<'a> = (String, Box<dyn Fn(&FleetResult) -> String + 'a>);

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
