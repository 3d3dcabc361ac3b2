//! Walks through every connected set of zones once, holding only the current one.

use crate::scenario::{Area, ZoneId};
use crate::search::area_space::AreaSpace;
use crate::search::units::linked;

/// Sets that hang together if links count in both directions.
///
/// Each set grows from its first zone. A zone of the frontier is taken, with all that can follow
/// from it, and then passed over for good, so no set comes twice.
#[derive(Clone)]
pub struct ConnectedSets {
    adjacent: Vec<Vec<ZoneId>>,
    /// The first zones still to come, the next one last.
    roots: Vec<ZoneId>,
    frontier: Vec<ZoneId>,
    /// On the frontier, or a root that has had its turn.
    seen: Vec<bool>,
    members: Vec<Member>,
}

#[derive(Clone, Copy)]
struct Member {
    /// Its place on the frontier.
    place: usize,
    /// The frontier's length before it was taken.
    frontier_before: usize,
}

impl ConnectedSets {
    /// The sets of allowed zones, or of groups; if `root` is given, only those that hold it.
    pub fn new(space: &AreaSpace, root: Option<ZoneId>) -> Self {
        let (city, allowed) = (space.city(), space.allowed());
        let adjacent = city.zone_ids().map(|zone| {
            if space.is_by_group() {
                return space.adjacent(zone).to_vec();
            }
            let mut others: Vec<_> = linked(city, zone)
                .filter(|&other| allowed.contains(other))
                .collect();
            others.sort_unstable();
            others.dedup();
            others
        });
        let (root, all) = if space.is_by_group() {
            (
                root.and_then(|root| space.unit_of(root)),
                space.units().to_vec(),
            )
        } else {
            (root, allowed.iter().collect())
        };
        let mut roots = root.map_or(all, |root| vec![root]);
        roots.reverse();
        Self {
            adjacent: adjacent.collect(),
            roots,
            frontier: Vec::new(),
            seen: vec![false; city.zones().len()],
            members: Vec::new(),
        }
    }

    /// Moves to the next set; false when there is none.
    pub fn advance(&mut self) -> bool {
        let mut place = self.members.last().map_or(0, |member| member.place + 1);
        while place == self.frontier.len() {
            let Some(last) = self.members.pop() else {
                return self.begin_next_root();
            };
            for zone in self.frontier.drain(last.frontier_before..) {
                self.seen[zone.index()] = false;
            }
            place = last.place + 1;
        }
        self.take(place);
        true
    }

    /// The sets still to come, or `None` if there are more than `limit`.
    pub fn count(mut self, limit: u64) -> Option<u64> {
        (0..=limit).find(|_| !self.advance())
    }

    pub fn area(&self, space: &AreaSpace) -> Area {
        Area::of(
            space.city(),
            self.members
                .iter()
                .flat_map(|member| space.inseparable(self.frontier[member.place])),
        )
    }

    fn begin_next_root(&mut self) -> bool {
        self.frontier.clear();
        let Some(root) = self.roots.pop() else {
            return false;
        };
        self.seen[root.index()] = true;
        self.frontier.push(root);
        self.take(0);
        true
    }

    fn take(&mut self, place: usize) {
        let frontier_before = self.frontier.len();
        self.members.push(Member {
            place,
            frontier_before,
        });
        for &other in &self.adjacent[self.frontier[place].index()] {
            if !std::mem::replace(&mut self.seen[other.index()], true) {
                self.frontier.push(other);
            }
        }
    }
}
