//! The designs that no other beats on both welfare and fairness.

use super::{Objective, Score};
use crate::equilibrium::Measures;

/// A front of anything that has measures, from the most welfare to the fairest.
#[derive(Clone, Debug)]
pub struct Front<T> {
    fairness: Objective,
    points: Vec<(Measures, T)>,
}

impl<T> Default for Front<T> {
    fn default() -> Self {
        Self::new(Objective::Equity)
    }
}

impl<T> Front<T> {
    /// An empty front of welfare against `fairness`, which is equity or coverage.
    pub fn new(fairness: Objective) -> Self {
        Self {
            fairness,
            points: Vec::new(),
        }
    }

    /// What it sets against welfare.
    pub fn fairness(&self) -> Objective {
        self.fairness
    }

    /// Adds a point unless one is as good on both counts, and removes those that it beats.
    pub fn offer(&mut self, measures: &Measures, item: T) -> bool {
        if !self.would_take(measures) {
            return false;
        }
        let fairness = self.fairness;
        (self.points).retain(|(point, _)| !dominates(fairness, measures, point));
        let place = (self.points).partition_point(|(point, _)| point.welfare > measures.welfare);
        self.points.insert(place, (measures.clone(), item));
        true
    }

    /// Whether [`Self::offer`] would add the point.
    pub fn would_take(&self, measures: &Measures) -> bool {
        let is_as_good = |(point, _): &(Measures, T)| dominates(self.fairness, point, measures);
        measures.converged && !self.points.iter().any(is_as_good)
    }

    /// The points, from the most welfare to the fairest.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        self.points.iter().map(|(_, item)| item)
    }
}

/// Whether `a` is at least as good as `b` under both objectives.
fn dominates(fairness: Objective, a: &Measures, b: &Measures) -> bool {
    ([Objective::Welfare, fairness].into_iter())
        .all(|objective| !Score::new(objective, b, 0.0).beats(&Score::new(objective, a, 0.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_only_points_that_nothing_beats_twice() {
        let mut front = Front::new(Objective::Equity);
        for (name, welfare, zones_without_taxis, wait_gap_h, converged) in [
            ("beaten later", -5.0, 0, 3.0, true),
            ("fair", -9.0, 0, 1.0, true),
            ("rich", -1.0, 2, 0.5, true),
            ("middle", -4.0, 0, 2.0, true),
            ("mirror of middle", -4.0, 0, 2.0, true),
            ("abandons a zone", -6.0, 1, 0.1, true),
            ("unsolved", 0.0, 0, 0.0, false),
        ] {
            let measures = Measures {
                converged,
                welfare,
                zones_without_taxis,
                wait_gap_h,
                ..Measures::default()
            };
            front.offer(&measures, name);
        }
        assert!(front.iter().eq(&["rich", "middle", "fair"]));
    }
}
