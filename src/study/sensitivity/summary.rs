//! What a list of draws shows about each option, against the first.

use serde::Serialize;

use super::draws::{Constants, Draw, Draws, Outcome, RuledOut};
use super::influence::{Influence, influences};
use super::observables::Advice;
use crate::scenario::{Proposal, Segment, Uncertainty};

/// A solve is exact to about this share of a figure, so a smaller difference is a tie.
const TIE: f64 = 1e-7;

#[derive(Clone, Debug)]
pub struct Summary {
    pub ranges: Vec<Uncertainty>,
    pub seed: u64,
    pub constants: Constants,
    /// The draws of the whole sample, finished or not.
    pub planned: usize,
    /// The draws that the figures rest on.
    pub solved: usize,
    pub failed: usize,
    pub ruled_out: RuledOut,
    /// No more draws may be tried.
    is_exhausted: bool,
    /// The measurement that would narrow the changes most, if one stands out.
    pub advice: Option<Advice>,
    /// One for each option; empty until a draw is solved.
    pub designs: Vec<DesignSummary>,
}

#[derive(Clone, Debug, Serialize)]
pub struct DesignSummary {
    pub name: String,
    /// The share of the solved draws in which it has the most welfare; a tie is split.
    pub best_share: f64,
    /// The same for coverage.
    pub best_coverage_share: f64,
    /// The most welfare by which it falls short of the best option in any draw.
    pub largest_regret: f64,
    pub welfare: Spread,
    pub coverage: Spread,
    pub welfare_change: Change,
    pub coverage_change: Change,

    /// One for each solved draw.
    #[serde(skip)]
    pub outcomes: Vec<Outcome>,
}

/// A figure over the draws.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Spread {
    pub min: f64,
    /// Nine draws in ten lie between this and `p95`.
    pub p05: f64,
    pub median: f64,
    pub p95: f64,
    pub max: f64,
}

/// A figure less that of the first option in the same draw.
#[derive(Clone, Debug, Serialize)]
pub struct Change {
    #[serde(flatten)]
    pub spread: Spread,
    /// The draws in which it is higher, and lower.
    pub rises: usize,
    pub falls: usize,
    /// The strongest first; empty with too few draws, or no change.
    #[serde(rename = "drivers")]
    pub influences: Vec<Influence>,
}

type SolvedDraw<'a> = (&'a Draw, &'a [Outcome]);
type Figure = fn(&Outcome) -> f64;

impl Summary {
    pub(super) fn of(
        draws: &Draws,
        options: &[Proposal],
        finished: &[Draw],
        ruled_out: RuledOut,
    ) -> Self {
        let solved: Vec<SolvedDraw> = (finished.iter())
            .filter_map(|draw| Some((draw, draw.outcomes.as_deref().ok()?)))
            .collect();
        let design = |(index, option): (usize, &Proposal)| {
            DesignSummary::of(&option.name, index, &solved, draws.ranges())
        };
        let changes = Vec::from_iter(solved.iter().map(|(draw, outcomes)| {
            let first = &outcomes[0];
            let each = outcomes[1..].iter().flat_map(|it| {
                [
                    difference(it.welfare, first.welfare),
                    difference(it.coverage.city, first.coverage.city),
                ]
            });
            (&draw.observed[..], each.collect())
        }));
        Self {
            advice: draws.observables.best(&changes),
            is_exhausted: finished.len() + ruled_out.draws == draws.most(),
            ruled_out,
            ranges: draws.ranges().to_vec(),
            seed: draws.seed(),
            constants: draws.constants(),
            planned: draws.count(),
            solved: solved.len(),
            failed: finished.len() - solved.len(),
            designs: options.iter().enumerate().filter_map(design).collect(),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.solved + self.failed >= self.planned || self.is_exhausted
    }
}

impl DesignSummary {
    /// `None` if the segment has no trips.
    pub fn coverage_of(&self, segment: Segment) -> Option<Spread> {
        Spread::of(
            self.outcomes
                .iter()
                .filter_map(|it| it.coverage.of(segment)),
        )
    }

    fn of(name: &str, index: usize, solved: &[SolvedDraw], ranges: &[Uncertainty]) -> Option<Self> {
        let (welfare, coverage): (Figure, Figure) = (|it| it.welfare, |it| it.coverage.city);
        let own = || solved.iter().map(|(_, outcomes)| &outcomes[index]);
        let regret = |(_, outcomes): &SolvedDraw| {
            difference(highest(outcomes, welfare), outcomes[index].welfare)
        };

        Some(Self {
            name: name.to_owned(),
            outcomes: own().cloned().collect(),
            best_share: best_share(index, solved, welfare),
            best_coverage_share: best_share(index, solved, coverage),
            largest_regret: solved.iter().map(regret).fold(0.0, f64::max),
            welfare: Spread::of(own().map(welfare))?,
            coverage: Spread::of(own().map(coverage))?,
            welfare_change: Change::of(index, solved, welfare, ranges)?,
            coverage_change: Change::of(index, solved, coverage, ranges)?,
        })
    }
}

impl Change {
    fn of(
        index: usize,
        solved: &[SolvedDraw],
        figure: Figure,
        ranges: &[Uncertainty],
    ) -> Option<Self> {
        let points = Vec::from_iter(solved.iter().map(|(draw, outcomes)| {
            (
                &draw.values[..],
                difference(figure(&outcomes[index]), figure(&outcomes[0])),
            )
        }));
        let changes = || points.iter().map(|&(_, change)| change);
        Some(Self {
            spread: Spread::of(changes())?,
            rises: changes().filter(|&change| change > 0.0).count(),
            falls: changes().filter(|&change| change < 0.0).count(),
            influences: influences(ranges, &points),
        })
    }
}

impl Spread {
    fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut values = Vec::from_iter(values);
        values.sort_by(f64::total_cmp);
        let last = values.len().checked_sub(1)?;
        let [min, p05, median, p95, max] = [0.0, 0.05, 0.5, 0.95, 1.0].map(|share| {
            let place = share * last as f64;
            let (below, above) = (
                values[place.floor() as usize],
                values[place.ceil() as usize],
            );
            below + place.fract() * (above - below)
        });
        Some(Self {
            min,
            p05,
            median,
            p95,
            max,
        })
    }
}

fn difference(a: f64, b: f64) -> f64 {
    if (a - b).abs() <= TIE * a.abs().max(b.abs()) {
        0.0
    } else {
        a - b
    }
}

fn highest(outcomes: &[Outcome], figure: Figure) -> f64 {
    outcomes
        .iter()
        .map(figure)
        .fold(f64::NEG_INFINITY, f64::max)
}

fn best_share(index: usize, solved: &[SolvedDraw], figure: Figure) -> f64 {
    let credit = |(_, outcomes): &SolvedDraw| {
        let best = highest(outcomes, figure);
        let is_best = |outcome: &&Outcome| difference(figure(outcome), best) == 0.0;
        let ties = outcomes.iter().filter(is_best).count();
        f64::from(is_best(&&outcomes[index])) / ties as f64
    };
    solved.iter().map(credit).sum::<f64>() / solved.len() as f64
}
