//! The Explore view: the map, and as many panels beside it as there is room for.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::tables::{self, Groups};
use super::widgets::{Canvas, Panel};
use super::{map_panel, welfare, zone_detail, zone_table};

use crate::explorer::layout::{ExplorePanels, SideTable, cut_top, padded};
use crate::explorer::state::{App, NO_AREA_TO_EDIT, zone_in_words};
use crate::explorer::story;
use crate::report::{number, text};
use crate::scenario::Segment;

/// Returns a hint for the message line, as each view does.
pub fn draw(app: &App, canvas: &mut Canvas) -> String {
    let panels = app.explore_panels();
    story(app, canvas, padded(panels.story));
    map_panel::main(app, canvas, panels.map);
    welfare::draw(app, canvas, panels.welfare);
    tables::fleets(app, canvas, panels.fleets);
    if !panels.table.is_empty() {
        zone_table::draw(app, canvas, panels.table, others(app, &panels));
    }
    if !panels.groups.is_empty() {
        let scenario = app.scenario();
        let groups = Groups {
            scenario,
            now: app.subject().solved.map(|it| &it.measures),
            before: app
                .baseline_at(app.time)
                .filter(|_| *app.case() != app.baseline.case),
            limits: &app.coverage_limits(),
            cursor: scenario
                .city
                .group_of(app.explore.cursor)
                .map(|it| Segment::of(scenario, Some(it), app.class())),
        };
        groups.draw(
            canvas,
            panels.groups,
            Panel::new("Groups").aside(others(app, &panels)),
        );
    }
    if !panels.day.is_empty() {
        tables::day(
            app,
            canvas,
            panels.day,
            Panel::new("Day").aside(others(app, &panels)),
        );
    }
    if !panels.zone.is_empty() {
        zone_detail::draw(app, canvas, panels.zone);
    }
    if !panels.inset.is_empty() {
        map_panel::inset(app, canvas, panels.inset);
    }
    hint(app)
}

/// What is being asked; after an edit, who gained and lost by it.
fn story(app: &App, canvas: &mut Canvas, mut area: Rect) {
    let edit = app
        .solutions
        .last_edit(app.time)
        .filter(|_| app.draft.is_none());
    let fits = |words: &str| text::wrap(words, area.width.into()).len() <= 2;
    let edit = edit.map(|[before, after]| story::of_edit(before, after, fits));
    if edit.is_none() || area.height > 2 {
        let question = story::question(app.case(), app.explore.fleet);
        canvas.line(
            cut_top(&mut area, 1),
            Span::styled(question, Style::new().bold()),
        );
    }
    let rest = edit.unwrap_or_else(|| story::imagined(app.case(), &app.today.case));
    canvas.prose(area, &rest, Style::new());
}

/// Names the tables that are out of sight.
fn others(app: &App, panels: &ExplorePanels) -> Span<'static> {
    let hidden = SideTable::all_of(app.scenario())
        .into_iter()
        .filter(|&it| panels.place_of(it).is_empty());
    let names: Vec<_> = hidden.map(SideTable::name).collect();
    match names.is_empty() {
        true => Span::default(),
        false => Span::styled(format!("i: {}", names.join("/")), app.theme.faint()),
    }
}

fn hint(app: &App) -> String {
    let (scenario, cursor) = (app.scenario(), app.explore.cursor);
    let Some(fleet) = app.explore.fleet else {
        return NO_AREA_TO_EDIT.into();
    };
    let (zone, name) = (
        zone_in_words(&scenario.city, cursor),
        &scenario.fleet(fleet).name,
    );
    if let Some(pen) = app.explore.pen {
        let verb = if pen.erases { "Erasing" } else { "Painting" };
        return format!("{verb} as the cursor moves; Esc lifts the pen. At {zone}.");
    }
    if let Some(draft) = app.draft_in_words() {
        return draft;
    }
    let stays_whole = app
        .case()
        .design
        .toggled(fleet, cursor, &scenario.city)
        .is_some();
    match (app.edited_area(), stays_whole) {
        (None, _) => {
            let taxis = number::whole(scenario.fleet(fleet).size);
            format!("Space starts fleet {name} in {zone}, and adds {taxis} taxis.")
        }
        (Some(area), true) if area.contains(cursor) => {
            format!("Space removes {zone} from fleet {name}.")
        }
        (Some(_), true) => format!("Space adds {zone} to the area of fleet {name}."),
        (Some(area), false) if !area.contains(cursor) => {
            format!("Space adds {zone}, apart from the area; C then joins them.")
        }
        (Some(area), false) if area.len() == 1 => {
            format!("Space removes {zone}, the area's last zone.")
        }
        (Some(_), false) => format!("Space removes {zone}, which splits the area."),
    }
}
