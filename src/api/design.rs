//! A design in a user's terms.

use crate::formats::DesignIds;

/// The service area of each restricted fleet, by fleet name and zone id. The default leaves every
/// restricted fleet out of the market. A design is checked when it is solved.
#[derive(Clone, Debug, Default)]
pub struct Design(pub(super) DesignIds);

impl Design {
    /// The design with `zones` as the area of `fleet`.
    #[must_use]
    pub fn with_area(
        mut self,
        fleet: &str,
        zones: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let ids = zones.into_iter().map(|zone| zone.to_string());
        self.0.0.insert(fleet.to_owned(), ids.collect());
        self
    }

    /// The zone ids of a fleet's area, or `None` if the design gives it none.
    pub fn area(&self, fleet: &str) -> Option<&[String]> {
        self.0.0.get(fleet).map(Vec::as_slice)
    }

    /// The names of the fleets that have an area.
    pub fn fleets(&self) -> impl Iterator<Item = &str> {
        self.0.0.keys().map(String::as_str)
    }
}
