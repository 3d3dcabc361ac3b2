//! Carries points from one PROJ definition to another.

use geo::Coord;
use itertools::Itertools;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

const WGS84: &str = "+proj=longlat +datum=WGS84";

/// Where a system's own coordinates differ from what its PROJ definition expects.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Axes {
    /// For longitudes and latitudes that are not in degrees.
    pub degrees_per_unit: Option<f64>,
    pub is_north_first: bool,
    pub counts_west: bool,
    pub counts_south: bool,
    /// Czech and Slovak files use either sign and either order, whatever they state. Their
    /// countries lie south-west of the grid's origin, and further south than west.
    pub is_krovak: bool,
}

impl Axes {
    fn east_and_north(self, Coord { x, y }: Coord) -> Coord {
        if self.is_krovak {
            return Coord::from((-x.abs().min(y.abs()), -x.abs().max(y.abs())));
        }
        let (east, north) = if self.is_north_first { (y, x) } else { (x, y) };
        let signed = |value: f64, is_reversed| if is_reversed { -value } else { value };
        Coord::from((
            signed(east, self.counts_west),
            signed(north, self.counts_south),
        )) * self.degrees_per_unit.unwrap_or(1.0)
    }
}

pub struct Conversion {
    axes: Axes,
    from: Proj,
    to: Proj,
    /// The step from the datum to WGS 84, where it cannot be taken with the projection.
    shift: Option<Box<Self>>,
}

impl Conversion {
    /// A word such as `+R_A` puts the projection on a sphere, while the datum keeps its ellipsoid.
    pub(super) fn to_degrees(from: &str, axes: Axes) -> Result<Self, String> {
        if !from.contains("+R_") {
            return Ok(Self {
                axes,
                ..Self::new(from, WGS84)?
            });
        }
        let is_among = |word: &str, keys: &str| keys.split(' ').any(|key| word.starts_with(key));
        let only = |keys: &str| {
            from.split_whitespace()
                .filter(|word| is_among(word, keys))
                .join(" ")
        };
        let projection = from
            .split_whitespace()
            .filter(|word| !is_among(word, "+towgs84"))
            .join(" ");
        let earth = "+ellps +a= +b= +rf= +f= +datum";
        let on_sphere = format!("+proj=longlat {} {}", only(earth), only("+R_"));
        let on_datum = format!("+proj=longlat {} {}", only(earth), only("+towgs84"));
        Ok(Self {
            axes,
            shift: Some(Box::new(Self::new(&on_datum, WGS84)?)),
            ..Self::new(&projection, &on_sphere)?
        })
    }

    fn new(from: &str, to: &str) -> Result<Self, String> {
        let system = |definition: &str| {
            Proj::from_proj_string(definition).map_err(|error| {
                let method = crate::formats::message::quoted(definition);
                format!("the projection {method} cannot be used: {error}")
            })
        };
        Ok(Self {
            axes: Axes::default(),
            from: system(from)?,
            to: system(to)?,
            shift: None,
        })
    }

    pub(super) fn is_from_a_projection(&self) -> bool {
        !self.from.is_latlong()
    }

    /// Whether the source's ellipsoid is the size of that of WGS 84, as today's datums' are.
    pub(super) fn is_from_a_modern_ellipsoid(&self) -> bool {
        let Self { from, to, .. } = self.shift.as_deref().unwrap_or(self);
        (from.ellipse_parameters().0 - to.ellipse_parameters().0).abs() < 1.5
    }

    pub(super) fn apply(&self, point: Coord) -> Option<Coord> {
        let Coord { mut x, mut y } = self.axes.east_and_north(point);
        if self.from.is_latlong() {
            (x, y) = (x.to_radians(), y.to_radians());
        }
        (x, y) = transform_xy(&self.from, &self.to, x, y).ok()?;
        if self.to.is_latlong() {
            (x, y) = (x.to_degrees(), y.to_degrees());
        }
        let point = (x.is_finite() && y.is_finite()).then_some(Coord { x, y })?;
        (self.shift.as_ref()).map_or(Some(point), |shift| shift.apply(point))
    }
}

/// An equal-area map in kilometres, centred on the city.
pub struct Plane(Conversion);

impl Plane {
    pub fn around(points: impl Iterator<Item = Coord>) -> Result<Self, String> {
        // Longitudes are averaged as directions, which also works across the date line.
        let (mut east, mut ahead, mut latitudes, mut count) = (0.0, 0.0, 0.0, 0.0);
        for point in points {
            east += point.x.to_radians().sin();
            ahead += point.x.to_radians().cos();
            latitudes += point.y;
            count += 1.0;
        }
        let (longitude, latitude) = (f64::atan2(east, ahead).to_degrees(), latitudes / count);
        let plane =
            format!("+proj=laea +lon_0={longitude:.2} +lat_0={latitude:.2} +datum=WGS84 +units=km");
        Conversion::new(WGS84, &plane).map(Self)
    }

    pub fn place(&self, degrees: Coord) -> Option<Coord> {
        self.0.apply(degrees)
    }
}
