//! Finding zones by name or id.

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::form::type_into;
use super::picker::folded;
use super::{App, Dialog, Finder, drawing, explore, table};
use crate::explorer::keys::{Tool, View};
use crate::explorer::layout::SideTable;
use crate::scenario::{City, ZoneId};

/// The zones whose id or name holds the text, whatever its case and accents; closest first.
fn matches(city: &City, text: &str) -> Vec<ZoneId> {
    let wanted = folded(text);
    let closeness = |zone: ZoneId| {
        let (id, name) = (folded(&city.zone(zone).id), folded(&city.zone(zone).name));
        let tests = [
            id == wanted,
            name == wanted,
            name.starts_with(&wanted),
            id.starts_with(&wanted),
            name.contains(&wanted) || id.contains(&wanted),
        ];
        Some((tests.iter().position(|&passed| passed)?, zone))
    };
    let zones = city.zone_ids().filter(|_| !wanted.is_empty());
    let mut found: Vec<_> = zones.filter_map(closeness).collect();
    found.sort_unstable();
    found.into_iter().map(|(_, zone)| zone).collect()
}

pub fn open(app: &mut App) {
    (app.view, app.explore.side_table) = (View::Explore, SideTable::Zones);
    app.dialog = Some(Dialog::Find(Finder {
        input: Input::default(),
        matches: Vec::new(),
        before: app.explore.cursor,
    }));
}

pub fn press(app: &mut App, mut finder: Finder, key: KeyEvent) {
    let mut rows = 0;
    match key.code {
        KeyCode::Enter | KeyCode::Char('*') if finder.matches.is_empty() => {
            explore::point_at(app, finder.before);
            if !finder.input.value().is_empty() {
                app.warn(format!("No zone matches \"{}\".", finder.input.value()));
            }
            return;
        }
        KeyCode::Enter => return app.explore.matches = finder.matches,
        KeyCode::Char('*') => {
            app.explore.matches = finder.matches;
            return drawing::use_tool(app, Tool::Matches);
        }
        KeyCode::Esc => return explore::point_at(app, finder.before),
        KeyCode::Up | KeyCode::BackTab => rows = -1,
        KeyCode::Down | KeyCode::Tab => rows = 1,
        _ => {
            type_into(&mut finder.input, key);
            finder.matches = matches(&app.scenario().city, finder.input.value());
            explore::point_at(
                app,
                finder.matches.first().copied().unwrap_or(finder.before),
            );
        }
    }
    app.dialog = Some(Dialog::Find(finder));
    table::move_rows(app, rows);
}
