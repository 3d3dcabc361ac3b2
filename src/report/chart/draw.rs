//! Lays out charts, and a page of them, in the units of their SVG.

use std::io;

use askama::Template;
use itertools::Itertools;

use super::scale::Scale;
use super::{Chart, Figure, Series, Style};
use crate::report::export::markup;
use crate::report::text::{truncate, width, wrap};

const WIDTH: f64 = 520.0;
/// The plot's top and bottom; the key follows below.
const TOP: f64 = 50.0;
const BOTTOM: f64 = 300.0;
const KEY_TOP: f64 = BOTTOM + 64.0;
const LINE_HEIGHT: f64 = 20.0;
/// Of a mean letter.
const LETTER: f64 = 7.2;
const MARGIN: f64 = 20.0;
/// A line with more points than this has no dots.
const MOST_DOTS: usize = 40;
/// After Okabe and Ito's colours, which the colour-blind can tell apart. Dashes then tell the rest.
const COLOURS: [&str; 6] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b88600", "#56b4e9",
];
const DASHES: [&str; 3] = ["none", "8 4", "2 4"];

#[derive(Template)]
#[template(path = "chart.svg", config = "src/report/export/templates/askama.toml")]
struct Drawing {
    title: String,
    x_title: String,
    x: Scale,
    y: Scale,
    height: f64,
    lines: Vec<Line>,
    marker: Option<(f64, String)>,
    /// Each with the side of its point that it is anchored to.
    labels: Vec<(f64, f64, &'static str, String)>,
}

struct Line {
    colour: &'static str,
    dashes: &'static str,
    path: String,
    dots: Vec<(f64, f64)>,
    level: Option<f64>,
    name: String,
    /// Where its entry in the key starts.
    key: (f64, f64),
}

#[derive(Template)]
#[template(
    path = "figure.svg",
    config = "src/report/export/templates/askama.toml"
)]
struct Page {
    is_html: bool,
    title: String,
    width: f64,
    /// Filled from the top down.
    height: f64,
    /// Each with its height, size and colour.
    texts: Vec<(f64, f64, &'static str, String)>,
    charts: Vec<(f64, f64, String)>,
}

impl Chart {
    pub fn svg(&self) -> io::Result<String> {
        markup::render(&self.drawing())
    }

    fn drawing(&self) -> Drawing {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let levels = self.series.iter().filter_map(|series| series.level);
        let y = Scale::over(
            points()
                .map(|it| it.1)
                .chain(levels)
                .chain(self.shows_zero.then_some(0.0)),
            0.0,
            [BOTTOM, TOP],
        );
        let longest = y.ticks().iter().map(|tick| tick.1.len()).max().unwrap_or(0);
        let across = [(14.0 + LETTER * longest as f64).round(), WIDTH - 30.0];
        let x = match self.x_names.len() {
            0 => {
                let xs = || {
                    points()
                        .map(|it| it.0)
                        .chain(self.marker.iter().map(|it| it.0))
                };
                let are_counts = xs().all(|it| it.fract() == 0.0);
                Scale::over(xs(), f64::from(are_counts), across)
            }
            count => {
                let room = ((across[1] - across[0]) / LETTER) as usize / count;
                Scale::named(
                    self.x_names.iter().map(|it| truncate(it, room.max(2), "…")),
                    across,
                )
            }
        };
        let mut key = (MARGIN, KEY_TOP);
        let lines = self.series.iter().enumerate().map(|(index, series)| {
            let mut line = Line::of(series, index, &x, &y);
            let room = 46.0 + LETTER * width(&line.name) as f64;
            if key.0 > MARGIN && key.0 + room > WIDTH {
                key = (MARGIN, key.1 + LINE_HEIGHT);
            }
            line.key = key;
            key.0 += if line.name.is_empty() {
                0.0
            } else {
                room.round()
            };
            line
        });
        let lines = lines.collect_vec();
        let labels = self.labels.iter().map(|((across, up), name)| {
            let side = if x.place(*across) < WIDTH / 2.0 {
                "start"
            } else {
                "end"
            };
            (
                x.place(*across),
                y.place(*up),
                side,
                truncate(name, 30, "…"),
            )
        });
        Drawing {
            title: truncate(&self.title, 62, "…"),
            x_title: truncate(&self.x_title, 66, "…"),
            marker: self
                .marker
                .as_ref()
                .map(|(at, name)| (x.place(*at), name.clone())),
            labels: labels.collect(),
            height: key.1
                + if key == (MARGIN, KEY_TOP) {
                    -10.0
                } else {
                    14.0
                },
            lines,
            x,
            y,
        }
    }
}

impl Line {
    fn of(series: &Series, index: usize, x: &Scale, y: &Scale) -> Self {
        let points = series
            .points
            .iter()
            .map(|it| (x.place(it.0), y.place(it.1)))
            .collect_vec();
        let mut path = points
            .iter()
            .enumerate()
            .map(|(nth, (x, y))| match series.style {
                Style::Points => String::new(),
                _ if nth == 0 => format!("M{x} {y}"),
                Style::Steps => format!("H{x}V{y}"),
                Style::Line | Style::Reference => format!("L{x} {y}"),
            });
        let (colour, dashes) = match series.style {
            Style::Reference => ("#59616a", "5 4"),
            _ => (
                COLOURS[index % COLOURS.len()],
                DASHES[index / COLOURS.len() % DASHES.len()],
            ),
        };
        let has_dots = series.style == Style::Points || points.len() <= MOST_DOTS;
        Self {
            colour,
            dashes,
            path: path.join(""),
            dots: if has_dots { points } else { Vec::new() },
            level: series.level.map(|level| y.place(level)),
            name: truncate(&series.name, 60, "…"),
            key: (0.0, 0.0),
        }
    }
}

impl Figure {
    /// The charts two abreast, under the title and over the notes.
    pub(super) fn page(&self, is_html: bool) -> io::Result<String> {
        let mut page = Page {
            is_html,
            title: self.title.clone(),
            width: 2.0 * MARGIN + WIDTH * self.charts.len().clamp(1, 2) as f64,
            height: MARGIN / 2.0,
            texts: Vec::new(),
            charts: Vec::new(),
        };
        page.paragraph(&self.title, 20.0, "#1d2329");
        for warning in &self.warnings {
            page.paragraph(&format!("WARNING: {warning}"), 13.0, "#b3261e");
        }
        for row in self.charts.chunks(2) {
            let top = page.height + MARGIN;
            for (column, drawing) in row.iter().map(Chart::drawing).enumerate() {
                page.height = page.height.max(top + drawing.height);
                page.charts.push((
                    MARGIN + WIDTH * column as f64,
                    top,
                    markup::render(&drawing)?,
                ));
            }
        }
        page.paragraph(&self.notes.join(" "), 13.0, "#59616a");
        page.height += MARGIN;
        markup::render(&page)
    }
}

impl Page {
    fn paragraph(&mut self, text: &str, size: f64, colour: &'static str) {
        for line in wrap(text, ((self.width - 2.0 * MARGIN) / (0.56 * size)) as usize) {
            self.height += (1.45 * size).round();
            self.texts.push((self.height, size, colour, line));
        }
    }
}
