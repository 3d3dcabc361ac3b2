//! One class of vehicles on a network: the field's benchmark problem.

use std::sync::Arc;

use super::{Bpr, Class, Direction, Network, NetworkLink, Roads};
use crate::numeric::Padded;

const MOST_PASSES: usize = 500;

/// A one-way link that takes `free_time (1 + alpha (flow / capacity)^power)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RoadLink {
    pub from: usize,
    pub to: usize,
    pub free_time: f64,
    pub capacity: f64,
    pub alpha: f64,
    pub power: f64,
    /// The part of the cost that flow does not change, in units of time.
    pub fixed_cost: f64,
}

/// Nodes are numbered from zero.
#[derive(Clone, Debug, Default)]
pub struct AssignmentProblem {
    /// For each node, whether routes may pass through it.
    pub through: Vec<bool>,
    pub links: Vec<RoadLink>,
    /// Origin, destination and trips. Trips that stay at one node use no link.
    pub demand: Vec<(usize, usize, f64)>,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub converged: bool,
    /// Beckmann's objective, fixed costs included.
    pub objective: f64,
    /// Total cost over the cost of the cheapest routes, less 1.
    pub gap: f64,
    pub iterations: usize,
    pub flow: Vec<f64>,
    /// Each link's time, without its fixed cost.
    pub time: Vec<f64>,
}

/// Trips between two nodes that no route joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoRoute {
    pub origin: usize,
    pub destination: usize,
}

/// Finds the user equilibrium to a relative gap of `gap`.
pub fn assign(problem: &AssignmentProblem, gap: f64) -> Result<Assignment, NoRoute> {
    let network = Arc::new(problem.network());
    let mut roads = Roads::new(Arc::clone(&network));
    let class = Class::new(&network, Direction::FromRoot, 1.0, |_| true);
    let class = roads.add_class(Arc::new(class));
    let mut demand = problem.demand.clone();
    demand.retain(|&(origin, destination, trips)| origin != destination && trips > 0.0);
    demand.sort_by_key(|&(origin, ..)| origin);
    let mut work = roads.workspace();
    for pairs in demand.chunk_by(|a, b| a.0 == b.0) {
        let origin = pairs[0].0;
        let mut row = Padded::zeros(network.terminals());
        for &(_, destination, trips) in pairs {
            row[destination] += trips;
        }
        if let Some(destination) = roads.add_loaded_bush(class, origin, &row, &mut work) {
            return Err(NoRoute {
                origin,
                destination,
            });
        }
    }
    let (mut reached, mut iterations) = (f64::INFINITY, 0);
    let mut target = 0.9 * gap;
    roads.sharing().enter(|| {
        while reached > gap && iterations < MOST_PASSES {
            iterations += roads.approach(
                target,
                reached.min(Roads::UNBALANCED),
                MOST_PASSES - iterations,
            );
            roads.recount();
            reached = roads.gap();
            target = (0.5 * target).max(1e-3 * gap);
        }
    });
    let flow: Vec<f64> = roads.traffic.flows().collect();
    let objective: f64 = (network.links.iter().zip(&flow))
        .map(|(link, &flow)| link.bpr.integral(flow) + link.length * flow)
        .sum();
    Ok(Assignment {
        converged: reached <= gap && objective.is_finite(),
        objective,
        gap: reached,
        iterations,
        flow,
        time: roads.traffic.times().collect(),
    })
}

impl AssignmentProblem {
    fn network(&self) -> Network {
        let links = self.links.iter().map(|link| NetworkLink {
            from: link.from,
            to: link.to,
            length: link.fixed_cost,
            bpr: Bpr::new(link.free_time, link.capacity, link.alpha, link.power),
        });
        let ends = self.demand.iter().map(|&(from, to, _)| from.max(to) + 1);
        Network::new(
            links.collect(),
            self.through.clone(),
            ends.max().unwrap_or(0),
        )
    }
}
