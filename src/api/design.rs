//! A design in a user's terms.

use super::Error;
use crate::formats::{Loaded, NamedOption};
use crate::scenario::Proposal;

/// The service area of each restricted fleet, by fleet name and zone id, with any policy of its
/// own. The default leaves every restricted fleet out of the market. A design is checked when it is
/// solved.
#[derive(Clone, Debug, Default)]
pub struct Design(pub(super) NamedOption);

impl Design {
    /// The design with `zones` as the area of `fleet`.
    #[must_use]
    pub fn with_area(
        mut self,
        fleet: &str,
        zones: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let ids = zones.into_iter().map(|zone| zone.to_string());
        self.0.design.0.insert(fleet.to_owned(), ids.collect());
        self.0.name.clear();
        self
    }

    /// The zone ids of a fleet's area, or `None` if the design gives it none.
    pub fn area(&self, fleet: &str) -> Option<&[String]> {
        self.0.design.0.get(fleet).map(Vec::as_slice)
    }

    /// The names of the fleets that have an area.
    pub fn fleets(&self) -> impl Iterator<Item = &str> {
        self.0.design.0.keys().map(String::as_str)
    }

    /// The design with settings of its own, such as `"fleets.green.fare_factor=0.8"`, after any that
    /// it has. It is solved under them wherever it is used; the scenario's own settings come on top.
    pub fn with_settings(mut self, settings: &[&str]) -> Result<Self, Error> {
        self.0.settings.extend(super::scenario::parse(settings)?);
        self.0.name.clear();
        Ok(self)
    }

    /// Its own settings, each as `KEY=VALUE`. A saved plan's size is one.
    pub fn settings(&self) -> Vec<String> {
        self.0.settings.iter().map(ToString::to_string).collect()
    }

    /// One without a name takes that of the scenario's design or option that it equals.
    pub(super) fn option(&self, loaded: &Loaded) -> Result<Proposal, Error> {
        let option = self.0.resolve(loaded)?;
        let is_same =
            |it: &Proposal| (&it.design, &it.settings) == (&option.design, &option.settings);
        let known = loaded.scenario.proposals().find(is_same);
        Ok(known.filter(|_| option.name.is_empty()).unwrap_or(option))
    }
}
