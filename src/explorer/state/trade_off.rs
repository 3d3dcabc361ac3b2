//! The Trade-off view: a cursor on the chart of the front, the sweep or the plan.

use super::{App, Point, moved};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::keys::Action;
use crate::explorer::map::Direction;
use crate::scenario::Design;
use crate::search::Objective;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chart {
    #[default]
    Front,
    Sweep,
    Plan,
}

impl Chart {
    pub const ALL: [Self; 3] = [Self::Front, Self::Sweep, Self::Plan];

    pub fn name(self) -> &'static str {
        match self {
            Self::Front => "Front",
            Self::Sweep => "Sweep",
            Self::Plan => "Plan",
        }
    }
}

#[derive(Default)]
pub struct TradeOff {
    pub chart: Chart,
    /// A design rather than a row, because rows move while a search runs.
    picked: Option<Design>,
}

impl App {
    pub fn points(&self) -> Vec<Point<'_>> {
        self.seen.points(&self.case().variant, self.time)
    }

    pub fn picked_row(&self, points: &[Point]) -> usize {
        let picked = |point: &Point| Some(point.design) == self.trade_off.picked.as_ref();
        points.iter().position(picked).unwrap_or(0)
    }

    pub(super) fn picked_point(&self) -> Option<NamedCase> {
        match self.trade_off.chart {
            Chart::Sweep => return self.sweep.as_ref()?.picked_case(),
            Chart::Plan => return self.plan.as_ref()?.picked_case(),
            Chart::Front => {}
        }
        let points = self.points();
        let point = points.get(self.picked_row(&points))?;
        let case = Case::new(&self.case().variant, point.design.clone());
        let unnamed = if point.on_front { "front" } else { "point" };
        let name = self.designs.name_of(&case).unwrap_or(unnamed);
        Some(case.named(name))
    }

    pub(super) fn act_in_trade_off(&mut self, action: Action) {
        match (action, self.trade_off.chart) {
            (Action::Open, chart) => match self.picked_point() {
                Some(point) => self.open_in_explore(point),
                None if chart == Chart::Plan && self.plan.is_none() => self.set_up_plan(),
                None if chart == Chart::Sweep && self.sweep.is_none() => self.set_up_sweep(),
                None => {}
            },
            (Action::SwitchPane, Chart::Front) => self.trade_off.chart = Chart::Sweep,
            (Action::SwitchPane, Chart::Sweep) => self.trade_off.chart = Chart::Plan,
            (Action::SwitchPane, Chart::Plan) => self.trade_off.chart = Chart::Front,
            (Action::Remove, Chart::Plan) => self.stop_plan(),
            (Action::Remove, _) => self.stop_sweep(),
            (_, Chart::Plan) => self
                .plan
                .iter_mut()
                .for_each(|it| it.move_pick(action.rows())),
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
            // The bits of a figure that is not negative are in its order.
            let across = |&index: &usize| match (
                Objective::fairness(self.scenario()),
                points[index].measures,
            ) {
                (Objective::Coverage, it) => (0, it.coverage.city.to_bits()),
                (_, it) => (it.zones_without_taxis, it.wait_gap_h.to_bits()),
            };
            order.sort_by_key(across);
        }

        let place = order.iter().position(|&index| index == row).unwrap_or(0);
        let next = order.get(moved(place, action.rows(), order.len()));
        self.trade_off.picked = next.map(|&index| points[index].design.clone());
    }
}
