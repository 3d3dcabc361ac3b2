//! The columns of a description, by their positions in the file.

use super::description::Description;
use super::options::Ends;
use super::points::PointColumns;
use super::role::{End, Role};
use super::sample::Sample;
use crate::formats::message::quoted;

/// Pairs are origin and destination; with one end, both are the origin.
#[derive(Clone, Debug)]
pub struct Layout {
    roles: Vec<(Role, usize)>,
    /// A file may give its ends in several kinds of zone, of which the city's is used.
    pub zones: Vec<[usize; 2]>,
    pub points: Option<[PointColumns; 2]>,
}

impl Layout {
    pub fn of(description: &Description, sample: &Sample, ends: Ends) -> Result<Self, String> {
        let mut roles = Vec::new();
        for (name, headings) in &description.columns {
            let role =
                (name.parse()).map_err(|roles| format!("{} is no role; {roles}", quoted(name)))?;
            for heading in headings.as_slice().iter().filter(|it| !it.is_empty()) {
                roles.push((role, sample.require(heading)?));
            }
        }
        let mut layout = Self {
            roles,
            zones: Vec::new(),
            points: None,
        };
        let last = match ends {
            Ends::Both => End::Destination,
            Ends::OriginOnly => End::Origin,
        };
        let [origins, destinations] = [End::Origin, last].map(|end| layout.all(Role::Zone(end)));
        layout.zones = origins
            .iter()
            .zip(&destinations)
            .map(|(&from, &to)| [from, to])
            .collect();
        layout.points = (layout.point(End::Origin).zip(layout.point(last))).map(Into::into);
        if !layout.zones.is_empty() || layout.points.is_some() {
            return Ok(layout);
        }
        let lacking = match (ends, origins.is_empty(), destinations.is_empty()) {
            (Ends::OriginOnly, ..) => "zone; name it with --column origin=HEADING",
            (_, false, _) => "destination; name it with --column destination=HEADING",
            (_, _, false) => "origin; name it with --column origin=HEADING",
            _ => {
                "origin or destination; name them with --column origin=HEADING --column destination=HEADING"
            }
        };
        Err(format!(
            "no column is clearly the {lacking}. {}",
            sample.its_columns()
        ))
    }

    pub fn all(&self, role: Role) -> Vec<usize> {
        let own = self.roles.iter().filter(|it| it.0 == role);
        own.map(|it| it.1).collect()
    }

    pub fn first(&self, role: Role) -> Option<usize> {
        self.find(|own| (own == role).then_some(())).map(|it| it.0)
    }

    /// The first column of whose role `detail` makes something.
    pub fn find<T>(&self, detail: impl Fn(Role) -> Option<T>) -> Option<(usize, T)> {
        (self.roles.iter()).find_map(|&(role, column)| Some((column, detail(role)?)))
    }

    fn point(&self, end: End) -> Option<PointColumns> {
        let pair = self.first(Role::Lon(end)).zip(self.first(Role::Lat(end)));
        let of_route = match end {
            End::Origin => PointColumns::First,
            End::Destination => PointColumns::Last,
        };
        (pair.map(|(east, north)| PointColumns::Pair { east, north }))
            .or(self.first(Role::Point(end)).map(PointColumns::First))
            .or(self.first(Role::Route).map(of_route))
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.roles.iter().map(|it| it.1)
    }
}
