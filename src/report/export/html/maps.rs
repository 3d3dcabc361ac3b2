//! The report's maps, and the zones that gain and lose.

use super::super::layers::{self, Layer, key_in_use};
use super::super::markup::escape;
use super::super::shapes::Shapes;
use super::super::svg::{self, FOOT, NO_TAXI_PATTERN, Paths};
use super::Dossier;
use super::figures::wait_cell;
use super::page::{Html, element, join, note, table};
use crate::report::changes::{ZoneChange, zone_changes};
use crate::report::comparison::Compared;
use crate::report::{names, number};

/// The winners, and the losers, that are listed.
const ZONES_SHOWN: usize = 6;
/// Smaller gains would be shown as zero.
const LEAST_GAIN: f64 = 0.5;

/// Each zone's outline is in the page once, however many maps show it.
pub fn definitions(shapes: &Shapes) -> Html {
    let paths = svg::definitions(shapes);
    Html::trusted(format!(
        "<svg class=\"definitions\" aria-hidden=\"true\"><defs>{NO_TAXI_PATTERN}\n{paths}</defs></svg>\n"
    ))
}

pub fn side_by_side(dossier: &Dossier, shapes: &Shapes) -> Html {
    let results: Vec<_> = dossier
        .designs
        .iter()
        .map(|design| &design.equilibrium)
        .collect();
    let row = |layers: Vec<Layer>| {
        let figures = layers.iter().zip(dossier.designs).map(|(layer, design)| {
            element(
                "figure",
                join([
                    element("figcaption", &design.name),
                    map(dossier, shapes, layer, design),
                ]),
            )
        });
        let maps = element("div class=\"maps\"", Html::from_iter(figures));
        element(
            "div class=\"block\"",
            join([element("h3", layers[0].title), maps, key(&layers)]),
        )
    };
    let about = "A hatched zone has travellers but cannot keep taxis: so few would hire one there that drivers go elsewhere.";
    let any_unserved = results
        .iter()
        .any(|result| result.measures.zones_without_taxis > 0);
    let hatching = if any_unserved {
        note(about)
    } else {
        Default::default()
    };
    join([
        row(layers::areas(dossier.scenario(), &results)),
        row(layers::waits(&results)),
        hatching,
    ])
}

pub fn changes(dossier: &Dossier, shapes: &Shapes) -> Html {
    let first = &dossier.designs[0];
    let block = |design: &Compared| {
        let layer = [layers::wait_change(&first.equilibrium, &design.equilibrium)];
        let figure = join([
            element("figcaption", layer[0].title),
            map(dossier, shapes, &layer[0], design),
            key(&layer),
        ]);
        let both = join([
            element("figure", figure),
            element("div", most_changed(dossier, design)),
        ]);
        let heading = element("h3", format!("From “{}” to “{}”", first.name, design.name));
        element(
            "div class=\"block\"",
            join([heading, element("div class=\"change\"", both)]),
        )
    };
    let about = "A zone's gain is the change in consumer surplus of the trips that start there. It counts fares and \
                 choice as well as waits, so a zone can gain from a cheaper fleet even as its mean wait grows.";
    join([
        note(about),
        dossier.designs[1..].iter().map(block).collect(),
    ])
}

fn most_changed(dossier: &Dossier, design: &Compared) -> Html {
    let scenario = dossier.scenario();
    let mut changes = zone_changes(&dossier.designs[0].equilibrium, &design.equilibrium);
    changes.retain(|change| change.gain.abs() >= LEAST_GAIN);
    let (winners, losers) = changes.split_at(changes.partition_point(|change| change.gain > 0.0));
    let summary = element(
        "p",
        format!(
            "Travellers gain in {} and lose in {}.",
            number::counted(winners.len(), "zone"),
            number::count(losers.len())
        ),
    );
    if changes.is_empty() {
        return summary;
    }
    let row = |change: &ZoneChange| {
        vec![
            names::zone(&scenario.city, change.zone).into(),
            number::signed(change.gain, 0).into(),
            wait_cell(change.wait_before_h),
            wait_cell(change.wait_after_h),
        ]
    };
    let shown = winners
        .iter()
        .take(ZONES_SHOWN)
        .chain(&losers[losers.len().saturating_sub(ZONES_SHOWN)..]);
    let gain = format!("Gain, {}", number::per_hour(&scenario.currency));
    join([
        summary,
        table(
            1,
            ["Most changed", &gain, "Wait before, min", "Wait after, min"],
            shown.map(row),
        ),
    ])
}

fn map(dossier: &Dossier, shapes: &Shapes, layer: &Layer, design: &Compared) -> Html {
    Html::trusted(format!(
        "<svg class=\"map\" viewBox=\"0 0 {} {}\" preserveAspectRatio=\"xMinYMin\" role=\"img\" aria-label=\"{}\">{}</svg>\n",
        shapes.width,
        shapes.height + FOOT,
        escape(&format!("{}: {}", layer.title, design.name)),
        svg::map(&dossier.scenario().city, shapes, layer, Paths::Shared)
    ))
}

fn key(layers: &[Layer]) -> Html {
    let entry = |(fill, meaning): &(&str, String)| {
        let swatch = format!(
            "<svg viewBox=\"0 0 36 26\"><rect width=\"36\" height=\"26\" fill=\"{fill}\"/></svg>"
        );
        element("span", join([Html::trusted(swatch), meaning.into()]))
    };
    element(
        "div class=\"key\"",
        Html::from_iter(key_in_use(layers).map(entry)),
    )
}
