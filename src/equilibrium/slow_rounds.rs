//! The last resort, for rounds that swing for ever.
//!
//! At fixed road costs a market can have a balance that it runs away from, and which only the
//! roads' answer holds in place. Settling the market each round never finds it. So here the market
//! takes one short step a round, and the roads answer each.

use super::Residuals;
use super::coupling::{Check, Coupling, REVIEW_TOLERANCE};
use crate::market::{Market, Stop};

/// The market's inertia, and the share of the change in its trips that is loaded, from bold to shy.
const PACES: [[f64; 2]; 8] = [
    [1.0, 1.0],
    [5.0, 1.0],
    [1.0, 0.3],
    [5.0, 0.3],
    [30.0, 0.3],
    [5.0, 0.05],
    [30.0, 0.05],
    [300.0, 0.05],
];
/// Rounds without a tenth off the error after which the next pace is tried.
const PATIENCE: usize = 300;
const ROAD_GAP: f64 = 1e-12;

impl Coupling<'_> {
    pub(super) fn converge_slowly(&mut self, market: &mut dyn Market, stop: Stop) -> Check {
        let mut paces = PACES.iter().peekable();
        loop {
            let has_converged = paces
                .peek()
                .is_some_and(|&&pace| self.creep(market, pace, stop));
            if !has_converged && paces.next().is_some() {
                continue;
            }
            let changes = market.changes();
            self.skim_closed(market);
            market.review_closed(REVIEW_TOLERANCE, stop);
            if market.changes() == changes || !has_converged {
                return self.check(market, self.mismatch(market));
            }
        }
    }

    /// True if the residuals became small.
    fn creep(&mut self, market: &mut dyn Market, [inertia, loaded]: [f64; 2], stop: Stop) -> bool {
        let (mut least_error, mut stalled) = (f64::INFINITY, 0);
        while stalled < PATIENCE && !stop() {
            self.load_partly(market, loaded);
            self.balance_roads(market, ROAD_GAP);
            market.creep(inertia);
            let mismatch = self.mismatch(market);
            let error = mismatch.max(market.balance_error());
            if error <= Residuals::TOLERANCE && self.check(market, mismatch).residuals.are_small() {
                return true;
            }
            stalled += 1;
            if error < 0.9 * least_error {
                (least_error, stalled) = (error, 0);
            }
        }
        false
    }
}
