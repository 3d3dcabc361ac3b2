//! Changing fleet sizes, fares and the other figures of the scenario without leaving.

use std::sync::Arc;

use super::{App, Field, Form};
use crate::explorer::case::Variant;
use crate::explorer::worker::Queue;
use crate::scenario::Scenario;
use crate::scenario::parameters::{Domain, Parameter, Role, Setting};

/// Policy comes first, and within it what planners change most: demand, fleet sizes, fares.
fn in_order_of_use(scenario: &Scenario) -> Vec<Parameter> {
    let mut all = scenario.parameters();
    all.sort_by_key(|Parameter { definition, .. }| {
        let key = definition.key;
        (
            key != "demand_scale",
            key != "size",
            !key.starts_with("fare."),
            definition.role != Role::Policy,
        )
    });
    all
}

fn field(parameter: &Parameter, scenario: &Scenario) -> Field {
    let (definition, unit) = (parameter.definition, parameter.unit(scenario));
    let is_fitted = definition.role == Role::Behaviour && !scenario.fitted_with.is_empty();
    let about = format!(
        "{}{}{}",
        definition.help,
        if unit.is_empty() {
            unit
        } else {
            format!(" ({unit})")
        },
        if is_fitted {
            "; a change calls for a refit"
        } else {
            ""
        },
    );
    let field = match definition.domain {
        Domain::Numbers(_) => Field::text(&parameter.key, "", about),
        Domain::Words(words) => Field::choice(
            &parameter.key,
            words()
                .into_iter()
                .map(|it| (it.into(), about.clone()))
                .collect(),
            0,
        ),
    };
    field.filled(&shown(parameter))
}

/// A sixth of an hour would fill the line. A field left as it is shown changes nothing.
fn shown(parameter: &Parameter) -> String {
    let rounded = |it: f64| format!("{it:.5e}").parse::<f64>().ok();
    match parameter.value.number().and_then(rounded) {
        Some(number) if parameter.value.to_string().len() > 12 => number.to_string(),
        _ => parameter.value.to_string(),
    }
}

/// `None` if the field leaves the parameter as it is.
fn setting(now: &Parameter, field: &Field) -> Result<Option<Setting>, String> {
    if field.entry() == shown(now) {
        return Ok(None);
    }
    if now.value.number().is_some() {
        field.number::<f64>()?;
    }
    let value =
        (now.definition.parse(field.entry())).map_err(|hint| format!("{}: {hint}", now.key))?;
    Ok((value != now.value).then(|| Setting::new(&now.key, value)))
}

pub fn edit(app: &mut App) {
    let mut form = Form::new("Parameters", "solve");
    let add = |now: Parameter| form.add(field(&now, app.scenario()), move |it| setting(&now, it));
    let settings = Vec::from_iter(in_order_of_use(app.scenario()).into_iter().map(add));
    app.open_form(form, move |app, form| {
        let changes = settings.iter().filter_map(|it| form.read(it).transpose());
        change(app, form, changes.collect::<Result<_, _>>()?);
        Ok(())
    });
}

/// What is wrong with the changes goes back to the form that they came from.
pub fn change(app: &mut App, form: &Form, changes: Vec<Setting>) {
    if changes.is_empty() {
        return;
    }
    let (variant, form) = (Arc::clone(&app.case().variant), form.clone());
    let load = move || (variant.changed(&changes), changes);
    app.when_done(
        Queue::Disk,
        load,
        move |app, (changed, changes)| match changed {
            Ok(variant) => take(app, &changes, &variant),
            Err(why) => app.object(&form, why),
        },
    );
}

fn take(app: &mut App, changes: &[Setting], variant: &Arc<Variant>) {
    // Another scenario may have been opened meanwhile.
    if variant.source().key() != app.case().variant.source().key() {
        return;
    }
    let new_name = |old: &str| {
        let renaming = changes
            .iter()
            .find(|it| it.key() == format!("fleets.{old}.name"));
        renaming.map_or(old, Setting::value).to_owned()
    };
    let areas = |scenario: &Scenario| scenario.restricted_fleets().count();
    match variant.scenario().refit_warning() {
        Some(warning) => app.warn(format!("The {warning}.")),
        None if areas(variant.scenario()) > areas(app.scenario()) => {
            app.tell("The fleet is added; space, d or g draws its area, and S saves the scenario.")
        }
        None => app.tell(format!(
            "The scenario now has {}; u undoes that.",
            variant.describe_settings()
        )),
    }
    app.editor
        .set_case(app.case().carried_to(variant, new_name));
}
