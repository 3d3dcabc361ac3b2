//! Designs outside a scenario: on the command line, in files of their own, and as plain ids.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::folder::Input;
use super::message::{did_you_mean, listed, quoted};
use super::scenario_file::read_design;
use super::yaml::{self, Field, Mapping, Node, Place, Source, Value};
use super::{FORMAT, IdIndex, InputError, Loaded, Result, Setting, decode, write_atomically};
use crate::scenario::{Design, Scenario};

/// A result in JSON lists every link, so it may be far longer than a scenario.
const MAX_JSON_MEGABYTES: usize = 256;
const LINE_WIDTH: usize = 96;

/// A design that a user asked for, checked against the scenario.
#[derive(Clone, Debug)]
pub struct ChosenDesign {
    /// Its name in the scenario, its file's name, or the mapping as it was typed.
    pub name: String,
    /// The areas.
    pub design: Design,
    /// Ways in which the design's file does not match the scenario as loaded.
    pub notes: Vec<String>,
}

impl Loaded {
    /// The design that `argument` names, holds in place or is the path of; or else the default one.
    pub fn design(&self, argument: Option<&str>) -> Result<ChosenDesign> {
        let first_name = self.design_places.first().map(|(name, _)| name.as_str());
        let argument = argument.or(first_name).unwrap_or("{}").trim();
        if let Some((name, place)) = self.design_places.iter().find(|(name, _)| name == argument) {
            let place = format!("{}: design {}", place.clone()?, quoted(name));
            let named = self
                .scenario
                .designs
                .iter()
                .find(|named| named.name == *name);
            let design = named.map(|named| named.design.clone()).unwrap_or_default();
            return self.checked(name, design, &place, Vec::new());
        }
        let path = Path::new(argument);
        if path.exists() {
            self.design_in_file(path)
        } else if argument.starts_with('{') || argument.contains(": ") {
            self.design_in_place(argument)
        } else {
            let names = self.design_places.iter().map(|(name, _)| name.as_str());
            Err(InputError::new(format!(
                "there is no design or file {}; {}",
                quoted(argument),
                match first_name {
                    Some(_) => did_you_mean(argument, names),
                    None => "give a file, or a mapping such as '{A: [1, 2]}'".into(),
                }
            )))
        }
    }

    fn design_in_place(&self, text: &str) -> Result<ChosenDesign> {
        let label = format!("design {}", quoted(text));
        let node =
            yaml::parse_argument(text, 0).map_err(|problem| InputError::at(&label, problem))?;
        let design = design_of_argument(&node, &label, &self.scenario)?;
        self.checked(text, design, &label, Vec::new())
    }

    fn design_in_file(&self, path: &Path) -> Result<ChosenDesign> {
        let (node, source) = read_file(path)?;
        let root = Field::root(&node, &source);
        let mut notes = Vec::new();
        let holds_design = node
            .get("design")
            .is_some_and(|inner| matches!(inner.value, Value::Map(_)));
        let has_format =
            node.get("format").is_some() && self.scenario.fleet_named("format").is_none();
        let areas = if holds_design || has_format {
            root.check_format()?;
            let file = match node.get("welfare") {
                Some(_) => Mapping(root),
                None => root.mapping(&["format", "scenario", "settings", "design"])?,
            };
            notes
                .extend(self.mismatches(file.text_or_blank("scenario")?, file.filled("settings"))?);
            file.required("design", "the zones of each restricted fleet")?
        } else {
            root
        };
        let design = read_design(
            &areas,
            &self.scenario,
            &IdIndex::of_zones(&self.scenario.city),
        )?;
        let notes = notes
            .iter()
            .map(|note| format!("{}: {note}", source.file))
            .collect();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        self.checked(&name, design, &source.file, notes)
    }

    fn mismatches(&self, scenario: &str, settings: Option<Field>) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        if !scenario.is_empty() && scenario != self.scenario.name {
            let (then, now) = (quoted(scenario), quoted(&self.scenario.name));
            notes.push(format!(
                "the design was made for the scenario {then}, not {now}"
            ));
        }
        let Some(field) = settings else {
            return Ok(notes);
        };
        let nodes = field.list("a list of KEY=VALUE")?;
        let mut then: Vec<_> = nodes
            .iter()
            .filter_map(Node::as_text)
            .map(str::to_owned)
            .collect();
        let mut now: Vec<_> = self.settings.iter().map(Setting::to_string).collect();
        then.sort();
        now.sort();
        if then != now {
            let describe = |settings: &[String]| match settings {
                [] => "no --set".to_owned(),
                _ => listed(settings.iter().map(|setting| format!("--set {setting}"))),
            };
            let (then, now) = (describe(&then), describe(&now));
            notes.push(format!(
                "the design was made with {then} but is used with {now}, so its results will differ"
            ));
        }
        Ok(notes)
    }

    fn checked(
        &self,
        name: &str,
        design: Design,
        place: &str,
        notes: Vec<String>,
    ) -> Result<ChosenDesign> {
        (design.check(&self.scenario)).map_err(|fault| InputError::at(place, fault))?;
        let name = name.to_owned();
        Ok(ChosenDesign {
            name,
            design,
            notes,
        })
    }
}

fn design_of_argument(node: &Node, label: &str, scenario: &Scenario) -> Result<Design> {
    let source = Source {
        file: String::new(),
        arguments: vec![label.to_owned()],
    };
    read_design(
        &Field::root(node, &source),
        scenario,
        &IdIndex::of_zones(&scenario.city),
    )
}

/// The parts of `solve --json` and `search --json` that a design file has too.
#[derive(Deserialize, Serialize)]
struct Printed {
    design: serde_json::Map<String, serde_json::Value>,
    scenario: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    settings: Option<Vec<String>>,
    #[serde(rename = "welfare", skip_serializing)]
    _welfare: serde::de::IgnoredAny,
}

fn read_file(path: &Path) -> Result<(Node, Source)> {
    let input = Input::open(path)?;
    let file = input.name.clone();
    let bytes = input.read(MAX_JSON_MEGABYTES)?;
    let printed = serde_json::from_str::<Printed>(&decode(&bytes))
        .and_then(|printed| serde_json::to_string(&printed));
    let node = match printed {
        Ok(json) => {
            yaml::parse_argument(&json, 0).map_err(|problem| InputError::at(&file, problem))?
        }
        Err(_) => {
            let reader = Box::new(io::Cursor::new(bytes));
            yaml::parse(
                &yaml::read(Input {
                    name: file.clone(),
                    reader,
                })?
                .0,
                &file,
            )?
        }
    };
    let arguments = vec![file.clone()];
    Ok((node, Source { file, arguments }))
}

/// A design as fleet names and zone ids, which keep their meaning when a scenario is reordered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DesignIds(pub BTreeMap<String, Vec<String>>);

impl DesignIds {
    pub fn of(design: &Design, scenario: &Scenario) -> Self {
        let entries = design.areas().map(|(fleet, area)| {
            let ids = area.iter().map(|zone| scenario.city.zone(zone).id.clone());
            (scenario.fleet(fleet).name.clone(), ids.collect())
        });
        Self(entries.collect())
    }

    /// The design in `scenario`, if all its fleets and zones are there and each area is in one piece.
    pub fn resolve(&self, scenario: &Scenario) -> Result<Design> {
        let place = Place::Argument(0);
        let entries = self.0.iter().flat_map(|(fleet, ids)| {
            let ids = ids.iter().map(|id| Node::text(id, place)).collect();
            let value = Value::List(Arc::new(ids));
            [Node::text(fleet, place), Node { value, place }]
        });
        let value = Value::Map(Arc::new(entries.collect()));
        let design = design_of_argument(&Node { value, place }, &scenario.name, scenario)?;
        (design.check(scenario)).map_err(|fault| InputError::at(&scenario.name, fault))?;
        Ok(design)
    }
}

/// Saves a design with the settings that it was made under: as JSON to `.json`, or else as YAML.
pub fn write_design(
    path: &Path,
    design: &Design,
    scenario: &Scenario,
    settings: &[Setting],
) -> io::Result<()> {
    let is_json = path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
    let text = if is_json {
        let ids = DesignIds::of(design, scenario);
        let file = serde_json::json!({"format": FORMAT, "scenario": scenario.name, "settings": settings, "design": ids});
        format!("{file:#}\n")
    } else {
        let settings: Vec<_> = settings
            .iter()
            .map(|setting| yaml::scalar(&setting.to_string()))
            .collect();
        format!(
            "# Service areas for taxiscope. Give this file to --design.\nformat: {FORMAT}\nscenario: {}\nsettings: [{}]\ndesign:{}",
            yaml::scalar(&scenario.name),
            settings.join(", "),
            areas_in_yaml(design, scenario, "  ")
        )
    };
    write_atomically(path, text.as_bytes())
}

/// What follows the colon of a design's key, with each fleet on a line that starts with `indent`.
pub(super) fn areas_in_yaml(design: &Design, scenario: &Scenario, indent: &str) -> String {
    let mut lines = vec![String::new()];
    for (fleet, area) in design.areas() {
        let mut line = format!("{indent}{}: ", yaml::scalar(&scenario.fleet(fleet).name));
        if area.is_whole_city() {
            lines.push(line + "all");
            continue;
        }
        line.push('[');
        for zone in area.iter() {
            let id = yaml::scalar(&scenario.city.zone(zone).id);
            if line.len() + id.len() > LINE_WIDTH {
                lines.push(line.trim_end().to_owned());
                line = format!("{indent}  ");
            }
            line.extend([&id, ", "]);
        }
        lines.push(format!("{}]", line.trim_end_matches(", ")));
    }
    match lines.len() {
        1 => " {}\n".into(),
        _ => lines.join("\n") + "\n",
    }
}
