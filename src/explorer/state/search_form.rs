//! The form that chooses a search's method, objective and constraints.

use super::field::Suggestions;
use super::form::Handle;
use super::{App, Field, Form, limits};
use crate::explorer::keys::View;
use crate::explorer::worker::Goal;
use crate::report::names;
use crate::scenario::{FleetId, Scenario};
use crate::search::{Method, Objective, Task, Unit};
use crate::study::{Limits, SearchSpec};

pub fn open(app: &mut App) {
    let scenario = app.scenario();
    let mut form = Form::new(app.titled_by_time("New search"), "start");
    let method = form.choice(
        "method",
        Method::ALL.map(|it| (it, it.name(), it.about())),
        &Method::Best,
    );
    let both = format!(
        "the whole front of welfare against {}; needs the method best",
        Objective::fairness(scenario).name()
    );
    let objectives = Objective::ALL.map(|it| (Some(it), it.name(), it.about()));
    let objective = form.choice(
        "objective",
        objectives.into_iter().chain([(None, "both", &*both)]),
        &Some(Objective::Welfare),
    );
    let alone = "this fleet alone; the others keep the areas that they have in Explore";
    let fleets =
        (scenario.restricted_fleets()).map(|it| (Some(it), &*scenario.fleet(it).name, alone));
    let only = form.choice(
        "fleets to place",
        [(None, "all", "every restricted fleet")]
            .into_iter()
            .chain(fleets),
        &None,
    );
    let starts = [
        (true, "afresh", "from nothing"),
        (
            false,
            "from my design",
            "best and genetic begin with the design in Explore",
        ),
    ];
    let is_afresh = form.choice("start", starts, &true);
    let paces = [
        (Goal::End, "run", "r pauses it"),
        (Goal::Step(1), "step by step", "n takes each step"),
    ];
    let goal = form.choice("pace", paces, &Goal::End);
    let seconds = Field::optional(
        "stop after seconds",
        "when done",
        "running time, without pauses",
    );
    let seconds = form.add(seconds, Field::positive);
    let seed = form.add(
        Field::optional("seed", "0", "decides the random draws of best and genetic"),
        Field::number,
    );
    let by = limits::add_unit(&mut form, scenario, Unit::Zone);
    let tidy = format!(
        "{} an hour for each road that crosses an area's edge; it makes areas tidy",
        scenario.currency
    );
    let border_cost = form.add(Field::optional("border cost", "0", tidy), Field::number);
    let others = add_limits(&mut form, scenario);
    form.recall(app.searches.form.as_ref());
    let coverage = limits::add_coverage(&mut form, app);

    app.open_form(form, move |app, form| {
        let (method, objective, only) = (
            form.read(&method)?,
            form.read(&objective)?,
            form.read(&only)?,
        );
        if objective.is_none() && method != Method::Best {
            return Err("only the method best works on both objectives at once".into());
        }
        let (coverage, goal) = (form.read(&coverage)?, form.read(&goal)?);
        let search = SearchSpec {
            fleets: Vec::from_iter(only.map(|it| app.scenario().fleet(it).name.clone())),
            start: start(app, form.read(&is_afresh)?, only)?,
            limits: Limits {
                min_coverage: coverage.min_coverage.clone(),
                every_period: coverage.every_period,
                ..form.read(&others)?
            },
            how: Task {
                method,
                objective: objective.unwrap_or_default(),
                trace_front: objective.is_none(),
                seconds: form.read(&seconds)?,
                seed: form.read(&seed)?.unwrap_or(0),
                by: form.read(&by)?,
                border_cost: form.read(&border_cost)?.unwrap_or(0.0),
                ..Task::default()
            },
        };
        let variant = &app.editor.case().variant;
        let task = search
            .task(variant.loaded())
            .map_err(|why| why.to_string())?;
        let task = task
            .checked(variant.setup(app.time).scenario())
            .map_err(|why| why.to_string())?;
        app.searches.start(variant, app.time, task, goal);
        (app.searches.form, app.limits) = (Some(form.clone()), coverage);
        if app.view != View::TradeOff || goal != Goal::End {
            app.view = View::Search;
        }
        Ok(())
    });
}

/// The design in Explore, less what is to be placed afresh.
fn start(app: &App, is_afresh: bool, only: Option<FleetId>) -> Result<Option<String>, String> {
    let mut case = app.case().clone();
    match (is_afresh, only) {
        (true, None) => return Ok(None),
        (true, Some(fleet)) => case.design = case.design.without(fleet),
        (false, _) => {}
    }
    (case.design.check(case.scenario())).map_err(|fault| format!("in Explore, {fault}"))?;
    Ok(Some(case.design_text()))
}

/// The limits that are not on coverage.
fn add_limits(form: &mut Form, scenario: &Scenario) -> Handle<Limits> {
    let wait = Field::optional(
        "longest wait, min",
        "any",
        "the most that any zone's mean wait may be",
    );
    let wait = form.add(wait, Field::positive);
    let bare = Field::optional(
        "zones with no taxi",
        "any",
        "the most zones that may be left without taxis",
    );
    let bare = form.add(bare, Field::number);
    let profits = Vec::from_iter(scenario.fleets.iter().map(|fleet| {
        let about = format!("the least profit per taxi-hour, in {}", scenario.currency);
        let field = Field::optional(format!("{}: least profit", fleet.name), "any", about);
        (Some(fleet.name.clone()), form.add(field, Field::number))
    }));
    let city = &scenario.city;
    let zones = city
        .zone_ids()
        .map(|zone| (names::zone(city, zone), city.zone(zone).id.clone()));
    let zones = Suggestions::Items(zones.collect());
    let rules = Vec::from_iter(scenario.restricted_fleets().map(|fleet| {
        let name = &scenario.fleet(fleet).name;
        let lists = ["must hold", "must not hold"].map(|rule| {
            let field = Field::optional(
                format!("{name}: {rule}"),
                "none",
                "zones or groups, with commas between them",
            );
            form.add(field.suggesting(zones.clone()), Field::words)
        });
        (Some(name.clone()), lists)
    }));
    Handle::new(move |form| {
        let mut limits = Limits {
            max_wait_h: form.read(&wait)?.map(|minutes| minutes / 60.0),
            max_zones_without_taxis: form.read(&bare)?,
            ..Limits::default()
        };
        for (fleet, least) in &profits {
            limits
                .min_profit
                .extend(form.read(least)?.map(|least| (fleet.clone(), least)));
        }
        for (fleet, typed) in &rules {
            for (typed, list) in typed
                .iter()
                .zip([&mut limits.required, &mut limits.forbidden])
            {
                let typed = form.read(typed)?;
                list.extend((!typed.is_empty()).then(|| (fleet.clone(), typed)));
            }
        }
        Ok(limits)
    })
}
