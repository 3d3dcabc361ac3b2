//! The form that chooses a search's method, objective and constraints.

use super::dialog::{Purpose, matches};
use super::{App, Dialog, Field, Form};
use crate::explorer::keys::View;
use crate::explorer::worker::Goal;
use crate::scenario::{Design, FleetId, Scenario, ZoneId};
use crate::search::{Constraints, Method, Objective, Task};

const OBJECTIVES: [&str; 2] = [
    "the most that travellers and fleets gain together",
    "the fewest zones with no taxi, then the most even waits",
];

impl App {
    pub(super) fn set_up_search(&mut self) {
        let mut form = (self.searches.form.clone()).unwrap_or_else(|| blank_form(self.scenario()));
        (form.row, form.is_fresh) = (0, true);
        self.dialog = Some(Dialog::Form(Purpose::Search, form));
    }

    pub(super) fn start_search_from(&mut self, form: &Form) -> Result<(), String> {
        let (task, goal) = read(form, self.scenario(), &self.case().design)?;
        self.searches.form = Some(form.clone());
        self.unconfirmed = Some(Dialog::Form(Purpose::Search, form.clone()));
        self.start_search(task, goal);
        if self.view != View::TradeOff || goal != Goal::End {
            self.view = View::Search;
        }
        Ok(())
    }
}

fn blank_form(scenario: &Scenario) -> Form {
    let name = |fleet| scenario.fleet(fleet).name.as_str();
    let mut objectives = Vec::from_iter(
        Objective::ALL
            .map(Objective::name)
            .into_iter()
            .zip(OBJECTIVES),
    );
    objectives.push((
        "both",
        "the whole front of welfare against equity; needs the method best",
    ));
    let alone = "this fleet alone; the others keep the areas that they have in Explore";
    let fleets = scenario
        .restricted_fleets()
        .map(|fleet| (name(fleet), alone));
    let all = [("all", "every restricted fleet")];
    let starts = [
        ("afresh", "from nothing"),
        (
            "from my design",
            "best and genetic begin with the design in Explore",
        ),
    ];
    let paces = [
        ("run", "r pauses it"),
        ("step by step", "n takes each step"),
    ];
    let mut fields = vec![
        Field::choice("method", Method::ALL.map(|it| (it.name(), it.about())), 0),
        Field::choice("objective", objectives, 0),
        Field::choice("fleets to place", all.into_iter().chain(fleets), 0),
        Field::choice("start", starts, 0),
        Field::choice("pace", paces, 0),
        Field::optional(
            "stop after seconds",
            "when done",
            "running time, without pauses",
        ),
        Field::optional("seed", "0", "decides the random draws of best and genetic"),
        Field::optional(
            "longest wait, min",
            "any",
            "the most that any zone's mean wait may be",
        ),
        Field::optional(
            "zones with no taxi",
            "any",
            "the most zones that may be left without taxis",
        ),
    ];
    for fleet in scenario.fleet_ids() {
        let about = format!("the least profit per taxi-hour, in {}", scenario.currency);
        fields.push(Field::optional(
            format!("{}: least profit", name(fleet)),
            "any",
            about,
        ));
    }
    for fleet in scenario.restricted_fleets() {
        for rule in ["must hold", "must not hold"] {
            let about = "zone ids or names, with commas between them";
            fields.push(Field::optional(
                format!("{}: {rule}", name(fleet)),
                "none",
                about,
            ));
        }
    }
    Form::new("New search", "start", fields)
}

fn read(form: &Form, scenario: &Scenario, edited: &Design) -> Result<(Task, Goal), String> {
    let [
        method,
        objective,
        fleets,
        start,
        pace,
        seconds,
        seed,
        limits @ ..,
    ] = &form.fields[..]
    else {
        return Err("the form is incomplete".into());
    };
    let method = Method::ALL[method.chosen()];
    let objective = Objective::ALL.get(objective.chosen()).copied();
    if objective.is_none() && method != Method::Best {
        return Err("only the method best works on both objectives at once".into());
    }
    let only =
        (fleets.chosen().checked_sub(1)).and_then(|nth| scenario.restricted_fleets().nth(nth));
    let task = Task {
        method,
        objective: objective.unwrap_or_default(),
        trace_front: objective.is_none(),
        constraints: constraints(limits, scenario)?,
        fleets: only.into_iter().collect(),
        start: match (start.chosen(), only) {
            (0, None) => Design::default(),
            (0, Some(fleet)) => edited.without(fleet),
            _ => edited.clone(),
        },
        seconds: positive(seconds)?,
        seed: seed.number()?.unwrap_or(0),
        ..Task::default()
    };
    Ok((task, [Goal::End, Goal::Step(1)][pace.chosen()]))
}

fn constraints(fields: &[Field], scenario: &Scenario) -> Result<Constraints, String> {
    let (profits, zone_rules) = fields[2..].split_at(scenario.fleets.len());
    let mut constraints = Constraints {
        max_wait_h: positive(&fields[0])?.map(|minutes| minutes / 60.0),
        max_zones_without_taxis: fields[1].number()?,
        ..Constraints::default()
    };
    for (fleet, field) in scenario.fleet_ids().zip(profits) {
        (constraints.min_profit).extend(field.number()?.map(|least| (fleet, least)));
    }
    for (fleet, rules) in scenario.restricted_fleets().zip(zone_rules.chunks(2)) {
        (constraints.required).extend(zones(&rules[0], fleet, scenario)?);
        (constraints.forbidden).extend(zones(&rules[1], fleet, scenario)?);
    }
    Ok(constraints)
}

fn positive(field: &Field) -> Result<Option<f64>, String> {
    match field.number()? {
        Some(..=0.0) => Err(format!("{}: give a number above 0", field.label)),
        number => Ok(number),
    }
}

fn zones(
    field: &Field,
    fleet: FleetId,
    scenario: &Scenario,
) -> Result<Vec<(FleetId, ZoneId)>, String> {
    let city = &scenario.city;
    let find = |text: &str| match (city.find(text), &matches(city, text)[..]) {
        (Some(zone), _) | (_, &[zone]) => Ok((fleet, zone)),
        (_, &[zone, ..]) if city.zone(zone).name.eq_ignore_ascii_case(text) => Ok((fleet, zone)),
        (_, []) => Err(format!("{}: there is no zone \"{text}\"", field.label)),
        _ => Err(format!(
            "{}: \"{text}\" fits several zones; give its id",
            field.label
        )),
    };
    let entries = field.entry().split(',').map(str::trim);
    entries.filter(|text| !text.is_empty()).map(find).collect()
}
