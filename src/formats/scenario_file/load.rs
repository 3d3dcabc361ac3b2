//! Turns the tree of a scenario file into a scenario.

use std::path::PathBuf;

use super::quantity::{self, DEMAND_SCALE, MATCHING, TRAVELLERS, UNSERVED_WAIT};
use super::source::Document;
use super::{Setting, designs, fleets, remarks, tables};
use crate::formats::folder::Folder;
use crate::formats::message::quoted;
use crate::formats::yaml::{Field, Mapping};
use crate::formats::{FORMAT, InputError, Result};
use crate::scenario::{Scenario, Travellers};

pub const KEYS: [&str; 17] = [
    "format",
    "name",
    "about",
    "credit",
    "currency",
    "zones",
    "links",
    "demand",
    "grid",
    "map",
    "boundaries",
    "demand_scale",
    "matching",
    "unserved_wait_h",
    "travellers",
    "fleets",
    "designs",
];

/// A validated scenario, with what its reader had to guess.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The scenario, with the settings applied.
    pub scenario: Scenario,
    /// The settings that it was loaded with.
    pub settings: Vec<Setting>,
    /// What the user should hear of on every run.
    pub notes: Vec<String>,
    /// Defaults that were taken, and values that the file marks as assumed.
    pub assumptions: Vec<String>,
    /// The GeoJSON file of the zones' outlines.
    pub boundaries: Option<PathBuf>,
    /// The scenario file and the tables that were read from the disk, which nothing should overwrite.
    pub files: Vec<PathBuf>,
    /// The keys that are marked as assumed, with their comments.
    pub(in crate::formats) remarks: Vec<(String, String)>,
    /// For each named design in the file's order: where it is written, or why a setting rules it out.
    pub(in crate::formats) design_places: Vec<(String, Result<String>)>,
}

/// What must hold before any setting can be applied.
pub(super) fn check_outline(root: &Field) -> Result<()> {
    if root.node.is_blank() {
        let problem =
            "the file is empty; a scenario needs zones, links, demand, travellers and fleets";
        return Err(InputError::at(&root.source.file, problem));
    }
    root.check_format()?;
    root.mapping(&KEYS).map(drop)
}

pub(super) fn load(document: &Document, root: &Field, settings: &[Setting]) -> Result<Loaded> {
    check_outline(root)?;
    let file = root.mapping(&KEYS)?;
    let remarks = remarks::by_key(root.node, &document.remarks);
    let mut assumptions: Vec<_> = remarks
        .iter()
        .map(|(key, comment)| format!("{key}, {comment}"))
        .collect();
    if file.optional("format").is_none() {
        assumptions.push(format!("format is not given, so it is {FORMAT}"));
    }
    // The tables come last, so that a slip in a number is reported before a long read.
    let demand_scale = DEMAND_SCALE.read(&file, &mut assumptions)?;
    let matching = MATCHING.read(&file, &mut assumptions)?;
    let unserved_wait_h = UNSERVED_WAIT.read(&file, &mut assumptions)?;
    let travellers = read_travellers(&file, &mut assumptions)?;
    let fleets = fleets::read(&file, &mut assumptions)?;
    let tables = document.tables(settings, || tables::read(&file, &document.folder))?;
    let own_file = matches!(document.folder, Folder::Disk(_)).then(|| PathBuf::from(&document.key));
    let mut loaded = Loaded {
        scenario: Scenario {
            name: match file.text_or_blank("name")? {
                "" => document.default_name.clone(),
                name => name.to_owned(),
            },
            about: file.text_or_blank("about")?.to_owned(),
            credit: file.text_or_blank("credit")?.to_owned(),
            currency: file.text_or_blank("currency")?.to_owned(),
            demand_scale,
            unserved_wait_h,
            ..Scenario::new(tables.city, tables.periods, matching, travellers, fleets)
        },
        settings: settings.to_vec(),
        notes: [document.notes.clone(), tables.notes].concat(),
        assumptions: [assumptions, tables.assumptions].concat(),
        boundaries: None,
        files: own_file.into_iter().chain(tables.files).collect(),
        remarks,
        design_places: Vec::new(),
    };
    if let Some(field) = file.filled("boundaries") {
        find_boundaries(&field, document, &mut loaded)?;
    }
    if let Some(field) = file.filled("designs") {
        designs::read_named(&field, &mut loaded)?;
    }
    Ok(loaded)
}

fn read_travellers(file: &Mapping, assumptions: &mut Vec<String>) -> Result<Travellers> {
    let field = file.required("travellers", "how people value time and choose a mode")?;
    let mapping = field.mapping(&quantity::keys(&TRAVELLERS))?;
    let [time, waiting, other, mode, fleet, penalty] =
        TRAVELLERS.map(|each| each.read(&mapping, assumptions));
    let travellers = Travellers {
        value_of_time: time?,
        value_of_waiting: waiting?,
        other_cost_per_km: other?,
        mode_dispersion: mode?,
        type_dispersion: fleet?,
        taxi_penalty: penalty?,
    };
    if travellers.type_dispersion < travellers.mode_dispersion {
        let mode = mapping.required("mode_dispersion", "")?;
        let blamed = if mode.is_argument() {
            mode
        } else {
            mapping.required("type_dispersion", "")?
        };
        return Err(blamed.error(format!(
            "travellers.type_dispersion ({}) is below mode_dispersion ({}); make it at least as large, as fleets are closer substitutes than modes",
            travellers.type_dispersion, travellers.mode_dispersion
        )));
    }
    Ok(travellers)
}

/// Only maps in exports need the file, so a missing one stops nothing else.
fn find_boundaries(field: &Field, document: &Document, loaded: &mut Loaded) -> Result<()> {
    let name = field.text()?;
    let beside = document.folder.path_of(name);
    let typed = field.is_argument().then(|| PathBuf::from(name));
    loaded.boundaries = beside.into_iter().chain(typed).find(|path| path.is_file());
    loaded.files.extend(loaded.boundaries.clone());
    if loaded.boundaries.is_none() {
        let (place, name) = (field.place(), quoted(name));
        loaded.notes.push(format!(
            "{place}: there is no file {name}, so exports have no boundaries"
        ));
    }
    Ok(())
}
