//! The Trade-off view: a cursor on the front's chart or on the sweep's.

use super::{App, Point, moved};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::keys::Action;
use crate::explorer::map::Direction;
use crate::scenario::Design;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chart {
    #[default]
    Front,
    Sweep,
}

#[derive(Default)]
pub struct TradeOff {
    pub chart: Chart,
    /// A design rather than a row, because rows move while a search runs.
    picked: Option<Design>,
}

impl App {
    pub fn points(&self) -> Vec<Point<'_>> {
        self.met.points(&self.case().world)
    }

    pub fn picked_row(&self, points: &[Point]) -> usize {
        let picked = |point: &Point| Some(point.design) == self.trade_off.picked.as_ref();
        points.iter().position(picked).unwrap_or(0)
    }

    pub(super) fn picked_point(&self) -> Option<NamedCase> {
        if self.trade_off.chart == Chart::Sweep {
            return self.sweep.as_ref()?.picked_case();
        }
        let points = self.points();
        let point = points.get(self.picked_row(&points))?;
        let case = Case::new(&self.case().world, point.design.clone());
        let unnamed = if point.on_front { "front" } else { "point" };
        let name = self.shelf.name_of(&case).unwrap_or(unnamed);
        Some(case.named(name))
    }

    pub(super) fn act_in_trade_off(&mut self, action: Action) {
        match (action, self.trade_off.chart) {
            (Action::Open, _) => match self.picked_point() {
                Some(point) => self.open_in_explore(point),
                None if self.sweep.is_none() => self.set_up_sweep(),
                None => {}
            },
            (Action::SwitchPane, Chart::Front) => self.trade_off.chart = Chart::Sweep,
            (Action::SwitchPane, Chart::Sweep) => self.trade_off.chart = Chart::Front,
            (Action::Remove, _) => self.stop_sweep(),
            (_, Chart::Sweep) => self.sweep.iter_mut().for_each(|it| it.move_cursor(action)),
            (_, Chart::Front) => self.move_among_points(action),
        }
    }

    /// Up and down follow the list; left and right follow the chart, through every point.
    fn move_among_points(&mut self, action: Action) {
        let points = self.points();
        let row = self.picked_row(&points);
        let mut order: Vec<usize> = (0..points.len()).collect();
        if matches!(action, Action::Move(Direction::Left | Direction::Right)) {
            let equity = |&index: &usize| {
                let measures = points[index].measures;
                (measures.zones_without_taxis, measures.wait_gap_h.to_bits())
            };
            order.sort_by_key(equity);
        }
        let rows = match action {
            Action::Move(Direction::Up | Direction::Left) => -1,
            Action::Move(_) => 1,
            Action::Jump(rows) => rows,
            _ => 0,
        };
        let place = order.iter().position(|&index| index == row).unwrap_or(0);
        let next = order.get(moved(place, rows, order.len()));
        self.trade_off.picked = next.map(|&index| points[index].design.clone());
    }
}
