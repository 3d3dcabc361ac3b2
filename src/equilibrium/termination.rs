//! Why a solve ended.

/// In order from best to worst, so that a day ends as its worst period does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Termination {
    #[default]
    Converged,
    DriversUnsettled,
    Stalled,
    Overrun,
    NotANumber,
    Interrupted,
}

impl Termination {
    /// A clause that can follow "because".
    pub fn reason(self) -> &'static str {
        match self {
            Self::Converged => "every residual is within tolerance",
            Self::DriversUnsettled => "the fleets keep drawing drivers away from each other",
            Self::Stalled => "the taxis and the roads come no nearer to a balance",
            Self::Overrun => {
                "a fleet is so small for its riders, and they heed their wait so little, that its vacant taxis are too few to compute"
            }
            Self::NotANumber => "some figures grew too large to compute",
            Self::Interrupted => "it was stopped early",
        }
    }
}
