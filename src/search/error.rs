//! Why a task is refused.

/// Why a search cannot begin.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SearchError {
    /// The fleet may work anywhere.
    #[error("fleet {0} has the rule `anywhere` and takes no area; name a restricted fleet")]
    NotRestricted(String),
    /// The constraints on a fleet's zones contradict each other.
    #[error("zone {zone} is both required and forbidden for fleet {fleet}; drop one of the two")]
    RequiredAndForbidden {
        /// The fleet's name.
        fleet: String,
        /// The zone's id.
        zone: String,
    },
    /// No zone is left for a fleet's area.
    #[error("every zone is forbidden for fleet {0}; allow one, or leave the fleet out")]
    AllForbidden(String),
    /// Enumeration is out of reach.
    #[error(
        "fleet {fleet} has more than {millions} million possible areas here, too many to \
         enumerate; use the method `best`, or `greedy`"
    )]
    TooManyAreas {
        /// The fleet's name.
        fleet: String,
        /// The most areas that enumeration takes on.
        millions: u64,
    },
    /// The time limit would never be reached.
    #[error("the time limit of a search is not a number; give seconds, or no limit")]
    SecondsNotANumber,
    /// It would reward a ragged area, or rank nothing.
    #[error("the border cost must be a number that is not negative")]
    BorderCost,
    /// Groups were asked for where there are none.
    #[error("{}", crate::scenario::NO_GROUPS)]
    NoGroups,
    /// The group has no coverage.
    #[error("no trip starts in group {0}, so it has no coverage to limit")]
    GroupWithoutTrips(String),
    /// A limit on coverage is no share.
    #[error("a limit on coverage must be a share from 0 to 1, such as 0.5")]
    NotAShare,
}
