//! Closing stands that drain, and reopening those that could keep taxis after all.

use super::viability::Trial;
use super::{PaperMarket, Settled, Stand};
use crate::market::Stop;

/// An unstable stand has drained when its imbalance is under this, and its wait alone divides the
/// odds of a taxi by more than `e`.
const DRAINED: f64 = -2.0;
/// A closed stand is reopened if its imbalance exceeds this at some wait.
const VIABLE: f64 = 0.02;
/// The test holds all else fixed, so a reopened stand can drain again; then it stays closed.
const MOST_REOPENINGS: u8 = 3;
/// A stand that last fell this far short is not tested again while better ones remain.
const HOPELESS: f64 = -1.0;

/// Which closed stands a review tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Review {
    All,
    /// Leaves out those that were hopeless when last tested.
    Promising,
    /// Does so too, and reopens all that pass in a single go.
    Hasty,
}

/// A closed stand that could keep taxis.
struct Candidate {
    origin: usize,
    stand: usize,
    best_imbalance: f64,
    wait: f64,
}

impl PaperMarket {
    /// Closes the stands that are past saving; true if there were any.
    pub(super) fn close_drained(&mut self) -> bool {
        let per_wait = self.travellers.mode_dispersion * self.travellers.value_of_waiting;
        let before = self.changes;
        for origin in &mut self.origins {
            for stand in origin.stands.iter_mut().filter(|stand| stand.open) {
                let drained = stand.unstable
                    && stand.imbalance < DRAINED
                    && per_wait * stand.customer_wait > 1.0;
                if drained || self.supplies[stand.fleet.index()].is_futile(stand) {
                    stand.open = false;
                    origin.factored = false;
                    self.changes += 1;
                }
            }
        }
        self.changes > before
    }

    /// Closes the unstable stand that is furthest short of arrivals; true if there was one. Such a
    /// stand can take thousands of steps to drain, and a review reopens it if it need not have.
    pub(super) fn close_slowest_draining(&mut self, tolerance: f64) -> bool {
        let draining = self
            .open_stands_mut()
            .filter(|stand| stand.unstable && stand.imbalance < -tolerance);
        let Some(stand) = draining.min_by(|a, b| a.imbalance.total_cmp(&b.imbalance)) else {
            return false;
        };
        stand.open = false;
        self.changes += 1;
        self.forget_factors();
        true
    }

    /// Reopens closed stands, the best third at a time, until none could keep taxis. The market
    /// must be settled, and the closed stands' skims up to date.
    pub(super) fn reopen_viable(&mut self, review: Review, tolerance: f64, stop: Stop) -> Settled {
        while !stop() {
            let mut candidates = self
                .test_closed(|best_imbalance| best_imbalance.is_none_or(|last| last > HOPELESS));
            if candidates.is_empty() && review == Review::All {
                candidates = self.test_closed(|best_imbalance| {
                    best_imbalance.is_some_and(|last| last <= HOPELESS)
                });
            }
            if candidates.is_empty() {
                return Settled::Yes;
            }
            if review == Review::Hasty {
                (candidates.iter()).for_each(|candidate| self.reopen(candidate));
                return self.balance(tolerance, stop);
            }
            keep_best_third(&mut candidates);
            let before = self.open_pattern();
            candidates
                .iter()
                .for_each(|candidate| self.reopen(candidate));
            if self.balance(tolerance, stop) == Settled::No {
                break;
            }
            if self.open_pattern() == before {
                self.skip_repeats(&candidates);
            }
        }
        Settled::No
    }

    /// Lets each closed stand be reopened only once more, and not at all if it is viable now: the
    /// fixed procedure has already tried those.
    pub(super) fn limit_reopenings(&mut self) {
        self.test_closed(|_| true);
        for stand in self
            .origins
            .iter_mut()
            .flat_map(|origin| &mut origin.stands)
        {
            let tried = stand
                .best_imbalance
                .is_some_and(|best_imbalance| best_imbalance > VIABLE);
            stand.reopenings = MOST_REOPENINGS - u8::from(!tried);
        }
    }

    fn reopen(&mut self, candidate: &Candidate) {
        let origin = &mut self.origins[candidate.origin];
        let stand = &mut origin.stands[candidate.stand];
        (stand.open, stand.unstable, stand.nudged) = (true, false, false);
        stand.best_imbalance = None;
        stand.reopenings += 1;
        stand.standing_taxis = origin.matching / candidate.wait;
        origin.factored = false;
        self.supplies[stand.fleet.index()].factored = false;
        self.changes += 1;
    }

    /// A try that left the market as it was would end the same way again, so its repeats are
    /// counted without being run.
    fn skip_repeats(&mut self, tried: &[Candidate]) {
        let used = |at: &Candidate| self.origins[at.origin].stands[at.stand].reopenings;
        let repeats = MOST_REOPENINGS - tried.iter().map(used).max().unwrap_or(0);
        for at in tried {
            self.origins[at.origin].stands[at.stand].reopenings += repeats;
        }
    }

    fn open_pattern(&self) -> Vec<bool> {
        let stands = self.origins.iter().flat_map(|origin| &origin.stands);
        stands.map(|stand| stand.open).collect()
    }

    /// Tests the closed stands that `wanted` picks by their last best_imbalance.
    fn test_closed(&mut self, wanted: impl Fn(Option<f64>) -> bool + Sync) -> Vec<Candidate> {
        let (travellers, supplies) = (&self.travellers, &self.supplies);
        let is_due = |stand: &Stand| {
            !stand.open && stand.reopenings < MOST_REOPENINGS && wanted(stand.best_imbalance)
        };
        let found = self.sharing.map(&mut self.origins, |first, origins| {
            let mut candidates = Vec::new();
            for (origin, position) in origins.iter_mut().zip(first..) {
                for index in 0..origin.stands.len() {
                    let stand = &origin.stands[index];
                    if !is_due(stand) {
                        continue;
                    }
                    let (best_imbalance, wait) =
                        Trial::new(origin, stand, travellers, supplies).best_imbalance(VIABLE);
                    if best_imbalance > VIABLE {
                        candidates.push(Candidate {
                            origin: position,
                            stand: index,
                            best_imbalance,
                            wait,
                        });
                    }
                    origin.stands[index].best_imbalance = Some(best_imbalance);
                }
            }
            candidates
        });
        found.into_iter().flatten().collect()
    }
}

fn keep_best_third(candidates: &mut Vec<Candidate>) {
    candidates.sort_by(|a, b| b.best_imbalance.total_cmp(&a.best_imbalance));
    if let Some(last) = candidates.get(candidates.len().saturating_sub(1) / 3) {
        // Mirror images go together, so that the order of zones does not choose between them.
        let cut = last.best_imbalance - 1e-6;
        candidates.retain(|candidate| candidate.best_imbalance >= cut);
    }
}
