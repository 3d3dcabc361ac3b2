//! The measure of fit: the share of pick-ups that are in the wrong zone.

use crate::scenario::{Design, FleetId, Scenario};

/// The guess that needs no model: the trips of all modes, wherever one of the fleets may pick up.
pub(super) fn demand_in_reach(
    scenario: &Scenario,
    design: &Design,
    fleets: &[FleetId],
) -> Vec<f64> {
    let trips = |zone| {
        let picks_up = |&fleet: &FleetId| design.area(fleet).is_none_or(|area| area.contains(zone));
        match fleets.iter().any(picks_up) {
            true => scenario.demand().trips_from(zone),
            false => 0.0,
        }
    };
    scenario.city.zone_ids().map(trips).collect()
}

pub(super) fn total(pickups: &[f64], counts: impl Fn(usize) -> bool) -> f64 {
    (0..pickups.len())
        .filter(|&zone| counts(zone))
        .map(|zone| pickups[zone])
        .sum()
}

/// Half the sum of the differences in shares; 1 where either side has no pick-ups.
pub(super) fn misplaced(modelled: &[f64], observed: &[f64], counts: &dyn Fn(usize) -> bool) -> f64 {
    let (ours, theirs) = (total(modelled, counts), total(observed, counts));
    if ours <= 0.0 || theirs <= 0.0 {
        return 1.0;
    }
    let gaps: Vec<_> = modelled
        .iter()
        .zip(observed)
        .map(|(a, b)| (a / ours - b / theirs).abs())
        .collect();
    total(&gaps, counts) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn misplaced_is_the_share_that_must_move() {
        let (modelled, observed) = ([50.0, 25.0, 25.0], [2.0, 1.0, 5.0]);
        assert_eq!(misplaced(&modelled, &observed, &|_| true), 0.375);
        assert_eq!(misplaced(&modelled, &observed, &|zone| zone < 2), 0.0);
        assert_eq!(misplaced(&[0.0; 3], &observed, &|_| true), 1.0);
    }
}
