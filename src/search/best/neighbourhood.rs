//! The moves from one design, in the order in which a climb tries them.

use std::sync::Arc;

use super::Shared;
use super::gains::{Gains, Outlook};
use super::moves::{self, Flip, Move};
use crate::search::{Score, Trial};

#[derive(Default)]
pub struct Neighbourhood {
    untried: Vec<(Move, f64)>,
    /// To be tried whatever their outlook, the last first.
    due: Vec<Move>,
    failed: Vec<(Move, Arc<Trial>)>,
}

impl Neighbourhood {
    /// `certain` gives the part of a move's effect that needs no estimate.
    pub fn of(
        anchor: &Trial,
        gains: &Gains,
        shared: &mut Shared,
        certain: impl Fn(&Move) -> f64,
    ) -> Self {
        let simple = moves::simple(&shared.spaces, &anchor.design, gains, &mut shared.random);
        let with_certain = |made| {
            let certain = certain(&made);
            (made, certain)
        };
        Self {
            untried: simple.into_iter().map(with_certain).collect(),
            due: Vec::new(),
            failed: Vec::new(),
        }
    }

    /// The next move that is due, or else the most promising one that leaves the `held` units alone.
    pub fn next(&mut self, gains: &Gains, held: &[Flip]) -> Option<Move> {
        let touches_held = |made: &Move| {
            let is_held = |flip: &Flip| {
                held.iter()
                    .any(|it| (it.space, it.unit) == (flip.space, flip.unit))
            };
            made.flips.iter().any(is_held)
        };
        (self.due.pop()).or_else(|| {
            self.take_best(gains, |made, outlook| {
                outlook.is_promising && !touches_held(made)
            })
        })
    }

    pub fn note_failure(&mut self, made: Move, trial: Arc<Trial>) {
        self.failed.push((made, trial));
    }

    /// Makes due so many of the moves that did not look promising, and some that reach further.
    pub fn widen(&mut self, count: usize, anchor: &Trial, gains: &Gains, shared: &mut Shared) {
        let best = std::iter::from_fn(|| self.take_best(gains, |_, _| true)).take(count);
        let mut moves: Vec<_> = best.collect();
        moves.extend(moves::further(
            &shared.spaces,
            &anchor.design,
            &mut shared.random,
        ));
        self.make_due(moves);
    }

    /// Makes due the pairs of the nearest misses.
    pub fn pair(&mut self, anchor: &Trial, shared: &Shared) {
        let failed: Vec<_> = self.failed.iter().map(|(made, _)| made).collect();
        self.make_due(moves::swaps(&shared.spaces, &anchor.design, &failed));
    }

    pub fn rank_failures(&mut self, score: impl Fn(&Trial) -> Score) {
        self.failed
            .sort_by(|a, b| score(&a.1).best_first(&score(&b.1)));
    }

    /// The failures that rest on an estimate, in their order.
    pub fn doubtful(&self) -> impl Iterator<Item = &Move> {
        let estimated = self.failed.iter().filter(|(_, trial)| trial.estimated);
        estimated.map(|(made, _)| made)
    }

    fn make_due(&mut self, mut moves: Vec<Move>) {
        moves.retain(|new| {
            self.failed
                .iter()
                .all(|(made, _)| made.design != new.design)
        });
        self.due.extend(moves.into_iter().rev());
    }

    /// Of moves that have never been tried, the smallest, which teach most.
    fn take_best(
        &mut self,
        gains: &Gains,
        wanted: impl Fn(&Move, Outlook) -> bool,
    ) -> Option<Move> {
        let outlooks = self
            .untried
            .iter()
            .enumerate()
            .filter_map(|(place, (made, certain))| {
                let outlook = gains.outlook(&made.flips, *certain);
                wanted(made, outlook).then_some((place, outlook.hope, made.flips.len()))
            });
        let (place, ..) = outlooks.max_by(|a, b| a.1.total_cmp(&b.1).then(b.2.cmp(&a.2)))?;
        Some(self.untried.swap_remove(place).0)
    }
}
