//! The Trade-off view: a cursor on the chart of the front, the sweep or the plan.

use super::{App, Point, moved, plan, sweep};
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

impl TradeOff {
    pub fn picked_row(&self, points: &[Point]) -> usize {
        let picked = |point: &Point| Some(point.design) == self.picked.as_ref();
        points.iter().position(picked).unwrap_or(0)
    }
}

impl App {
    pub fn points(&self) -> Vec<Point<'_>> {
        self.seen.points(&self.case().variant, self.time)
    }
}

pub fn picked(app: &App) -> Option<NamedCase> {
    match app.trade_off.chart {
        Chart::Sweep => return app.sweep.as_ref()?.picked_case(),
        Chart::Plan => return app.plan.as_ref()?.picked_case(),
        Chart::Front => {}
    }
    let points = app.points();
    let point = points.get(app.trade_off.picked_row(&points))?;
    let case = Case::new(&app.case().variant, point.design.clone());
    let unnamed = if point.on_front { "front" } else { "point" };
    let name = app.designs.name_of(&case).unwrap_or(unnamed);
    Some(case.named(name))
}

pub fn act(app: &mut App, action: Action) {
    match (action, app.trade_off.chart) {
        (Action::Open, chart) => match picked(app) {
            Some(point) => app.open_in_explore(point),
            None if chart == Chart::Plan && app.plan.is_none() => plan::open_form(app),
            None if chart == Chart::Sweep && app.sweep.is_none() => sweep::open_form(app),
            None => {}
        },
        (Action::SwitchPane, Chart::Front) => app.trade_off.chart = Chart::Sweep,
        (Action::SwitchPane, Chart::Sweep) => app.trade_off.chart = Chart::Plan,
        (Action::SwitchPane, Chart::Plan) => app.trade_off.chart = Chart::Front,
        (Action::Remove, Chart::Plan) => app.plan.iter().for_each(|it| it.study.stop()),
        (Action::Remove, _) => app.sweep.iter().for_each(|it| it.study.stop()),
        (_, Chart::Plan) => app
            .plan
            .iter_mut()
            .for_each(|it| it.move_pick(action.rows())),
        (_, Chart::Sweep) => app.sweep.iter_mut().for_each(|it| it.move_cursor(action)),
        (_, Chart::Front) => move_among_points(app, action),
    }
}

/// Up and down follow the list; left and right follow the chart, through every point.
fn move_among_points(app: &mut App, action: Action) {
    let points = app.points();
    let row = app.trade_off.picked_row(&points);
    let mut order: Vec<usize> = (0..points.len()).collect();
    if matches!(action, Action::Move(Direction::Left | Direction::Right)) {
        // The bits of a figure that is not negative are in its order.
        let across =
            |&index: &usize| match (Objective::fairness(app.scenario()), points[index].measures) {
                (Objective::Coverage, it) => (0, it.coverage.city.to_bits()),
                (_, it) => (it.zones_without_taxis, it.wait_gap_h.to_bits()),
            };
        order.sort_by_key(across);
    }

    let place = order.iter().position(|&index| index == row).unwrap_or(0);
    let next = order.get(moved(place, action.rows(), order.len()));
    app.trade_off.picked = next.map(|&index| points[index].design.clone());
}
