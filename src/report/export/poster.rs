//! One design's maps as an SVG page: its service areas, coverage and waits.

use std::io;

use askama::Template;

use super::map::{FOOT, Maps, SIDE, Shapes};
use super::markup;
use crate::import::city::Outlines;
use crate::report::layers::Layer;
use crate::report::text::{truncate, wrap};
use crate::report::{measures, names};
use crate::study::Solved;

const LAYERS: [Layer; 3] = [Layer::Areas, Layer::Coverage, Layer::Wait];
const MARGIN: f64 = 50.0;
const KEY_LINE: f64 = 40.0;
const INK: &str = "#1d2329";
const SOFT: &str = "#5b6168";
const ALARM: &str = "#b3261e";

#[derive(Template)]
#[template(
    path = "poster.svg",
    config = "src/report/export/templates/askama.toml"
)]
struct Poster {
    title: String,
    shapes: Shapes,
    width: f64,
    /// Filled from the top down.
    height: f64,
    lines: Vec<Line>,
    panels: Vec<Panel>,
}

struct Line {
    text: String,
    y: f64,
    size: f64,
    colour: &'static str,
}

struct Panel {
    x: f64,
    y: f64,
    maps: Maps,
}

pub fn svg(solved: &Solved, outlines: Option<&Outlines>) -> io::Result<String> {
    let scenario = solved.scenario();
    let shapes = Shapes::of(&scenario.city, outlines);
    let column = shapes.width.max(0.7 * SIDE) + MARGIN;
    let when = names::time_of_day(scenario).map(|when| format!(", in {when}"));
    let title = format!(
        "{}: {}{}",
        scenario.name,
        solved.name,
        when.unwrap_or_default()
    );
    let mut poster = Poster {
        title: title.clone(),
        shapes,
        width: MARGIN + LAYERS.len() as f64 * column,
        height: MARGIN / 2.0,
        lines: Vec::new(),
        panels: Vec::new(),
    };
    poster.paragraph(&truncate(&title, 200, "…"), 48.0, INK);
    if !solved.equilibrium.measures.converged {
        poster.paragraph("NOT CONVERGED: do not rely on this map", 30.0, ALARM);
    }
    for warning in solved.loaded().warnings() {
        poster.paragraph(&format!("WARNING: {warning}"), 30.0, ALARM);
    }
    poster.paragraph(&figures(solved), 28.0, INK);
    let top = poster.height + 2.0 * MARGIN;
    for (index, layer) in LAYERS.into_iter().enumerate() {
        let maps = Maps::of(
            layer,
            None,
            std::slice::from_ref(solved),
            solved,
            &poster.shapes,
        );
        let key = KEY_LINE * (maps.key.len() + maps.edges.len()) as f64;
        poster.height = poster
            .height
            .max(top + poster.shapes.height + FOOT + key + MARGIN / 2.0);
        let x = MARGIN + index as f64 * column;
        poster.panels.push(Panel { x, y: top, maps });
    }
    let settings: Vec<_> = solved
        .loaded()
        .settings
        .iter()
        .map(|setting| format!(" With {setting}."))
        .collect();
    let foot = format!(
        "{}{} {}",
        names::coverage_meaning(scenario),
        settings.concat(),
        scenario.credit
    );
    poster.paragraph(&foot, 24.0, SOFT);
    poster.height = (poster.height + MARGIN).ceil();
    markup::render(&poster)
}

impl Poster {
    fn paragraph(&mut self, text: &str, size: f64, colour: &'static str) {
        for text in wrap(text, ((self.width - 2.0 * MARGIN) / (0.56 * size)) as usize) {
            self.height += (1.45 * size).round();
            self.lines.push(Line {
                text,
                y: self.height,
                size,
                colour,
            });
        }
    }
}

/// Each measure is kept on one line.
fn figures(solved: &Solved) -> String {
    let scenario = solved.scenario();
    let each = measures::leading(scenario).map(|measure| {
        let (figure, unit) = (
            measure.show_stored(measure.stored_in(scenario, &solved.equilibrium)),
            measure.unit(&scenario.currency),
        );
        format!("{} {figure} {unit}", measure.label_in(scenario))
            .trim_end()
            .replace(' ', "\u{a0}")
    });
    each.collect::<Vec<_>>().join("\u{a0}· ")
}
