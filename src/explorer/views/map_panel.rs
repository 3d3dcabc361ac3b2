//! A map in a panel, with its legend.

use ratatui::layout::{Position, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::shading::Shading;
use super::widgets::{Canvas, Panel, flow};
use crate::explorer::case::Case;
use crate::explorer::layout::{map_parts, padded};
use crate::explorer::map::{Map, Paint, Pointer, Viewport};
use crate::explorer::state::{App, Layer, Pane};
use crate::report::layers::{self, Subject};
use crate::report::number;

/// The map of the Explore view.
pub fn main(app: &App, canvas: &mut Canvas, area: Rect) {
    let (layer, zone) = (app.explore.layer, app.explore.cursor);
    let panel = Panel::new("Map")
        .about(layer_title(app, layer))
        .aside(aside(app))
        .footer(footer(app, canvas));
    canvas.panel(area, panel.lit(app.theme, app.explore.pane == Pane::Map));
    let pointer = Pointer {
        zone,
        in_area: app.edited_area().is_some_and(|area| area.contains(zone)),
    };
    let shading = layer_shading(app, layer);
    let map = Map {
        pointer: Some(pointer),
        outline: app
            .edited_area()
            .filter(|_| !matches!(layer, Layer::AREAS | Layer::WhatIf)),
        ..map(app, &shading)
    };
    // Ticks on the border lead the eye to a zone that is only a dot.
    if let Some(Position { y, .. }) = with_legend(canvas, area, &map, &shading) {
        canvas.mark((area.left(), y).into(), '▸', app.theme.cursor());
        canvas.mark((area.right() - 1, y).into(), '◂', app.theme.cursor());
    }
}

/// With the class of rider, where the layer tells of one.
pub fn layer_title(app: &App, layer: Layer) -> String {
    match (&app.class, layer) {
        (Some(class), Layer::Of(own))
            if !matches!(own, layers::Layer::Areas | layers::Layer::Congestion) =>
        {
            format!("{}, {class}", own.name())
        }
        _ => layer.name().into(),
    }
}

/// A second map, for a screen with room to show service and areas at once.
pub fn inset(app: &App, canvas: &mut Canvas, area: Rect) {
    let layer = match (
        app.explore.layer,
        app.scenario().market().leads_with_coverage,
    ) {
        (Layer::AREAS, false) => Layer::Of(layers::Layer::Wait),
        (Layer::AREAS, true) => Layer::Of(layers::Layer::Coverage),
        _ => Layer::AREAS,
    };
    canvas.panel(
        area,
        Panel::new("Whole city").about(layer_title(app, layer)),
    );
    let shading = layer_shading(app, layer);
    let whole_city = Map {
        viewport: Viewport::default(),
        ..map(app, &shading)
    };
    with_legend(canvas, area, &whole_city, &shading);
}

/// The areas of a design that is not being edited.
pub fn preview(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel, case: &Case) {
    let shading = Shading::areas(case.scenario(), &case.design, app.fleet_in(case));
    draw(app, canvas, area, panel, &shading);
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel, shading: &Shading) {
    canvas.panel(area, panel.aside(aside(app)).footer(caveat(app, area)));
    with_legend(canvas, area, &map(app, shading), shading);
}

/// Every view shares the zoom, so that one part of the city can be followed through them all.
pub fn map<'a>(app: &'a App, shading: &'a Shading) -> Map<'a> {
    Map {
        city: &app.scenario().city,
        geometry: &app.geometry,
        viewport: app.explore.viewport,
        paints: &shading.paints,
        figures: &shading.figures,
        outline: None,
        pointer: None,
        theme: app.theme,
    }
}

fn with_legend(canvas: &mut Canvas, panel: Rect, map: &Map, shading: &Shading) -> Option<Position> {
    let (picture, place) = map_parts(panel);
    legend(
        canvas,
        place,
        &shading.legend,
        map.outline.map(|_| map.outline_sample(picture)),
    );
    map.draw(picture, &mut canvas.buffer)
}

/// Set tighter where it would not fit otherwise, and at the foot of its place.
pub fn legend(
    canvas: &mut Canvas,
    mut area: Rect,
    entries: &[(Paint, String)],
    outline: Option<&'static str>,
) {
    let theme = canvas.theme;
    let set = |patch: usize, gap, area: Rect| {
        let item = |(paint, label): &(Paint, String)| {
            Line::from(vec![paint.sample(patch, theme), format!(" {label}").into()])
        };
        let edge = outline.map(|sample| Line::from(vec![sample.bold(), " area".into()]));
        flow(entries.iter().map(item).chain(edge), area.width, gap)
    };
    let mut lines = set(2, "  ", padded(area));
    if lines.len() > area.height.into() {
        lines = set(1, " ", area);
    }
    let spare = area.height.saturating_sub(lines.len() as u16);
    (area.y, area.height) = (area.y + spare, area.height - spare);
    canvas.lines(area, lines.into_iter().map(Line::centered));
}

/// What the map must say of itself, in a word or two where the panel is narrow.
pub fn caveat(app: &App, panel: Rect) -> Span<'static> {
    let whole = app.geometry.caveat.unwrap_or_default();
    let short = whole.split(':').next().unwrap_or(whole);
    Span::styled(
        if whole.len() + 4 <= panel.width.into() {
            whole
        } else {
            short
        },
        app.theme.faint(),
    )
}

/// The baseline's figures help to set the classes, which then move little from edit to edit.
fn layer_shading(app: &App, layer: Layer) -> Shading {
    let subject = app.subject();
    let baseline = Subject {
        scenario: app.baseline.case.scenario(),
        design: &app.baseline.case.design,
        solved: subject.reference,
        ..subject
    };
    match (layer, &app.draft) {
        (Layer::WhatIf, _) => Shading::what_if(app),
        (Layer::AREAS, Some(draft)) => {
            Shading::of(layers::Layer::Areas, subject, &[]).with_draft(draft)
        }
        (Layer::Of(layer), _) => Shading::of(layer, subject, &[subject, baseline]),
    }
}

fn aside(app: &App) -> Span<'static> {
    let viewport = app.explore.viewport;
    match app.explore.pen {
        Some(pen) => Span::styled(
            if pen.erases { "eraser" } else { "pen" },
            app.theme.cursor().reversed(),
        ),
        None if viewport.is_zoomed() => Span::styled(
            format!("{}x", number::fixed(viewport.magnification(), 1)),
            app.theme.faint(),
        ),
        None => Span::default(),
    }
}

fn footer(app: &App, canvas: &Canvas) -> Line<'static> {
    let (city, progress) = (
        &app.scenario().city,
        app.what_if.as_ref().and_then(|it| it.progress()),
    );
    let note = match (app.explore.layer, progress) {
        (Layer::WhatIf, Some(progress)) => Span::styled(progress, app.theme.warning()),
        (Layer::WhatIf, _) => canvas.faint(format!(
            "welfare, {}",
            number::per_hour(&app.scenario().currency)
        )),
        (Layer::Of(layer), _) if layer.is_a_change() => {
            canvas.faint(format!("against {}", app.baseline.name))
        }
        _ => canvas.faint(
            city.group_of(app.explore.cursor)
                .map_or(String::new(), |it| format!("in {}", city.group(it).name)),
        ),
    };
    let mut panel = app.explore_panels().map;
    panel.width = panel.width.saturating_sub(note.width() as u16 + 3);
    let caveat = caveat(app, panel);
    let gap = if caveat.width() > 0 && note.width() > 0 {
        " · "
    } else {
        ""
    };
    Line::from(vec![caveat, canvas.faint(gap), note])
}
