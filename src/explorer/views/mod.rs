//! Draws the state, one file to a panel. Nothing here changes it.

mod candidates;
mod chart_tabs;
mod chrome;
mod compare;

mod curves;

mod dialogs;
mod differences;
mod explore;

mod form;
mod front;

mod help;
mod key_bar;
mod map_panel;
mod picker;
mod plan;
mod ranges;
mod search;
mod shading;
mod side_by_side;
mod sweep;
mod tables;
mod welfare;
mod widgets;
mod zone_detail;
mod zone_table;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::keys::View;
use super::layout::SMALLEST;
use super::state::{App, Chart};
use super::theme::to_ascii;
use crate::report::text;
use widgets::Canvas;

pub fn draw(app: &App) -> Buffer {
    let whole = Rect::new(0, 0, app.size.width, app.size.height);
    let mut canvas = Canvas::new(whole, app.theme);
    if whole.width < SMALLEST.width || whole.height < SMALLEST.height {
        too_small(&mut canvas, whole);
    } else {
        draw_screen(app, &mut canvas);
    }
    if app.theme.ascii {
        make_ascii(&mut canvas.buffer);
    }
    canvas.buffer
}

fn draw_screen(app: &App, canvas: &mut Canvas) {
    let screen = app.screen();
    let hint = match (app.view, app.trade_off.chart) {
        (View::Explore, _) => explore::draw(app, canvas),
        (View::Search, _) => search::draw(app, canvas),
        (View::Compare, _) => compare::draw(app, canvas, screen.body),
        (View::TradeOff, Chart::Front) => front::draw(app, canvas, screen.body),
        (View::TradeOff, Chart::Sweep) => sweep::draw(app, canvas, screen.body),
        (View::TradeOff, Chart::Plan) => plan::draw(app, canvas, screen.body),
    };
    let hint = if app.dialog.is_none() { &hint } else { "" };
    chrome::header(app, canvas, &screen);
    chrome::warning(app, canvas, screen.warning);
    chrome::message(app, canvas, screen.message, hint);
    key_bar::draw(app, canvas, screen.key_bar);
    dialogs::draw(app, canvas, &screen);
}

fn too_small(canvas: &mut Canvas, whole: Rect) {
    let notice = format!(
        "Too small: taxiscope needs {} by {}. q quits.",
        SMALLEST.width, SMALLEST.height
    );
    let lines = text::wrap(&notice, whole.width.into());
    let top = whole.height.saturating_sub(lines.len() as u16) / 2;
    for (y, line) in (top..whole.height).zip(lines) {
        let x = whole.width.saturating_sub(line.len() as u16) / 2;
        canvas.buffer.set_string(x, y, line, Style::new());
    }
}

/// A wide character becomes one mark and the blank that follows it, so columns stay in line.
fn make_ascii(buffer: &mut Buffer) {
    for cell in buffer
        .content
        .iter_mut()
        .filter(|it| !it.symbol().is_ascii())
    {
        let plain = cell.symbol().chars().next().map_or(' ', to_ascii);
        cell.set_char(plain);
    }
}
