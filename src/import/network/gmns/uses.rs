//! Whether a taxi may use a link, by its `allowed_uses` and the groups in `use_group.csv`.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use crate::formats::Result;
use crate::formats::table::{Table, Wanted, heading_key, is_missing};

const GROUP: Wanted = Wanted::new("use_group", &["group"]);
const MEMBERS: Wanted = Wanted::new("uses", &[]);
const CARS: &str = "all any a auto autos automobile car cars c p passenger drive driving sov hov da sr \
    taxi taxis tnc vehicle vehicles motor motorvehicle motorvehicles mv private";
const NOT_CARS: &str = "walk walking w ped peds pedestrian pedestrians foot bike bikes biking b bicycle \
    bicycles cycle cycling ebike scooter moped motorcycle horse bus buses transit t rail railway train \
    lightrail metro subway tram streetcar ferry aeroway truck trucks trk hgv freight emergency parking none";
/// Kinds of facility that are no roads, for tables without `allowed_uses`.
const NOT_ROADS: &str = "footway footpath path pedestrian steps sidewalk crosswalk walkway cycleway \
    bikeway bikepath bridleway shareduse sharedusepath busway railway rail";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Open,
    Closed,
    /// Nothing that is understood speaks either way.
    Unstated,
}

#[derive(Default)]
pub struct Uses {
    groups: HashMap<String, Vec<String>>,
    /// Names that left a link's access open to doubt.
    pub unknown: BTreeSet<String>,
}

fn names_in(text: &str) -> Vec<String> {
    let names = text
        .split([',', ';', '|', '/', '+'])
        .filter(|name| !is_missing(name) || heading_key(name) == "none");
    names.map(|name| name.trim().to_owned()).collect()
}

/// `hov2` and `sr3` are kinds of `hov` and `sr`.
fn is_among(names: &str, name: &str) -> bool {
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit());
    names.split(' ').any(|known| known == bare)
}

pub fn is_no_road(facility: &str) -> bool {
    is_among(NOT_ROADS, &heading_key(facility))
}

impl Uses {
    pub fn read(path: Option<&Path>) -> Result<Self> {
        let mut uses = Self::default();
        if let Some(path) = path {
            let mut table = Table::open(path, None, &[&GROUP, &MEMBERS])?;
            let (group, members) = (table.require(&GROUP)?, table.require(&MEMBERS)?);
            while let Some(row) = table.next_row()? {
                row.check_width()?;
                let listed = uses.groups.entry(heading_key(row.text(group))).or_default();
                listed.extend(names_in(row.text(members)));
            }
        }
        Ok(uses)
    }

    pub fn access(&mut self, text: &str) -> Access {
        let (mut open, mut seen, mut unknown) = (names_in(text), HashSet::new(), Vec::new());
        while let Some(text) = open.pop() {
            let name = heading_key(&text);
            if is_among(CARS, &name) {
                return Access::Open;
            } else if !seen.insert(name.clone()) {
                continue;
            }
            match self.groups.get(&name) {
                Some(members) => open.extend(members.iter().cloned()),
                None if is_among(NOT_CARS, &name) => {}
                None if text.contains(' ') => {
                    open.extend(text.split_whitespace().map(String::from))
                }
                // AequilibraE joins one letter for each mode: car, walk, bicycle, transit.
                None if name.chars().all(|mode| "cwbt".contains(mode)) => {
                    open.extend(name.chars().map(String::from));
                }
                None => unknown.push(name),
            }
        }
        if unknown.is_empty() && !seen.is_empty() {
            return Access::Closed;
        }
        self.unknown.extend(unknown);
        Access::Unstated
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_are_followed_to_their_uses_even_in_a_circle() {
        let group = |name: &str, members| (name.to_owned(), names_in(members));
        let groups = [
            group("light", "small, bike"),
            group("small", "SOV"),
            group("slow", "walk; slow"),
        ];
        let mut uses = Uses {
            groups: groups.into(),
            ..Uses::default()
        };
        for (text, access) in [
            ("Light", Access::Open),
            ("HOV3+", Access::Open),
            ("ctw", Access::Open),
            ("slow, truck", Access::Closed),
            ("wb", Access::Closed),
            ("bike walk", Access::Closed),
            ("light rail", Access::Closed),
            ("bike auto", Access::Open),
            ("", Access::Unstated),
            ("walk, sledge", Access::Unstated),
        ] {
            assert_eq!(uses.access(text), access, "{text}");
        }
        assert_eq!(Vec::from_iter(uses.unknown), ["sledge"]);
    }
}
