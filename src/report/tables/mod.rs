//! Each subject's table, built once for the terminal, the brief, CSV and the explorer. Scripts rely
//! on the ids and their order, so a new one goes last.

pub mod facts;
pub mod fleets;
pub mod links;
pub mod periods;
pub mod ranges;
pub mod segments;
pub mod side_by_side;
pub mod winners;
pub mod zones;

pub use side_by_side::Side;

use super::measures::COVERAGE;
use super::number;
use super::table::{Cell, RowBuilder};
use crate::equilibrium::Equilibrium;
use crate::scenario::Scenario;

/// `None` where the whole is zero.
fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

fn in_minutes(hours: Option<f64>) -> Option<f64> {
    hours.map(|hours| 60.0 * hours)
}

/// The trips that start in a zone or a segment, and those of them that are made by taxi.
fn trips(row: &mut RowBuilder, demand: f64, pickups: f64) {
    let trips = Cell::figure(demand, number::visible);
    row.figure("Trips", trips).unit("/h").id("trips");
    row.figure("By taxi", number::percent(pickups, demand));
    row.field("pickups", pickups);
    row.field("taxi_share", ratio(pickups, demand));
}

/// People see the coverage of the whole result, and files hold that of each period too.
fn coverage(
    row: &mut RowBuilder,
    scenario: &Scenario,
    day: &Equilibrium,
    read: impl Fn(&Equilibrium) -> Option<f64>,
) {
    let coverage = COVERAGE.cell(read(day));
    row.figure("Coverage", coverage).unit("%").id("coverage");
    for (period, result) in scenario.periods.iter().zip(&day.periods) {
        row.field(&format!("coverage/{}", period.name), read(result));
    }
}
