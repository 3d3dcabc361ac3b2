//! Maps as SVG: a page of their own, or parts of the HTML report.

use super::layers::{self, HATCHED, Layer, key_in_use};
use super::markup::escape;
use super::shapes::{SIDE, Shapes};
use crate::formats::city::Outlines;
use crate::report::comparison::Compared;
use crate::report::text::{truncate, wrap};
use crate::report::{measures, names, number};
use crate::scenario::{City, Scenario};

/// With more zones than this their ids would hide the map.
const MOST_LABELS: usize = 40;
const MARGIN: f64 = 50.0;
const LINE: f64 = 38.0;
/// Room below a map for its scale bar.
pub const FOOT: f64 = 45.0;

pub const NO_TAXI_PATTERN: &str = r##"<pattern id="no-taxi" width="9" height="9" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="9" height="9" fill="#fff"/><rect width="3" height="9" fill="#5b6168"/></pattern>"##;

/// Whether each map holds its own paths, as drawing programs like, or refers to [`definitions`].
#[derive(Clone, Copy)]
pub enum Paths {
    Own,
    Shared,
}

pub fn definitions(shapes: &Shapes) -> String {
    let zones = shapes.zones.iter().enumerate();
    (zones.filter_map(|(zone, shape)| {
        Some(format!(
            "<path id=\"z{zone}\" d=\"{}\"/>\n",
            shape.as_ref()?.path
        ))
    }))
    .collect()
}

/// The inside of one map.
pub fn map(city: &City, shapes: &Shapes, layer: &Layer, paths: Paths) -> String {
    let drawn = || {
        (city.zone_ids().zip(&shapes.zones))
            .filter_map(|(zone, shape)| Some((zone, shape.as_ref()?)))
    };
    let mut svg = String::from(
        r##"<g fill-rule="evenodd" stroke="#fff" stroke-width="1.6" stroke-linejoin="round">"##,
    );
    for (zone, shape) in drawn() {
        let (class, value) = &layer.zones[zone.index()];
        let (tag, outline) = match paths {
            Paths::Own => ("path", format!("d=\"{}\"", shape.path)),
            Paths::Shared => ("use", format!("href=\"#z{}\"", zone.index())),
        };
        let tip = escape(&format!("{}: {value}", names::zone(city, zone)));
        let fill = layer.key[*class].0;
        let border = if fill == HATCHED {
            r##" stroke="#5b6168""##
        } else {
            ""
        };
        svg += &format!("\n<{tag} {outline} fill=\"{fill}\"{border}><title>{tip}</title></{tag}>");
    }
    svg += "</g>\n";
    if drawn().count() <= MOST_LABELS {
        svg += r##"<g font-size="36" text-anchor="middle" fill="#1d2329" stroke="#fff" stroke-width="6" stroke-linejoin="round" paint-order="stroke" pointer-events="none">"##;
        for (zone, shape) in drawn() {
            let id = escape(&truncate(&city.zone(zone).id, 8, "…"));
            svg += &format!(
                "<text x=\"{:.0}\" y=\"{:.0}\">{id}</text>",
                shape.centre.x,
                shape.centre.y + 12.0
            );
        }
        svg += "</g>\n";
    }
    svg + &scale_bar(shapes).unwrap_or_default()
}

fn scale_bar(shapes: &Shapes) -> Option<String> {
    let most_km = shapes.km_per_unit? * SIDE / 4.0;
    let tens = 10_f64.powf(most_km.log10().floor());
    let km = [5.0, 2.0, 1.0]
        .map(|times| times * tens)
        .into_iter()
        .find(|&km| km <= most_km)?;
    let (length, y) = (km / shapes.km_per_unit?, shapes.height + FOOT - 12.0);
    Some(format!(
        r##"<path d="M2 {y}m0-10v10h{length:.0}v-10" fill="none" stroke="#5b6168" stroke-width="2.5"/><text x="{:.0}" y="{y}" font-size="28" fill="#5b6168">{} km</text>"##,
        length + 14.0,
        number::plain(km)
    ))
}

/// A page with one design's service areas beside its waits.
pub fn svg(scenario: &Scenario, solved: &Compared, outlines: Option<&Outlines>) -> String {
    let shapes = Shapes::of(&scenario.city, outlines);
    let results = [&solved.equilibrium];
    let panel_width = shapes.width.max(0.7 * SIDE);
    let width = 2.0 * panel_width + 3.0 * MARGIN;
    let letters = |size: f64| ((width - 2.0 * MARGIN) / (0.56 * size)) as usize;
    let mut page = Page {
        body: String::new(),
        y: MARGIN,
    };
    let title = format!("{}: {}", scenario.name, solved.name);
    page.line(
        MARGIN,
        44.0,
        "font-weight=\"600\"",
        &truncate(&title, letters(44.0), "…"),
    );
    for line in wrap(&headline(scenario, solved), letters(26.0)) {
        page.line(MARGIN, 26.0, "", &line);
    }
    let (top, mut bottom) = (page.y + LINE, 0.0_f64);
    for (index, layers) in [layers::areas(scenario, &results), layers::waits(&results)]
        .iter()
        .enumerate()
    {
        page.y = top;
        page.panel(
            MARGIN + index as f64 * (panel_width + MARGIN),
            &scenario.city,
            &shapes,
            layers,
        );
        bottom = bottom.max(page.y);
    }
    page.y = bottom + LINE / 2.0;
    for line in wrap(&scenario.credit, letters(22.0)) {
        page.line(MARGIN, 22.0, "fill=\"#5b6168\"", &line);
    }
    let height = (page.y + MARGIN).ceil();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{}\" height=\"{}\" \
         font-family=\"system-ui, sans-serif\" fill=\"#1d2329\">\n<title>{}</title>\n<defs>{NO_TAXI_PATTERN}</defs>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
        width / 2.0,
        height / 2.0,
        escape(&title),
        page.body
    )
}

fn headline(scenario: &Scenario, solved: &Compared) -> String {
    let figures = &solved.equilibrium.measures;
    let each = measures::shown(scenario).map(|measure| {
        let text = format!(
            "{} {} {}",
            measure.label,
            measure.show(figures),
            measure.unit(&scenario.currency)
        );
        text.trim_end().replace(' ', "\u{a0}")
    });
    let warning = (!figures.converged).then(|| "NOT CONVERGED: do not rely on this map".to_owned());
    warning
        .into_iter()
        .chain(each)
        .collect::<Vec<_>>()
        .join("\u{a0}· ")
}

/// Filled from the top down.
struct Page {
    body: String,
    y: f64,
}

impl Page {
    fn line(&mut self, x: f64, size: f64, style: &str, text: &str) {
        self.y += 1.45 * size;
        self.body += &format!(
            "<text x=\"{x}\" y=\"{:.0}\" font-size=\"{size}\" {style}>{}</text>\n",
            self.y,
            escape(text)
        );
    }

    fn panel(&mut self, x: f64, city: &City, shapes: &Shapes, layers: &[Layer]) {
        self.line(x, 32.0, "font-weight=\"600\"", layers[0].title);
        let map = map(city, shapes, &layers[0], Paths::Own);
        self.body += &format!(
            "<g transform=\"translate({x} {:.0})\">{map}</g>\n",
            self.y + 20.0
        );
        self.y += 20.0 + shapes.height + FOOT;
        for (fill, meaning) in key_in_use(layers) {
            self.line(x + 48.0, 26.0, "", &truncate(meaning, 44, "…"));
            self.body += &format!(
                "<rect x=\"{x}\" y=\"{:.0}\" width=\"36\" height=\"26\" fill=\"{fill}\" stroke=\"#9aa1a8\"/>\n",
                self.y - 22.0
            );
        }
    }
}
