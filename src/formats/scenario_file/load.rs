//! Turns a scenario file and some settings into a scenario.

use std::path::PathBuf;
use std::sync::Arc;

use super::document::Document;
use super::file::{FORMAT, ScenarioFile, schema};
use super::loaded::Loaded;
use super::{
    classes, designs, facts, fit, grid, market_keys, parameters, periods, reload, remarks,
    settings, tables,
};
use crate::formats::folder::Folder;
use crate::formats::message::quoted;
use crate::formats::yaml::{self, Field, Source};
use crate::formats::{AreaReader, InputError, Result};
use crate::scenario::parameters::Setting;
use crate::scenario::{DemandOrigin, Scenario, Travellers};

/// The first format that has each key, beside the keys that the table of parameters marks.
const LATER_KEYS: [(&str, u32); 10] = [
    ("periods", 2),
    ("constants", 2),
    ("observed", 2),
    ("uncertainty", 2),
    ("fitted_with", 2),
    ("options", 3),
    ("rider_classes", 3),
    ("facts", 3),
    ("demand_origin", 3),
    ("observed.fleets", 3),
];

pub fn load(document: &Arc<Document>, settings: &[Setting]) -> Result<Loaded> {
    let source = Source {
        file: document.file.clone(),
        arguments: settings.iter().map(settings::label).collect(),
    };
    let written = Field::root(&document.root, &source);
    check_outline(&written)?;
    let mut tree = document.root.clone();
    fit::take_own_values_as_fitted(&mut tree);
    settings::apply(settings, &mut tree)?;
    check_outline(&Field::root(&tree, &source))?;
    let ignored = market_keys::drop_unused(&mut tree, &document.root, &source)?;
    let root = Field::root(&tree, &source);
    grid::check_alone(&root)?;
    let file: ScenarioFile = yaml::read(&root, schema())?;

    let remarks = remarks::by_key(&tree, &document.remarks);
    let mut assumptions: Vec<_> = (remarks.iter())
        .map(|(key, comment)| format!("{key}, {comment}"))
        .collect();

    let format = format_of(&file, &written, &mut assumptions)?;
    // The tables come last, so that a slip in a number is reported before a long read.
    let fleets = parameters::named_fleets(&file, &root)?;
    periods::check(&file, &root)?;
    parameters::check_names(&root, "rider_classes", "class", str::to_lowercase)?;
    parameters::check_searches(&root, &document.root)?;
    let tables = document.tables(settings, || {
        tables::read(&file, &root, &written, &document.folder, format)
    })?;
    let mut scenario = Scenario::new(
        tables.city,
        tables.periods,
        0.0,
        Travellers::default(),
        fleets,
    );
    classes::read(&file, &root, &tables.share_columns, &mut scenario)?;

    parameters::read(&file, &root, format, &mut scenario, &mut assumptions)?;
    periods::read_on_duty(&file, &root, &mut scenario, &mut assumptions)?;
    let remarkable = scenario
        .notes_on_riders()
        .into_iter()
        .chain(scenario.note_on_territory());

    let own_file = matches!(document.folder, Folder::Disk(_)).then(|| PathBuf::from(&document.key));
    let mut loaded = Loaded {
        scenario: Scenario {
            name: if file.name.is_empty() {
                &document.default_name
            } else {
                &file.name
            }
            .clone(),
            about: file.about.clone(),
            credit: file.credit.clone(),
            currency: file.currency.clone(),
            demand_origin: (DemandOrigin::ALL
                .into_iter()
                .find(|it| it.name() == file.demand_origin))
            .unwrap_or_default(),
            ..scenario
        },
        argument: document.argument.clone(),
        settings: settings.to_vec(),
        period: None,
        notes: (document
            .notes
            .iter()
            .cloned()
            .chain(ignored)
            .chain(tables.notes)
            .chain(remarkable))
        .collect(),
        assumptions: [assumptions, tables.assumptions].concat(),
        boundaries: None,
        files: own_file.into_iter().chain(tables.files).collect(),
        remarks,
        design_places: Default::default(),
        option_places: Default::default(),
    };
    if let Some(field) = root.filled("boundaries") {
        find_boundaries(&file.boundaries, &field, &document.folder, &mut loaded);
    }
    let city = Arc::clone(&loaded.scenario.city);
    let mut areas = AreaReader::of_city(&city);
    designs::read(&file, &root, &mut areas, &mut loaded)?;
    fit::read(&file, &root, &mut areas, &mut loaded.scenario)?;
    loaded.scenario.reload = Some(reload::of(document, settings, &loaded.scenario));
    designs::read_options(&file, &root, &mut areas, &mut loaded)?;
    facts::read(&file, &root, &mut areas, &mut loaded)?;
    let notes = areas.take_notes().into_iter();
    (loaded.notes).extend(notes.map(|note| format!("{}: {note}", document.file)));
    Ok(loaded)
}

/// What must hold before any setting can be applied.
fn check_outline(root: &Field) -> Result<()> {
    if root.node.is_blank() {
        let problem =
            "the file is empty; a scenario needs zones, links, demand, travellers and fleets";
        return Err(InputError::at(&root.source.file, problem));
    }
    root.check_format(FORMAT)?;
    root.check_keys(schema())
}

/// Settings may use any key, so only those `written` in the file count.
fn format_of(file: &ScenarioFile, written: &Field, assumptions: &mut Vec<String>) -> Result<u32> {
    let tables = LATER_KEYS.iter().filter_map(|&(key, format)| {
        Some((format, written.at(key).filter(|it| !it.node.is_blank())?))
    });
    let latest = parameters::formats_used(written)
        .chain(tables)
        .min_by_key(|&(format, _)| FORMAT - format);
    match (file.format, latest) {
        (Some(stated), Some((needed, field))) if needed > stated => Err(field.error(format!(
            "{} is not in format {stated}; write `format: {needed}`",
            field.key
        ))),
        (Some(stated), _) => Ok(stated),
        (None, latest) => {
            let format = latest.map_or(1, |(format, _)| format);
            assumptions.push(format!("format is not given, so it is {format}"));
            Ok(format)
        }
    }
}

/// Only maps in exports need the file, so a missing one stops nothing else.
fn find_boundaries(name: &str, field: &Field, folder: &Folder, loaded: &mut Loaded) {
    let typed = field.is_argument().then(|| PathBuf::from(name));
    loaded.boundaries = (folder.path_of(name).into_iter().chain(typed)).find(|path| path.is_file());
    loaded.files.extend(loaded.boundaries.clone());
    if loaded.boundaries.is_none() {
        let (place, name) = (field.place(), quoted(name));
        loaded.notes.push(format!(
            "{place}: there is no file {name}, so exports have no boundaries"
        ));
    }
}
