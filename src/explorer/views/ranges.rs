//! The "How sure?" page of Compare: each design's range against the first, as the draws finish.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::widgets::{Canvas, report_table};
use crate::explorer::layout::{cut_top, padded};
use crate::explorer::state::{App, Ranges};
use crate::report::table::Table;
use crate::report::{sensitivity, tables, text};
use crate::scenario::Segment;
use crate::study::sensitivity::Draws;

const INVITATION: &str = "Press U to solve these designs at many draws of what is not known \
    for sure, such as how much riders mind a wait. The ranges fill in as the draws finish.";
const NO_RANGES: &str = "This scenario does not say what is uncertain. Give its file an \
    `uncertainty`, with a [low, high] for each such parameter, or use `taxiscope sensitivity --vary`.";

/// As many of the page's tables and sentences as fit.
pub struct Parts {
    tables: Vec<Table>,
    words: Vec<Line<'static>>,
}

impl Parts {
    pub fn height(&self) -> u16 {
        (self
            .tables
            .iter()
            .map(|it| it.rows.len() + 1)
            .sum::<usize>()
            + self.words.len()) as u16
    }

    pub fn draw(self, canvas: &mut Canvas, mut area: Rect) {
        for table in &self.tables {
            report_table(
                canvas,
                cut_top(&mut area, table.rows.len() as u16 + 1),
                table,
                None,
            );
        }
        canvas.lines(padded(area), self.words);
    }
}

pub fn parts(app: &App, width: u16, height: u16) -> Parts {
    let ranges = app
        .ranges
        .as_ref()
        .filter(|it| it.question == app.compared());
    let mut parts = Parts {
        tables: Vec::new(),
        words: Vec::new(),
    };
    let add_words = |parts: &mut Parts, (words, style): (String, Style)| {
        let lines = text::wrap(&words, width.into());
        if usize::from(parts.height()) + lines.len() <= height.into() {
            parts
                .words
                .extend(lines.into_iter().map(|line| Line::styled(line, style)));
        }
    };
    add_words(&mut parts, progress(app, ranges));
    let Some(summary) = ranges.and_then(|it| it.summary()) else {
        return parts;
    };
    let (currency, limits) = (&app.scenario().currency, app.coverage_limits());
    let add_table = |parts: &mut Parts, table: Table| {
        if !table.rows.is_empty() && usize::from(parts.height()) + table.rows.len() < height.into()
        {
            parts.tables.push(table);
        }
    };
    let (designs, at_cursor) = (app.compared().cases, app.on_screen().case);
    let mut order = Vec::from_iter(1..summary.designs.len());
    order.sort_by_key(|&index| designs[index].case != at_cursor);
    let mut sentences = order.into_iter().map(|it| {
        (
            sensitivity::sentence(summary, it, currency),
            Style::new().bold(),
        )
    });
    let mut limited = tables::ranges::segments(app.scenario(), &summary.designs, &limits);
    let mut segments = Segment::all(app.scenario());
    limited.rows.retain(|_| {
        segments
            .next()
            .is_some_and(|it| tables::segments::limit_on(&limits, it).is_some())
    });

    // The most needed come first.
    sentences
        .next()
        .into_iter()
        .for_each(|it| add_words(&mut parts, it));
    add_table(&mut parts, tables::ranges::welfare(summary, currency));
    add_table(&mut parts, limited);
    add_table(&mut parts, tables::ranges::coverage(summary));
    sentences.for_each(|it| add_words(&mut parts, it));
    if let Some(advice) = &summary.advice {
        add_words(
            &mut parts,
            (sensitivity::advice::sentence(advice), Style::new()),
        );
    }
    add_words(&mut parts, (sensitivity::basis(summary), app.theme.faint()));
    parts
}

fn progress(app: &App, ranges: Option<&Ranges>) -> (String, Style) {
    let theme = app.theme;
    let Some(Ranges { study, drawn, .. }) = ranges else {
        return match app.scenario().uncertainty.is_empty() {
            true => (NO_RANGES.into(), theme.warning()),
            false => (INVITATION.into(), Style::new()),
        };
    };
    let summary = drawn.as_ref().map(|it| &it.summary);
    let (solved, failed) = summary.map_or((0, 0), |it| (it.solved, it.failed));
    let mut done = format!("{} of {} draws", solved + failed, Draws::USUAL);
    if failed > 0 {
        done += &format!("; {failed} could not be fitted or solved");
    }
    if let Some(refuted) = summary.map(|it| it.ruled_out.draws).filter(|&it| it > 0) {
        done += &format!("; known facts ruled out {refuted} more");
    }
    match study.refusal() {
        Some(why) => (format!("! No ranges: {why}."), theme.warning()),
        None if study.is_stopped() => (format!("Stopped at {done}."), theme.warning()),
        None if study.is_running() => (format!("▸ {done}; U stops."), theme.accent()),
        None if failed > 0 => (format!("! {done}."), theme.warning()),
        None => (
            format!("✓ {done}. I tells all, and what to measure next."),
            theme.good(),
        ),
    }
}
