//! Times and flows on the roads, which only files hold.

use super::ratio;
use crate::equilibrium::Equilibrium;
use crate::report::table::Table;
use crate::scenario::Scenario;

pub fn table(scenario: &Scenario, result: &Equilibrium) -> Table {
    let city = &scenario.city;
    Table::of(city.links().iter().enumerate(), |row, (index, link)| {
        let (time_h, flow) = (result.link_time_h[index], result.link_flow(index));
        row.field("from", &*city.zone(link.from).id);
        row.field("to", &*city.zone(link.to).id);
        row.field("length_km", link.length_km);
        row.field("capacity", link.capacity);
        row.field("free_time_h", link.time_h);
        row.field("time_h", time_h);
        row.field("speed_kmh", ratio(link.length_km, time_h));
        row.field("flow", flow);
        row.field("flow_over_capacity", ratio(flow, link.capacity));
        row.field("other", result.other_flow[index]);
        for fleet in &result.fleets {
            let name = &scenario.fleet(fleet.fleet).name;
            row.field(&format!("{name}/occupied"), fleet.occupied_flow[index]);
            row.field(&format!("{name}/vacant"), fleet.vacant_flow[index]);
        }
    })
}
