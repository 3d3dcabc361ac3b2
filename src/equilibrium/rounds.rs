//! How far a solve has come, and so how exactly its next round must work.

use super::Residuals;
use crate::numeric::Anderson;
use crate::road::Tuning;

const MOST_ROUNDS: usize = 2000;
/// Rounds in which the market may fail to settle.
const MOST_FAILURES: usize = 3;
/// A mismatch under which the next round's road costs are good enough to judge closed stands by.
const NEARLY_SETTLED: f64 = 0.02;
/// A round that leaves more than this share of the mismatch calls for more care.
const SLOW: f64 = 0.3;

/// The market's tolerance is the first part of the last mismatch, down to the second of the final one.
const MARKET_ERROR: [f64; 2] = [1e-3, 0.1];
const LEAST_CARE: f64 = 1e-4;

pub(super) struct Rounds {
    round: usize,
    pub mismatch: f64,
    pub failures: usize,
    /// Scales the tolerances of a round; it falls while the rounds are slow.
    care: f64,
    mixer: Option<Anderson>,
    /// The market's count of closings and reopenings: now, and when no stand was last viable.
    changes: usize,
    reviewed: Option<usize>,
    just_changed: bool,
}

impl Rounds {
    pub fn new() -> Self {
        Self {
            round: 0,
            mismatch: 1.0,
            failures: 0,
            care: 1.0,
            mixer: None,
            changes: 0,
            reviewed: None,
            just_changed: false,
        }
    }

    pub fn market_tolerance(&self) -> f64 {
        let [of_mismatch, of_final] = MARKET_ERROR;
        (self.care * of_mismatch * self.mismatch).max(of_final * Residuals::TOLERANCE)
    }

    pub fn road_tolerance(&self, tuning: &Tuning) -> f64 {
        let [of_mismatch, of_final] = tuning.round_gap;
        self.care * (of_mismatch * self.mismatch).max(of_final * Residuals::TOLERANCE)
    }

    /// An early review reopens most stands while rounds are still to come anyway. A solve that
    /// gives up has one too, or its figures would blame zones that closed by accident.
    pub fn review_is_due(&self, changes: usize) -> bool {
        let is_wanted = self.mismatch < NEARLY_SETTLED || self.failures == MOST_FAILURES;
        self.round == 1 || (is_wanted && self.reviewed != Some(changes))
    }

    /// A review counts only if the roads were settled and nothing changed in its round.
    pub fn note_review(&mut self, changes: usize) {
        let counts = self.mismatch < NEARLY_SETTLED && self.changes == changes;
        self.reviewed = counts.then_some(self.changes);
    }

    pub fn note_round(&mut self, mismatch: f64, changes: usize) {
        self.just_changed = self.changes != changes;
        if self.round > 1 && !self.just_changed && mismatch > SLOW * self.mismatch {
            self.care = (SLOW * self.care).max(LEAST_CARE);
            self.mixer.get_or_insert_default();
        }
        (self.mismatch, self.changes) = (mismatch, changes);
        self.round += 1;
    }

    pub fn may_be_done(&self, changes: usize) -> bool {
        self.mismatch <= Residuals::TOLERANCE && self.reviewed == Some(changes)
    }

    /// Whether the rounds swing for ever, or the market will not settle at fixed road costs.
    pub fn has_failed(&self) -> bool {
        self.mismatch.is_finite() && (self.round == MOST_ROUNDS || self.failures == MOST_FAILURES)
    }

    /// Present once plain rounds have proved slow, or have overshot.
    pub fn mixer(&mut self) -> Option<&mut Anderson> {
        let mixer = self.mixer.as_mut()?;
        if self.just_changed {
            mixer.forget();
        }
        Some(mixer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solve_that_gives_up_reviews_its_closed_zones_first() {
        let (mut rounds, mut last_reviewed) = (Rounds::new(), false);
        // Each round fails far from balance, and closes another zone.
        for changes in 1..=MOST_FAILURES {
            assert!(!rounds.has_failed());
            rounds.failures += 1;
            last_reviewed = rounds.review_is_due(changes);
            rounds.note_round(0.5, changes);
        }
        assert!(rounds.has_failed() && last_reviewed);
    }
}
