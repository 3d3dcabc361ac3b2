//! A record of what an iteration needed beyond its usual steps.

use std::collections::BTreeSet;

/// The fall-backs that succeeded, by name. Each is pinned to a case of the soak that needs it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fallbacks(BTreeSet<&'static str>);

impl Fallbacks {
    pub fn note(&mut self, name: &'static str) {
        self.0.insert(name);
    }

    pub fn add(&mut self, others: &Self) {
        self.0.extend(&others.0);
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().copied()
    }
}
