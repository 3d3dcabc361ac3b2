//! The flow on each link, and the time that follows from it.

use std::sync::Arc;

use super::{Bush, Network};

#[derive(Clone, Debug)]
pub struct Traffic {
    pub(super) network: Arc<Network>,
    pub(super) flow: Vec<f64>,
    pub(super) time: Vec<f64>,
    pub(super) slope: Vec<f64>,
}

impl Traffic {
    pub fn new(network: Arc<Network>, flow: Vec<f64>) -> Self {
        let timed = |(link, &flow): (&super::NetworkLink, &f64)| link.bpr.at(flow);
        let (time, slope) = network.links.iter().zip(&flow).map(timed).unzip();
        Self {
            network,
            flow,
            time,
            slope,
        }
    }

    pub fn time(&self) -> &[f64] {
        &self.time
    }

    pub fn times_and_lengths(&self) -> Vec<[f64; 2]> {
        let links = self.time.iter().zip(&self.network.links);
        links.map(|(&time, link)| [time, link.length]).collect()
    }

    /// Adds `sign` times the bushes' flows.
    pub(super) fn add_flows(&mut self, bushes: &[&mut Bush], sign: f64) {
        let mut changes = vec![0.0; self.flow.len()];
        for bush in bushes {
            bush.for_each_flow(|link, flow| changes[link] += flow);
        }
        for (link, change) in changes.into_iter().enumerate() {
            self.add(link, sign * change);
        }
    }

    /// Adds to a link's flow and returns its new time.
    #[inline(always)]
    pub(super) fn add(&mut self, link: usize, change: f64) -> f64 {
        let flow = not_negative(self.flow[link] + change);
        let (time, slope) = self.network.links[link].bpr.at(flow);
        (self.flow[link], self.time[link], self.slope[link]) = (flow, time, slope);
        time
    }
}

/// One instruction, where `f64::max` takes three to look after NaN.
#[inline(always)]
pub(super) fn not_negative(flow: f64) -> f64 {
    if flow > 0.0 { flow } else { 0.0 }
}
