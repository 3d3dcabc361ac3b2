//! A design: the service area of each restricted fleet in the market.

use std::collections::BTreeMap;

use super::message::listed;
use super::{Area, City, FleetId, Scenario, ZoneId};

/// Restricted fleets without an area are left out of the market.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Design {
    areas: BTreeMap<FleetId, Area>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DesignError {
    #[error("fleet {fleet} has the rule `anywhere` and takes no area; leave it out of the design")]
    NotRestricted { fleet: String },
    #[error("the area of fleet {fleet} is empty; give it a zone, or leave the fleet out")]
    Empty { fleet: String },
    #[error("the area of fleet {fleet} is in {count} pieces: {pieces}; {mend}")]
    InPieces {
        fleet: String,
        count: usize,
        pieces: String,
        mend: String,
    },
}

impl Design {
    pub fn area(&self, fleet: FleetId) -> Option<&Area> {
        self.areas.get(&fleet)
    }

    /// The restricted fleets in the market, in the scenario's order.
    pub fn areas(&self) -> impl Iterator<Item = (FleetId, &Area)> {
        self.areas.iter().map(|(&fleet, area)| (fleet, area))
    }

    #[must_use]
    pub fn with_area(&self, fleet: FleetId, area: Area) -> Self {
        let mut design = self.clone();
        design.areas.insert(fleet, area);
        design
    }

    #[must_use]
    pub fn without(&self, fleet: FleetId) -> Self {
        let mut design = self.clone();
        design.areas.remove(&fleet);
        design
    }

    /// With one zone added or removed, if that leaves the area in one piece. A first zone brings the
    /// fleet into the market.
    pub fn toggled(&self, fleet: FleetId, zone: ZoneId, city: &City) -> Option<Self> {
        let area = match self.area(fleet) {
            Some(area) => area.toggled(zone),
            None => Area::of(city, [zone]),
        };
        (area.is_one_piece(city)).then(|| self.with_area(fleet, area))
    }

    /// Without the areas of fleets that may work anywhere.
    #[must_use]
    pub fn without_free_fleets(&self, scenario: &Scenario) -> Self {
        let mut design = self.clone();
        (design.areas).retain(|&fleet, _| scenario.fleet(fleet).rule.is_restricted());
        design
    }

    /// Every fleet in the market, restricted or not, in the scenario's order.
    pub fn fleets_in_market(&self, scenario: &Scenario) -> impl Iterator<Item = FleetId> {
        scenario.fleet_ids().filter(|&fleet| {
            !scenario.fleet(fleet).rule.is_restricted() || self.area(fleet).is_some()
        })
    }

    /// Checks that each area belongs to a restricted fleet and is in one piece.
    pub fn check(&self, scenario: &Scenario) -> Result<(), DesignError> {
        for (id, area) in self.areas() {
            let fleet = scenario.fleet(id).name.clone();
            if !scenario.fleet(id).rule.is_restricted() {
                return Err(DesignError::NotRestricted { fleet });
            }
            match area.pieces(&scenario.city).as_slice() {
                [] => return Err(DesignError::Empty { fleet }),
                [_] => {}
                pieces => {
                    let each = pieces.iter().map(|piece| describe(piece, &scenario.city));
                    return Err(DesignError::InPieces {
                        fleet,
                        count: pieces.len(),
                        pieces: listed(each),
                        mend: way_to_join(area, pieces.len(), &scenario.city),
                    });
                }
            }
        }
        Ok(())
    }
}

fn describe(piece: &Area, city: &City) -> String {
    let ids = piece.iter().map(|zone| city.zone(zone).id.as_str());
    format!("[{}]", listed(ids))
}

fn way_to_join(area: &Area, pieces: usize, city: &City) -> String {
    // Each piece takes a search of the roads, and a message has room for only a few zones.
    const MOST_PIECES: usize = 20;
    match (pieces <= MOST_PIECES)
        .then(|| super::joining_zones(area, city))
        .flatten()
    {
        Some(zones) => format!(
            "add {} to join them, or keep one",
            describe(&Area::of(city, zones), city)
        ),
        None => "join them or keep one".into(),
    }
}
