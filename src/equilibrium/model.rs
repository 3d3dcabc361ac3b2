//! One period of a scenario in the terms of the road and market solvers.

use std::sync::Arc;

use super::order::{Order, is_terminal};
use crate::market::{
    ClassInput, Conditions, CruisingInput, MarketInput, OriginInput, PlaceInput, TerritoryInput,
};
use crate::numeric::{Padded, Sharing};
use crate::road::{Bpr, Class, Direction, Network, NetworkLink, Skim};
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{Area, Design, Fleet, FleetId, Rule, Scenario, Territory, ZoneId};

/// The taxis working, by fleet.
pub(super) type Sizes = [f64; MAX_FLEETS];

/// A class that pays nothing for time still counts it this much against distance, to break ties.
const LEAST_WEIGHT_OF_TIME: f64 = 1e-7;

pub(super) struct Model {
    /// With that period alone. Its fleets' sizes are not used: each solve is given its own.
    pub scenario: Scenario,
    pub network: Arc<Network>,
    pub order: Order,
    /// Each node where trips start, with its trips by destination.
    pub demand: Vec<(usize, Arc<Padded>)>,
    /// A typical link's hours per km.
    pace: f64,
}

impl Model {
    pub fn new(scenario: &Scenario) -> Self {
        let city = &scenario.city;
        let order = Order::of(scenario);
        let Order { zones, nodes, .. } = &order;
        let terminals = zones.partition_point(|&zone| is_terminal(scenario, zone));
        let links = order.links.iter().map(|&index| &city.links()[index]);
        let (hours, km) = (links.clone()).fold((0.0, 0.0), |(hours, km), link| {
            (hours + link.time_h, km + link.length_km)
        });
        let links = links.map(|link| NetworkLink {
            from: nodes[link.from.index()],
            to: nodes[link.to.index()],
            length: link.length_km,
            bpr: Bpr::new(link.time_h, link.capacity, link.alpha, link.power),
        });
        let through = zones.iter().map(|&zone| city.zone(zone).through).collect();
        let demand = (scenario
            .demand()
            .pairs()
            .chunk_by(|a, b| a.origin == b.origin))
        .filter(|_| scenario.demand_scale > 0.0)
        .map(|pairs| {
            let mut row = Padded::zeros(terminals);
            for pair in pairs {
                row[nodes[pair.destination.index()]] = pair.per_hour * scenario.demand_scale;
            }
            (nodes[pairs[0].origin.index()], Arc::new(row))
        });
        let mut demand: Vec<(usize, Arc<Padded>)> = demand.collect();
        demand.sort_by_key(|&(node, _)| node);
        Self {
            scenario: scenario.clone(),
            network: Arc::new(Network::new(links.collect(), through, terminals)),
            demand,
            order,
            pace: if hours > 0.0 && km > 0.0 {
                hours / km
            } else {
                1.0
            },
        }
    }

    /// Whether a solve can be large enough to share its loops, with every fleet's bushes.
    pub fn sharing(&self) -> Sharing {
        let classes = 1 + 2 * self.scenario.fleets.len();
        Sharing::for_size(classes * self.demand.len() * self.network.nodes())
    }

    /// Travellers who take no taxi.
    pub fn other_class(&self) -> Arc<Class> {
        let travellers = &self.scenario.travellers;
        let (per_hour, per_km) = (travellers.value_of_time, travellers.other_cost_per_km);
        self.class(Direction::FromRoot, per_hour, per_km, None)
    }

    /// A fleet's occupied and vacant classes.
    pub fn taxi_classes(&self, id: FleetId, area: Option<&Area>) -> [Arc<Class>; 2] {
        let fleet = self.scenario.fleet(id);
        let area = area.filter(|_| fleet.rule == Rule::Confined);
        // Routes to a stand are rooted there, so that a closed stand costs the roads nothing.
        let vacant = if self.scenario.market().cruises {
            Direction::FromRoot
        } else {
            Direction::ToRoot
        };
        let per_hour = self.scenario.travellers.value_of_time + fleet.charged_fare().per_hour;
        [
            self.class(
                Direction::FromRoot,
                per_hour,
                fleet.charged_fare().per_km,
                area,
            ),
            self.class(vacant, fleet.cost.per_hour, fleet.cost.per_km, area),
        ]
    }

    /// Whether a fleet that is in the market has taxis and may pick up at a node.
    pub fn picks_up(&self, fleet: FleetId, node: usize, design: &Design, sizes: &Sizes) -> bool {
        sizes[fleet.index()] > 0.0
            && design
                .area(fleet)
                .is_none_or(|area| area.contains(self.order.zones[node]))
    }

    /// The zone of an origin, by its position in `demand`.
    pub fn zone_of(&self, origin: usize) -> ZoneId {
        self.order.zones[self.demand[origin].0]
    }

    /// An origin without stands.
    pub fn origin(&self, position: usize, other_cost: Arc<Padded>) -> OriginInput {
        let ((node, demand), id) = (&self.demand[position], self.zone_of(position));
        let (zone, constants) = (
            self.scenario.city.zone(id),
            &self.scenario.periods[0].constants,
        );
        OriginInput {
            zone: *node,
            area_km2: zone.area_km2,
            street_km2: zone.street_area_km2(),
            constants: constants
                .as_ref()
                .map(|all| all[id.index()])
                .unwrap_or_default(),
            demand: Arc::clone(demand),
            other_cost,
            stands: Vec::new(),
        }
    }

    /// The places of a fleet that is in the market, without their routes; none unless taxis cruise.
    pub fn places(&self, fleet: FleetId, design: &Design) -> Vec<PlaceInput> {
        let scenario = &self.scenario;
        if !scenario.market().cruises {
            return Vec::new();
        }
        let Territory(actions) = Territory::new(
            &scenario.city,
            scenario.demand(),
            scenario.fleet(fleet).rule,
            design.area(fleet),
        );
        let blank = Arc::new(Skim::default());
        let places = self
            .order
            .zones
            .iter()
            .enumerate()
            .filter_map(|(zone, &id)| {
                let actions = actions[id.index()].as_ref()?;
                let mut ends =
                    Vec::from_iter(actions.moves.iter().map(|to| self.order.nodes[to.index()]));
                ends.sort_unstable();
                Some(PlaceInput {
                    id,
                    zone,
                    may_stay: actions.may_stay,
                    ends: ends.into(),
                    routes: Arc::clone(&blank),
                })
            });
        places.collect()
    }

    /// `places` are those of each fleet of the scenario.
    pub fn market_input(
        &self,
        sizes: &Sizes,
        origins: Vec<OriginInput>,
        places: [Vec<PlaceInput>; MAX_FLEETS],
    ) -> MarketInput {
        let scenario = &self.scenario;
        let fleets = scenario.fleets.iter().zip(sizes);
        let class = |class| ClassInput {
            habits: scenario.habits(class),
            shares: (0..origins.len())
                .map(|origin| scenario.class_share(class, self.zone_of(origin)))
                .collect(),
            suits: (scenario.fleets.iter())
                .map(|fleet| fleet.suiting(scenario.class_name(class)))
                .collect(),
        };
        let territory = |(fleet, places)| TerritoryInput {
            wander: scenario.wander(fleet),
            places,
        };
        MarketInput {
            conditions: Conditions {
                habits: scenario.habits(None),
                fleets: fleets
                    .map(|(fleet, &size)| Fleet {
                        size,
                        ..fleet.clone()
                    })
                    .collect(),
                zones: self.network.terminals(),
                target_wait_h: scenario.target_wait_h,
                unserved_wait_h: scenario.unserved_wait_h,
            },
            cruising: scenario.market().cruises.then(|| CruisingInput {
                classes: scenario.kinds_of_rider().map(class).collect(),
                territories: scenario.fleet_ids().zip(places).map(territory).collect(),
            }),
            origins,
        }
    }

    fn class(
        &self,
        direction: Direction,
        per_hour: f64,
        per_km: f64,
        area: Option<&Area>,
    ) -> Arc<Class> {
        let hours_per_km = if per_km > 0.0 {
            (per_km / per_hour).min(self.pace / LEAST_WEIGHT_OF_TIME)
        } else {
            0.0
        };
        let may_enter = |node: usize| area.is_none_or(|area| area.contains(self.order.zones[node]));
        Arc::new(Class::new(
            &self.network,
            direction,
            hours_per_km,
            may_enter,
        ))
    }
}
