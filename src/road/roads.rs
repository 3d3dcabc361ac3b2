//! All classes on one network, brought to user equilibrium together [28]-[30].

use std::sync::Arc;

use super::improve::Costs;
use super::{Bush, Class, Network, Skim, Traffic, Workspace};
use crate::numeric::Sharing;

#[derive(Clone, Debug)]
pub struct Roads {
    pub traffic: Traffic,
    pub bushes: Vec<Bush>,
    pub(super) classes: Vec<Arc<Class>>,
    /// By class, from the last pass over the bushes.
    pub(super) costs: Vec<Costs>,
}

impl Roads {
    pub fn new(network: Arc<Network>) -> Self {
        let empty = vec![0.0; network.links.len()];
        Self {
            traffic: Traffic::new(network, &empty),
            bushes: Vec::new(),
            classes: Vec::new(),
            costs: Vec::new(),
        }
    }

    /// Returns the number by which bushes name the class.
    pub fn add_class(&mut self, class: Arc<Class>) -> usize {
        self.classes.push(class);
        self.costs.push(Costs::default());
        self.classes.len() - 1
    }

    /// The number of a class that chooses its routes just as this one does.
    pub fn find_class(&self, class: &Class) -> Option<usize> {
        self.classes.iter().position(|known| **known == *class)
    }

    /// Adds a bush that has no routes until [`Self::find_routes`] is called for it. With `ends`, it
    /// serves those terminals alone.
    pub fn add_bush(&mut self, class: usize, root: usize, ends: Option<Arc<[usize]>>) {
        let bush = Bush::new(
            class,
            root,
            self.classes[class].direction,
            &self.traffic.network,
        );
        self.bushes.push(Bush { ends, ..bush });
    }

    pub fn workspace(&self) -> Workspace {
        Workspace::new(&self.traffic.network)
    }

    pub fn sharing(&self) -> Sharing {
        Sharing::for_size(self.bushes.len() * self.traffic.network.nodes())
    }

    /// Adds a bush and loads a padded row of trips on the routes that are cheapest now. Returns a
    /// terminal that has trips and no route, if there is one.
    pub fn add_loaded_bush(
        &mut self,
        class: usize,
        root: usize,
        trips: &[f64],
        work: &mut Workspace,
    ) -> Option<usize> {
        let network = &self.traffic.network;
        let mut bush = Bush::new(class, root, self.classes[class].direction, network);
        bush.improve(
            &self.classes[class],
            network,
            &self.classes[class].link_costs(&self.traffic),
            0.0,
            work,
        );
        let stranded = (0..trips.len()).find(|&to| trips[to] > 0.0 && !work.reached(to));
        bush.carry(trips, work);
        bush.for_each_flow(|link, flow| {
            self.traffic.add(link, flow);
        });
        self.bushes.push(bush);
        stranded
    }

    /// The cheapest routes of a class between each of `roots` and its ends, or all terminals.
    pub fn skim_cheapest(
        &self,
        class: &Class,
        roots: impl Iterator<Item = (usize, Option<Arc<[usize]>>)>,
    ) -> Vec<Skim> {
        let (network, cost) = (&self.traffic.network, class.link_costs(&self.traffic));
        let (links, mut work) = (self.traffic.times_and_lengths(), self.workspace());
        let skim = |(root, ends)| {
            let mut bush = Bush {
                ends,
                ..Bush::new(0, root, class.direction, network)
            };
            bush.improve(class, network, &cost, 0.0, &mut work);
            let mut skim = Skim::default();
            bush.skim(&links, &mut work, &mut skim);
            skim
        };
        roots.map(skim).collect()
    }

    /// Gives the cheapest routes to each bush that `wanted` picks by its position.
    pub fn find_routes(&mut self, wanted: impl Fn(usize) -> bool + Sync) {
        self.visit(|position, bush, class, network, cost, work| {
            if wanted(position) {
                bush.improve(class, network, cost, 0.0, work);
            }
            Costs::default()
        });
    }

    /// The largest gap of a class: what its trips cost over their cheapest routes' cost, less 1.
    pub fn gap(&mut self) -> f64 {
        self.costs = self.visit(|_, bush, class, network, cost, work| {
            if bush.load.is_none() {
                return Costs::default();
            }
            bush.appraise(class, network, cost, 0.0, work)
        });
        self.largest_gap()
    }

    /// Whether the last pass found a route in use that is clearly too dear. The gap hides one that
    /// few take.
    pub fn has_detour(&self) -> bool {
        self.costs.iter().any(|costs| costs.has_detour)
    }

    /// As the last pass over the bushes found it.
    pub fn largest_gap(&self) -> f64 {
        let gap = |costs: &Costs| costs.paid / costs.least - 1.0;
        let used = self.costs.iter().filter(|costs| costs.paid > 0.0);
        used.map(gap).fold(0.0, f64::max)
    }

    /// Works out the traffic afresh from the bushes' flows.
    pub fn recount(&mut self) {
        let mut flow = vec![0.0; self.traffic.links.len()];
        self.sharing()
            .sum(&mut self.bushes, &mut flow, |bushes, total| {
                for bush in bushes {
                    bush.for_each_flow(|link, flow| total[link] += flow);
                }
            });
        self.traffic = Traffic::new(Arc::clone(&self.traffic.network), &flow);
    }

    /// Calls `visit` on every bush at the present link costs, and sums its results by class.
    fn visit(
        &mut self,
        visit: impl Fn(usize, &mut Bush, &Class, &Network, &[f64], &mut Workspace) -> Costs + Sync,
    ) -> Vec<Costs> {
        let link_costs = link_costs(&self.classes, &self.traffic);
        let parts = self.sharing().map(&mut self.bushes, |offset, bushes| {
            let mut work = Workspace::new(&self.traffic.network);
            let mut totals = vec![Costs::default(); self.classes.len()];
            for (bush, position) in bushes.iter_mut().zip(offset..) {
                let class = bush.class;
                totals[class] += visit(
                    position,
                    bush,
                    &self.classes[class],
                    &self.traffic.network,
                    &link_costs[class],
                    &mut work,
                );
            }
            totals
        });
        let mut totals = vec![Costs::default(); self.classes.len()];
        for part in parts {
            for (total, costs) in totals.iter_mut().zip(part) {
                *total += costs;
            }
        }
        totals
    }
}

/// By class.
pub(super) fn link_costs(classes: &[Arc<Class>], traffic: &Traffic) -> Vec<Vec<f64>> {
    Vec::from_iter(classes.iter().map(|class| class.link_costs(traffic)))
}
