//! Planning networks (TNTP and GMNS), as road problems and as scenarios.

mod collect;
mod gmns;
mod import;
mod spacing;
mod tntp;
mod units;

pub use gmns::{GmnsFiles, import_gmns};
pub use import::{ImportOptions, Imported};
pub use tntp::{Benchmark, Weights, import_tntp};
pub use units::UnitChoice;

/// A network as its files give it, before its units are known.
struct Network {
    /// The file of links, for messages.
    file: String,
    nodes: Vec<Node>,
    links: Vec<RawLink>,
    /// Whether [`RawLink::pace`] is a speed, not a time.
    has_speeds: bool,
    stated: UnitChoice,
    notes: Vec<String>,
}

struct Node {
    id: String,
    name: String,
    position: Option<(f64, f64)>,
    through: bool,
}

#[derive(Clone, Copy)]
struct RawLink {
    /// Positions in [`Network::nodes`].
    from: usize,
    to: usize,
    length: f64,
    /// The free-flow time or speed.
    pace: f64,
    /// Zero where the file has none.
    capacity: f64,
    alpha: f64,
    power: f64,
    toll: f64,
    line: usize,
}

/// The curve of the Bureau of Public Roads, which both formats mean where they give no other.
const BPR_ALPHA: f64 = 0.15;
const BPR_POWER: f64 = 4.0;

/// An origin's and a destination's positions in [`Network::nodes`], and their trips.
type NodeTrips = (usize, usize, f64);

impl Network {
    fn note(&mut self, text: impl std::fmt::Display) {
        self.notes.push(format!("{}: {text}", self.file));
    }

    fn link_error(&self, link: &RawLink, problem: impl std::fmt::Display) -> super::InputError {
        let (from, to) = (&self.nodes[link.from].id, &self.nodes[link.to].id);
        let place = format!("{} line {}", self.file, link.line);
        super::InputError::at(place, format!("the link from {from} to {to} {problem}"))
    }

    /// Gives `fallback` to links without a capacity; `mend` is the advice if there is none.
    fn fill_capacities(&mut self, fallback: Option<f64>, mend: &str) -> super::Result<usize> {
        let lacking: Vec<_> = (0..self.links.len())
            .filter(|&at| self.links[at].capacity == 0.0)
            .collect();
        let count = super::message::counted(lacking.len(), "link");
        for &at in &lacking {
            let link = self.links[at];
            let is_never_delayed = link.alpha == 0.0 || (link.pace == 0.0 && !self.has_speeds);
            let capacity = fallback.or(is_never_delayed.then_some(UNLIMITED_CAPACITY));
            self.links[at].capacity = capacity.ok_or_else(|| {
                self.link_error(
                    &link,
                    format!("has a capacity that is zero or missing ({count} in all); {mend}"),
                )
            })?;
        }
        match fallback {
            _ if lacking.is_empty() => {}
            Some(capacity) => self.note(format!("{count} with zero or missing capacity got {capacity} vehicles an hour")),
            None => self.note(format!("{count} with zero or missing capacity got {UNLIMITED_CAPACITY}, as flow never delays them")),
        }
        Ok(lacking.len())
    }
}

const UNLIMITED_CAPACITY: f64 = 99_999.0;
