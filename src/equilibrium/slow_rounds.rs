//! The last resort, for rounds that swing for ever or a market that will not settle.
//!
//! At fixed road costs a market can just lack a balance, or have one that it runs away from, and
//! which only the roads' answer holds in place. Settling the market each round never finds it. So
//! here the market takes one short step a round, and the roads answer each.

use super::Residuals;
use super::coupling::{Check, Coupling, REVIEW_TOLERANCE};
use crate::market::{Market, Stop};
use crate::numeric::Stall;

struct Pace {
    name: &'static str,
    /// How much the market's step is held back.
    inertia: f64,
    /// The share of the change in its trips that is loaded.
    loaded: f64,
}

#[rustfmt::skip]
const PACES: [Pace; 2] = [
    Pace { name: "slow rounds: bold", inertia: 1.0, loaded: 1.0 },
    Pace { name: "slow rounds: shy", inertia: 5.0, loaded: 0.3 },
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
                .is_some_and(|pace| self.go_at(market, pace, stop));
            if !has_converged && paces.next().is_some() {
                continue;
            }
            let changes = market.changes();
            self.skim_closed(market);
            market.review_closed(REVIEW_TOLERANCE, stop);
            if market.changes() == changes || !has_converged {
                let mut check = self.check(market, self.mismatch(market));
                if let Some(pace) = paces.peek() {
                    check.fallbacks.note(pace.name);
                }
                return check;
            }
        }
    }

    /// True if the residuals became small.
    fn go_at(&mut self, market: &mut dyn Market, pace: &Pace, stop: Stop) -> bool {
        let mut stall = Stall::new();
        while stall.steps() < PATIENCE && !stop() {
            self.load_partly(market, pace.loaded);
            self.balance_roads(market, ROAD_GAP);
            market.take_damped_step(pace.inertia);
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
