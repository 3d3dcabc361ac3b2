//! Changing fleet sizes, fares and the other figures of the scenario without leaving.

use std::sync::Arc;

use super::dialog::Purpose;
use super::{App, Dialog, Field, Form};
use crate::explorer::case::{Case, World};
use crate::explorer::worker::{Chore, Job};
use crate::formats::{Parameter, Setting, parameters};
use crate::scenario::Scenario;

/// The figures that planners change most come first: demand, fleet sizes, fares.
pub fn in_order_of_use(scenario: &Scenario) -> Vec<Parameter> {
    let mut all = parameters(scenario);
    all.sort_by_key(|Parameter { key, .. }| {
        (
            key != "demand_scale",
            !key.ends_with(".size"),
            !key.contains(".fare."),
        )
    });
    all
}

impl App {
    pub(super) fn edit_parameters(&mut self) {
        let field = |it: Parameter| Field::text(it.key, &it.value.to_string(), it.about);
        let fields = in_order_of_use(self.scenario()).into_iter().map(field);
        let form = Form::new("Parameters", "solve", fields.collect());
        self.dialog = Some(Dialog::Form(Purpose::Parameters, form));
    }

    pub(super) fn change_parameters(&mut self, form: &Form) -> Result<(), String> {
        let mut changes = Vec::new();
        for (field, now) in form.fields.iter().zip(in_order_of_use(self.scenario())) {
            let value: f64 = (field.number()?).ok_or(format!("{}: give a number", now.key))?;
            if value != now.value {
                changes.push(Setting::new(now.key, value.to_string()));
            }
        }
        if !changes.is_empty() {
            let chore = Chore::ChangeParameters(Arc::clone(&self.case().world), changes);
            self.jobs.push(Job::Files(chore));
            self.unconfirmed = Some(Dialog::Form(Purpose::Parameters, form.clone()));
        }
        Ok(())
    }

    pub(super) fn take_parameters(&mut self, world: Result<Arc<World>, String>) {
        match world {
            Ok(world) => {
                self.unconfirmed = None;
                let settings = world.describe_settings();
                self.tell(format!("The scenario now has {settings}; u undoes that."));
                (self.editor).set_case(Case::new(&world, self.case().design.clone()));
            }
            Err(why) => self.reopen_form(why),
        }
    }

    /// Shows a worker's objection in the form that it came from, so that nothing typed is lost.
    pub(super) fn reopen_form(&mut self, error: String) {
        match self.unconfirmed.take() {
            Some(Dialog::Form(purpose, mut form)) if self.dialog.is_none() => {
                form.error = Some(error);
                self.dialog = Some(Dialog::Form(purpose, form));
            }
            _ => self.warn(error),
        }
    }
}
