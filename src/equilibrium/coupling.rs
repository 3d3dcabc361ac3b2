//! The fixed procedure: solve the market at fixed road costs, load the roads, and repeat.

use std::sync::Arc;

use super::Residuals;
use super::model::Model;
use super::progress::Progress;
use crate::market::{Market, Review, Settled, Stand};
use crate::road::Roads;
use crate::scenario::Design;
use crate::scenario::limits::MAX_FLEETS;

/// Any looser, and a reopened stand that is draining slowly would pass for balanced.
const REVIEW_TOLERANCE: f64 = 1e-5;
/// The taxis will upset the first balance of the roads by more than this.
const FIRST_ROAD_GAP: f64 = 1e-4;
const MOST_ROAD_PASSES: usize = 30;

/// The roads hold one bush per origin for travellers without a taxi, and then two per stand.
pub(super) struct Coupling<'a> {
    pub model: &'a Model,
    pub design: &'a Design,
    pub roads: Roads,
    pub market: Market,
    /// By fleet, the numbers of its occupied and vacant classes.
    pub classes: [[usize; 2]; MAX_FLEETS],
}

impl<'a> Coupling<'a> {
    pub fn roads_without_taxis(model: &Model) -> Roads {
        let mut roads = Roads::new(Arc::clone(&model.network));
        let class = roads.add_class(model.other_class());
        let mut work = roads.traffic.workspace();
        for (node, demand) in &model.demand {
            let stranded = roads.add_loaded_bush(class, *node, demand, &mut work);
            debug_assert_eq!(
                stranded, None,
                "a validated scenario has a route for each trip"
            );
        }
        let sharing = roads.sharing();
        sharing.enter(|| roads.approach(FIRST_ROAD_GAP, Roads::UNBALANCED, MOST_ROAD_PASSES));
        roads
    }

    pub fn new(model: &'a Model, mut roads: Roads, design: &'a Design) -> Self {
        let mut classes = [[0; 2]; MAX_FLEETS];
        for fleet in design.fleets_in_market(&model.scenario) {
            classes[fleet.index()] = model.add_taxi_classes(&mut roads, fleet, design.area(fleet));
        }
        let blank = || Arc::new(model.blank_skim());
        let origins = (0..model.demand.len()).map(|position| {
            let mut origin = model.origin(position, blank());
            let node = origin.zone;
            let fleets = design.fleets_in_market(&model.scenario);
            for fleet in fleets.filter(|&fleet| model.picks_up(fleet, node, design)) {
                origin.stands.push(Stand::new(fleet, blank(), blank()));
                for class in classes[fleet.index()] {
                    roads.add_bush(class, origin.zone);
                }
            }
            origin
        });
        let market = model.market(origins.collect());
        roads.find_routes(|position| position >= model.demand.len());
        Self {
            model,
            design,
            roads,
            market,
            classes,
        }
    }

    /// Iterates until the residuals are within tolerance, `stop` says so, or it gives up.
    pub fn converge(&mut self, stop: &dyn Fn() -> bool) -> Residuals {
        self.skim_open();
        self.market.supply_new_stands();
        let mut progress = Progress::new();
        loop {
            let tolerance = progress.market_tolerance();
            progress.failures += usize::from(self.market.settle(tolerance, stop) == Settled::No);
            if progress.review_is_due(&self.market) {
                self.skim_closed();
                self.market
                    .review_closed(Review::All, tolerance.max(REVIEW_TOLERANCE), stop);
                progress.note_review(&self.market);
            }
            progress.note_round(self.mismatch(), &self.market);
            let last = progress.is_hopeless() || stop();
            if last || progress.may_be_done(&self.market) {
                let residuals = self.residuals(progress.mismatch);
                if last || residuals.are_small() {
                    return residuals;
                }
            }
            match progress.mixer() {
                Some(mixer) => self.load_mixed(mixer),
                None => self.load(),
            }
            let target = progress.road_tolerance();
            self.roads.balance(target);
            self.roads.approach(target, 0.0, MOST_ROAD_PASSES);
            self.skim_open();
        }
    }

    fn residuals(&mut self, flow_mismatch: f64) -> Residuals {
        Residuals {
            road_gap: self.roads.gap(),
            taxi_balance: self.market.errors().0,
            fleet_hours: self.fleet_hours_error(),
            flow_mismatch,
        }
    }
}
