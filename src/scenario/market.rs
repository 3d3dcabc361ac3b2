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

    pub fn properties(self) -> MarketProperties {
        match self {
            Self::Paper => MarketProperties {
                title: "the paper's market",
                closes_zones: true,
                caps_waits: false,
                leads_with_coverage: false,
                has_zone_constants: false,
            },
            Self::Street => MarketProperties {
                title: "street market",
                closes_zones: false,
                caps_waits: true,
                leads_with_coverage: true,
                has_zone_constants: true,
            },
        }
    }
}
