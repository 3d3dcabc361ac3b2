//! The form that chooses a search's method, objective and constraints.

use super::dialog::Purpose;
use super::field::Suggestions;
use super::finder::matches;
use super::{App, Field, Form};
use crate::explorer::keys::View;
use crate::explorer::worker::Goal;
use crate::report::names;
use crate::scenario::{City, Design, FleetId, Scenario, ZoneId};
use crate::search::{Constraints, Method, Objective, Task, Unit};

const UNIT: &str = "build areas by";
const SECONDS: &str = "stop after seconds";
const LONGEST_WAIT: &str = "longest wait, min";
const WITHOUT_TAXIS: &str = "zones with no taxi";
const BORDER_COST: &str = "border cost";
const LEAST_PROFIT: &str = "least profit";
const ZONE_RULES: [&str; 2] = ["must hold", "must not hold"];

impl App {
    pub(super) fn set_up_search(&mut self) {
        let mut fields = method_fields(self.scenario());
        fields.extend(self.unit_field(Unit::Zone));
        fields.extend(constraint_fields(self.scenario()));
        let form = Form::new(self.titled_by_time("New search"), "start", fields);
        let mut form = form.recalling(self.searches.form.as_ref());
        form.fields.extend(self.limit_fields());
        self.open_form(Purpose::Search, form);
    }

    /// There is a choice only where the city has groups.
    pub(super) fn unit_field(&self, usual: Unit) -> Option<Field> {
        let field = Field::choice(UNIT, Unit::ALL.map(|it| (it.name(), it.about())), 0);
        (!self.scenario().city.groups().is_empty()).then(|| field.filled(usual.name()))
    }

    pub(super) fn start_search_from(&mut self, form: &Form) -> Result<(), String> {
        let (scenario, limits) = (self.scenario(), self.limits_in(form)?);
        let method = Method::ALL[form.chosen("method")];
        let objective = Objective::ALL
            .into_iter()
            .find(|it| it.name() == form.entry("objective"));
        if objective.is_none() && method != Method::Best {
            return Err("only the method best works on both objectives at once".into());
        }
        let only = form.chosen("fleets to place").checked_sub(1);
        let only = only.and_then(|nth| scenario.restricted_fleets().nth(nth));
        let task = Task {
            method,
            objective: objective.unwrap_or_default(),
            trace_front: objective.is_none(),
            constraints: constraints(form, scenario, limits.clone())?,
            fleets: only.into_iter().collect(),
            start: match (form.chosen("start"), only) {
                (0, None) => Design::default(),
                (0, only) => self.whole_design(only)?,
                _ => self.whole_design(None)?,
            },
            seconds: form.positive(SECONDS)?,
            seed: form.number("seed")?.unwrap_or(0),
            by: unit_in(form),
            border_cost: form.number(BORDER_COST)?.unwrap_or(0.0),
            ..Task::default()
        };
        let goal = [Goal::End, Goal::Step(1)][form.chosen("pace")];
        (self.searches.form, self.limits) = (Some(form.clone()), limits);
        self.start_search(task, goal);
        if self.view != View::TradeOff || goal != Goal::End {
            self.view = View::Search;
        }
        Ok(())
    }

    /// The design being edited, less a fleet that is to be placed anew, if its areas are whole.
    pub(super) fn whole_design(&self, without: Option<FleetId>) -> Result<Design, String> {
        let design = &self.case().design;
        let design = without.map_or_else(|| design.clone(), |fleet| design.without(fleet));
        design
            .check(self.scenario())
            .map_err(|fault| format!("in Explore, {fault}"))?;
        Ok(design)
    }
}

pub fn unit_in(form: &Form) -> Unit {
    let chosen = Unit::ALL
        .into_iter()
        .find(|it| it.name() == form.entry(UNIT));
    chosen.unwrap_or_default()
}

fn method_fields(scenario: &Scenario) -> Vec<Field> {
    let both = format!(
        "the whole front of welfare against {}; needs the method best",
        Objective::fairness(scenario).name()
    );
    let objectives = Objective::ALL.map(|it| (it.name(), it.about())).into_iter();
    let alone = "this fleet alone; the others keep the areas that they have in Explore";
    let fleets = scenario
        .restricted_fleets()
        .map(|it| (&*scenario.fleet(it).name, alone));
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
    vec![
        Field::choice("method", Method::ALL.map(|it| (it.name(), it.about())), 0),
        Field::choice("objective", objectives.chain([("both", &*both)]), 0),
        Field::choice(
            "fleets to place",
            [("all", "every restricted fleet")]
                .into_iter()
                .chain(fleets),
            0,
        ),
        Field::choice("start", starts, 0),
        Field::choice("pace", paces, 0),
        Field::optional(SECONDS, "when done", "running time, without pauses"),
        Field::optional("seed", "0", "decides the random draws of best and genetic"),
    ]
}

fn constraint_fields(scenario: &Scenario) -> Vec<Field> {
    let (city, currency) = (&scenario.city, &scenario.currency);
    let tidy = format!(
        "{currency} an hour for each pair of neighbours that an edge parts; it makes areas tidy"
    );
    let mut fields = vec![
        Field::optional(
            LONGEST_WAIT,
            "any",
            "the most that any zone's mean wait may be",
        ),
        Field::optional(
            WITHOUT_TAXIS,
            "any",
            "the most zones that may be left without taxis",
        ),
        Field::optional(BORDER_COST, "0", tidy),
    ];
    for fleet in scenario.fleet_ids() {
        let about = format!("the least profit per taxi-hour, in {currency}");
        fields.push(Field::optional(
            label(scenario, fleet, LEAST_PROFIT),
            "any",
            about,
        ));
    }
    let zones = city
        .zone_ids()
        .map(|zone| (names::zone(city, zone), city.zone(zone).id.clone()));
    let zones = Suggestions::Items(zones.collect());
    for fleet in scenario.restricted_fleets() {
        for rule in ZONE_RULES {
            let field = Field::optional(
                label(scenario, fleet, rule),
                "none",
                "zone ids or names, with commas between them",
            );
            fields.push(field.suggesting(zones.clone()));
        }
    }
    fields
}

fn label(scenario: &Scenario, fleet: FleetId, what: &str) -> String {
    format!("{}: {what}", scenario.fleet(fleet).name)
}

fn constraints(
    form: &Form,
    scenario: &Scenario,
    limits: Constraints,
) -> Result<Constraints, String> {
    let mut constraints = Constraints {
        max_wait_h: form.positive(LONGEST_WAIT)?.map(|minutes| minutes / 60.0),
        max_zones_without_taxis: form.number(WITHOUT_TAXIS)?,
        ..limits
    };
    for fleet in scenario.fleet_ids() {
        let least = form.number(&label(scenario, fleet, LEAST_PROFIT))?;
        constraints
            .min_profit
            .extend(least.map(|least| (fleet, least)));
        let lists = [&mut constraints.required, &mut constraints.forbidden];
        for (rule, list) in ZONE_RULES.into_iter().zip(lists) {
            let label = label(scenario, fleet, rule);
            for text in form
                .entry(&label)
                .split(',')
                .map(str::trim)
                .filter(|it| !it.is_empty())
            {
                let zone =
                    one_zone(&scenario.city, text).map_err(|why| format!("{label}: {why}"))?;
                list.push((fleet, zone));
            }
        }
    }
    Ok(constraints)
}

fn one_zone(city: &City, text: &str) -> Result<ZoneId, String> {
    match (city.find(text), &matches(city, text)[..]) {
        (Some(zone), _) | (_, &[zone]) => Ok(zone),
        (_, &[zone, ..]) if city.zone(zone).name.eq_ignore_ascii_case(text) => Ok(zone),
        (_, []) => Err(format!("there is no zone \"{text}\"; / lists them")),
        _ => Err(format!("\"{text}\" fits several zones; / lists them")),
    }
}
