//! Adding, renaming and removing fleets. Each is a setting, so it is undone and saved as others are.

use super::form::Handle;
use super::palette::fleet_commands;
use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, Field, Form, parameters};
use crate::explorer::case::Case;
use crate::explorer::keys::Action;
use crate::formats::Setting;
use crate::report::number;
use crate::scenario::limits::MAX_FLEETS;
use crate::scenario::{FleetId, Rule, Scenario};

const LONGEST_NAME: usize = 40;
const RULES: [(Rule, &str); 3] = [
    (Rule::Pickup, "picks up in its area, and drives anywhere"),
    (Rule::Confined, "picks up and drives only inside its area"),
    (Rule::Anywhere, "has no area"),
];

impl App {
    /// The selected fleet in a case that may have other fleets than the one being edited.
    pub fn fleet_in(&self, case: &Case) -> Option<FleetId> {
        let (scenario, selected) = (case.scenario(), self.explore.fleet);
        let named = selected.and_then(|it| scenario.fleet_named(&self.scenario().fleet(it).name));
        let restricted = named.filter(|&it| scenario.fleet(it).rule.is_restricted());
        restricted.or_else(|| scenario.restricted_fleets().next())
    }
}

pub fn offer_to_add(app: &mut App) {
    if app.scenario().fleets.len() == MAX_FLEETS {
        return app.warn(format!("A scenario may have {MAX_FLEETS} fleets at most."));
    }
    let mut form = Form::new("Add a fleet", "add");
    let name = add_new_name(&mut form, app, "what the new fleet is called");
    let taxis = form.add(
        Field::text("taxis", "100", "its licences"),
        Field::number::<f64>,
    );
    let rule = form.choice(
        "rule",
        RULES.map(|(rule, about)| (rule, rule.name(), about)),
        &Rule::Pickup,
    );
    let like = add_choice(
        &mut form,
        app,
        "like",
        "it starts with this fleet's fares and costs, which e changes",
    );
    app.open_form(form, move |app, form| {
        let name = form.read(&name)?;
        let taxis = form.read(&taxis)?.ok_or("taxis: give a number")?;
        let set = |key: &str, value: &str| Setting::new(format!("fleets.{name}.{key}"), value);
        let settings = vec![
            set("like", &form.read(&like)?),
            set("rule", form.read(&rule)?.name()),
            set("size", &taxis.to_string()),
        ];
        parameters::change(app, form, settings);
        Ok(())
    });
}

pub fn offer_to_rename(app: &mut App) {
    let mut form = Form::new("Rename a fleet", "rename");
    let name = add_new_name(&mut form, app, "its new name");
    let fleet = add_choice(&mut form, app, "fleet", "the fleet to rename");
    app.open_form(form, move |app, form| {
        let key = format!("fleets.{}.name", form.read(&fleet)?);
        parameters::change(app, form, vec![Setting::new(key, form.read(&name)?)]);
        Ok(())
    });
}

pub fn offer_to_remove(app: &mut App) {
    let mut form = Form::new("Remove a fleet", "remove");
    let fleet = add_choice(
        &mut form,
        app,
        "fleet",
        "it leaves the scenario; u brings it back",
    );
    app.open_form(form, move |app, form| {
        if app.scenario().fleets.len() == 1 {
            return Err("a scenario needs a fleet, and this is the only one".into());
        }
        let key = format!("fleets.{}", form.read(&fleet)?);
        parameters::change(app, form, vec![Setting::new(key, "none")]);
        Ok(())
    });
}

/// A choice of fleet, which begins on the selected one.
fn add_choice(form: &mut Form, app: &App, label: &str, about: &str) -> Handle<String> {
    let fleets = &app.scenario().fleets;
    let options = (fleets.iter()).map(|it| {
        (
            it.name.clone(),
            &it.name,
            format!("{} taxis; {about}", number::whole(it.size)),
        )
    });
    form.choice(
        label,
        options,
        &fleets[app.explore.fleet.map_or(0, FleetId::index)].name,
    )
}

/// The name is to be part of keys such as `fleets.NAME.size`, and a plain value in YAML.
fn add_new_name(form: &mut Form, app: &App, about: &str) -> Handle<String> {
    let taken = Vec::from_iter(app.scenario().fleets.iter().map(|it| it.name.clone()));
    form.add(Field::text("name", "", about), move |field| {
        let name = field.words()?;
        let is_plain = |c: char| c.is_alphanumeric() || " -_".contains(c);
        if name.is_empty() || name.chars().count() > LONGEST_NAME || !name.chars().all(is_plain) {
            Err(format!(
                "name: give 1 to {LONGEST_NAME} letters, digits, spaces or dashes"
            ))
        } else if taken.contains(&name) {
            Err(format!("name: there is a fleet {name} already"))
        } else {
            Ok(name)
        }
    })
}

/// Selects a fleet that is new since `before`, or else the one that was selected then.
pub fn follow(app: &mut App, before: &Scenario) {
    let now = app.scenario();
    let selected = app.explore.fleet.map(|it| &before.fleet(it).name);
    let precedence = |fleet: &FleetId| {
        let name = &now.fleet(*fleet).name;
        (before.fleet_named(name).is_some(), Some(name) != selected)
    };
    app.explore.fleet = now.restricted_fleets().min_by_key(precedence);
}

pub fn select_next(app: &mut App) {
    let scenario = app.scenario();
    let later = |fleet: &FleetId| Some(*fleet) > app.explore.fleet;
    let next = scenario.restricted_fleets().find(later);
    let Some(next) = next.or_else(|| scenario.restricted_fleets().next()) else {
        return app.tell("Every fleet here may work anywhere.");
    };
    let name = &scenario.fleet(next).name;
    app.tell(if Some(next) == app.explore.fleet {
        format!("Fleet {name} is the only one with a service area to design.")
    } else {
        format!("Editing the area of fleet {name}.")
    });
    app.explore.fleet = Some(next);
}

pub fn open_menu(app: &mut App) {
    let save = Entry::new(
        "save the changed scenario",
        Choice::Command(Action::SaveScenario, None),
    );
    let mut picker = Picker::new(
        "Fleets",
        "choose",
        fleet_commands().into_iter().chain([save]),
    );
    picker.moves_by_letter = true;
    app.dialog = Some(Dialog::Pick(picker));
}
