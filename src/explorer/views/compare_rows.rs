//! The rows under the maps of the Compare view, as many as there is room for.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::welfare::{change, label};
use crate::explorer::state::{App, Subject, zone_in_words};
use crate::formats::parameters;
use crate::report::changes::{ZoneChange, zone_changes};
use crate::report::measures::{self, Measure};
use crate::report::{number, text};

/// The most width that a cell uses.
pub const WIDEST: u16 = 40;
/// From this width a cell holds a figure and its difference.
const ROOMY: u16 = 19;
/// For each of [`measures::ALL`], how soon its row goes when there is no room; 0 never does.
const DISPENSABLE: [u8; 9] = [0, 5, 5, 1, 2, 3, 4, 6, 1];
const MOST_ZONES: u8 = 6;

pub struct Row {
    pub label: Line<'static>,
    pub cells: Vec<Line<'static>>,
    dispensable: u8,
}

pub fn rows(app: &App, subjects: &[Subject], width: u16, room: u16) -> Vec<Row> {
    let width = width.min(WIDEST);
    let mut rows = parameter_rows(app, subjects);
    for (measure, dispensable) in measures::ALL.iter().zip(DISPENSABLE) {
        let cells = |parts| {
            subjects
                .iter()
                .map(move |&it| cell(app, measure, it, parts))
                .collect()
        };
        let is_welfare = measure.label == measures::WELFARE.label;
        let parts = match is_welfare {
            _ if width >= ROOMY => Parts::Both,
            true => Parts::Figure,
            false => Parts::Tight(width),
        };
        rows.push(Row {
            label: label(app, measure),
            cells: cells(parts),
            dispensable,
        });
        if parts == Parts::Figure {
            rows.push(Row {
                label: "  difference".into(),
                cells: cells(Parts::Difference),
                dispensable,
            });
        }
    }
    if subjects.len() > 1 {
        rows.extend(zone_rows(app, subjects, width));
    }
    while rows.len() > room.into() {
        let least_needed = (0..rows.len()).max_by_key(|&index| rows[index].dispensable);
        rows.remove(least_needed.unwrap_or(0));
    }
    rows
}

#[derive(Clone, Copy, PartialEq)]
enum Parts {
    Both,
    /// Both if they fit this width; otherwise the difference.
    Tight(u16),
    Figure,
    Difference,
}

fn cell(app: &App, measure: &Measure, subject: Subject, parts: Parts) -> Line<'static> {
    let now = match subject.solved {
        None => return Line::styled("solving…", app.theme.faint()),
        Some(solved) if !solved.measures.converged => {
            return Line::styled("not converged", app.theme.bad());
        }
        Some(solved) => &solved.measures,
    };
    let reference = subject
        .reference
        .map(|it| &it.measures)
        .filter(|&it| !std::ptr::eq(it, now));
    let mut difference = reference.map(|before| change(app.theme, measure, now, before));
    let figure = Span::raw(measure.show(now));
    let width = match parts {
        Parts::Figure => return figure.bold().into(),
        Parts::Difference => return difference.unwrap_or_default().bold().into(),
        Parts::Both if reference.is_some() => 9,
        Parts::Tight(width) => match &difference {
            Some(it) if figure.width() + it.width().max(5) >= width.into() => {
                return it.clone().into();
            }
            _ => 5,
        },
        Parts::Both => 0,
    };
    if let Some(Span { content, .. }) = &mut difference {
        *content = format!(" {content:>width$}").into();
    }
    Line::from_iter([figure].into_iter().chain(difference))
}

/// A row for each parameter that any of the designs sets.
fn parameter_rows(app: &App, subjects: &[Subject]) -> Vec<Row> {
    let settings = subjects.iter().flat_map(|it| &it.case.world.settings);
    let mut keys: Vec<&str> = settings.map(|setting| setting.key()).collect();
    keys.sort_unstable();
    keys.dedup();
    let value = |subject: &Subject, key: &str| {
        let world = &subject.case.world;
        let own = parameters(&world.scenario)
            .into_iter()
            .find(|it| it.key == key);
        match world.settings.iter().rfind(|setting| setting.key() == key) {
            Some(set) => Line::styled(set.value().to_owned(), app.theme.warning().bold()),
            None => own
                .map_or("as given".into(), |it| it.value.to_string())
                .into(),
        }
    };
    let row = |(index, key): (usize, &str)| Row {
        label: Line::styled(
            key.trim_start_matches("fleets.").to_owned(),
            app.theme.warning(),
        ),
        cells: subjects.iter().map(|it| value(it, key)).collect(),
        dispensable: if index < 2 { 0 } else { 2 },
    };
    keys.into_iter().enumerate().map(row).collect()
}

/// The zones whose travellers gain most, and then those who lose most.
fn zone_rows(app: &App, subjects: &[Subject], width: u16) -> Vec<Row> {
    let changes = |it: &Subject| {
        let converged = [it.reference?, it.solved?].map(|it| it.measures.converged);
        (converged == [true; 2]).then_some(zone_changes(it.reference?, it.solved?))
    };
    let changes: Vec<_> = subjects
        .iter()
        .map(|it| changes(it).unwrap_or_default())
        .collect();
    let cell = |change: &ZoneChange| {
        let gain = format!(" {}", number::signed(change.gain, 0));
        let gain = if width >= ROOMY {
            format!("{gain:>10}")
        } else {
            gain
        };
        let name = zone_in_words(&app.scenario().city, change.zone);
        let name = text::truncate(&name, usize::from(width).saturating_sub(gain.len()), "…");
        Line::from(vec![
            name.into(),
            Span::styled(gain, app.theme.gain(change.gain)),
        ])
    };
    let mut rows = Vec::new();
    for (title, sign) in [("Gains most", 1.0), ("Loses most", -1.0)] {
        for rank in 0..MOST_ZONES {
            let nth = |changes: &Vec<ZoneChange>| {
                let index = if sign > 0.0 {
                    rank.into()
                } else {
                    changes.len().checked_sub(1 + usize::from(rank))?
                };
                changes
                    .get(index)
                    .filter(|it| sign * it.gain >= 0.5)
                    .map(cell)
            };
            let cells: Vec<_> = changes
                .iter()
                .map(|it| nth(it).unwrap_or_default())
                .collect();
            let unit = Span::styled(
                format!(" {}", number::per_hour(&app.scenario().currency)),
                app.theme.faint(),
            );
            if rank == 0 || cells.iter().any(|cell| cell.width() > 0) {
                rows.push(Row {
                    label: if rank == 0 {
                        vec![title.into(), unit].into()
                    } else {
                        Line::default()
                    },
                    cells,
                    dispensable: if rank == 0 { 1 } else { 3 + rank },
                });
            }
        }
    }
    rows
}
