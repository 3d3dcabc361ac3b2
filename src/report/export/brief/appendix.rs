//! The tables at the back of the brief: every measure, fleet, area and zone, and the solver's errors.

use rayon::prelude::*;

use super::contents::Contents;
use super::table::{Cell, Table, change, figure, words};
use crate::equilibrium::{Cancel, Residuals};
use crate::report::export::command;
use crate::report::export::solved::Solved;
use crate::report::measures::{self, COVERAGE, MEAN_WAIT, Measure, WELFARE};
use crate::report::sentence::{area_in_words, edge_in_words};
use crate::report::{fleets, names, number};
use crate::study::benchmark;

pub struct Appendix {
    pub measures: Table,
    pub meanings: Vec<&'static Measure>,
    pub has_benchmark: bool,
    pub fleets: Table,
    pub designs: Vec<DesignInFull>,
    pub residuals: Table,
    pub tolerance: String,
    pub zones: Table,
}

pub struct DesignInFull {
    pub name: String,
    pub areas: Vec<String>,
    pub command: String,
}

pub fn of(contents: &Contents) -> Appendix {
    let over_benchmark = |design: &Solved| {
        let benchmark = benchmark::solve(
            design.scenario(),
            &design.equilibrium.design,
            &Cancel::default(),
        )?;
        Some(change(
            &WELFARE,
            WELFARE.stored(&design.equilibrium.measures),
            WELFARE.stored(&benchmark),
        ))
    };
    let benchmarks: Vec<_> = contents.designs.par_iter().map(over_benchmark).collect();
    Appendix {
        has_benchmark: benchmarks.iter().any(Option::is_some),
        measures: measure_table(contents, benchmarks),
        meanings: measures::shown(contents.scenario()).collect(),
        fleets: fleet_table(contents),
        designs: contents.designs.iter().map(in_full).collect(),
        residuals: residual_table(contents),
        tolerance: format!("{:.0e}", Residuals::TOLERANCE),
        zones: zone_table(contents),
    }
}

fn measure_table(contents: &Contents, benchmarks: Vec<Option<Cell>>) -> Table {
    let (baseline, others) = (contents.baseline(), &contents.designs[1..]);
    let (base, currency) = (
        &baseline.equilibrium.measures,
        &contents.scenario().currency,
    );
    let headings = others
        .iter()
        .flat_map(|design| [figure(design.name), figure("").noted("change")]);
    let mut table = Table::new(
        [words("Measure"), figure(baseline.name)]
            .into_iter()
            .chain(headings),
    );
    for measure in measures::shown(contents.scenario()) {
        let cells = others.iter().flat_map(|design| {
            let ours = &design.equilibrium.measures;
            let change = change(measure, measure.stored(ours), measure.stored(base));
            let is_sound = ours.converged && base.converged;
            [
                figure(measure.show(ours)),
                if is_sound { change } else { figure("?") },
            ]
        });
        let label = words(measure.label).noted(measure.unit(currency));
        table.row([label, figure(measure.show(base))].into_iter().chain(cells));
    }
    if benchmarks.iter().any(Option::is_some) {
        let cells = benchmarks
            .into_iter()
            .enumerate()
            .flat_map(|(index, cell)| {
                [cell.unwrap_or_else(|| figure(number::MISSING))]
                    .into_iter()
                    .chain((index > 0).then(Cell::default))
            });
        table.row(
            [words("Welfare over the benchmark").noted(WELFARE.unit(currency))]
                .into_iter()
                .chain(cells),
        );
    }
    table
}

fn fleet_table(contents: &Contents) -> Table {
    let money = number::per_hour(&contents.scenario().currency);
    let headings = [
        ("Licences", ""),
        ("Working", ""),
        ("Zones", "served"),
        ("Trips", "/h"),
        ("Busy", ""),
        ("Wait", "min"),
        ("Profit", &money),
        ("A taxi", &money),
    ];
    let headings = headings.map(|(heading, unit)| figure(heading).noted(unit));
    let mut table = Table::new([words("Fleet")].into_iter().chain(headings));
    for design in contents.designs {
        for result in &design.equilibrium.fleets {
            let fleet = design.scenario().fleet(result.fleet);
            let (served, open) = fleets::zones_served(design.equilibrium, result);
            let figures = [
                number::plain(fleet.size),
                number::whole(result.working),
                format!("{} of {}", number::count(served), number::count(open)),
                number::whole(result.trips),
                number::percent(result.occupied_hours, result.working),
                MEAN_WAIT.show_stored(fleets::mean_wait_h(result)),
                number::whole(result.profit),
                number::fixed(fleets::profit_per_taxi(design.equilibrium, result.fleet), 2),
            ];
            table.row(
                [words(&fleet.name).noted(design.name)]
                    .into_iter()
                    .chain(figures.map(figure)),
            );
        }
    }
    table
}

fn in_full(design: &Solved) -> DesignInFull {
    let (scenario, city) = (design.scenario(), &design.scenario().city);
    let areas = design.equilibrium.design.areas().map(|(fleet, area)| {
        let (words, ids) = (
            area_in_words(city, area),
            names::area(city, area, usize::MAX),
        );
        let ids = if words == ids {
            String::new()
        } else {
            format!(" ({ids})")
        };
        format!(
            "{}: {words}{ids}; {}.",
            scenario.fleet(fleet).name,
            edge_in_words(city, area)
        )
    });
    DesignInFull {
        name: design.name.to_owned(),
        areas: areas.collect(),
        command: command::solving(design),
    }
}

fn residual_table(contents: &Contents) -> Table {
    let headings = [
        ("Converged", ""),
        ("Routes", "are the cheapest"),
        ("Arrivals", "match pick-ups"),
        ("Hours", "match the fleet"),
        ("Flows", "match trips"),
    ];
    let headings = headings.map(|(heading, rest)| figure(heading).noted(rest));
    let mut table = Table::new([words("Design")].into_iter().chain(headings));
    for design in contents.designs {
        let Residuals {
            road_gap,
            taxi_balance,
            fleet_hours,
            flow_mismatch,
        } = design.equilibrium.residuals;
        let errors = [road_gap, taxi_balance, fleet_hours, flow_mismatch]
            .map(|error| figure(format!("{error:.1e}")));
        let verdict = figure(if design.equilibrium.measures.converged {
            "yes"
        } else {
            "NO"
        });
        table.row([words(design.name), verdict].into_iter().chain(errors));
    }
    table
}

fn zone_table(contents: &Contents) -> Table {
    let city = &contents.scenario().city;
    let headings = (contents.designs.iter()).flat_map(|design| {
        [
            figure(design.name).noted("coverage, %"),
            figure("").noted("wait, min"),
        ]
    });
    let mut table = Table::new(
        [words("Zone"), figure("Trips").noted("/h")]
            .into_iter()
            .chain(headings),
    );
    for zone in city.zone_ids() {
        let results =
            (contents.designs.iter()).map(|design| &design.equilibrium.zones[zone.index()]);
        let demand = contents.baseline().equilibrium.zones[zone.index()].demand;
        if demand > 0.0 {
            let cells = results.flat_map(|zone| {
                [COVERAGE.show_stored(zone.coverage), names::wait(zone)].map(figure)
            });
            let name = words(names::zone(city, zone)).noted(&city.zone(zone).group);
            table.row(
                [name, figure(number::visible(demand))]
                    .into_iter()
                    .chain(cells),
            );
        }
    }
    table
}
