//! The last resort, for rounds that swing for ever or a market that will not settle.
//!
//! At fixed road costs a market can just lack a balance, or have one that it runs away from, and
//! which only the roads' answer holds in place. Settling the market each round never finds it. So
//! here the market takes one short step a round, and the roads answer each.

use super::Residuals;
use super::coupling::{Check, Coupling, REVIEW_TOLERANCE};
use crate::market::{Market, Stop};
use crate::numeric::Stall;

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
/// Rounds without progress after which the next pace is tried.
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
        let mut stall = Stall::new();
        while stall.steps() < PATIENCE && !stop() {
            self.load_partly(market, loaded);
            self.balance_roads(market, ROAD_GAP);
            market.creep(inertia);
            let mismatch = self.mismatch(market);
            let error = mismatch.max(market.balance_error());
            if error <= Residuals::TOLERANCE && self.check(market, mismatch).residuals.are_small() {
                return true;
            }
            stall.note(error);
        }
        false
    }
}
