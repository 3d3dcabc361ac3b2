//! Whose coverage or wait is meant.

use super::message::{did_you_mean, quoted};
use super::{GroupId, Scenario};

pub const NO_GROUPS: &str = "the scenario has no groups; give its zones table a column `group` (a \
    borough or district), and its file `format: 2`";

/// A part of all trips, for which coverage and waits are reported and can be limited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Segment {
    index: usize,
    /// The group where the trips start; `None` for anywhere.
    group: Option<GroupId>,
}

impl Segment {
    /// All trips.
    pub const CITY: Self = Self {
        index: 0,
        group: None,
    };

    pub fn of_group(group: GroupId) -> Self {
        Self {
            index: group.index() + 1,
            group: Some(group),
        }
    }

    /// The city, and then each group.
    pub fn all(scenario: &Scenario) -> impl Iterator<Item = Self> + Clone + use<> {
        let groups = (0..scenario.city.groups().len()).map(GroupId::new);
        std::iter::once(Self::CITY).chain(groups.map(Self::of_group))
    }

    /// All but the city.
    pub fn parts(scenario: &Scenario) -> impl Iterator<Item = Self> + Clone + use<> {
        Self::all(scenario).skip(1)
    }

    /// The one that a user named, in any letter case.
    pub fn named(scenario: &Scenario, typed: &str) -> Result<Self, String> {
        let typed = typed.trim();
        let known =
            Vec::from_iter(Self::all(scenario).filter_map(|it| Some((it, it.name(scenario)?))));
        let exact = known.iter().find(|(_, name)| name == typed);
        let alike = known
            .iter()
            .filter(|(_, name)| name.to_lowercase() == typed.to_lowercase());
        match (exact, &Vec::from_iter(alike)[..]) {
            (Some(&(found, _)), _) | (_, &[&(found, _)]) => Ok(found),
            _ if known.is_empty() => Err(NO_GROUPS.to_owned()),
            _ => {
                let hint = did_you_mean(typed, known.iter().map(|(_, name)| name.as_str()));
                Err(format!("there is no group {}; {hint}", quoted(typed)))
            }
        }
    }

    /// Its position in [`Self::all`].
    pub fn index(self) -> usize {
        self.index
    }

    pub fn group(self) -> Option<GroupId> {
        self.group
    }

    /// As a user would type it in a limit; `None` for the city.
    pub fn name(self, scenario: &Scenario) -> Option<String> {
        Some(scenario.city.group(self.group?).name.clone())
    }
}
