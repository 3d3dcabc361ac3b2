//! The title that the charts of the Trade-off view share.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use super::widgets::{Canvas, Panel};
use crate::explorer::state::{App, Chart};

pub fn chart_tabs(app: &App) -> Panel {
    Panel::tabs(
        app.theme,
        Chart::ALL.map(|it| (it.name(), it == app.trade_off.chart)),
    )
}

/// For a chart that has not been asked for yet.
pub fn introduce(app: &App, canvas: &mut Canvas, body: Rect, introduction: &str) -> String {
    let inner = canvas.panel(body, chart_tabs(app).focused(true));
    let margin = Margin::new(inner.width.saturating_sub(56) / 2, inner.height / 3);
    canvas.prose(inner.inner(margin), introduction, Style::new());
    "Tab goes on to the next chart.".into()
}
