//! Constraints in words.

use crate::report::{names, number, text};
use crate::scenario::Scenario;
use crate::search::Breach;

/// Which constraint fails, and by how much; without a full stop.
pub fn breach_sentence(breach: &Breach, scenario: &Scenario) -> String {
    let name = |fleet| text::safe(&scenario.fleet(fleet).name);
    let zone_name = |zone| names::zone(&scenario.city, zone);
    // Enough decimals that a figure never reads the same as the limit that it misses.
    let apart = |found: f64, limit: f64| {
        number::fixed(found, number::decimals_to_show((found - limit) / 2.0, 1))
    };
    match *breach {
        Breach::Coverage {
            limit,
            found,
            every_period,
        } => format!(
            "coverage of {} is {}%{}, under the limit of {}",
            names::segment(scenario, limit.segment),
            apart(100.0 * found, 100.0 * limit.share),
            if every_period && scenario.periods.len() > 1 {
                " in its worst period"
            } else {
                ""
            },
            number::typed_share(limit.share)
        ),
        Breach::Wait { limit_h, found_h } => format!(
            "the longest mean wait of a zone is {} min, over the limit of {}",
            apart(60.0 * found_h, 60.0 * limit_h),
            number::plain(60.0 * limit_h)
        ),
        Breach::ZonesWithoutTaxis { limit, found } => format!(
            "the design leaves {} with no taxi, over the limit of {limit}",
            number::counted(found, "zone")
        ),
        Breach::Profit {
            fleet,
            limit,
            found,
        } => format!(
            "fleet {} makes a profit of {} {} a taxi, under the least allowed, {}",
            name(fleet),
            apart(found, limit),
            number::per_hour(&scenario.currency),
            number::plain(limit)
        ),
        Breach::LacksZone { fleet, zone } => {
            format!(
                "the area of fleet {} lacks required zone {}",
                name(fleet),
                zone_name(zone)
            )
        }
        Breach::HoldsZone { fleet, zone } => {
            format!(
                "the area of fleet {} holds forbidden zone {}",
                name(fleet),
                zone_name(zone)
            )
        }
    }
}
