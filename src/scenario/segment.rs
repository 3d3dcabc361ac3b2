//! Whose coverage or wait is meant.

use super::{GroupId, Scenario};

/// A part of all trips, for which coverage and waits are reported and can be limited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Segment {
    /// The group where the trips start; `None` for anywhere.
    group: Option<GroupId>,
}

impl Segment {
    /// All trips.
    pub const CITY: Self = Self { group: None };

    pub fn of_group(group: GroupId) -> Self {
        Self { group: Some(group) }
    }

    /// The city, and then each group.
    pub fn all(scenario: &Scenario) -> impl Iterator<Item = Self> + Clone + use<> {
        let groups = (0..scenario.city.groups().len()).map(GroupId::new);
        std::iter::once(Self::CITY).chain(groups.map(Self::of_group))
    }

    pub fn group(self) -> Option<GroupId> {
        self.group
    }

    /// As a user would type it in a limit; `None` for the city.
    pub fn name(self, scenario: &Scenario) -> Option<String> {
        Some(scenario.city.group(self.group?).name.clone())
    }
}

impl From<Option<GroupId>> for Segment {
    fn from(group: Option<GroupId>) -> Self {
        Self { group }
    }
}
