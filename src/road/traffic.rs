//! The flow on each link, and the time that follows from it.

use std::sync::Arc;

use super::{Bpr, Bush, Network, NetworkLink};

#[derive(Clone, Debug)]
pub struct Traffic {
    pub(super) network: Arc<Network>,
    pub(super) links: Vec<LinkTraffic>,
}

/// All that moving flow needs of a link, in one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct LinkTraffic {
    pub time: f64,
    pub slope: f64,
    pub flow: f64,
    pub bpr: Bpr,
}

impl Traffic {
    pub fn new(network: Arc<Network>, flows: &[f64]) -> Self {
        let loaded = |(&NetworkLink { bpr, .. }, &flow): (&NetworkLink, &f64)| {
            let (time, slope) = bpr.at(flow);
            LinkTraffic {
                time,
                slope,
                flow,
                bpr,
            }
        };
        let links = network.links.iter().zip(flows).map(loaded).collect();
        Self { network, links }
    }

    pub fn times(&self) -> impl ExactSizeIterator<Item = f64> {
        self.links.iter().map(|link| link.time)
    }

    pub(super) fn flows(&self) -> impl Iterator<Item = f64> {
        self.links.iter().map(|link| link.flow)
    }

    pub fn times_and_lengths(&self) -> Vec<[f64; 2]> {
        let links = self.times().zip(&self.network.links);
        links.map(|(time, link)| [time, link.length]).collect()
    }

    pub(super) fn add_flows<'a>(&mut self, bushes: impl Iterator<Item = &'a Bush>) {
        let mut changes = vec![0.0; self.links.len()];
        for bush in bushes {
            bush.for_each_flow(|link, flow| changes[link] += flow);
        }
        for (link, change) in changes.into_iter().enumerate() {
            self.add(link, change);
        }
    }

    /// Adds to a link's flow and returns its new time.
    #[inline(always)]
    pub(super) fn add(&mut self, link: usize, change: f64) -> f64 {
        let link = &mut self.links[link];
        link.flow = not_negative(link.flow + change);
        (link.time, link.slope) = link.bpr.at(link.flow);
        link.time
    }
}

/// One instruction, where `f64::max` takes three to look after NaN.
#[inline(always)]
pub(super) fn not_negative(flow: f64) -> f64 {
    if flow > 0.0 { flow } else { 0.0 }
}
