//! A sweep of one parameter: its form, and its rows as they come in.

use std::sync::Arc;

use super::dialog::Purpose;
use super::parameters::in_order_of_use;
use super::{App, Chart, Dialog, Field, Form, Urgency, moved, next_id};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::keys::{Action, View};
use crate::explorer::map::Direction;
use crate::explorer::worker::{Job, Lane, SweepRow};
use crate::formats::Setting;
use crate::report::number;
use crate::scenario::Scenario;
use crate::search::{Task, Trial};

const MOST_VALUES: usize = 40;
/// Each with the designs that a search may try.
const EFFORTS: [(&str, Option<u64>); 3] =
    [("quick", Some(400)), ("fair", Some(4_000)), ("full", None)];

pub struct Sweep {
    id: u64,
    pub parameter: String,
    pub effort: &'static str,
    /// Rising.
    pub values: Vec<f64>,
    /// One for each of the first values.
    pub rows: Vec<Result<SweepRow, String>>,
    pub is_stopped: bool,
    /// False without an unrestricted fleet.
    pub has_benchmark: bool,
    pub row: usize,
    /// A position in [`Self::SERIES`].
    pub series: usize,
}

impl Sweep {
    pub const SERIES: [&str; 3] = ["best for welfare", "best for equity", "all normal taxis"];

    pub fn is_running(&self) -> bool {
        !self.is_stopped && self.rows.len() < self.values.len()
    }

    pub fn trial(&self, row: usize, series: usize) -> Option<&Arc<Trial>> {
        let study = &self.rows.get(row)?.as_ref().ok()?.study;
        [&study.welfare, &study.equity, &study.benchmark][series].as_ref()
    }

    pub fn picked_case(&self) -> Option<NamedCase> {
        let row = self.rows.get(self.row)?.as_ref().ok()?;
        let design = self.trial(self.row, self.series)?.design.clone();
        let aim = ["welfare", "equity"][self.series];
        let name = format!("{aim}-at-{}", self.values[self.row]);
        Some(Case::new(&row.world, design).named(name))
    }

    pub(super) fn move_cursor(&mut self, action: Action) {
        match action {
            Action::Move(Direction::Left) => self.series = 0,
            Action::Move(Direction::Right) => self.series = 1,
            Action::Move(Direction::Up) => self.row = moved(self.row, -1, self.values.len()),
            Action::Move(Direction::Down) => self.row = moved(self.row, 1, self.values.len()),
            Action::Jump(rows) => self.row = moved(self.row, rows, self.values.len()),
            _ => {}
        }
    }
}

/// Something to vary. At a value `v`, each of its keys is set to `offset + factor * v`.
struct Dial {
    name: String,
    about: String,
    now: f64,
    most: f64,
    keys: Vec<(String, f64, f64)>,
}

impl Dial {
    fn usual_values(&self) -> Vec<f64> {
        let values = match self.now {
            _ if self.most.is_finite() => [0.1, 0.2, 0.3, 0.4, 0.5].map(|share| share * self.most),
            0.0 => [0.0, 1.0, 2.0, 3.0, 4.0],
            now => [0.6, 0.8, 1.0, 1.2, 1.4].map(|factor| factor * now),
        };
        values.map(rounded).into()
    }

    fn settings(&self, value: f64) -> Vec<Setting> {
        let set = |(key, offset, factor): &(String, f64, f64)| {
            Setting::new(key, rounded(offset + factor * value).to_string())
        };
        self.keys.iter().map(set).collect()
    }
}

/// Without the noise of binary fractions.
fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

fn dials(scenario: &Scenario) -> Vec<Dial> {
    let parameters = in_order_of_use(scenario);
    let together = |name: &str, about: &str, part: &str| Dial {
        name: name.into(),
        about: about.into(),
        now: 1.0,
        most: f64::INFINITY,
        keys: (parameters.iter().filter(|it| it.key.contains(part)))
            .map(|it| (it.key.clone(), 0.0, it.value))
            .collect(),
    };
    let mut dials: Vec<Dial> = (parameters.iter())
        .map(|it| Dial {
            name: it.key.clone(),
            about: it.about.to_string(),
            now: it.value,
            most: f64::INFINITY,
            keys: vec![(it.key.clone(), 0.0, 1.0)],
        })
        .collect();
    let normal = scenario.fleets.iter().find(|it| !it.rule.is_restricted());
    let splits = scenario.restricted_fleets().filter_map(|fleet| {
        let (fleet, normal) = (scenario.fleet(fleet), normal?);
        let (key, total) = (
            |name| format!("fleets.{name}.size"),
            fleet.size + normal.size,
        );
        Some(Dial {
            name: format!("split: taxis in {}", fleet.name),
            about: format!(
                "fleet {} has the rest of {}",
                normal.name,
                number::plain(total)
            ),
            now: fleet.size,
            most: total,
            keys: vec![
                (key(&fleet.name), 0.0, 1.0),
                (key(&normal.name), total, -1.0),
            ],
        })
    });
    let scales = [
        together(
            "all fleets, times",
            "multiplies the size of every fleet",
            ".size",
        ),
        together(
            "all fares, times",
            "multiplies every part of every fare",
            ".fare.",
        ),
    ];
    dials.splice(1..1, splits.chain(scales));
    dials
}

impl App {
    pub(super) fn set_up_sweep(&mut self) {
        let option = |dial: Dial| {
            let now = number::plain(dial.now);
            (dial.name, format!("{}; now {now}", dial.about))
        };
        let effort = |(name, designs): (&'static str, Option<u64>)| match designs {
            Some(most) => (
                name,
                format!("each search tries {} designs at most", number::count(most)),
            ),
            None => (name, "each search runs to its end".into()),
        };
        let fields = vec![
            Field::choice(
                "parameter",
                dials(self.scenario()).into_iter().map(option),
                0,
            ),
            Field::optional(
                "values",
                "five usual ones",
                "numbers with spaces between them",
            ),
            Field::choice("effort", EFFORTS.map(effort), 0),
        ];
        let form = Form::new("Sweep a parameter", "start", fields);
        self.dialog = Some(Dialog::Form(Purpose::Sweep, form));
    }

    pub(super) fn start_sweep_from(&mut self, form: &Form) -> Result<(), String> {
        let dial = dials(self.scenario()).swap_remove(form.fields[0].chosen());
        let values = values_in(form.fields[1].entry(), &dial)?;
        let (effort, evaluations) = EFFORTS[form.fields[2].chosen()];
        let task = Task {
            evaluations,
            ..Task::default()
        };
        let (id, world) = (next_id(), Arc::clone(&self.case().world));
        let changes = values.iter().map(|&value| dial.settings(value)).collect();
        (self.jobs).push(Job::Sweep(id, world, changes, Box::new(task)));
        self.sweep = Some(Sweep {
            id,
            parameter: dial.name,
            effort,
            values,
            rows: Vec::new(),
            is_stopped: false,
            has_benchmark: self
                .scenario()
                .fleets
                .iter()
                .any(|it| !it.rule.is_restricted()),
            row: 0,
            series: 0,
        });
        (self.view, self.trade_off.chart) = (View::TradeOff, Chart::Sweep);
        Ok(())
    }

    pub(super) fn stop_sweep(&mut self) {
        if let Some(sweep) = self.sweep.as_mut().filter(|sweep| sweep.is_running()) {
            sweep.is_stopped = true;
            self.jobs.push(Job::Stop(Lane::Sweep));
        }
    }

    pub(super) fn take_sweep_row(&mut self, id: u64, row: Result<SweepRow, String>) -> Urgency {
        let Some(sweep) = self.sweep.as_mut().filter(|sweep| sweep.id == id) else {
            return Urgency::None;
        };
        sweep.rows.push(row);
        Urgency::Paced
    }
}

fn values_in(text: &str, dial: &Dial) -> Result<Vec<f64>, String> {
    let read = |word: &str| match word.parse::<f64>() {
        Ok(value) if (0.0..=dial.most.min(f64::MAX)).contains(&value) => Ok(value),
        Ok(value) if value > dial.most => Err(format!("{word} is more than all {}", dial.most)),
        _ => Err(format!("\"{word}\" is not a number of 0 or more")),
    };
    let words = text.split([' ', ',', ';']).filter(|word| !word.is_empty());
    let mut values: Vec<f64> = words.map(read).collect::<Result<_, _>>()?;
    if values.is_empty() {
        values = dial.usual_values();
    }
    values.sort_by(f64::total_cmp);
    values.dedup();
    if values.len() > MOST_VALUES {
        return Err(format!("give {MOST_VALUES} values at most"));
    }
    Ok(values)
}
