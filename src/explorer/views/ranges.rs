//! The "How sure?" page of Compare: each design's range against the first, as the draws finish.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::compare_rows::Columns;
use super::compare_table::Row;
use crate::explorer::state::App;
use crate::report::{number, sensitivity, sentence, text};
use crate::study::sensitivity::{DesignSummary, Spread};

const INVITATION: &str = "Press U to solve these designs at many draws of what is not known \
    for sure, such as how much riders mind a wait. The ranges fill in as the draws finish.";
const NO_RANGES: &str = "This scenario does not say what is uncertain. Give its file an \
    `uncertainty`, with a [low, high] for each such parameter, or use `taxiscope sensitivity --vary`.";

pub fn rows(columns: &Columns) -> Vec<Row> {
    let (app, theme) = (columns.app, columns.app.theme);
    let Some(ranges) = app.ranges_of(columns.designs, app.time) else {
        return Vec::new();
    };
    let designs = &ranges.summary.designs;
    let unit = number::per_hour(&app.scenario().currency);
    let row = |label: String,
               priority,
               skipped: usize,
               cell: &dyn Fn(&DesignSummary) -> Line<'static>| Row {
        label: label.into(),
        cells: (designs.iter().enumerate().map(|(index, it)| {
            if index < skipped {
                Line::default()
            } else {
                cell(it)
            }
        }))
        .collect(),
        priority,
    };
    // A range takes one row where both its ends fit a cell, and otherwise two.
    let range =
        |label: String, priority, skipped, ends: &dyn Fn(&DesignSummary) -> [Span<'static>; 2]| {
            let both = row(label.clone(), priority, skipped, &|it| {
                let [low, high] = ends(it);
                Line::from(vec![low, " to ".into(), high])
            });
            if both
                .cells
                .iter()
                .all(|cell| cell.width() <= columns.width.into())
            {
                return vec![both];
            }
            let end = |label, index: usize| {
                row(label, priority, skipped, &|it| {
                    ends(it)[index].clone().into()
                })
            };
            vec![end(label, 0), end("  up to".into(), 1)]
        };
    let signed = |spread: &Spread, scale: f64, decimals| {
        [spread.min, spread.max]
            .map(|it| Span::styled(number::signed(scale * it, decimals), theme.gain(it)))
    };
    let mut rows = range(format!("Welfare, {unit}"), 0, 1, &|it| {
        signed(&it.welfare_change.spread, 1.0, 0)
    });
    rows.extend(range("Coverage, points".into(), 0, 1, &|it| {
        signed(&it.coverage_change.spread, 100.0, 1)
    }));
    for limit in &app.limits.min_coverage {
        let place = sentence::covered_place(&app.scenario().city, limit.segment.group());
        rows.extend(range(format!("{place}, %"), 1, 0, &|it| {
            let spread = limit
                .segment
                .group()
                .map_or(Some(it.coverage), |group| it.group_coverage[group.index()]);
            let ends = spread.map_or([f64::NAN; 2], |it| [it.min, it.max]);
            ends.map(|share| match number::fixed(100.0 * share, 1) {
                figure if share < limit.share => {
                    Span::styled(format!("!{figure}"), theme.warning())
                }
                figure => figure.into(),
            })
        }));
    }
    rows.push(row("Most welfare in".into(), 1, 0, &|it| {
        let of = if columns.width >= 13 { " of draws" } else { "" };
        format!("{}{of}", number::share_of_draws(it.best_share)).into()
    }));
    rows.push(row(format!("Largest regret {unit}"), 2, 0, &|it| {
        number::whole(it.largest_regret).into()
    }));
    rows.push(row("Driven most by".into(), 3, 1, &|it| {
        let key = it
            .welfare_change
            .drivers
            .first()
            .map_or("", |driver| &driver.key);
        key.rsplit('.').next().unwrap_or(key).to_owned().into()
    }));
    rows
}

/// Whole sentences in at most `rows`. If not all fit, that of the design at the cursor comes first.
pub fn sentences(app: &App, width: u16, rows: usize) -> Vec<Line<'static>> {
    let (theme, designs) = (app.theme, app.compared());
    let mut paragraphs = Vec::new();
    match app.ranges_of(&designs, app.time) {
        None if app.scenario().uncertainty.is_empty() => {
            paragraphs.push((NO_RANGES.into(), theme.warning()))
        }
        None => paragraphs.push((INVITATION.into(), Style::new())),
        Some(ranges) => {
            let summary = &ranges.summary;
            let done = format!(
                "{} of {} draws",
                summary.solved + summary.failed,
                summary.planned
            );
            let failed = match summary.failed {
                0 => String::new(),
                count => format!("; {count} could not be fitted or solved"),
            };
            paragraphs.push(match (ranges.is_running(), summary.is_complete()) {
                (true, _) => (format!("▸ {done}{failed}; U stops."), theme.accent()),
                (_, false) => (format!("Stopped at {done}{failed}."), theme.warning()),
                (_, true) if summary.failed > 0 => (format!("! {done}{failed}."), theme.warning()),
                (_, true) => (format!("✓ {done}."), theme.good()),
            });
            let sentence = |index| {
                (
                    sensitivity::sentence(summary, index, &app.scenario().currency),
                    Style::new().bold(),
                )
            };
            let mut order = Vec::from_iter(1..summary.designs.len());
            let needed = |&index: &usize| text::wrap(&sentence(index).0, width.into()).len();
            if order.iter().map(needed).sum::<usize>() >= rows {
                let at_cursor = app.on_screen().case;
                order.sort_by_key(|&index| designs[index].case != at_cursor);
                paragraphs[0].0 += " ↑↓ picks whose sentence shows.";
            }
            paragraphs.extend(order.into_iter().map(sentence));
            paragraphs.push((sensitivity::basis(summary), theme.faint()));
        }
    }
    let mut lines = Vec::new();
    for (words, style) in paragraphs {
        let wrapped = text::wrap(&words, width.into());
        if lines.len() + wrapped.len() > rows {
            break;
        }
        lines.extend(wrapped.into_iter().map(|line| Line::styled(line, style)));
    }
    lines
}
