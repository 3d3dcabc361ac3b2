//! The tables at the back of the brief: every measure, fleet, area and zone, and the solver's errors.

use rayon::prelude::*;

use super::contents::Contents;
use crate::equilibrium::{Cancel, Residuals};
use crate::report::export::command;
use crate::report::measures::{self, Measure, WELFARE};
use crate::report::sentence::area_in_words;
use crate::report::table::{Cell, Table};
use crate::report::tables::{Side, fleets, side_by_side, zones};
use crate::report::{names, number};
use crate::study::{Solved, benchmark};

const ZONE_TABLE_OPTIONS: usize = 3;

pub struct Appendix {
    pub measures: Vec<Table>,
    pub meanings: Vec<&'static Measure>,
    pub has_benchmark: bool,
    pub designs: Vec<DesignInFull>,
    pub residuals: Table,
    pub tolerance: String,
    pub zones: Vec<Table>,
}

pub struct DesignInFull {
    pub name: String,
    pub areas: Vec<String>,
    pub fleets: Table,
    pub command: String,
}

pub fn of(contents: &Contents) -> Appendix {
    let over_benchmark = |design: &Solved| {
        let benchmark = benchmark::solve(
            design.scenario(),
            &design.equilibrium.design,
            &Cancel::default(),
        )?;
        Some(WELFARE.between(&design.equilibrium.measures, &benchmark))
    };
    let benchmarks: Vec<_> = contents.designs.par_iter().map(over_benchmark).collect();
    let (sides, has_benchmark) = (
        Side::all(contents.designs),
        benchmarks.iter().any(Option::is_some),
    );
    let mut table = side_by_side::every_measure(&sides);
    if has_benchmark {
        table.add(|row| {
            let unit = WELFARE.unit(&contents.scenario().currency);
            row.words("", Cell::from("Welfare over the benchmark").noted(unit));
            for (index, gain) in benchmarks.into_iter().enumerate() {
                row.figure("", gain.unwrap_or(number::MISSING.into()));
                if index > 0 {
                    row.figure("", Cell::default());
                }
            }
        });
    }
    Appendix {
        has_benchmark,
        measures: super::options::across(table),
        meanings: measures::shown(contents.scenario()).collect(),
        designs: contents.designs.iter().map(in_full).collect(),
        residuals: residual_table(contents),
        tolerance: format!("{:.0e}", Residuals::TOLERANCE),
        zones: sides
            .chunks(ZONE_TABLE_OPTIONS)
            .map(zones::side_by_side)
            .collect(),
    }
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
        format!("{}: {words}{ids}.", scenario.fleet(fleet).name)
    });
    DesignInFull {
        name: design.name.to_owned(),
        areas: areas.collect(),
        fleets: fleets::table(scenario, &design.equilibrium),
        command: command::solving(design),
    }
}

fn residual_table(contents: &Contents) -> Table {
    Table::of(contents.designs, |row, design| {
        let (residuals, converged) = (
            design.equilibrium.residuals,
            design.equilibrium.measures.converged,
        );
        row.words("Design", &*design.name)
            .figure("Converged", if converged { "yes" } else { "NO" });
        for (heading, condition, error) in [
            ("Routes", "are the cheapest", residuals.road_gap),
            ("Arrivals", "match pick-ups", residuals.taxi_balance),
            ("Hours", "match the fleet", residuals.fleet_hours),
            ("Flows", "match trips", residuals.flow_mismatch),
        ] {
            row.figure(heading, format!("{error:.1e}")).unit(condition);
        }
    })
}
