//! The fixed procedure: solve the market at fixed road costs, load the roads, and repeat.

use std::collections::HashMap;
use std::sync::Arc;

use super::exchange::LinkFlows;
use super::model::{Model, Sizes};
use super::rounds::Rounds;
use super::{Residuals, Termination};
use crate::market::{Market, MarketInput, PlaceInput, Role, Settled, StandInput, Stop, Users};
use crate::numeric::Fallbacks;
use crate::road::{Roads, Skim};
use crate::scenario::Design;
use crate::scenario::limits::MAX_FLEETS;

/// Any looser, and a reopened stand that is draining slowly would pass for balanced.
pub const REVIEW_TOLERANCE: f64 = 1e-5;
/// The taxis will upset the first balance of the roads by more than this.
const FIRST_ROAD_GAP: f64 = 1e-4;
const SMALL_CHANGE: f64 = 1e-8;
const MOST_DETOUR_ROUNDS: usize = 3;
const MOST_ROAD_PASSES: usize = 30;

/// The roads under one design, and who uses each of their bushes.
pub(super) struct Coupling<'a> {
    pub model: &'a Model,
    pub design: &'a Design,
    pub sizes: Sizes,
    pub roads: Roads,
    /// By bush. The first bushes are those of travellers without a taxi, one for each origin.
    pub users: Vec<Vec<Users>>,
}

/// How near a solve is to equilibrium, with the flows that this was judged by.
pub(super) struct Check {
    pub residuals: Residuals,
    pub flows: LinkFlows,
    pub termination: Termination,
    pub fallbacks: Fallbacks,
}

impl<'a> Coupling<'a> {
    pub fn roads_without_taxis(model: &Model) -> Roads {
        let mut roads = Roads::new(Arc::clone(&model.network));
        let class = roads.add_class(model.other_class());
        let mut work = roads.workspace();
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

    /// Gives the taxis their bushes, and starts the market that `make` returns.
    pub fn new<M: Market + ?Sized>(
        model: &'a Model,
        mut roads: Roads,
        design: &'a Design,
        sizes: &Sizes,
        make: impl FnOnce(MarketInput) -> Box<M>,
    ) -> (Self, Box<M>) {
        let fleets = || design.fleets_in_market(&model.scenario);
        // The paper's market has several equilibria, and who takes which of two equal routes can
        // tip it into another. So there each fleet keeps bushes of its own.
        let share_bushes = !model.scenario.market().closes_zones;
        let mut classes = [[0; 2]; MAX_FLEETS];
        for fleet in fleets() {
            classes[fleet.index()] = model.taxi_classes(fleet, design.area(fleet)).map(|class| {
                let known = roads.find_class(&class).filter(|_| share_bushes);
                known.unwrap_or_else(|| roads.add_class(class))
            });
        }
        let blank = Arc::new(Skim::default());
        // Cruising taxis have vacant routes from their places, and none to their stands.
        let roles = if model.scenario.market().cruises {
            1
        } else {
            2
        };
        let others = (0..model.demand.len()).map(|origin| {
            vec![Users {
                origin,
                role: Role::Others,
            }]
        });
        let mut users: Vec<Vec<Users>> = others.collect();
        let origins = (0..model.demand.len()).map(|position| {
            let mut origin = model.origin(position, Arc::default());
            let (node, mut bushes) = (origin.zone, vec![position]);
            for fleet in fleets().filter(|&fleet| model.picks_up(fleet, node, design, sizes)) {
                let (ride, cruise) = (Arc::clone(&blank), Arc::clone(&blank));
                origin.stands.push(StandInput {
                    fleet,
                    ride,
                    cruise,
                });
                for (class, role) in classes[fleet.index()]
                    .into_iter()
                    .zip([Role::Occupied(fleet), Role::Vacant(fleet)])
                    .take(roles)
                {
                    let known = bushes
                        .iter()
                        .copied()
                        .find(|&bush| roads.bushes[bush].class() == class);
                    let bush = known.unwrap_or_else(|| {
                        roads.add_bush(class, node, None);
                        users.push(Vec::new());
                        bushes.push(users.len() - 1);
                        users.len() - 1
                    });
                    users[bush].push(Users {
                        origin: position,
                        role,
                    });
                }
            }
            origin
        });
        let origins = origins.collect();
        let mut places: [Vec<PlaceInput>; MAX_FLEETS] = Default::default();
        let mut known = HashMap::new();
        for fleet in fleets().filter(|fleet| sizes[fleet.index()] > 0.0) {
            let class = classes[fleet.index()][1];
            places[fleet.index()] = model.places(fleet, design);
            for (origin, place) in places[fleet.index()]
                .iter()
                .enumerate()
                .filter(|(_, it)| !it.ends.is_empty())
            {
                let bush = *known
                    .entry((class, place.zone, Arc::clone(&place.ends)))
                    .or_insert_with(|| {
                        roads.add_bush(class, place.zone, Some(Arc::clone(&place.ends)));
                        users.push(Vec::new());
                        users.len() - 1
                    });
                users[bush].push(Users {
                    origin,
                    role: Role::Cruising(fleet),
                });
            }
        }
        let mut market = make(model.market_input(sizes, origins, places));
        roads.find_routes(|position| position >= model.demand.len());
        let mut coupling = Self {
            model,
            design,
            sizes: *sizes,
            roads,
            users,
        };
        coupling.skim_travellers(&mut *market);
        market.start();
        (coupling, market)
    }

    /// Iterates until the residuals are within tolerance, `stop` says so, or it gives up.
    pub fn converge(&mut self, market: &mut dyn Market, stop: Stop) -> Check {
        let mut check = self.converge_in_rounds(market, stop);
        check.fallbacks.add(market.fallbacks());
        check.termination = match check.residuals {
            residuals if residuals.are_small() => Termination::Converged,
            _ if stop() => Termination::Interrupted,
            _ if market.is_overrun() => Termination::Overrun,
            residuals if residuals.flow_mismatch.is_infinite() => Termination::NotANumber,
            _ => Termination::Stalled,
        };
        check
    }

    fn converge_in_rounds(&mut self, market: &mut dyn Market, stop: Stop) -> Check {
        let (mut rounds, mut detour_rounds) = (Rounds::new(), 0);
        loop {
            let tolerance = rounds.market_tolerance();
            rounds.failures += usize::from(market.settle(tolerance, stop) == Settled::No);
            if rounds.review_is_due(market.changes()) {
                self.skim_closed(market);
                market.review_closed(tolerance.max(REVIEW_TOLERANCE), stop);
                rounds.note_review(market.changes());
            }
            rounds.note_round(self.mismatch(market), market.changes());
            if rounds.has_failed() {
                return self.converge_slowly(market, stop);
            }
            let last = rounds.mismatch.is_infinite() || market.is_overrun() || stop();
            if last || rounds.may_be_done(market.changes()) {
                let mut check = self.check(market, rounds.mismatch);
                let is_done =
                    check.residuals.are_small() && !self.has_detour_to_remove(&mut detour_rounds);
                if last || is_done {
                    if let Some(mixer) = rounds.mixer() {
                        check.fallbacks.note(mixer.tactic());
                    }
                    return check;
                }
            }
            let mismatch = rounds.mismatch;
            match rounds.mixer() {
                Some(mixer) => self.load_mixed(market, mixer, mismatch),
                None => self.load(market),
            }
            self.balance_roads(market, rounds.road_tolerance(self.roads.tuning()));
        }
    }

    /// A market that closes no zones keeps stands with next to no rides, and a detour that the gap hides is
    /// enough to move them. It gets a few more rounds.
    fn has_detour_to_remove(&self, extra_rounds: &mut usize) -> bool {
        *extra_rounds += 1;
        !self.model.scenario.market().closes_zones
            && *extra_rounds <= MOST_DETOUR_ROUNDS
            && self.roads.has_detour()
    }

    /// Brings the loaded roads to about the gap `target`, and gives the market their costs.
    pub fn balance_roads(&mut self, market: &mut (impl Market + ?Sized), target: f64) {
        self.roads.balance(target);
        // So small a change opens no new routes if the last did not; the residuals would tell.
        if target > SMALL_CHANGE
            || self.roads.largest_gap() > 0.01 * target
            || self.roads.has_detour()
        {
            self.roads.approach(target, 0.0, MOST_ROAD_PASSES);
        }
        self.skim_travellers(market);
    }

    pub fn check(&mut self, market: &dyn Market, flow_mismatch: f64) -> Check {
        let flows = self.link_flows(market);
        let residuals = Residuals {
            road_gap: self.roads.gap(),
            taxi_balance: market.balance_error(),
            fleet_hours: self.fleet_hours_error(market, &flows),
            flow_mismatch,
        };
        Check {
            residuals,
            flows,
            termination: Termination::default(),
            fallbacks: Fallbacks::default(),
        }
    }
}
