//! Results as CSV, GeoJSON, SVG and HTML.

mod html;
mod layers;
mod markup;
mod shapes;
mod svg;
mod tables;

pub use html::{Dossier, html};
pub use svg::svg;
pub use tables::{TableKind, csv, geojson};
