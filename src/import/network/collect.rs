//! Gathers a network's trips, matching the zones that they name to its nodes.

use std::collections::BTreeSet;
use std::path::Path;

use super::raw::NodeTrips;
use crate::formats::message::{counted, listed, quoted};
use crate::formats::{InputError, Result};
use crate::import::account::FileAccount;

type Finder<'a> = Box<dyn Fn(&str) -> Option<usize> + 'a>;

/// The pairs with trips, each once and in order, and what became of the file's rows or cells.
pub struct Collected {
    pub trips: Vec<NodeTrips>,
    pub source: FileAccount,
}

pub struct Collector<'a> {
    file: String,
    /// The file in which zones are defined.
    zones_file: String,
    node_of: Finder<'a>,
    trips: Vec<NodeTrips>,
    unknown_and_empty: BTreeSet<String>,
    pairs_read: usize,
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
            pairs_read: 0,
        }
    }

    pub fn add(
        &mut self,
        origin: &str,
        destination: &str,
        trips: f64,
    ) -> std::result::Result<(), String> {
        self.pairs_read += 1;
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

    pub fn finish(mut self, notes: &mut Vec<String>) -> Result<Collected> {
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
        let mut source = FileAccount::new(self.file, self.pairs_read);
        source.drop_rows(self.pairs_read - listed_pairs, "no trips");
        Ok(Collected {
            trips: self.trips,
            source,
        })
    }
}
