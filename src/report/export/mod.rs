//! Results as CSV, GeoJSON, SVG and HTML.
