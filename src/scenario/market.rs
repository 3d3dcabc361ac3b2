//! The markets, and all that the rest of the program may ask about them.

/// Which equations the taxi market follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MarketKind {
    /// Li and Szeto's: a rider waits for one fleet.
    #[default]
    Paper,
    /// A rider takes the first taxi that may carry them.
    Street,
}

/// How the street market's vacant taxis look for a fare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VacantSearch {
    /// A freed taxi draws a zone, and drives there out of every rider's reach.
    #[default]
    Destination,
    /// It moves from zone to zone, and can be hailed all the while.
    Cruising,
}

impl VacantSearch {
    /// The word for it in a scenario file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Destination => "destination",
            Self::Cruising => "cruising",
        }
    }
}

/// How a market behaves. Code asks for the property that it relies on, so that a new market
/// cannot get another's treatment by default.
#[derive(Clone, Copy, Debug)]
pub struct MarketProperties {
    /// Such as "the paper's market".
    pub title: &'static str,
    /// A fleet gives up a zone that cannot keep taxis. Results then jump as zones open and close,
    /// and one design can have several equilibria.
    pub closes_zones: bool,
    /// Waits are shown up to `unserved_wait_h`, so a zone at that cap may still have pick-ups.
    pub caps_waits: bool,
    /// Fairness is judged by coverage, and not by the wait gap.
    pub leads_with_coverage: bool,
    /// It is fitted by constants for each zone, and not by parameters of the whole city.
    pub has_zone_constants: bool,
    /// Vacant taxis cruise. Riders may then be of several classes, zones have no `driver` constant,
    /// and the wait of those who ride has no cap.
    pub cruises: bool,
}

impl MarketKind {
    pub const ALL: [Self; 2] = [Self::Paper, Self::Street];

    /// The word for it in a scenario file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Street => "street",
        }
    }

    pub(super) fn properties(self, search: VacantSearch) -> MarketProperties {
        let cruises = search == VacantSearch::Cruising;
        match self {
            Self::Paper => MarketProperties {
                title: "the paper's market",
                closes_zones: true,
                caps_waits: false,
                leads_with_coverage: false,
                has_zone_constants: false,
                cruises: false,
            },
            Self::Street => MarketProperties {
                title: "street market",
                closes_zones: false,
                caps_waits: true,
                leads_with_coverage: true,
                has_zone_constants: true,
                cruises,
            },
        }
    }
}
