//! A map in a panel, with its legend.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};

use super::shading::{self, Shading};
use super::widgets::{Canvas, Panel, flow};
use crate::explorer::case::Case;
use crate::explorer::layout::map_parts;
use crate::explorer::map::{Map, Paint, Pointer, Viewport};
use crate::explorer::state::{App, Layer, Pane, Subject};
use crate::report::number;

/// The map of the Explore view.
pub fn main(app: &App, canvas: &mut Canvas, area: Rect) {
    let (layer, viewport) = (app.explore.layer, app.explore.viewport);
    let panel = Panel::new("Map").about(layer.name());
    let panel = panel
        .aside(canvas.faint(zoom(viewport)))
        .footer(footer(app, canvas));
    canvas.panel(area, panel.lit(app.theme, app.explore.pane == Pane::Map));
    let zone = app.explore.cursor;
    let pointer = Pointer {
        zone,
        in_area: app.edited_area().is_some_and(|area| area.contains(zone)),
    };
    let (picture, legend_place) = map_parts(area);
    let shading = layer_shading(app, layer);
    let map = Map {
        pointer: Some(pointer),
        ..map(app, &shading)
    };
    // Ticks on the border lead the eye to a zone that is only a dot.
    if let Some(Position { y, .. }) = map.draw(picture, &mut canvas.buffer) {
        canvas.mark((area.left(), y).into(), '▸', app.theme.cursor());
        canvas.mark((area.right() - 1, y).into(), '◂', app.theme.cursor());
    }
    legend(canvas, legend_place, &shading.legend);
}

/// A second map, for a screen with room to show waits and areas at once.
pub fn inset(app: &App, canvas: &mut Canvas, area: Rect) {
    let layer = match app.explore.layer {
        Layer::Areas => Layer::Wait,
        _ => Layer::Areas,
    };
    let panel = Panel::new("Whole city").about(layer.name());
    canvas.panel(area, panel);
    let (shading, (picture, legend_place)) = (layer_shading(app, layer), map_parts(area));
    let whole_city = Map {
        viewport: Viewport::default(),
        ..map(app, &shading)
    };
    whole_city.draw(picture, &mut canvas.buffer);
    legend(canvas, legend_place, &shading.legend);
}

/// The areas of a design that is not being edited.
pub fn preview(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel, case: &Case) {
    let shading = shading::areas(case.scenario(), &case.design, app.explore.fleet);
    draw(app, canvas, area, panel, &shading);
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel, shading: &Shading) {
    canvas.panel(area, panel.aside(canvas.faint(zoom(app.explore.viewport))));
    let (picture, legend_place) = map_parts(area);
    map(app, shading).draw(picture, &mut canvas.buffer);
    legend(canvas, legend_place, &shading.legend);
}

/// Every view shares the zoom, so that one part of the city can be followed through them all.
pub fn map<'a>(app: &'a App, shading: &'a Shading) -> Map<'a> {
    Map {
        city: &app.scenario().city,
        atlas: &app.atlas,
        viewport: app.explore.viewport,
        paints: &shading.paints,
        figures: &shading.figures,
        pointer: None,
        theme: app.theme,
    }
}

/// Set tighter where it would not fit otherwise, and at the foot of its place.
pub fn legend(canvas: &mut Canvas, mut area: Rect, entries: &[(Paint, String)]) {
    let theme = canvas.theme;
    let set = |patch: usize, gap, area: Rect| {
        let item = |(paint, label): &(Paint, String)| {
            Line::from(vec![paint.sample(patch, theme), format!(" {label}").into()])
        };
        flow(entries.iter().map(item), area.width, gap)
    };
    let mut lines = set(2, "  ", area.inner(Margin::new(1, 0)));
    if lines.len() > area.height.into() {
        lines = set(1, " ", area);
    }
    let spare = area.height.saturating_sub(lines.len() as u16);
    (area.y, area.height) = (area.y + spare, area.height - spare);
    canvas.lines(area, lines.into_iter().map(Line::centered));
}

/// The baseline's figures help to set the classes, which then move little from edit to edit.
fn layer_shading(app: &App, layer: Layer) -> Shading {
    let subject = app.subject();
    let baseline = Subject {
        case: &app.baseline.case,
        solved: subject.reference,
        ..subject
    };
    match layer {
        Layer::WhatIf => shading::what_if(app),
        _ => Shading::of(layer, subject, app.explore.fleet, &[subject, baseline]),
    }
}

fn zoom(viewport: Viewport) -> String {
    match viewport.is_zoomed() {
        true => format!("{}x", number::fixed(viewport.magnification(), 1)),
        false => String::new(),
    }
}

fn footer(app: &App, canvas: &Canvas) -> Span<'static> {
    let progress = app.what_if.as_ref().map(|it| (it.solved, it.edits));
    match (app.explore.layer, progress) {
        (Layer::WhatIf, Some((solved, Some(edits)))) if solved < edits => Span::styled(
            format!("~ estimate; {solved} of {edits} solved"),
            app.theme.warning(),
        ),
        (Layer::WhatIf, Some((_, None))) => Span::styled("estimating…", app.theme.warning()),
        (Layer::WhatIf, _) => canvas.faint(format!(
            "welfare, {}",
            number::per_hour(&app.scenario().currency)
        )),
        (Layer::Gain, _) => canvas.faint(format!("vs {}", app.baseline.name)),
        _ => Span::default(),
    }
}
