//! Coverage by group, with the limits marked.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::differences::stored_change;
use super::widgets::{Canvas, Column, Highlight, Listing, Panel};
use crate::equilibrium::Measures;
use crate::explorer::layout::Window;
use crate::explorer::theme::Theme;
use crate::report::measures::COVERAGE;
use crate::report::sentence;
use crate::scenario::{Area, City, GroupId};
use crate::search::{Constraints, CoverageLimit};

const BAR_WIDTH: usize = 10;

pub struct Groups<'a> {
    pub city: &'a City,
    pub now: Option<&'a Measures>,
    pub before: Option<&'a Measures>,
    pub limits: &'a Constraints,
    pub area: Option<&'a Area>,
    pub cursor: Option<GroupId>,
}

impl Groups<'_> {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, panel: Panel) {
        let (city, theme) = (self.city, canvas.theme);
        let mut order: Vec<_> = city.group_ids().collect();
        let rows = area.height.saturating_sub(3);
        let mut foot = Line::default();
        if order.len() > rows.into() {
            let coverage = |group| {
                self.now
                    .and_then(|it| it.coverage.of(Some(group)))
                    .unwrap_or(1.0)
            };
            order.sort_by(|&a, &b| coverage(a).total_cmp(&coverage(b)));
            foot.push_span(canvas.faint(format!("{rows} of {} · ", order.len())));
        }
        order.sort_by_key(|&group| self.limit(Some(group)).is_none());
        foot.push_span(canvas.faint("city "));
        foot.push_span(
            self.now
                .map_or("…".into(), |it| format!("{}%", COVERAGE.show(it))),
        );
        if self.limit(None).is_some() {
            foot.extend([" ".into(), self.verdict(theme, None)]);
        }
        let inner = canvas.panel(area, panel.footer(foot));
        let is_limited = order.iter().any(|&group| self.limit(Some(group)).is_some());
        let listing = Listing {
            columns: vec![
                Column::names("group", city.groups().iter().map(|it| &*it.name)),
                Column::figure("in", 4).optional().only_if(!is_limited),
                Column::figure("cover%", 5),
                Column::figure("vs", 5),
                Column::figure("limit", 6).only_if(is_limited),
                Column::label(BAR_WIDTH as u16).optional(),
            ],
            window: Window::head(
                order.len(),
                rows,
                order.iter().position(|&it| Some(it) == self.cursor),
            ),
            highlight: Highlight::Cursor,
        };
        listing.draw(canvas, inner, |row| self.cells(theme, order[row]));
    }

    fn cells(&self, theme: Theme, id: GroupId) -> Vec<Line<'_>> {
        let group = self.city.group(id);
        let held = group
            .zones
            .iter()
            .filter(|&&it| self.area.is_some_and(|area| area.contains(it)));
        let mark = match held.count() {
            0 => "·".into(),
            count if count == group.zones.len() => Span::styled("all", theme.accent()),
            _ => Span::styled("part", theme.accent()),
        };
        let [now, before] = [self.now, self.before].map(|it| it?.coverage.of(Some(id)));
        let change = COVERAGE
            .is_stored_better(now, before)
            .map(|_| stored_change(theme, &COVERAGE, now, before));
        vec![
            Line::raw(&group.name),
            mark.into(),
            COVERAGE.show_stored(now).into(),
            change.unwrap_or_default().into(),
            self.verdict(theme, Some(id)).into(),
            bar(theme, now, self.limit(Some(id)).map(|limit| limit.share)),
        ]
    }

    fn limit(&self, place: Option<GroupId>) -> Option<&CoverageLimit> {
        self.limits
            .min_coverage
            .iter()
            .find(|it| it.segment.group() == place)
    }

    fn verdict(&self, theme: Theme, place: Option<GroupId>) -> Span<'static> {
        limit_mark(theme, self.limits, place, self.now)
    }
}

/// `✓ 50%` or `! 50%`; empty where there is no limit.
pub fn limit_mark(
    theme: Theme,
    limits: &Constraints,
    place: Option<GroupId>,
    now: Option<&Measures>,
) -> Span<'static> {
    let Some(limit) = limits
        .min_coverage
        .iter()
        .find(|it| it.segment.group() == place)
    else {
        return Span::default();
    };
    let share = sentence::percent(limit.share);
    match now.map(|now| limits.coverage(limit, now) >= limit.share) {
        None => share.into(),
        Some(true) => Span::styled(format!("✓ {share}"), theme.good()),
        Some(false) => Span::styled(format!("! {share}"), theme.warning().bold()),
    }
}

/// From 0 to 100%, with a stroke at the limit.
fn bar(theme: Theme, coverage: Option<f64>, limit: Option<f64>) -> Line<'static> {
    let cells = |share: f64| (share * BAR_WIDTH as f64).round() as usize;
    let cell = |index| match coverage {
        _ if limit.map(|it| cells(it).min(BAR_WIDTH - 1)) == Some(index) => {
            Span::styled("┃", theme.warning())
        }
        Some(share) if index < cells(share) => Span::styled("━", theme.accent()),
        _ => Span::styled("·", theme.faint()),
    };
    (0..BAR_WIDTH).map(cell).collect()
}
