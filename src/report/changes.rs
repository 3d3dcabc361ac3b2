//! The zones that win and lose from one design to another.

use super::number;
use crate::equilibrium::Equilibrium;
use crate::scenario::ZoneId;

/// A smaller gain would be shown as zero.
const LEAST_GAIN: f64 = 0.5;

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

/// The zones at the two ends of [`zone_changes`].
pub struct MostChanged {
    pub shown: Vec<ZoneChange>,
    winners: usize,
    losers: usize,
}

impl MostChanged {
    /// Up to `each` winners, and as many losers.
    pub fn of(before: &Equilibrium, after: &Equilibrium, each: usize) -> Self {
        let mut changes = zone_changes(before, after);
        changes.retain(|change| change.gain.abs() >= LEAST_GAIN);
        let (winners, losers) =
            changes.split_at(changes.partition_point(|change| change.gain > 0.0));
        let worst = &losers[losers.len().saturating_sub(each)..];
        Self {
            shown: winners.iter().take(each).chain(worst).copied().collect(),
            winners: winners.len(),
            losers: losers.len(),
        }
    }

    /// `gain in 55 zones and lose in 3`.
    pub fn in_words(&self) -> String {
        let (winners, losers) = (
            number::counted(self.winners, "zone"),
            match self.losers {
                0 => "none".to_owned(),
                some => number::count(some),
            },
        );
        format!("gain in {winners} and lose in {losers}")
    }
}

/// What a reader must know where the designs have fleets of different sizes.
pub fn taxis_caveat<'a>(
    mut results: impl Iterator<Item = &'a Equilibrium>,
) -> Option<&'static str> {
    let first = results.next()?.measures.taxis;
    (results.any(|result| (result.measures.taxis - first).abs() >= 0.5)).then_some(
        "The designs differ in their number of taxis, so the changes come from the added taxis \
         and their cost as well as from the areas.",
    )
}
