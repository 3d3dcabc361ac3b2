//! The map's layers, and the figure that each gives a zone.

use crate::equilibrium::Equilibrium;
use crate::explorer::case::Case;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layer {
    #[default]
    Areas,
    Wait,
    Unserved,
    TaxiShare,
    Demand,
    Congestion,
    /// What each zone's travellers gain over the baseline.
    Gain,
    WhatIf,
}

/// A design to draw, with what is known of it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub case: &'a Case,
    pub solved: Option<&'a Equilibrium>,
    /// What differences are taken from.
    pub reference: Option<&'a Equilibrium>,
}

impl Layer {
    pub const ALL: [Self; 8] = [
        Self::Areas,
        Self::Wait,
        Self::Unserved,
        Self::TaxiShare,
        Self::Demand,
        Self::Congestion,
        Self::Gain,
        Self::WhatIf,
    ];

    /// The next of `layers`, or with `backwards` the one before.
    pub fn next_of(self, layers: &[Self], backwards: bool) -> Self {
        let index = layers.iter().position(|&layer| layer == self).unwrap_or(0);
        let step = if backwards { layers.len() - 1 } else { 1 };
        layers[(index + step) % layers.len()]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Areas => "service areas",
            Self::Wait => "customer wait",
            Self::Unserved => "unserved zones",
            Self::TaxiShare => "taxi share",
            Self::Demand => "demand",
            Self::Congestion => "congestion",
            Self::Gain => "who gains",
            Self::WhatIf => "what if",
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::Areas => "where each restricted fleet may pick up",
            Self::Wait => "the mean wait for a taxi, in minutes",
            Self::Unserved => "where taxis cannot earn enough to stay",
            Self::TaxiShare => "the share of a zone's trips made by taxi",
            Self::Demand => "trips an hour that start in the zone, by all modes",
            Self::Congestion => "how much longer the roads out of a zone take than when empty",
            Self::Gain => "what each zone's travellers gain or lose by the design",
            Self::WhatIf => "the welfare gained by adding or removing each zone",
        }
    }

    /// One figure for each zone, in the unit that people read; empty where the layer has none.
    pub fn figures(self, subject: Subject) -> Vec<Option<f64>> {
        let scenario = subject.case.scenario();
        let Some(solved) = subject.solved else {
            return vec![None; scenario.city.zones().len()];
        };
        if self == Self::Congestion {
            return congestion(subject.case, solved);
        }
        let figure = |index: usize| {
            let zone = &solved.zones[index];
            match self {
                _ if zone.demand == 0.0 => None,
                Self::Wait => zone.mean_wait_h.map(|hours| 60.0 * hours),
                Self::TaxiShare => Some(100.0 * zone.pickups / zone.demand),
                Self::Demand => Some(zone.demand),
                Self::Gain => {
                    Some(zone.consumer_surplus - subject.reference?.zones[index].consumer_surplus)
                }
                Self::Areas | Self::Unserved | Self::Congestion | Self::WhatIf => None,
            }
        };
        (0..solved.zones.len()).map(figure).collect()
    }
}

/// The per cent by which traffic on the links from each zone is slower than on empty roads.
fn congestion(case: &Case, solved: &Equilibrium) -> Vec<Option<f64>> {
    let city = &case.scenario().city;
    let mut hours = vec![(0.0, 0.0); city.zones().len()];
    for (index, link) in city.links().iter().enumerate() {
        let (congested, free) = &mut hours[link.from.index()];
        *congested += solved.link_flow(index) * solved.link_time_h[index];
        *free += solved.link_flow(index) * link.time_h;
    }
    let delay =
        |(congested, free): (f64, f64)| (free > 0.0).then(|| 100.0 * (congested / free - 1.0));
    hours.into_iter().map(delay).collect()
}
