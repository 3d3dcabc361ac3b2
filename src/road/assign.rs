//! One class of vehicles on a network: the field's benchmark problem.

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
pub fn assign(_problem: &AssignmentProblem, _gap: f64) -> Result<Assignment, NoRoute> {
    unimplemented!()
}
