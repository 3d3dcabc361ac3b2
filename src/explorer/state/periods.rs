//! The time of day on screen. An edit solves the whole day, so going through the periods is instant.

use super::App;
use crate::equilibrium::{Equilibrium, Measures};
use crate::explorer::case::{Case, TimeOfDay, result_at};
use crate::explorer::layout::SideTable;
use crate::report::number;

impl App {
    pub fn has_periods(&self) -> bool {
        self.scenario().periods.len() > 1
    }

    /// The whole day, and then each period.
    pub fn times_of_day(&self) -> Vec<TimeOfDay> {
        let periods = (0..self.scenario().periods.len()).filter(|_| self.has_periods());
        std::iter::once(None).chain(periods.map(Some)).collect()
    }

    pub fn period_named(&self, name: &str) -> TimeOfDay {
        self.scenario()
            .period_named(name)
            .ok()
            .filter(|_| self.has_periods())
    }

    pub fn time_in_words(&self, time: TimeOfDay) -> &str {
        time.map_or("day", |period| &self.scenario().periods[period].name)
    }

    /// For a form whose question is about the time of day on screen.
    pub(super) fn titled_by_time(&self, title: &str) -> String {
        match self.has_periods() {
            true => format!("{title} · {}", self.time_in_words(self.time)),
            false => title.into(),
        }
    }

    pub fn solution_at(&self, case: &Case, time: TimeOfDay) -> Option<&Equilibrium> {
        Some(result_at(self.solutions.get(case)?, time))
    }

    /// The baseline's measures, once it is solved and if it converged.
    pub fn baseline_at(&self, time: TimeOfDay) -> Option<&Measures> {
        let solved = self.solution_at(&self.baseline.case, time)?;
        solved.measures.converged.then_some(&solved.measures)
    }

    pub(super) fn next_period(&mut self, backwards: bool) {
        if !self.has_periods() {
            return self.tell("This scenario has no periods; its figures are for one steady hour.");
        }
        let times = self.times_of_day();
        let now = times.iter().position(|&it| it == self.time).unwrap_or(0);
        let step = if backwards { times.len() - 1 } else { 1 };
        self.show_period(times[(now + step) % times.len()]);
    }

    pub(super) fn show_period(&mut self, time: TimeOfDay) {
        self.time = time;
        self.explore.side_table = SideTable::Day;
        self.tell(match time.map(|it| &self.scenario().periods[it]) {
            None => "The whole day: the mean hour of all periods.".into(),
            Some(period) => {
                let (name, hours) = (&period.name, number::plain(period.hours()));
                format!("Period {name}, {hours} h. Searches and plans are now for it alone.")
            }
        });
    }
}
