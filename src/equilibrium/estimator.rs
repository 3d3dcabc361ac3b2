//! Quick estimates of designs near a solved one, for deciding which to solve.

use std::sync::{Arc, OnceLock};

use super::measure::market_result;
use super::model::{Model, Sizes};
use super::solver::each_period;
use super::{Equilibrium, Measures, Solver, Termination, day, drivers, memory};
use crate::market::{
    self, Cruising, Effort, Market, MarketInput, PlaceInput, Service, Settled, Solved, StandInput,
};
use crate::numeric::Padded;
use crate::road::{Roads, Skim, Traffic};
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{Design, FleetId, Rule, Scenario};

/// A fleet's occupied and vacant skims, for each origin where it may pick up.
type FleetSkims = Vec<Option<[Arc<Skim>; 2]>>;

/// The routes of a fleet that is in the market.
struct FleetRoutes {
    fleet: FleetId,
    skims: Arc<FleetSkims>,
    places: Vec<PlaceInput>,
}

/// Estimates designs near a solved one, from its waits and with its roads held fixed. It is `Sync`.
pub struct Estimator {
    scenario: Scenario,
    periods: Vec<PeriodEstimator>,
}

impl Estimator {
    pub(super) fn new(solver: &Solver, base: &Equilibrium) -> Self {
        let periods = each_period(solver.scenario(), |period| {
            let base = base.periods.get(period).map_or(base, |period| period);
            let model = &solver.periods[period].model;
            let bytes = memory::ESTIMATE * memory::for_solve(&model.scenario, 0, None);
            memory::in_turn(bytes, || PeriodEstimator::new(model, base, bytes))
        });
        let scenario = solver.scenario().clone();
        Self { scenario, periods }
    }

    /// An estimate, never to be reported. It depends on the base and the design alone.
    pub fn estimate(&self, design: &Design) -> Measures {
        self.estimate_with(design, Effort::Usual)
    }

    pub fn estimate_with(&self, design: &Design, effort: Effort) -> Measures {
        let scenario = &self.scenario;
        let periods = self.periods.iter().enumerate().map(|(position, period)| {
            memory::in_turn(period.bytes, || {
                let routes = period.roads.routes(design);
                let estimate = |sizes: &Sizes| period.estimate(design, sizes, &routes, effort);
                drivers::settle(scenario, position, design, drivers::ROUGH, estimate)
            })
        });
        let mut measures = day::combine(scenario, periods.collect()).measures;
        for (period, weight) in self.periods.iter().zip(scenario.periods.weights()) {
            measures.consumer_surplus += weight * period.bias[0];
            measures.producer_surplus += weight * period.bias[1];
        }
        measures.welfare = measures.consumer_surplus + measures.producer_surplus;
        measures
    }
}

struct PeriodEstimator {
    roads: FixedRoads,
    base: Box<dyn Market>,
    /// The base's consumer and producer surplus, less what is estimated for it. Taking one route of
    /// several equal ones errs alike for the base and its neighbours.
    bias: [f64; 2],
    /// The memory that one estimate takes.
    bytes: f64,
}

impl PeriodEstimator {
    fn new(model: &Arc<Model>, base: &Equilibrium, bytes: f64) -> Self {
        let roads = FixedRoads::new(Arc::clone(model), base);
        let (model, design, sizes) = (&roads.model, &base.design, &base.measures.working);
        let input = roads.market_input(design, sizes, &roads.routes(design));
        let mut market = market::new(model.scenario.market, input);
        market.resume(&(&**model, base));
        let estimated = market_result(model, &*market, design, sizes).measures;
        Self {
            bytes,
            roads,
            base: market,
            bias: [
                base.measures.consumer_surplus - estimated.consumer_surplus,
                base.measures.producer_surplus - estimated.producer_surplus,
            ],
        }
    }

    fn estimate(
        &self,
        design: &Design,
        sizes: &Sizes,
        routes: &[FleetRoutes],
        effort: Effort,
    ) -> Equilibrium {
        let (model, input) = (
            &self.roads.model,
            self.roads.market_input(design, sizes, routes),
        );
        let (market, settled) = self.base.estimate(input, effort);
        let mut result = market_result(model, &*market, design, sizes);
        if settled == Settled::No {
            result.note_ending(Termination::Stalled, market.fallbacks());
        }
        result
    }
}

impl Solved for (&Model, &Equilibrium) {
    fn service(&self, origin: usize, fleet: FleetId) -> Option<Service> {
        self.1.fleet(fleet)?.service[self.0.zone_of(origin).index()]
    }

    fn cruising(&self, fleet: FleetId) -> Option<&Cruising> {
        self.1.fleet(fleet)?.cruising.as_deref()
    }
}

/// The cheapest routes at the link times of a solved design.
struct FixedRoads {
    model: Arc<Model>,
    design: Design,
    /// Without bushes.
    roads: Roads,
    other_costs: Vec<Arc<Padded>>,
    /// For confined fleets on their area in the base, for others on the whole city.
    skims: [OnceLock<Arc<FleetSkims>>; MAX_FLEETS],
    /// Under the base's design.
    places: [OnceLock<Vec<PlaceInput>>; MAX_FLEETS],
}

impl FixedRoads {
    fn new(model: Arc<Model>, base: &Equilibrium) -> Self {
        let mut roads = Roads::new(Arc::clone(&model.network));
        let flows = model.order.links.iter().map(|&link| base.link_flow(link));
        roads.traffic = Traffic::new(Arc::clone(&model.network), &Vec::from_iter(flows));
        let others = roads.skim_cheapest(
            &model.other_class(),
            model.demand.iter().map(|(node, _)| (*node, None)),
        );
        let other_cost = |skim: Skim| {
            let mut cost = Padded::default();
            market::write_other_cost(&model.scenario.travellers, &skim, &mut cost);
            Arc::new(cost)
        };
        Self {
            design: base.design.clone(),
            other_costs: others.into_iter().map(other_cost).collect(),
            skims: Default::default(),
            places: Default::default(),
            roads,
            model,
        }
    }

    /// Those of each fleet in the market.
    fn routes(&self, design: &Design) -> Vec<FleetRoutes> {
        let skims = |fleet: FleetId| {
            let is_confined = self.model.scenario.fleet(fleet).rule == Rule::Confined;
            if is_confined && design.area(fleet) != self.design.area(fleet) {
                return self.fleet_skims(fleet, design);
            }
            Arc::clone(self.skims[fleet.index()].get_or_init(|| self.fleet_skims(fleet, design)))
        };
        let fleets = design.fleets_in_market(&self.model.scenario);
        let places = |fleet: FleetId| match design.area(fleet) == self.design.area(fleet) {
            true => self.places[fleet.index()]
                .get_or_init(|| self.places(fleet, design))
                .clone(),
            false => self.places(fleet, design),
        };
        fleets
            .map(|fleet| FleetRoutes {
                fleet,
                skims: skims(fleet),
                places: places(fleet),
            })
            .collect()
    }

    fn places(&self, fleet: FleetId, design: &Design) -> Vec<PlaceInput> {
        let mut places = self.model.places(fleet, design);
        if !places.is_empty() {
            let [_, vacant] = self.model.taxi_classes(fleet, design.area(fleet));
            let roots = places
                .iter()
                .map(|place| (place.zone, Some(Arc::clone(&place.ends))));
            let skims = self.roads.skim_cheapest(&vacant, roots);
            places
                .iter_mut()
                .zip(skims)
                .for_each(|(place, skim)| place.routes = Arc::new(skim));
        }
        places
    }

    fn market_input(&self, design: &Design, sizes: &Sizes, routes: &[FleetRoutes]) -> MarketInput {
        let origin = |(position, other): (usize, &Arc<Padded>)| {
            let mut origin = self.model.origin(position, Arc::clone(other));
            for &FleetRoutes {
                fleet, ref skims, ..
            } in routes
            {
                if self.model.picks_up(fleet, origin.zone, design, sizes)
                    && let Some([ride, cruise]) = skims[position].clone()
                {
                    origin.stands.push(StandInput {
                        fleet,
                        ride,
                        cruise,
                    });
                }
            }
            origin
        };
        let mut places: [Vec<PlaceInput>; MAX_FLEETS] = Default::default();
        for routes in routes
            .iter()
            .filter(|routes| sizes[routes.fleet.index()] > 0.0)
        {
            places[routes.fleet.index()].clone_from(&routes.places);
        }
        let origins = self.other_costs.iter().enumerate().map(origin);
        self.model.market_input(sizes, origins.collect(), places)
    }

    fn fleet_skims(&self, fleet: FleetId, design: &Design) -> Arc<FleetSkims> {
        let model = &self.model;
        let area =
            (design.area(fleet)).filter(|_| model.scenario.fleet(fleet).rule == Rule::Confined);
        let wanted = |node: &usize| area.is_none_or(|area| area.contains(model.order.zones[*node]));
        let nodes = || model.demand.iter().map(|(node, _)| *node);
        let [occupied, vacant] = model.taxi_classes(fleet, area);
        let skims = |class| {
            self.roads
                .skim_cheapest(class, nodes().filter(wanted).map(|node| (node, None)))
        };
        let rides = skims(&occupied);
        let cruises = if model.scenario.market().cruises {
            vec![Skim::default(); rides.len()]
        } else {
            skims(&vacant)
        };
        let mut pairs =
            (rides.into_iter().zip(cruises)).map(|(ride, cruise)| [ride, cruise].map(Arc::new));
        Arc::new(
            nodes()
                .map(|node| if wanted(&node) { pairs.next() } else { None })
                .collect(),
        )
    }
}
