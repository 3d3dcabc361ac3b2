//! The brief: one page that can be handed to a reader who does not have the program. These files
//! work out its figures and sentences, and the templates lay them out.

mod appendix;
mod basis;

mod contents;
mod coverage;

mod findings;
mod gains;
mod options;
mod ranges;
mod recommendation;

mod tiles;

use std::io;

use askama::Template;
use itertools::Itertools;

pub use contents::Contents;

use super::map::{FOOT, Maps, SIDE, Shapes};
use super::markup;
use crate::report::layers::Layer;
use crate::report::table::{Align, Cell, Mark, Table, Tone};
use crate::report::text::{as_sentence, capitalised};
use crate::report::{chart, names};
use crate::scenario::Scenario;

#[derive(Template)]
#[template(
    path = "brief.html",
    config = "src/report/export/templates/askama.toml"
)]
struct Brief<'a> {
    contents: &'a Contents<'a>,
    scenario: &'a Scenario,
    when: Option<String>,
    target_wait: String,
    alarms: Vec<String>,
    recommendation: recommendation::Recommendation,
    tiles: Vec<tiles::Tile>,
    shapes: Shapes,
    maps: Vec<Maps>,
    coverage: Vec<coverage::Breakdown>,
    gains: Vec<gains::Gains>,
    options: options::Options,
    /// The plan's charts as SVG, and their table.
    curve: Option<(Vec<String>, Table)>,
    ranges: Option<ranges::Ranges>,
    basis: basis::Basis,
    appendix: appendix::Appendix,
}

pub fn html(contents: &Contents) -> io::Result<String> {
    let (scenario, baseline) = (contents.scenario(), contents.baseline());
    let shapes = Shapes::of(&scenario.city, contents.outlines);
    // One fleet's area is plain from its edge on the other maps.
    let has_several_areas =
        (contents.designs.iter()).any(|design| design.equilibrium.design.areas().count() > 1);
    let layers = (has_several_areas.then_some(Layer::Areas).into_iter())
        .chain([Layer::Coverage, Layer::Wait])
        .map(|layer| (layer, None))
        .chain(
            scenario
                .class_ids()
                .map(|class| (Layer::Coverage, Some(class))),
        );
    let others = Vec::from_iter(contents.alternatives().cloned());
    let change = (!others.is_empty())
        .then(|| Maps::of(Layer::CoverageChange, None, &others, baseline, &shapes));
    let recommendation = recommendation::of(contents);
    markup::render(&Brief {
        contents,
        scenario,
        when: names::time_of_day(scenario),
        target_wait: names::minutes(scenario.target_wait_h),
        alarms: alarms(contents),
        tiles: recommendation.subject.map_or(Vec::new(), |subject| {
            tiles::of(contents, &contents.designs[subject])
        }),
        ranges: (contents.ranges.zip(recommendation.subject))
            .map(|(summary, subject)| ranges::of(contents, summary, subject)),
        recommendation,
        maps: change
            .into_iter()
            .chain(
                layers.map(|(layer, class)| {
                    Maps::of(layer, class, contents.designs, baseline, &shapes)
                }),
            )
            .collect(),
        coverage: coverage::breakdowns(contents),
        gains: (contents
            .alternatives()
            .map(|design| gains::of(contents, design, &shapes)))
        .collect(),
        options: options::of(contents),
        curve: curve(contents)?,
        basis: basis::of(contents),
        appendix: appendix::of(contents),
        shapes,
    })
}

fn curve(contents: &Contents) -> io::Result<Option<(Vec<String>, Table)>> {
    let (Some(plan), [baseline, .., planned]) = (contents.plan, contents.designs) else {
        return Ok(None);
    };
    let charts = chart::curve(plan, baseline, planned);
    let charts: Vec<_> = charts
        .iter()
        .map(chart::Chart::svg)
        .collect::<io::Result<_>>()?;
    Ok((!charts.is_empty()).then(|| (charts, plan.curve_table(baseline, planned))))
}

/// All that makes the answer weak, a sentence each.
fn alarms(contents: &Contents) -> Vec<String> {
    let failed = contents
        .designs
        .iter()
        .filter(|it| !it.equilibrium.measures.converged);
    let failed = failed.map(|it| {
        format!(
            "The solve of {} did not converge. Do not rely on its figures.",
            it.name
        )
    });
    let interrupted = contents
        .plan
        .filter(|plan| plan.interrupted)
        .map(|_| "the plan was interrupted, so fewer taxis may do".to_owned());
    let warnings = contents
        .designs
        .iter()
        .flat_map(|it| it.loaded().warnings());
    let all = failed
        .chain(interrupted)
        .chain(warnings)
        .chain(contents.doubts.iter().cloned());
    all.map(|it| as_sentence(&it)).unique().collect()
}

impl Brief<'_> {
    /// What the ranges say of the design that is recommended.
    fn how_sure(&self) -> Option<String> {
        let ranges = self.ranges.as_ref()?;
        let sentence = ranges
            .sentences
            .get(self.recommendation.subject?.checked_sub(1)?)?;
        // A plan made with a confidence has said so already, from its own draws.
        let has_confidence = self
            .contents
            .plan
            .is_some_and(|plan| plan.confidence.is_some());
        Some(
            match ranges.limits_met.as_ref().filter(|_| !has_confidence) {
                Some(limits) => format!("{sentence} {limits}"),
                None => sentence.clone(),
            },
        )
    }

    fn is_street(&self) -> bool {
        self.scenario.market().has_zone_constants
    }

    /// A narrow map needs room for its caveat.
    fn map_width(&self) -> f64 {
        self.shapes.width.max(0.7 * SIDE)
    }

    fn map_height(&self) -> f64 {
        self.shapes.height + FOOT
    }
}

/// The classes of the style sheet that a cell has.
fn class_of(cell: &Cell, align: Align) -> String {
    let kind = match (cell.bar(), cell.fill, align) {
        (Some(_), ..) if cell.tone == Tone::Plain => "plot range",
        (Some(_), ..) => "plot",
        (_, Some(_), _) => "shaded",
        (.., Align::Left) => "text",
        (.., Align::Right) => "",
    };
    let indent = if cell.text().starts_with(' ') {
        " part"
    } else {
        ""
    };
    format!("{kind} {}{indent}", class_of_tone(&cell.tone))
        .trim()
        .to_owned()
}

fn class_of_tone(tone: &Tone) -> &'static str {
    match tone {
        Tone::Plain | Tone::Met => "",
        Tone::Same => "same",
        Tone::Better => "better",
        Tone::Worse => "worse",
        Tone::Short => "under",
    }
}

fn class_of_mark(mark: &Mark) -> String {
    format!("{mark:?}").to_lowercase()
}

/// A place along a bar, as the style sheet takes it.
fn along(place: f64) -> String {
    format!("{:.1}%", 100.0 * place)
}
