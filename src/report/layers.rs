//! What a map can show of each zone. The explorer and the exports share this list.

use super::waits;
use crate::equilibrium::Equilibrium;
use crate::scenario::{ClassId, Design, FleetId, Scenario};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layer {
    #[default]
    Areas,
    Coverage,
    Wait,
    Unserved,
    TaxiShare,
    Demand,
    Congestion,
    Gain,
    CoverageChange,
}

/// A design to draw, with what is known of it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub scenario: &'a Scenario,
    pub design: &'a Design,
    pub solved: Option<&'a Equilibrium>,
    /// What differences are taken from.
    pub reference: Option<&'a Equilibrium>,
    /// The fleet that the reader is looking at.
    pub fleet: Option<FleetId>,
    /// The class of rider whose figures are drawn; `None` for all riders.
    pub class: Option<ClassId>,
}

impl Layer {
    pub const ALL: [Self; 9] = [
        Self::Areas,
        Self::Coverage,
        Self::Wait,
        Self::Unserved,
        Self::TaxiShare,
        Self::Demand,
        Self::Congestion,
        Self::Gain,
        Self::CoverageChange,
    ];

    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn about(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Areas => ("service areas", "where each restricted fleet may pick up"),
            Self::Coverage => (
                "coverage",
                "the share of trips that would get a taxi within the target wait",
            ),
            Self::Wait => (
                "customer wait",
                "the wait that anyone who wants a taxi can expect, in minutes",
            ),
            Self::Unserved => ("unserved zones", "where taxis cannot earn enough to stay"),
            Self::TaxiShare => ("taxi share", "the share of a zone's trips made by taxi"),
            Self::Demand => (
                "demand",
                "trips an hour that start in the zone, by all modes",
            ),
            Self::Congestion => (
                "congestion",
                "how much longer the roads out of a zone take than when empty",
            ),
            Self::Gain => (
                "who gains",
                "what each zone's travellers gain or lose by the design",
            ),
            Self::CoverageChange => (
                "coverage change",
                "the points of coverage that each zone gains or loses by the design",
            ),
        }
    }

    /// Whether the layer shows a difference from [`Subject::reference`].
    pub fn is_a_change(self) -> bool {
        matches!(self, Self::Gain | Self::CoverageChange)
    }

    /// One figure for each zone, in the unit that people read; `None` where it has none.
    pub fn figures(self, subject: Subject) -> Vec<Option<f64>> {
        let Some(solved) = subject.solved else {
            return vec![None; subject.scenario.city.zones().len()];
        };
        if self == Self::Congestion {
            return congestion(subject.scenario, solved);
        }
        let figure = |index: usize| {
            let zone = solved.zones[index].of_class(subject.class);
            let before = || Some(subject.reference?.zones.get(index)?.of_class(subject.class));
            match self {
                _ if zone.demand == 0.0 => None,
                Self::Coverage => Some(100.0 * zone.coverage?),
                Self::Wait if waits::is_unserved(subject.scenario, zone) => None,
                Self::Wait => Some(60.0 * zone.mean_wait_h?),
                Self::TaxiShare => Some(100.0 * zone.pickups / zone.demand),
                Self::Demand => Some(zone.demand),
                Self::Gain => Some(zone.consumer_surplus - before()?.consumer_surplus),
                Self::CoverageChange => Some(100.0 * (zone.coverage? - before()?.coverage?)),
                Self::Areas | Self::Unserved | Self::Congestion => None,
            }
        };
        (0..solved.zones.len()).map(figure).collect()
    }
}

/// The per cent by which traffic on the links from each zone is slower than on empty roads.
fn congestion(scenario: &Scenario, solved: &Equilibrium) -> Vec<Option<f64>> {
    let city = &scenario.city;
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
