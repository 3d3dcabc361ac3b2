//! The table of measures. Text, JSON, CSV, the explorer and the brief all read it, so a new
//! measure is a field of [`Measures`] and an entry here.

mod figures;
mod measure;

pub use figures::Figures;
pub use measure::Measure;
use measure::{Better, Shown, Unit};

use crate::equilibrium::Measures;
use crate::scenario::Scenario;

/// In the order shown. The fleet total is among them because adding a fleet adds taxis.
pub const ALL: &[Measure] = &[
    WELFARE,
    CONSUMER_SURPLUS,
    PRODUCER_SURPLUS,
    COVERAGE,
    LEAST_COVERAGE,
    ZONES_WITHOUT_TAXIS,
    WAIT_GAP_SUM,
    WAIT_GAP,
    MEAN_WAIT,
    LONGEST_WAIT,
    TAXI_TRIPS,
    TAXIS,
];

/// The measures that people are shown for this scenario, in order.
pub fn shown(scenario: &Scenario) -> impl Iterator<Item = &'static Measure> + Clone + use<> {
    let is_day = scenario.periods.len() > 1;
    ALL.iter().filter(move |measure| match measure.shown {
        Shown::Always => true,
        Shown::ForADay => is_day,
        Shown::Never => false,
    })
}

/// Those of [`shown`] that stand first. Where fairness is coverage, they leave out the totals of
/// money, whose level means nothing, and the wait gap.
pub fn leading(scenario: &Scenario) -> impl Iterator<Item = &'static Measure> + use<> {
    const BY_COVERAGE: [Measure; 6] = [
        COVERAGE,
        LEAST_COVERAGE,
        MEAN_WAIT,
        ZONES_WITHOUT_TAXIS,
        TAXI_TRIPS,
        TAXIS,
    ];
    let wants_all = !scenario.market().leads_with_coverage;
    shown(scenario).filter(move |it| wants_all || BY_COVERAGE.contains(it))
}

pub const WELFARE: Measure = Measure {
    id: "welfare",
    label: "Welfare",
    short: "welfare",
    help: "What travellers gain plus the fleets' profit. Its level is arbitrary: only the \
           difference between two designs means anything.",
    unit: Unit::MoneyPerHour,
    better: Better::More,
    priority: 0,
    shown: Shown::Always,
    read: |measures| Some(measures.welfare),
};

pub const CONSUMER_SURPLUS: Measure = Measure {
    id: "consumer_surplus",
    label: "Consumer surplus",
    short: "travellers",
    help: "The travellers' part of welfare: their fares, time and waits, and the worth of having \
           a choice, all in money. Only differences mean anything.",
    unit: Unit::MoneyPerHour,
    better: Better::More,
    priority: 5,
    shown: Shown::Always,
    read: |measures| Some(measures.consumer_surplus),
};

pub const PRODUCER_SURPLUS: Measure = Measure {
    id: "producer_surplus",
    label: "Producer surplus",
    short: "profit",
    help: "The fleets' profit: fares less running costs, which include the drivers' time.",
    unit: Unit::MoneyPerHour,
    better: Better::More,
    priority: 5,
    shown: Shown::Always,
    read: |measures| Some(measures.producer_surplus),
};

pub const COVERAGE: Measure = Measure {
    id: "coverage",
    label: "Coverage",
    short: "coverage",
    help: "The share of all trips, by any mode, for which a taxi would come within the target wait.",
    unit: Unit::Share,
    better: Better::More,
    priority: 0,
    shown: Shown::Always,
    read: |measures| Some(measures.coverage.city),
};

pub const LEAST_COVERAGE: Measure = Measure {
    id: "least_coverage",
    label: "Lowest coverage",
    short: "worst period",
    help: "Coverage in the period of the day when it is lowest.",
    unit: Unit::Share,
    better: Better::More,
    priority: 4,
    shown: Shown::ForADay,
    read: |measures| Some(measures.least_coverage.city),
};

pub const ZONES_WITHOUT_TAXIS: Measure = Measure {
    id: "zones_without_taxis",
    label: "Zones with no taxi",
    short: "no-taxi zones",
    help: "Zones where trips start but no taxi picks up, or none comes within the longest wait \
           that is counted.",
    unit: Unit::Zones,
    better: Better::Less,
    priority: 2,
    shown: Shown::Always,
    read: |measures| Some(measures.zones_without_taxis as f64),
};

const WAIT_GAP_SUM: Measure = Measure {
    id: "wait_gap_h",
    label: "Wait gap, summed",
    short: "summed gap",
    help: "The difference in wait, summed over all pairs of zones.",
    unit: Unit::Hours,
    better: Better::Less,
    priority: u8::MAX,
    shown: Shown::Never,
    read: |measures| Some(measures.wait_gap_h),
};

pub const WAIT_GAP: Measure = Measure {
    id: "wait_gap_minutes_per_pair",
    label: "Wait gap",
    short: "wait gap",
    help: "How uneven the service is: the mean difference in wait between two zones. It also \
           falls when the best served zones wait longer, so read it beside coverage.",
    unit: Unit::MinutesPerPair,
    better: Better::Less,
    priority: 3,
    shown: Shown::Always,
    read: |measures| Some(measures.wait_gap_minutes_per_pair()),
};

pub const MEAN_WAIT: Measure = Measure {
    id: "mean_wait_h",
    label: "Riders' wait",
    short: "wait",
    help: "How long those who take a taxi wait for it. It leaves out those who go another way.",
    unit: Unit::Hours,
    better: Better::Less,
    priority: 1,
    shown: Shown::Always,
    read: |measures| has_riders(measures).then_some(measures.mean_wait_h),
};

pub const LONGEST_WAIT: Measure = Measure {
    id: "longest_wait_h",
    label: "Longest zone wait",
    short: "longest wait",
    help: "The wait in the worst served zone that has taxis.",
    unit: Unit::Hours,
    better: Better::Less,
    priority: 4,
    shown: Shown::Always,
    read: |measures| has_riders(measures).then_some(measures.longest_wait_h),
};

pub const TAXI_TRIPS: Measure = Measure {
    id: "taxi_trips",
    label: "Taxi trips",
    short: "taxi trips",
    help: "Rides an hour, by all fleets.",
    unit: Unit::PerHour,
    better: Better::Neither,
    priority: 6,
    shown: Shown::Always,
    read: |measures| Some(measures.taxi_trips),
};

pub const TAXIS: Measure = Measure {
    id: "taxis",
    label: "Taxis working",
    short: "taxis",
    help: "Taxis on the road in the mean hour: the licences on duty, less any whose drivers stay \
           home because the work does not pay.",
    unit: Unit::Taxis,
    better: Better::Neither,
    priority: 2,
    shown: Shown::Always,
    read: |measures| Some(measures.taxis),
};

/// A fleet's own figure, which is why it is not among [`ALL`].
pub const PROFIT_PER_TAXI: Measure = Measure {
    id: "profit_per_taxi_hour",
    label: "Profit a taxi",
    short: "a taxi",
    help: "Fares less running costs, for one taxi in one hour.",
    unit: Unit::MoneyPerTaxiHour,
    read: |_| None,
    ..PRODUCER_SURPLUS
};

/// Money an hour, taken over a shift and over a year.
pub const MONEY_A_SHIFT: Measure = Measure {
    id: "money_a_shift",
    unit: Unit::Money,
    ..PROFIT_PER_TAXI
};
pub const MONEY_A_YEAR: Measure = Measure {
    id: "money_a_year",
    unit: Unit::Millions,
    ..PROFIT_PER_TAXI
};

/// Where nobody rides there is no wait to show, least of all a wait of zero.
fn has_riders(measures: &Measures) -> bool {
    measures.taxi_trips > 0.0
}
