//! A sweep of one parameter: its form, and its rows as they come in.

use std::sync::Arc;

use super::{App, Chart, Field, Form, moved};
use crate::explorer::case::{Case, NamedCase, TimeOfDay, Variant};
use crate::explorer::keys::{Action, View};
use crate::explorer::map::Direction;
use crate::explorer::worker::{Queue, Running, Urgency};
use crate::report::number;
use crate::scenario::FleetId;
use crate::search::Task;
use crate::study::sweep::{Kind, SweepRequest, SweepRow, Swept, Variable, Vary, Work};
use crate::study::{Resume, SearchSpec};

const MOST_VALUES: usize = 40;

/// Each with the designs that a search may try.
const EFFORTS: [(&str, Option<u64>); 3] =
    [("quick", Some(400)), ("fair", Some(4_000)), ("full", None)];

#[derive(Clone, Copy, PartialEq)]
enum AtEachValue {
    SearchAfresh,
    SearchFromDesign,
    Solve,
}

#[rustfmt::skip]
const AT_EACH_VALUE: [(AtEachValue, &str, &str); 3] = [
    (AtEachValue::SearchAfresh, "search afresh", "finds the best area at each value"),
    (AtEachValue::SearchFromDesign, "search from my design", "the same, beginning with the design on screen"),
    (AtEachValue::Solve, "solve my design", "keeps the design on screen as it is at each value"),
];

pub struct Sweep {
    pub variant: Arc<Variant>,
    pub time: TimeOfDay,
    pub parameter: String,
    /// Rising.
    pub values: Vec<f64>,
    /// What is found at each value.
    pub kinds: Vec<Kind>,
    pub study: Running<SweepRequest>,
    /// The values that have finished.
    pub swept: Option<Swept>,
    pub row: usize,
    /// A position in `kinds`.
    pub series: usize,
    form: Form,
}

impl Sweep {
    pub fn found(&self, row: usize, series: usize) -> Option<&SweepRow> {
        let mut rows = self.swept.as_ref()?.rows();
        rows.find(|(at, it)| *at == row && it.kind == self.kinds[series])
            .map(|it| it.1)
    }

    pub fn picked_case(&self) -> Option<NamedCase> {
        let found = self
            .found(self.row, self.series)
            .filter(|it| it.measures.is_some())?;
        let variant = self
            .variant
            .with(&self.swept.as_ref()?.points[self.row].settings)
            .ok()?;
        let name = format!("{}-at-{}", found.kind.name(), self.values[self.row]);
        Some(Case::new(&variant, found.design.resolve(variant.scenario()).ok()?).named(name))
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

pub fn poll(app: &mut App) -> Urgency {
    let Some(sweep) = &mut app.sweep else {
        return Urgency::None;
    };
    let urgency = sweep.study.poll(|swept| sweep.swept = Some(swept));
    if let (Urgency::Now, Some(why)) = (urgency, sweep.study.refusal().cloned()) {
        let form = sweep.form.clone();
        app.sweep.take_if(|it| it.swept.is_none());
        app.object(&form, why);
    }
    urgency
}

pub fn open_form(app: &mut App) {
    let on_screen = app.on_screen().case;
    let scenario = on_screen.scenario();
    let mut form = Form::new(app.titled_by_time("Sweep a parameter"), "start");
    let variables = Variable::all(scenario, &Vec::from_iter(scenario.fleet_ids()));
    let keys = (variables.iter()).map(|it| {
        (
            it.key.clone(),
            &it.key,
            format!("{}; now {}", it.about, number::plain(it.now)),
        )
    });
    let key = form.choice("parameter", keys, &variables[0].key);
    let values = form.add(
        Field::optional(
            "values",
            "five usual ones",
            "numbers with spaces between them",
        ),
        Field::words,
    );
    let efforts = EFFORTS.map(|(name, designs)| match designs {
        Some(most) => (
            designs,
            name,
            format!("each search tries {} designs at most", number::count(most)),
        ),
        None => (designs, name, "each search runs to its end".into()),
    });
    let evaluations = form.choice("effort", efforts, &EFFORTS[0].1);
    let at_each = form.choice("at each value", AT_EACH_VALUE, &AtEachValue::SearchAfresh);

    app.open_form(form, move |app, form| {
        let (key, at_each) = (form.read(&key)?, form.read(&at_each)?);
        let (variant, start) = match at_each {
            AtEachValue::SearchAfresh => (Arc::clone(&app.case().variant), None),
            _ if !on_screen.is_whole() => {
                return Err("the design on screen is a draft; finish it first".into());
            }
            _ => (
                Arc::clone(&on_screen.variant),
                Some(on_screen.design_text()),
            ),
        };
        let scenario = variant.scenario();
        let (work, market): (_, Vec<FleetId>) = match at_each {
            AtEachValue::Solve => (
                Work::Solve,
                on_screen.design.fleets_in_market(scenario).collect(),
            ),
            _ => (
                Work::Search {
                    objective: None,
                    all_areas: false,
                },
                scenario.fleet_ids().collect(),
            ),
        };
        let variable = Variable::all(scenario, &market)
            .into_iter()
            .find(|it| it.key == key);
        let variable = variable.ok_or("that parameter is of a fleet that the design leaves out")?;
        let values = values_in(&form.read(&values)?, &variable)?;
        let how = Task {
            evaluations: form.read(&evaluations)?,
            ..Task::default()
        };
        let request = SweepRequest {
            vary: vec![Vary::new(&key, &values)],
            work,
            search: SearchSpec {
                start,
                how,
                ..SearchSpec::default()
            },
            refit: false,
            resume: Resume::default(),
        };
        let (setup, kinds) = (variant.setup(app.time), work.answers(scenario));
        let study = app.jobs.study(Queue::Sweep, || Ok((setup, request)));
        app.sweep = Some(Sweep {
            variant,
            time: app.time,
            parameter: key,
            values,
            kinds,
            study,
            swept: None,
            row: 0,
            series: 0,
            form: form.clone(),
        });
        (app.view, app.trade_off.chart) = (View::TradeOff, Chart::Sweep);
        Ok(())
    });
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
