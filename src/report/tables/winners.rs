//! The zones that win and lose under each option, in the shape of [`super::side_by_side`].

use super::Side;
use crate::report::changes::MostChanged;
use crate::report::measures::WELFARE;
use crate::report::number;
use crate::report::table::{Cell, Table};

/// Zones after the first go from a short screen before any measure does.
const RUNNER_UP_PRIORITY: u8 = 8;

/// Up to `each` rows of zones whose travellers gain most against the first option, and as many that
/// lose most. A zone stands in place of an option's figure, and its gain in place of the change.
pub fn side_by_side(sides: &[Side], each: usize) -> Table {
    let (scenario, mut table) = (sides[0].scenario, Table::default());
    let changes = Vec::from_iter(sides[1..].iter().map(|side| {
        let both = [sides[0].result?, side.result?];
        both.iter()
            .all(|it| it.measures.converged)
            .then(|| MostChanged::of(both[0], both[1], each).shown)
    }));
    for (title, gains) in [("Gains most", true), ("Loses most", false)] {
        for rank in 0..each {
            let nth = Vec::from_iter(changes.iter().map(|shown| {
                let mut own = shown.iter().flatten().filter(|it| (it.gain > 0.0) == gains);
                if gains {
                    own.nth(rank)
                } else {
                    own.nth_back(rank)
                }
            }));
            if nth.iter().all(Option::is_none) {
                break;
            }
            table.add(|row| {
                let label = Cell::from(title).noted(number::per_hour(&scenario.currency));
                row.words("", (rank == 0).then_some(label));
                row.row_priority(if rank == 0 {
                    1
                } else {
                    RUNNER_UP_PRIORITY + rank as u8
                });
                row.words(sides[0].name, Cell::default());
                for (side, change) in sides[1..].iter().zip(nth) {
                    let name =
                        change.map(|it| scenario.city.zone(it.zone)).map(|zone| {
                            match &*zone.name {
                                "" => format!("#{}", zone.id),
                                name => name.to_owned(),
                            }
                        });
                    row.words(side.name, name.unwrap_or_default());
                    row.figure("change", change.map(|it| WELFARE.gain(it.gain)));
                }
            });
        }
    }
    table
}
