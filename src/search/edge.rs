//! How ragged an area is.

use crate::scenario::{Area, City, Design};

/// The pairs of neighbours that the area's edge parts: zones joined by a link, either way.
pub fn edge_length(city: &City, area: &Area) -> usize {
    let parted_from = |zone| {
        let onward = city.successors(zone);
        let only_back = (city.predecessors(zone).iter()).filter(|other| !onward.contains(other));
        let neighbours = onward.iter().chain(only_back);
        neighbours.filter(|&&other| !area.contains(other)).count()
    };
    area.iter().map(parted_from).sum()
}

/// The edges of all the design's areas together.
pub fn total_edge_length(city: &City, design: &Design) -> usize {
    let each = design.areas().map(|(_, area)| edge_length(city, area));
    each.sum()
}
