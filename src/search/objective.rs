//! How designs are ranked.

use std::cmp::Ordering;

use crate::equilibrium::Measures;
use crate::scenario::Scenario;

/// Relative differences below this are the solver's rounding, as between mirror images.
const TIE: f64 = 1e-9;

/// What a search tries to improve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The most consumer and producer surplus.
    #[default]
    Welfare,
    /// The fewest zones with no taxi, and then the least wait gap.
    Equity,
    /// The largest share of trips for which a taxi would come within the target wait.
    Coverage,
}

impl Objective {
    /// Every objective, the default first.
    pub(crate) const ALL: [Self; 3] = [Self::Welfare, Self::Equity, Self::Coverage];

    /// What welfare is traded against in the scenario's market.
    pub(crate) fn fairness(scenario: &Scenario) -> Self {
        match scenario.market().leads_with_coverage {
            false => Self::Equity,
            true => Self::Coverage,
        }
    }

    /// What it seeks, in a line.
    pub(crate) fn about(self) -> &'static str {
        match self {
            Self::Welfare => "the most that travellers and fleets gain together",
            Self::Equity => "the fewest zones with no taxi, then the most even waits",
            Self::Coverage => "the most trips for which a taxi would come in time",
        }
    }

    /// The word for it on the command line and in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Welfare => "welfare",
            Self::Equity => "equity",
            Self::Coverage => "coverage",
        }
    }
}

/// The first thing that tells two designs apart, in the order in which they count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// One of them did not converge.
    Convergence,
    /// One is nearer to meeting the constraints.
    Constraints,
    /// One leaves fewer zones with no taxi.
    ZonesWithoutTaxis,
    /// One has a smaller wait gap.
    WaitGap,
    /// One covers more trips.
    Coverage,
    /// One has more welfare, less any border cost.
    Welfare,
    /// Nothing does.
    Tie,
}

/// A design's rank under one objective and its constraints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// Each is better when less, and counts only if those before it tie.
    losses: [f64; 6],
}

impl Score {
    const REASONS: [Reason; 6] = [
        Reason::Convergence,
        Reason::Constraints,
        Reason::ZonesWithoutTaxis,
        Reason::WaitGap,
        Reason::Coverage,
        Reason::Welfare,
    ];

    /// `shortfall` is how far the design is from meeting the constraints.
    pub fn new(objective: Objective, measures: &Measures, shortfall: f64) -> Self {
        let (zones, gap, coverage) = match objective {
            Objective::Welfare => (0.0, 0.0, 0.0),
            Objective::Equity => (
                measures.zones_without_taxis as f64,
                measures.wait_gap_h,
                0.0,
            ),
            Objective::Coverage => (0.0, 0.0, measures.coverage.city),
        };
        let losses = if measures.converged {
            [0.0, shortfall, zones, gap, -coverage, -measures.welfare]
        } else {
            [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]
        };
        Self { losses }
    }

    /// With this much taken from its welfare.
    pub(super) fn charged(mut self, money: f64) -> Self {
        self.losses[Reason::Welfare as usize] += money;
        self
    }

    /// Ranked by this figure in place of the city's coverage.
    pub(super) fn with_coverage(mut self, coverage: f64) -> Self {
        self.losses[Reason::Coverage as usize] = -coverage;
        self
    }

    /// By how much this is better than `other` on one count.
    pub(super) fn gain_on(&self, other: &Self, reason: Reason) -> f64 {
        other.losses[reason as usize] - self.losses[reason as usize]
    }

    /// Whether the design converged and meets every constraint.
    pub fn is_feasible(&self) -> bool {
        self.losses[..2] == [0.0, 0.0]
    }

    /// Whether this is better by more than rounding.
    pub fn beats(&self, other: &Self) -> bool {
        self.against(other).0
    }

    /// Whether this is better than `other`, and what decides it.
    pub fn against(&self, other: &Self) -> (bool, Reason) {
        let pairs = self.losses.into_iter().zip(other.losses);
        (pairs.zip(Self::REASONS))
            .find(|&((ours, theirs), _)| !ties(ours, theirs))
            .map_or((false, Reason::Tie), |((ours, theirs), reason)| {
                (ours < theirs, reason)
            })
    }

    /// A total order for sorting, the best first.
    pub fn best_first(&self, other: &Self) -> Ordering {
        (self.losses.iter().zip(&other.losses))
            .map(|(ours, theirs)| ours.total_cmp(theirs))
            .fold(Ordering::Equal, Ordering::then)
    }
}

fn ties(a: f64, b: f64) -> bool {
    (a - b).abs() <= TIE * a.abs().max(b.abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measures(welfare: f64, zones_without_taxis: usize, wait_gap_h: f64) -> Measures {
        Measures {
            converged: true,
            welfare,
            zones_without_taxis,
            wait_gap_h,
            ..Measures::default()
        }
    }

    #[test]
    fn equity_counts_abandoned_zones_before_the_gap() {
        let score = |zones, gap| Score::new(Objective::Equity, &measures(-1.0, zones, gap), 0.0);
        let by_zones = score(0, 9.0).against(&score(1, 0.1));
        assert_eq!(by_zones, (true, Reason::ZonesWithoutTaxis));
        assert_eq!(
            score(1, 0.2).against(&score(1, 0.1)),
            (false, Reason::WaitGap)
        );
    }

    #[test]
    fn constraints_come_before_welfare_and_convergence_before_both() {
        let score = |welfare, shortfall| {
            Score::new(Objective::Welfare, &measures(welfare, 0, 0.0), shortfall)
        };
        assert!(score(-9.0, 0.0).beats(&score(-1.0, 0.1)));
        let unsolved = Score::new(Objective::Welfare, &Measures::default(), 0.0);
        assert!(score(-9.0, 5.0).beats(&unsolved));
        assert!(!unsolved.is_feasible());
    }

    #[test]
    fn rounding_is_a_tie() {
        let score = |welfare| Score::new(Objective::Welfare, &measures(welfare, 0, 0.0), 0.0);
        assert_eq!(
            score(-1e6).against(&score(-1e6 - 1e-5)),
            (false, Reason::Tie)
        );
    }
}
