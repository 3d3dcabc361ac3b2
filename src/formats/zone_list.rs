//! The one reader of zones as people name them: in designs, in tables and on the command line.

use super::IdIndex;
use super::message::{listed, nearest, quoted};
use crate::scenario::{City, Zone, ZoneId};

pub struct ZoneFinder<'a> {
    zones: &'a [Zone],
    ids: IdIndex,
}

impl<'a> ZoneFinder<'a> {
    pub fn new(zones: &'a [Zone]) -> Self {
        let ids = IdIndex::new(zones.iter().map(|zone| zone.id.as_str()));
        Self { zones, ids }
    }

    pub fn of(city: &'a City) -> Self {
        Self::new(city.zones())
    }

    /// The zone with this id, or what is wrong with it.
    pub fn one(&self, id: &str) -> Result<ZoneId, String> {
        (self.ids.find(id).map(ZoneId::new)).ok_or_else(|| self.unknown(id))
    }

    /// An item of a list: one id, or a run such as `5-7`, as reports print them.
    pub fn item(&self, text: &str) -> Result<Vec<ZoneId>, String> {
        let ends = text
            .split_once('-')
            .filter(|_| self.ids.find(text).is_none());
        let run =
            ends.and_then(|(first, last)| Some(first.parse::<u32>().ok()?..=last.parse().ok()?));
        match run.filter(|run| !run.is_empty()) {
            Some(run) => run.map(|id| self.one(&id.to_string())).collect(),
            None => Ok(vec![self.one(text)?]),
        }
    }

    fn unknown(&self, id: &str) -> String {
        let ids = || self.zones.iter().map(|zone| zone.id.as_str());
        let named =
            (self.zones.iter()).find(|zone| !id.is_empty() && zone.name.eq_ignore_ascii_case(id));
        let near = (id.parse::<f64>().is_err())
            .then(|| nearest(id, ids()))
            .flatten();
        let mend = match (named, near) {
            (Some(zone), _) => format!(
                "that is the name of zone {}, so use its id",
                quoted(&zone.id)
            ),
            (None, Some(near)) => format!("did you mean {}?", quoted(near)),
            (None, None) => format!("the zone ids are {}", listed(ids())),
        };
        format!("there is no zone {}; {mend}", quoted(id))
    }
}
