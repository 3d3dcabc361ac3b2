//! Charts as files. A [`Figure`] is a page of [`Chart`]s, and each study says here what it draws.

mod draw;
mod found;
mod plan;
mod ranges;
mod scale;
mod search;
mod sweep;

use std::path::Path;

pub use plan::curve;
pub use search::{front, progress};

use super::export::Format;
use super::measures::Measure;
use super::names;
use crate::formats::{InputError, Loaded, write_atomically};
use crate::scenario::Scenario;
use crate::study::{Error, Setup};

/// An answer that can be drawn.
pub trait Charted {
    fn figure(&self) -> Figure;
}

pub struct Figure {
    title: String,
    warnings: Vec<String>,
    /// What a reader needs to read the charts.
    notes: Vec<String>,
    charts: Vec<Chart>,
}

/// Figures are in the units that people read.
#[derive(Default)]
pub struct Chart {
    /// What is measured upwards.
    title: String,
    x_title: String,
    /// Where not empty, the names of the places 0, 1, 2 and so on along the foot.
    x_names: Vec<String>,
    series: Vec<Series>,
    /// The figures are changes, so the scale upwards takes in zero.
    shows_zero: bool,
    /// An upright line with a label.
    marker: Option<(f64, String)>,
    /// Names beside points.
    labels: Vec<((f64, f64), String)>,
}

#[derive(Clone, Default)]
struct Series {
    /// Empty for one that needs no key.
    name: String,
    points: Vec<(f64, f64)>,
    style: Style,
    /// A limit that the series is held to.
    level: Option<f64>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Style {
    #[default]
    Line,
    /// Each value holds until the next.
    Steps,
    Points,
    /// A grey line that the others are read against.
    Reference,
}

impl Series {
    fn new(
        name: impl Into<String>,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points = points
            .into_iter()
            .filter(|(x, y)| x.is_finite() && y.is_finite());
        Self {
            name: name.into(),
            points: points.collect(),
            style,
            level: None,
        }
    }
}

impl Figure {
    pub fn new(loaded: &Loaded, subject: &str, charts: Vec<Chart>) -> Self {
        let when = names::time_of_day(&loaded.scenario)
            .map_or(String::new(), |when| format!(", in {when}"));
        let settings = loaded
            .settings
            .iter()
            .map(|setting| format!("With {setting}."));
        Self {
            title: format!("{}: {subject}{when}", loaded.scenario.name),
            warnings: loaded.warnings(),
            notes: settings.chain([loaded.scenario.credit.clone()]).collect(),
            charts,
        }
    }

    /// With all that makes an answer from `setup` weak.
    fn doubting(mut self, setup: &Setup) -> Self {
        self.warnings.extend_from_slice(setup.doubts());
        self
    }

    fn noted(mut self, note: impl Into<String>) -> Self {
        self.notes.insert(0, note.into());
        self
    }

    /// Whether the file's ending asks for a chart.
    pub fn is_named_by(path: &Path) -> bool {
        matches!(Format::of(path), Some(Format::Svg | Format::Html))
    }

    /// As SVG or HTML, by the file's ending.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        if !Self::is_named_by(path) {
            return Err(InputError::at(
                path.display(),
                "end the name of a chart with .svg or .html",
            )
            .into());
        }
        let page = self.page(Format::of(path) == Some(Format::Html));
        (page.and_then(|page| write_atomically(path, page.as_bytes())))
            .map_err(|cause| Error::io(format!("write {}", path.display()), cause))
    }
}

/// `Coverage within 10 minutes, %`.
fn heading(measure: &Measure, scenario: &Scenario) -> String {
    let heading = format!(
        "{}, {}",
        measure.label_in(scenario),
        measure.unit(&scenario.currency)
    );
    heading.trim_end_matches([',', ' ']).to_owned()
}
