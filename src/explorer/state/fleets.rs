//! Adding, renaming and removing fleets. Each is a setting, so it is undone and saved as others are.

use super::dialog::Purpose;
use super::palette::fleet_commands;
use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, Field, Form};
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

    /// Selects a fleet that is new since `before`, or else the one that was selected then.
    pub(super) fn follow_fleet(&mut self, before: &Scenario) {
        let now = self.scenario();
        let selected = self.explore.fleet.map(|it| &before.fleet(it).name);
        let precedence = |fleet: &FleetId| {
            let name = &now.fleet(*fleet).name;
            (before.fleet_named(name).is_some(), Some(name) != selected)
        };
        self.explore.fleet = now.restricted_fleets().min_by_key(precedence);
    }

    pub(super) fn next_fleet(&mut self) {
        let scenario = self.scenario();
        let later = |fleet: &FleetId| Some(*fleet) > self.explore.fleet;
        let next = scenario.restricted_fleets().find(later);
        let Some(next) = next.or_else(|| scenario.restricted_fleets().next()) else {
            return self.tell("Every fleet here may work anywhere.");
        };
        let name = &scenario.fleet(next).name;
        self.tell(if Some(next) == self.explore.fleet {
            format!("Fleet {name} is the only one with a service area to design.")
        } else {
            format!("Editing the area of fleet {name}.")
        });
        self.explore.fleet = Some(next);
    }

    pub(super) fn open_fleet_menu(&mut self) {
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
        self.dialog = Some(Dialog::Pick(picker));
    }

    pub(super) fn offer_to_add_fleet(&mut self) {
        if self.scenario().fleets.len() == MAX_FLEETS {
            return self.warn(format!("A scenario may have {MAX_FLEETS} fleets at most."));
        }
        let fields = vec![
            Field::text("name", "", "what the new fleet is called"),
            Field::text("taxis", "100", "its licences"),
            Field::choice("rule", RULES.map(|(rule, about)| (rule.name(), about)), 0),
            self.fleet_field(
                "like",
                "it starts with this fleet's fares and costs, which e changes",
            ),
        ];
        self.open_form(Purpose::AddFleet, Form::new("Add a fleet", "add", fields));
    }

    pub(super) fn offer_to_rename_fleet(&mut self) {
        let fields = vec![
            Field::text("name", "", "its new name"),
            self.fleet_field("fleet", "the fleet to rename"),
        ];
        self.open_form(
            Purpose::RenameFleet,
            Form::new("Rename a fleet", "rename", fields),
        );
    }

    pub(super) fn offer_to_remove_fleet(&mut self) {
        let fields = vec![self.fleet_field("fleet", "it leaves the scenario; u brings it back")];
        self.open_form(
            Purpose::RemoveFleet,
            Form::new("Remove a fleet", "remove", fields),
        );
    }

    pub(super) fn add_fleet(&mut self, form: &Form) -> Result<(), String> {
        let name = self.new_fleet_name(form)?;
        let taxis: f64 = form.number("taxis")?.ok_or("taxis: give a number")?;
        let set = |key: &str, value: &str| Setting::new(format!("fleets.{name}.{key}"), value);
        self.change_settings(vec![
            set("like", form.entry("like")),
            set("rule", form.entry("rule")),
            set("size", &taxis.to_string()),
        ]);
        Ok(())
    }

    pub(super) fn rename_fleet(&mut self, form: &Form) -> Result<(), String> {
        let name = self.new_fleet_name(form)?;
        self.change_settings(vec![Setting::new(
            format!("fleets.{}.name", form.entry("fleet")),
            name,
        )]);
        Ok(())
    }

    pub(super) fn remove_fleet(&mut self, form: &Form) -> Result<(), String> {
        if self.scenario().fleets.len() == 1 {
            return Err("a scenario needs a fleet, and this is the only one".into());
        }
        self.change_settings(vec![Setting::new(
            format!("fleets.{}", form.entry("fleet")),
            "none",
        )]);
        Ok(())
    }

    fn fleet_field(&self, label: &str, about: &str) -> Field {
        let fleets = self.scenario().fleets.iter();
        let options = fleets.map(|it| {
            (
                &it.name,
                format!("{} taxis; {about}", number::whole(it.size)),
            )
        });
        Field::choice(label, options, self.explore.fleet.map_or(0, FleetId::index))
    }

    /// The name is to be part of keys such as `fleets.NAME.size`, and a plain value in YAML.
    fn new_fleet_name<'a>(&self, form: &'a Form) -> Result<&'a str, String> {
        let name = form.entry("name");
        let is_plain = |c: char| c.is_alphanumeric() || " -_".contains(c);
        if name.is_empty() || name.chars().count() > LONGEST_NAME || !name.chars().all(is_plain) {
            Err(format!(
                "name: give 1 to {LONGEST_NAME} letters, digits, spaces or dashes"
            ))
        } else if self.scenario().fleet_named(name).is_some() {
            Err(format!("name: there is a fleet {name} already"))
        } else {
            Ok(name)
        }
    }
}
