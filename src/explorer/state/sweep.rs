//! A sweep of one parameter: its form, and its rows as they come in.

use std::sync::Arc;

use super::dialog::Purpose;
use super::{App, Chart, Field, Form, Urgency, moved, next_id};
use crate::explorer::case::{Case, NamedCase, TimeOfDay};
use crate::explorer::keys::{Action, View};
use crate::explorer::map::Direction;
use crate::explorer::worker::{Job, Queue, SweepJob, SweptValue};
use crate::report::number;
use crate::scenario::{Design, FleetId};
use crate::search::Task;
use crate::study::benchmark::unrestricted_fleet;
use crate::study::sweep::{Kind, Row, Variable, Work};

const MOST_VALUES: usize = 40;
/// Each with the designs that a search may try.
const EFFORTS: [(&str, Option<u64>); 3] =
    [("quick", Some(400)), ("fair", Some(4_000)), ("full", None)];
const STARTS: [(&str, &str); 3] = [
    ("search afresh", "finds the best area at each value"),
    (
        "search from my design",
        "the same, beginning with the design on screen",
    ),
    (
        "solve my design",
        "keeps the design on screen as it is at each value",
    ),
];

pub struct Sweep {
    id: u64,
    pub parameter: String,
    pub time: TimeOfDay,
    /// How its rows were found.
    pub method: String,
    /// Rising.
    pub values: Vec<f64>,
    /// What is found at each value.
    pub kinds: Vec<Kind>,
    /// One for each of the first values.
    pub results: Vec<Result<SweptValue, String>>,
    pub is_stopped: bool,
    /// False without an unrestricted fleet.
    pub has_benchmark: bool,
    pub row: usize,
    /// A position in `kinds`.
    pub series: usize,
}

impl Sweep {
    pub fn is_running(&self) -> bool {
        !self.is_stopped && self.results.len() < self.values.len()
    }

    pub fn found(&self, row: usize, series: usize) -> Option<(&SweptValue, &Row)> {
        let swept = self.results.get(row)?.as_ref().ok()?;
        Some((
            swept,
            swept.rows.iter().find(|it| it.kind == self.kinds[series])?,
        ))
    }

    pub fn picked_case(&self) -> Option<NamedCase> {
        let (swept, row) = self.found(self.row, self.series)?;
        let name = format!("{}-at-{}", row.kind.name(), self.values[self.row]);
        Some(Case::new(&swept.variant, row.trial.as_ref()?.design.clone()).named(name))
    }

    pub(super) fn move_cursor(&mut self, action: Action) {
        match action {
            Action::Move(Direction::Left) => self.series = 0,
            Action::Move(Direction::Right) => self.series = self.kinds.len() - 1,
            Action::Move(Direction::Up) => self.row = moved(self.row, -1, self.values.len()),
            Action::Move(Direction::Down) => self.row = moved(self.row, 1, self.values.len()),
            Action::Jump(rows) => self.row = moved(self.row, rows, self.values.len()),
            _ => {}
        }
    }
}

impl App {
    pub(super) fn set_up_sweep(&mut self) {
        let named = self.on_screen();
        let scenario = named.case.scenario();
        let variables = Variable::all(scenario, &Vec::from_iter(scenario.fleet_ids()));
        let option = |it: Variable| {
            (
                it.key,
                format!("{}; now {}", it.about, number::plain(it.now)),
            )
        };
        let effort = |(name, designs): (&'static str, Option<u64>)| match designs {
            Some(most) => (
                name,
                format!("each search tries {} designs at most", number::count(most)),
            ),
            None => (name, "each search runs to its end".into()),
        };
        let fields = vec![
            Field::choice("parameter", variables.into_iter().map(option), 0),
            Field::optional(
                "values",
                "five usual ones",
                "numbers with spaces between them",
            ),
            Field::choice("effort", EFFORTS.map(effort), 0),
            Field::choice("at each value", STARTS, 0),
        ];
        let form = Form::new(self.titled_by_time("Sweep a parameter"), "start", fields);
        self.open_form(Purpose::Sweep(named.case), form);
    }

    pub(super) fn start_sweep_from(&mut self, form: &Form, on_screen: &Case) -> Result<(), String> {
        let (variant, start) = match form.chosen("at each value") {
            0 => (&self.case().variant, Design::default()),
            _ if !on_screen.is_whole() => {
                return Err("the design on screen is a draft; finish it first".into());
            }
            _ => (&on_screen.variant, on_screen.design.clone()),
        };
        let (scenario, only_solves) = (variant.scenario(), form.chosen("at each value") == 2);
        let market: Vec<FleetId> = match only_solves {
            true => start.fleets_in_market(scenario).collect(),
            false => scenario.fleet_ids().collect(),
        };
        let variable = Variable::all(scenario, &market)
            .into_iter()
            .find(|it| it.key == form.entry("parameter"));
        let variable = variable.ok_or("that parameter is of a fleet that the design leaves out")?;
        let values = values_in(form.entry("values"), &variable)?;
        let (effort, evaluations) = EFFORTS[form.chosen("effort")];
        let work = if only_solves {
            Work::Solve
        } else {
            Work::search(scenario, None, false)
        };
        let (kinds, method) = match &work {
            Work::Solve => (vec![Kind::Design], "solved".into()),
            Work::Search { objectives, .. } => (
                objectives.iter().copied().map(Kind::best_for).collect(),
                format!("{effort} searches"),
            ),
        };
        let job = SweepJob {
            variant: Arc::clone(variant),
            time: self.time,
            values: variable.over(&values).map_err(|error| error.to_string())?,
            count: values.len(),
            market,
            task: Task {
                evaluations,
                start,
                ..Task::default()
            },
            work,
        };
        let sweep = Sweep {
            id: next_id(),
            parameter: variable.key,
            time: self.time,
            method,
            values,
            kinds,
            results: Vec::new(),
            is_stopped: false,
            has_benchmark: unrestricted_fleet(scenario).is_some(),
            row: 0,
            series: 0,
        };
        self.jobs.push(Job::Sweep(sweep.id, Box::new(job)));
        self.sweep = Some(sweep);
        (self.view, self.trade_off.chart) = (View::TradeOff, Chart::Sweep);
        Ok(())
    }

    pub(super) fn stop_sweep(&mut self) {
        if let Some(sweep) = self.sweep.as_mut().filter(|sweep| sweep.is_running()) {
            sweep.is_stopped = true;
            self.jobs.push(Job::Stop(Queue::Sweep));
        }
    }

    pub(super) fn take_swept_value(
        &mut self,
        id: u64,
        swept: Result<SweptValue, String>,
    ) -> Urgency {
        let Some(sweep) = self.sweep.as_mut().filter(|sweep| sweep.id == id) else {
            return Urgency::None;
        };
        sweep.results.push(swept);
        Urgency::Paced
    }
}

fn values_in(text: &str, variable: &Variable) -> Result<Vec<f64>, String> {
    let read = |word: &str| match word.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ => Err(format!("\"{word}\" is not a number")),
    };
    let words = text.split([' ', ',', ';']).filter(|word| !word.is_empty());
    let mut values: Vec<f64> = words.map(read).collect::<Result<_, _>>()?;
    if values.is_empty() {
        values.clone_from(&variable.usual);
    }
    values.sort_by(f64::total_cmp);
    values.dedup();
    if values.len() > MOST_VALUES {
        return Err(format!("give {MOST_VALUES} values at most"));
    }
    Ok(values)
}
