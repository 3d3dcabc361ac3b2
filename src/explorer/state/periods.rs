//! The time of day on screen. An edit solves the whole day, so going through the periods is instant.

use super::App;
use crate::equilibrium::Measures;
use crate::explorer::case::TimeOfDay;
use crate::explorer::layout::SideTable;
use crate::report::number;

impl App {
    /// For a form whose question is about the time of day on screen.
    pub(super) fn titled_by_time(&self, title: &str) -> String {
        match self.case().variant.has_periods() {
            true => format!("{title} · {}", self.case().variant.period_name(self.time)),
            false => title.into(),
        }
    }

    /// The baseline's measures, once it is solved and if it converged.
    pub fn baseline_at(&self, time: TimeOfDay) -> Option<&Measures> {
        let solved = self.solutions.at(&self.baseline.case, time)?;
        solved.measures.converged.then_some(&solved.measures)
    }
}

pub fn next(app: &mut App, backwards: bool) {
    if !app.case().variant.has_periods() {
        return app.tell("This scenario has no periods; its figures are for one steady hour.");
    }
    let times = app.case().variant.times_of_day();
    let now = times.iter().position(|&it| it == app.time).unwrap_or(0);
    let step = if backwards { times.len() - 1 } else { 1 };
    show(app, times[(now + step) % times.len()]);
}

pub fn show(app: &mut App, time: TimeOfDay) {
    app.time = time;
    app.explore.side_table = SideTable::Day;
    app.tell(match time.map(|it| &app.scenario().periods[it]) {
        None => "The whole day: the mean hour of all periods.".into(),
        Some(period) => {
            let (name, hours) = (&period.name, number::plain(period.hours()));
            format!("Period {name}, {hours} h. Searches and plans are now for it alone.")
        }
    });
}
