//! Gathers a network's trips, matching the zones that they name to its nodes.

use std::collections::BTreeSet;
use std::path::Path;

use super::NodeTrips;
use crate::formats::message::{counted, listed, quoted};
use crate::formats::{InputError, Result};

type Finder<'a> = Box<dyn Fn(&str) -> Option<usize> + 'a>;

pub struct Collector<'a> {
    file: String,
    /// The file in which zones are defined.
    zones_file: String,
    node_of: Finder<'a>,
    trips: Vec<NodeTrips>,
    unknown_and_empty: BTreeSet<String>,
}

impl<'a> Collector<'a> {
    pub fn new(
        path: &Path,
        zones_file: &str,
        node_of: impl Fn(&str) -> Option<usize> + 'a,
    ) -> Self {
        Self {
            file: path.display().to_string(),
            zones_file: zones_file.to_owned(),
            node_of: Box::new(node_of),
            trips: Vec::new(),
            unknown_and_empty: BTreeSet::new(),
        }
    }

    pub fn add(
        &mut self,
        origin: &str,
        destination: &str,
        trips: f64,
    ) -> std::result::Result<(), String> {
        let unknown = match [origin, destination].map(&self.node_of) {
            [Some(origin), Some(destination)] => {
                self.trips
                    .extend((trips > 0.0).then_some((origin, destination, trips)));
                return Ok(());
            }
            [None, _] => origin,
            [_, None] => destination,
        };
        if trips > 0.0 {
            let (zone, network) = (quoted(unknown), &self.zones_file);
            return Err(format!(
                "{trips} trips name zone {zone}, which {network} lacks; add the zone there, or remove its trips"
            ));
        }
        self.unknown_and_empty.insert(unknown.to_owned());
        Ok(())
    }

    /// The pairs with trips, each once and in order.
    pub fn finish(mut self, notes: &mut Vec<String>) -> Result<Vec<NodeTrips>> {
        if self.trips.is_empty() {
            return Err(InputError::at(
                self.file,
                "there are no trips; at least one pair must be above zero",
            ));
        }
        if !self.unknown_and_empty.is_empty() {
            let count = counted(self.unknown_and_empty.len(), "zone");
            let ids = listed(&self.unknown_and_empty);
            notes.push(format!(
                "{}: left out {count} with no trips that the network lacks: {ids}",
                self.file
            ));
        }
        let listed_pairs = self.trips.len();
        self.trips
            .sort_by_key(|&(origin, destination, _)| (origin, destination));
        self.trips.dedup_by(|repeat, first| {
            let is_repeat = (repeat.0, repeat.1) == (first.0, first.1);
            first.2 += if is_repeat { repeat.2 } else { 0.0 };
            is_repeat
        });
        if self.trips.len() < listed_pairs {
            let count = counted(listed_pairs - self.trips.len(), "repeated pair");
            notes.push(format!("{}: added up {count}", self.file));
        }
        Ok(self.trips)
    }
}
