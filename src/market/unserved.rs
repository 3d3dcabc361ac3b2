//! Closing stands that drain, and reopening those that could keep taxis after all.

use super::Market;
use super::viability::Trial;

/// A closed stand is reopened if its imbalance exceeds this at some wait.
const VIABLE: f64 = 0.02;
/// The test holds all else fixed, so a reopened stand can drain again; then it stays closed.
const MOST_REOPENINGS: u8 = 3;
/// A stand that last fell this far short is not tested again while better ones remain.
const HOPELESS: f64 = -1.0;

/// A closed stand that could keep taxis.
struct Candidate {
    origin: usize,
    stand: usize,
    prospect: f64,
    wait: f64,
}

impl Market {
    /// Closes the stands that are past saving; true if there were any.
    pub(super) fn close_drained(&mut self) -> bool {
        let per_wait = self.travellers.mode_dispersion * self.travellers.value_of_waiting;
        let mut closed = false;
        for origin in &mut self.origins {
            for stand in origin.stands.iter_mut().filter(|stand| stand.open) {
                if stand.pickups < 1e-30
                    || stand.unstable
                        && stand.imbalance < -2.0
                        && per_wait * stand.customer_wait > 1.0
                {
                    stand.open = false;
                    origin.factored = false;
                    closed = true;
                }
            }
        }
        closed
    }

    /// Reopens the best third of the closed stands that could keep taxis; true if there were any.
    /// Their skims must be up to date.
    pub fn reopen_viable(&mut self) -> bool {
        self.reopen_promising()
            || self.reopen_among(|prospect| prospect.is_some_and(|last| last <= HOPELESS))
    }

    /// As [`Self::reopen_viable`], but passes over the stands that were hopeless when last tested.
    pub fn reopen_promising(&mut self) -> bool {
        self.reopen_among(|prospect| prospect.is_none_or(|last| last > HOPELESS))
    }

    fn reopen_among(&mut self, wanted: impl Fn(Option<f64>) -> bool + Sync) -> bool {
        let mut candidates = self.test_closed(wanted);
        candidates.sort_by(|a, b| b.prospect.total_cmp(&a.prospect));
        let Some(last) = candidates.get(candidates.len().saturating_sub(1) / 3) else {
            return false;
        };
        // Mirror images go together, so that the order of zones does not choose between them.
        let cut = last.prospect - 1e-6;
        for candidate in candidates
            .iter()
            .filter(|candidate| candidate.prospect >= cut)
        {
            let origin = &mut self.origins[candidate.origin];
            let stand = &mut origin.stands[candidate.stand];
            (stand.open, stand.unstable, stand.prospect) = (true, false, None);
            stand.reopenings += 1;
            stand.standing_taxis = origin.matching / candidate.wait;
            origin.factored = false;
            self.supplies[stand.fleet.index()].factored = false;
        }
        true
    }

    /// Lets each closed stand be reopened only once more, and not at all if it is viable now: the
    /// fixed procedure has already tried those.
    pub fn limit_reopenings(&mut self) {
        self.test_closed(|_| true);
        for stand in self
            .origins
            .iter_mut()
            .flat_map(|origin| &mut origin.stands)
        {
            let tried = stand.prospect.is_some_and(|prospect| prospect > VIABLE);
            stand.reopenings = MOST_REOPENINGS - u8::from(!tried);
        }
    }

    fn test_closed(&mut self, wanted: impl Fn(Option<f64>) -> bool + Sync) -> Vec<Candidate> {
        let (travellers, supplies) = (&self.travellers, &self.supplies);
        let found = self.sharing.map(&mut self.origins, |first, origins| {
            let mut candidates = Vec::new();
            for (origin, position) in origins.iter_mut().zip(first..) {
                for index in 0..origin.stands.len() {
                    let stand = &origin.stands[index];
                    let idle = supplies[stand.fleet.index()].open_stands == 0;
                    if stand.open
                        || idle
                        || stand.reopenings >= MOST_REOPENINGS
                        || !wanted(stand.prospect)
                    {
                        continue;
                    }
                    let mut trial = Trial::new(origin, stand, travellers, supplies);
                    let (prospect, best_wait) = trial.peak();
                    if prospect > VIABLE {
                        let wait = trial.shortest_wait(best_wait);
                        candidates.push(Candidate {
                            origin: position,
                            stand: index,
                            prospect,
                            wait,
                        });
                    }
                    origin.stands[index].prospect = Some(prospect);
                }
            }
            candidates
        });
        found.into_iter().flatten().collect()
    }
}
