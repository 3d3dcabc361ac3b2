//! Changing fleet sizes, fares and the other figures of the scenario without leaving.

use std::sync::Arc;

use super::dialog::Purpose;
use super::{App, Field, Form};
use crate::explorer::case::Variant;
use crate::explorer::worker::{FileJob, Job};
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

fn field(parameter: Parameter, scenario: &Scenario) -> Field {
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
            words().into_iter().map(|it| (it, &about)),
            0,
        ),
    };
    field.filled(&shown(&parameter))
}

/// A sixth of an hour would fill the line. A field left as it is shown changes nothing.
fn shown(parameter: &Parameter) -> String {
    let rounded = |it: f64| format!("{it:.5e}").parse::<f64>().ok();
    match parameter.value.number().and_then(rounded) {
        Some(number) if parameter.value.to_string().len() > 12 => number.to_string(),
        _ => parameter.value.to_string(),
    }
}

impl App {
    pub(super) fn edit_parameters(&mut self) {
        let fields = in_order_of_use(self.scenario())
            .into_iter()
            .map(|it| field(it, self.scenario()));
        let form = Form::new("Parameters", "solve", fields.collect());
        self.open_form(Purpose::Parameters, form);
    }

    pub(super) fn change_parameters(&mut self, form: &Form) -> Result<(), String> {
        let mut changes = Vec::new();
        for now in in_order_of_use(self.scenario()) {
            let Some(field) = form.field(&now.key) else {
                continue;
            };
            if field.entry() == shown(&now) {
                continue;
            }
            if now.value.number().is_some() {
                field.number::<f64>()?;
            }
            let value = (now.definition.parse(field.entry()))
                .map_err(|mend| format!("{}: {mend}", now.key))?;
            if value != now.value {
                changes.push(Setting::new(now.key, value));
            }
        }
        self.change_settings(changes);
        Ok(())
    }

    pub(super) fn change_settings(&mut self, changes: Vec<Setting>) {
        if !changes.is_empty() {
            let job = FileJob::ChangeSettings(Arc::clone(&self.case().variant), changes);
            self.jobs.push(Job::Files(job));
        }
    }

    pub(super) fn take_settings(
        &mut self,
        changes: &[Setting],
        variant: Result<Arc<Variant>, String>,
    ) {
        use Purpose::*;
        let variant = match variant {
            Ok(variant) => variant,
            Err(why) => {
                return self.reopen_form(
                    |it| matches!(it, Parameters | AddFleet | RenameFleet | RemoveFleet),
                    why,
                );
            }
        };
        let new_name = |old: &str| {
            let renaming = changes
                .iter()
                .find(|it| it.key() == format!("fleets.{old}.name"));
            renaming.map_or(old, Setting::value).to_owned()
        };
        let case = self.case().carried_to(&variant, new_name);
        let has_new_area = variant.scenario().restricted_fleets().count()
            > self.scenario().restricted_fleets().count();
        self.tell(if has_new_area {
            "The fleet is added; space, d or g draws its area, and S saves the scenario.".into()
        } else {
            format!(
                "The scenario now has {}; u undoes that.",
                variant.describe_settings()
            )
        });
        if let Some(warning) = variant.scenario().refit_warning() {
            self.warn(format!("The {warning}."));
        }
        self.unconfirmed = None;
        self.editor.set_case(case);
    }
}
