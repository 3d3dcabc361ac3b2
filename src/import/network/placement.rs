//! Turns a network's coordinates into kilometres, where their place on Earth is known.

use geo::Coord;

use super::raw::Node;
use crate::formats::crs::Crs;
use crate::formats::number::median;
use crate::formats::warning;

const KM_PER_DEGREE: f64 = 111.195;
/// A network lies within this many degrees of its middle.
const REGION: f64 = 5.0;

pub struct Placement {
    crs: Crs,
    /// In degrees.
    pub middle: Coord,
}

impl Placement {
    /// Puts the nodes' positions in km, if they are in degrees or in the `stated` system.
    pub fn apply(
        nodes: &mut [Node],
        stated: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Option<Self> {
        let points: Vec<Coord> = nodes
            .iter()
            .filter_map(|node| Some(node.position?.into()))
            .collect();
        let middle = Coord {
            x: median(points.iter().map(|point| point.x))?,
            y: median(points.iter().map(|point| point.y))?,
        };
        // A sketch drawn near the origin, or in whole numbers, is not in degrees.
        let is_sketch = middle.x.hypot(middle.y) < REGION
            || points
                .iter()
                .all(|point| point.x.fract() == 0.0 && point.y.fract() == 0.0);
        // Files that were turned into degrees may still state the system that they came from.
        let crs = match Crs::could_be_degrees(middle) {
            true => (!is_sketch).then_some(Crs::Degrees)?,
            false => match Crs::parse(stated?, middle, notes) {
                Ok(crs) => Some(crs).filter(Crs::is_placed)?,
                Err(problem) => {
                    let problem =
                        format!("{problem}, so no area or length is measured from the coordinates");
                    notes.push(warning(
                        problem,
                        "put an EPSG code under `crs` in config.csv",
                    ));
                    return None;
                }
            },
        };
        let placement = Self {
            middle: crs.standardise(middle)?,
            crs,
        };
        let placed: Vec<_> = points
            .into_iter()
            .map(|point| placement.in_km(point))
            .collect::<Option<_>>()?;
        let rounded = |km: f64| (km * 1e4).round() / 1e4 + 0.0;
        for (position, km) in nodes
            .iter_mut()
            .filter_map(|node| node.position.as_mut())
            .zip(placed)
        {
            *position = (rounded(km.x), rounded(km.y));
        }
        Some(placement)
    }

    /// East and north of the middle; `None` for a point outside the network's region.
    pub fn in_km(&self, point: Coord) -> Option<Coord> {
        let degrees = self
            .crs
            .standardise(point)
            .filter(|at| at.x.abs() <= 180.0 && at.y.abs() <= 85.0)?;
        let Coord { x, y } = degrees - self.middle;
        let east = x * self.middle.y.to_radians().cos();
        (x.hypot(y) < REGION).then(|| Coord { x: east, y } * KM_PER_DEGREE)
    }
}
