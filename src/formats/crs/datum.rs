//! The EPSG dataset's datums, each with its shifts to WGS 84 and where they apply.
//!
//! A `.prj` file names its datum but seldom gives the shift, which can be hundreds of metres.

use geo::Coord;

const TABLE: &str = include_str!("datums.tsv");

pub struct Datum {
    pub name: &'static str,
    other_names: &'static str,
    codes: &'static str,
    area: &'static str,
    shifts: &'static str,
}

/// A name's letters and digits, without the `D_` or `GCS_` that ESRI puts first.
pub fn name_key(name: &str) -> String {
    let name = name.to_lowercase();
    let bare = name.strip_prefix("d_").or(name.strip_prefix("gcs_"));
    (bare.unwrap_or(&name)).replace(|c: char| !c.is_ascii_alphanumeric(), "")
}

impl Datum {
    fn all() -> impl Iterator<Item = Self> {
        let rows = TABLE.lines().filter(|line| !line.starts_with('#'));
        rows.map(|row| {
            let mut cells = row.splitn(5, '\t');
            let mut next = || cells.next().unwrap_or_default();
            Self {
                name: next(),
                other_names: next(),
                codes: next(),
                area: next(),
                shifts: next(),
            }
        })
    }

    /// The datums that go by this name; a few share a short one.
    pub fn named(name: &str) -> Vec<Self> {
        let key = name_key(name);
        let answers = |datum: &Self| {
            name_key(datum.name) == key
                || datum.other_names.split_whitespace().any(|own| own == key)
        };
        Self::all().filter(answers).collect()
    }

    /// The datum of the system with this EPSG code.
    pub fn of_system(code: u32) -> Vec<Self> {
        let holds = |range: &str| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            matches!((first.parse(), last.parse()), (Ok(first), Ok(last)) if (first..=last).contains(&code))
        };
        (Self::all().filter(|datum| datum.codes.split(' ').any(holds))).collect()
    }

    /// How many degrees the place lies outside the datum's part of the world.
    pub fn degrees_from(&self, place: Coord) -> f64 {
        degrees_outside(self.area, place)
    }

    /// PROJ's `towgs84` figures: the best for this place, or else those of the nearest area.
    pub fn shift_at(&self, place: Coord) -> Option<&'static str> {
        let shifts = self
            .shifts
            .split('\t')
            .filter_map(|shift| shift.split_once(':'));
        let away = |&(area, _): &(&str, &str)| degrees_outside(area, place);
        shifts
            .min_by(|a, b| away(a).total_cmp(&away(b)))
            .map(|(_, shift)| shift)
    }
}

/// An area that crosses the date line has its east above 180.
fn degrees_outside(area: &str, place: Coord) -> f64 {
    let edges: Vec<f64> = area
        .split(' ')
        .filter_map(|edge| edge.parse().ok())
        .collect();
    let &[west, south, east, north] = edges.as_slice() else {
        return f64::INFINITY;
    };
    let beyond = |value: f64, least: f64, most: f64| (least - value).max(value - most).max(0.0);
    let across = [-360.0, 0.0, 360.0].map(|turn| beyond(place.x + turn, west, east));
    (across.into_iter().fold(f64::INFINITY, f64::min)).max(beyond(place.y, south, north))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_datum_has_a_shift_for_each_region() {
        let nad27 = &Datum::named("D_North_American_1927")[0];
        let shift = |x, y| nad27.shift_at(Coord { x, y }).unwrap();
        assert_eq!(shift(-118.2, 34.0), "-8,159,175");
        assert_ne!(shift(-82.4, 23.1), shift(-118.2, 34.0));
        assert_eq!(Datum::of_system(26711)[0].name, nad27.name);
        assert!(nad27.degrees_from(Coord { x: 2.0, y: 48.0 }) > 40.0);
    }
}
