//! What the coordinates in a file mean.

use geo::Coord;

use super::conversion::Conversion;
use super::definition::Definition;
use super::wkt;
use crate::formats::message::quoted;
use crate::formats::warning;

const METRES_PER_FOOT: f64 = 0.3048;

pub enum Crs {
    /// WGS 84 longitude and latitude.
    Degrees,
    /// A system that converts to those.
    Known(Box<Conversion>),
    /// A flat system whose place on Earth is unknown.
    Unplaced { metres_per_unit: f64 },
}

impl Crs {
    /// Takes an EPSG code, well-known text, a PROJ definition, or the name of a unit.
    /// `sample` is a typical point in the system.
    pub fn parse(text: &str, sample: Coord, notes: &mut Vec<String>) -> Result<Self, String> {
        let unplaced = |metres_per_unit| Ok(Self::Unplaced { metres_per_unit });
        let definition = match text.trim().to_lowercase().as_str() {
            "degrees" | "wgs84" | "wgs 84" => return Ok(Self::Degrees),
            "m" | "metres" | "meters" => return unplaced(1.0),
            "ft" | "feet" => return unplaced(METRES_PER_FOOT),
            "km" => return unplaced(1000.0),
            name if name.starts_with('+') && !name.starts_with("+init") => {
                Definition::of_proj(text)
            }
            name if name.contains(['[', '(']) => return Self::of_wkt(text, sample, notes),
            name if name.ends_with("crs84") => return Ok(Self::Degrees),
            name => match name.rsplit([':', '/', ' ', '#']).next().map(str::parse) {
                Some(Ok(4326)) => return Ok(Self::Degrees),
                Some(Ok(code)) => Definition::of_code(code)
                    .ok_or(format!("the coordinate system {} is unknown", quoted(text)))?,
                _ => return Err(format!("{} is not a known coordinate system", quoted(text))),
            },
        };
        Self::of_definition(definition, sample, notes)
    }

    fn of_wkt(text: &str, sample: Coord, notes: &mut Vec<String>) -> Result<Self, String> {
        let text = wkt::translate(text).ok_or("the coordinate system's text cannot be read")?;
        let mut usable = (text.definitions.into_iter())
            .filter_map(|definition| Self::of_definition(definition, sample, notes).ok());
        if let Some(crs) = usable.next() {
            return Ok(crs);
        }
        notes.extend(text.method.map(|method| {
            let problem = format!(
                "the projection {} is not known here, so areas are as it draws them",
                quoted(&method)
            );
            warning(
                problem,
                "save the file in WGS 84, or give --crs with an EPSG code",
            )
        }));
        let flat = |metres_per_unit| Self::Unplaced { metres_per_unit };
        (text.metres_per_unit.map(flat))
            .ok_or("the coordinate system's ellipsoid cannot be read".into())
    }

    fn of_definition(
        definition: Definition,
        sample: Coord,
        notes: &mut Vec<String>,
    ) -> Result<Self, String> {
        Ok(Self::Known(Box::new(definition.conversion(sample, notes)?)))
    }

    pub fn is_placed(&self) -> bool {
        !matches!(self, Self::Unplaced { .. })
    }

    pub fn is_projected(&self) -> bool {
        match self {
            Self::Degrees => false,
            Self::Known(conversion) => conversion.is_from_a_projection(),
            Self::Unplaced { .. } => true,
        }
    }

    /// Longitude and latitude, or kilometres in an unplaced system. `None` for a point off the Earth.
    pub fn standardise(&self, point: Coord) -> Option<Coord> {
        match self {
            Self::Degrees => Some(point).filter(|point| Self::could_be_degrees(*point)),
            Self::Known(conversion) => {
                (conversion.apply(point)).filter(|point| Self::could_be_degrees(*point))
            }
            Self::Unplaced { metres_per_unit } => {
                let km = point * (metres_per_unit / 1000.0);
                (km.x.hypot(km.y) < 1e7).then_some(km)
            }
        }
    }

    pub fn could_be_degrees(point: Coord) -> bool {
        point.x.abs() <= 360.0 && point.y.abs() <= 90.0
    }
}
