//! The fleets of one result.

use super::{in_minutes, ratio};
use crate::equilibrium::Equilibrium;
use crate::report::fleets::{all_licences_work, mean_wait_h, zones_served};
use crate::report::measures::{MEAN_WAIT, PROFIT_PER_TAXI, TAXI_TRIPS, TAXIS};
use crate::report::number;
use crate::report::table::Table;
use crate::scenario::Scenario;

/// A row for each of [`Equilibrium::fleets`].
pub fn table(scenario: &Scenario, market: &Equilibrium) -> Table {
    let money = number::per_hour(&scenario.currency);
    Table::of(&market.fleets, |row, result| {
        let (fleet, area) = (
            scenario.fleet(result.fleet),
            market.design.area(result.fleet),
        );
        let (served, open) = zones_served(market, result);
        let (wait_h, each) = (mean_wait_h(result), ratio(result.profit, result.working));
        row.words("Fleet", &*fleet.name).id("fleet");
        row.field("rule", fleet.rule.name());
        if all_licences_work(scenario) {
            row.figure("Taxis", TAXIS.cell(fleet.size)).id("taxis");
        } else {
            row.figure("Licences", TAXIS.cell(fleet.size)).id("taxis");
            row.figure("Working", TAXIS.cell(result.working))
                .priority(1);
        }
        let in_area = area.map_or(market.zones.len(), |area| area.len());
        row.field("zones_in_area", in_area);
        row.field("zones_served", served);
        // In a market that closes no zones, a fleet serves all of its area.
        if scenario.market().closes_zones {
            let served = format!("{}/{}", number::count(served), number::count(open));
            row.figure("Served", served).priority(3);
        }
        let trips = TAXI_TRIPS.cell(result.trips);
        row.figure("Trips", trips)
            .unit("/h")
            .id("trips")
            .priority(2);
        let busy = number::percent(result.occupied_hours, result.working);
        row.figure("Busy", busy).priority(1);
        row.figure("Riders' wait", MEAN_WAIT.cell_in(scenario, wait_h))
            .unit("min")
            .priority(4);
        row.field("customer_wait_min", in_minutes(wait_h));
        row.field("occupied_hours", result.occupied_hours);
        row.field("vacant_driving_hours", result.vacant_driving_hours);
        row.field("standing_hours", result.standing_hours);
        row.field("fares", result.fares);
        row.field("profit", result.profit);
        row.figure("Profit a taxi", PROFIT_PER_TAXI.cell(each))
            .unit(&money);
        row.field("profit_per_taxi_hour", each);
        row.field("on_duty", scenario.on_duty(result.fleet));
        row.field("working", result.working);
        row.field("fares_per_taxi_hour", ratio(result.fares, result.working));
    })
}
