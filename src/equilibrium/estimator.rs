//! Quick estimates of designs near a solved one, for deciding which to solve.

use std::sync::{Arc, OnceLock};

use super::measure::market_measures;
use super::model::Model;
use super::{Equilibrium, Measures};
use crate::market::{Market, Review, Settled, Stand};
use crate::road::{Roads, Skim, Traffic};
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{Design, FleetId, Rule};

/// Holding the roads fixed errs more than a market that is this far from balance.
const TOLERANCE: f64 = 1e-2;
const BASE_TOLERANCE: f64 = 1e-6;

/// A fleet's occupied and vacant skims, for each origin where it may pick up.
type FleetSkims = Vec<Option<[Arc<Skim>; 2]>>;

/// Estimates designs near a solved one, from its waits and with its roads held fixed. It is `Sync`.
pub struct Estimator {
    model: Arc<Model>,
    design: Design,
    /// Congested as in the base, without bushes.
    roads: Roads,
    others: Vec<Arc<Skim>>,
    /// For confined fleets on their area in the base, for others on the whole city.
    skims: [OnceLock<FleetSkims>; MAX_FLEETS],
    base: Market,
    /// The base as the fixed procedure found it, and as this estimator estimates it.
    exact: Measures,
    estimated: Measures,
}

impl Estimator {
    pub(super) fn new(model: Arc<Model>, base: &Equilibrium) -> Self {
        let mut roads = Roads::new(Arc::clone(&model.network));
        let flows = model.order.links.iter().map(|&link| base.link_flow(link));
        roads.traffic = Traffic::new(Arc::clone(&model.network), flows.collect());
        let class = roads.add_class(model.other_class());
        let others = roads.skim_cheapest(class, model.demand.iter().map(|(node, _)| *node));
        let mut estimator = Self {
            design: base.design.clone(),
            others: others.into_iter().map(Arc::new).collect(),
            skims: Default::default(),
            base: model.market(Vec::new()),
            exact: base.measures.clone(),
            estimated: base.measures.clone(),
            roads,
            model,
        };
        let mut market = estimator.market(&base.design);
        for origin in &mut market.origins {
            let zone = estimator.model.order.zones[origin.zone].index();
            for stand in &mut origin.stands {
                let service = base
                    .fleet(stand.fleet)
                    .and_then(|fleet| fleet.service[zone]);
                stand.open = service.is_some();
                stand.standing_taxis =
                    service.map_or(0.0, |service| service.pickups * service.taxi_wait_h);
            }
        }
        market.settle(BASE_TOLERANCE, &|| false);
        market.limit_reopenings();
        estimator.estimated = market_measures(&estimator.model, &market, &base.design);
        estimator.base = market;
        estimator
    }

    /// An estimate, never to be reported. It depends on the base and the design alone.
    pub fn estimate(&self, design: &Design) -> Measures {
        let mut market = self.market(design);
        self.resume(&mut market);
        let settled = market.settle(TOLERANCE, &|| false) == Settled::Yes
            && market.review_closed(Review::Promising, TOLERANCE, &|| false) == Settled::Yes;
        let mut measures = market_measures(&self.model, &market, design);
        measures.converged = settled && measures.welfare.is_finite();
        // Taking one route of several equal ones errs alike for the base and its neighbours.
        measures.consumer_surplus += self.exact.consumer_surplus - self.estimated.consumer_surplus;
        measures.producer_surplus += self.exact.producer_surplus - self.estimated.producer_surplus;
        measures.welfare = measures.consumer_surplus + measures.producer_surplus;
        measures
    }

    /// Starts each stand as it is in the base, unless its fleet would be left with no open one.
    fn resume(&self, market: &mut Market) {
        let mut keeps_stand = [false; MAX_FLEETS];
        for (origin, base) in market.origins.iter().zip(&self.base.origins) {
            for stand in base
                .open_stands()
                .filter(|stand| origin.stand(stand.fleet).is_some())
            {
                keeps_stand[stand.fleet.index()] = true;
            }
        }
        for (origin, base) in market.origins.iter_mut().zip(&self.base.origins) {
            for stand in origin
                .stands
                .iter_mut()
                .filter(|stand| keeps_stand[stand.fleet.index()])
            {
                if let Some(solved) = base.stand(stand.fleet) {
                    stand.resume(solved);
                }
            }
        }
        market.supply_new_stands();
    }

    fn market(&self, design: &Design) -> Market {
        let model = &self.model;
        let mut origins: Vec<_> = (self.others.iter().enumerate())
            .map(|(position, other)| model.origin(position, Arc::clone(other)))
            .collect();
        for fleet in design.fleets_in_market(&model.scenario) {
            let confined = model.scenario.fleet(fleet).rule == Rule::Confined;
            let fresh;
            let skims = if confined && design.area(fleet) != self.design.area(fleet) {
                fresh = self.fleet_skims(fleet, design);
                &fresh
            } else {
                self.skims[fleet.index()].get_or_init(|| self.fleet_skims(fleet, design))
            };
            for (origin, skims) in origins.iter_mut().zip(skims) {
                if let Some([ride, cruise]) = skims
                    .as_ref()
                    .filter(|_| model.picks_up(fleet, origin.zone, design))
                {
                    origin
                        .stands
                        .push(Stand::new(fleet, Arc::clone(ride), Arc::clone(cruise)));
                }
            }
        }
        model.market(origins)
    }

    fn fleet_skims(&self, fleet: FleetId, design: &Design) -> FleetSkims {
        let model = &self.model;
        let confined = model.scenario.fleet(fleet).rule == Rule::Confined;
        let wanted = |node: &usize| !confined || model.picks_up(fleet, *node, design);
        let nodes = || model.demand.iter().map(|(node, _)| *node);
        let mut roads = self.roads.clone();
        let classes = model.add_taxi_classes(&mut roads, fleet, design.area(fleet));
        let [rides, cruises] =
            classes.map(|class| roads.skim_cheapest(class, nodes().filter(wanted)));
        let mut pairs = rides
            .into_iter()
            .zip(cruises)
            .map(|(ride, cruise)| [ride, cruise].map(Arc::new));
        nodes()
            .map(|node| if wanted(&node) { pairs.next() } else { None })
            .collect()
    }
}
