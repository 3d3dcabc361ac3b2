//! Whose coverage or wait is meant.

use super::message::{did_you_mean, quoted};
use super::{ClassId, GroupId, Scenario};

pub const NO_GROUPS: &str = "the scenario has no groups; give its zones table a column `group` (a \
    borough or district), and its file `format: 2`";

/// A part of all trips, for which coverage and waits are reported and can be limited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Segment {
    index: usize,
    /// The group where the trips start; `None` for anywhere.
    group: Option<GroupId>,
    /// `None` for all riders.
    class: Option<ClassId>,
}

impl Segment {
    /// All trips.
    pub const CITY: Self = Self {
        index: 0,
        group: None,
        class: None,
    };

    pub fn of_group(group: GroupId) -> Self {
        Self {
            index: group.index() + 1,
            group: Some(group),
            class: None,
        }
    }

    /// The city and each group, and then the same for each class of rider.
    pub fn all(scenario: &Scenario) -> impl Iterator<Item = Self> + Clone + use<> {
        let per_class = scenario.city.groups().len() + 1;
        (0..per_class * (scenario.rider_classes.len() + 1)).map(move |index| Self {
            index,
            group: (index % per_class).checked_sub(1).map(GroupId::new),
            class: (index / per_class).checked_sub(1).map(ClassId::new),
        })
    }

    pub fn of(scenario: &Scenario, group: Option<GroupId>, class: Option<ClassId>) -> Self {
        let per_class = scenario.city.groups().len() + 1;
        let index =
            group.map_or(0, |it| it.index() + 1) + per_class * class.map_or(0, |it| it.index() + 1);
        Self {
            index,
            group,
            class,
        }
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
                let or_class = if scenario.rider_classes.is_empty() {
                    ""
                } else {
                    " or class of rider"
                };
                Err(format!(
                    "there is no group{or_class} {}; {hint}",
                    quoted(typed)
                ))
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

    /// `None` for all riders.
    pub fn class(self) -> Option<ClassId> {
        self.class
    }

    /// As a user would type it in a limit, such as `Bronx/wheelchair`; `None` for the city.
    pub fn name(self, scenario: &Scenario) -> Option<String> {
        let group = self.group.map(|group| &scenario.city.group(group).name);
        match (group, self.class.map(|class| &scenario.class(class).name)) {
            (Some(group), Some(class)) => Some(format!("{group}/{class}")),
            (group, class) => group.or(class).cloned(),
        }
    }
}
