//! The zones that win and lose from one design to another.

use crate::equilibrium::Equilibrium;
use crate::scenario::ZoneId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZoneChange {
    pub zone: ZoneId,
    /// The gain in consumer surplus of the trips that start here, in money per hour.
    pub gain: f64,
    /// `None` where no taxi picks up.
    pub wait_before_h: Option<f64>,
    pub wait_after_h: Option<f64>,
}

/// Every zone where trips start, the largest gain first. Both results are of one city.
pub fn zone_changes(before: &Equilibrium, after: &Equilibrium) -> Vec<ZoneChange> {
    let mut changes: Vec<_> = (before.zones.iter().zip(&after.zones).enumerate())
        .filter(|(_, (before, after))| before.demand > 0.0 || after.demand > 0.0)
        .map(|(index, (before, after))| ZoneChange {
            zone: ZoneId::new(index),
            gain: after.consumer_surplus - before.consumer_surplus,
            wait_before_h: before.mean_wait_h,
            wait_after_h: after.mean_wait_h,
        })
        .collect();
    changes.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    changes
}
