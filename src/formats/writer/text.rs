//! The text of `scenario.yaml`.

use std::io;

use super::ScenarioDraft;
use super::tables::{BOUNDARIES, DEMAND, LINKS, MAP, Names, ZONES, plain_grid};
use crate::formats::areas::{Areas, DesignChoice};
use crate::formats::scenario_file::file::{
    ClassFile, FleetFile, GridFile, ObservedFile, OnDutyFile, OptionFile, PeriodFile, Range,
    ScenarioFile, TableFile,
};
use crate::formats::yaml::{Layout, Scalar};
use crate::formats::{Result, significant};
use crate::scenario::parameters::{CLASS_SHARE, PARAMETERS, Parameter, Scope};
use crate::scenario::{Grid, OnDuty, Proposal, RiderClass, Scenario, Share};

const PREAMBLE: &str = "\
# A taxiscope scenario. Money is in the currency below; times are in hours and trips are per hour.
# Replace each value whose comment says that it is assumed; `taxiscope check` lists them.
";

pub fn scenario_yaml(draft: &ScenarioDraft, names: &Names) -> io::Result<String> {
    let file = file_of(draft, names).map_err(io::Error::other)?;
    let first_parameter = written(draft).next().map(|it| it.key).unwrap_or_default();
    let above = |path: &[&str]| match path {
        ["grid" | "zones" | "travellers"] => "\n",
        [key] if *key == first_parameter => "\n",
        ["periods"] => {
            "\n# The parts of a day. `on_duty` is the share of each fleet that is on the road.\n"
        }
        ["fleets"] => {
            "\n# Rules: anywhere; confined (drives only in its area); pickup (picks up only in its area).\n"
        }
        ["observed"] => {
            "\n# The pick-ups that `taxiscope calibrate` fits, and what held when they were counted.\n"
        }
        ["constants"] => "\n",
        ["rider_classes"] => {
            "\n# Kinds of rider, each with its share of the trips. A fleet's `suits` says which it can carry.\n"
        }
        ["facts"] => {
            "\n# What is known of the real city, which `taxiscope validate` sets beside the model.\n"
        }
        ["uncertainty"] => "\n# The ranges that `taxiscope sensitivity` draws from.\n",
        ["designs"] => "\n# The zones of each restricted fleet. The first design is the default.\n",
        ["options"] => "\n# Designs with settings of their own.\n",
        ["fitted_with"] => {
            "\n# The values under which the constants were fitted. Change those above, not these.\n"
        }
        _ => "",
    };
    let comment = |path: &[&str]| {
        let key = path.join(".");
        let help = PARAMETERS
            .iter()
            .find(|it| it.scope == Scope::Scenario && it.key == key);
        (draft.remarks.get(&key).map(String::as_str))
            .or(help.map(|it| it.help))
            .unwrap_or_default()
    };
    let is_inline =
        |path: &[&str]| matches!(path, ["grid"] | ["fleets" | "periods" | "facts", _, _]);
    let layout = Layout {
        above: &above,
        comment: &comment,
        is_inline: &is_inline,
    };
    Ok(PREAMBLE.to_owned() + &layout.write(&file)?)
}

/// A later format's parameter is written only if it says something, so that format 1 may do.
fn written(draft: &ScenarioDraft) -> impl Iterator<Item = Parameter> {
    draft.scenario.parameters().into_iter().filter(|it| {
        let is_plain =
            it.definition.default == Some(it.value) && !draft.remarks.contains_key(&it.key);
        it.owner.period.is_none() && !it.is_inherited && (it.definition.format == 1 || !is_plain)
    })
}

fn file_of(draft: &ScenarioDraft, names: &Names) -> Result<ScenarioFile> {
    let scenario = &draft.scenario;
    let (table, origin) = (
        |name: &str| TableFile::Name(name.into()),
        scenario.demand_origin,
    );
    let grid = plain_grid(scenario).map(|shape| grid(shape, scenario));
    let periods =
        (scenario.periods.iter().zip(&names.demand)).filter(|_| scenario.periods.are_named());
    let mut file = ScenarioFile {
        name: scenario.name.clone(),
        about: scenario.about.clone(),
        credit: scenario.credit.clone(),
        currency: scenario.currency.clone(),
        demand_origin: origin.warning().map_or("", |_| origin.name()).into(),
        zones: grid.is_none().then(|| table(ZONES)),
        links: grid.is_none().then(|| table(LINKS)),
        demand: (grid.is_none() && !scenario.periods.are_named()).then(|| table(DEMAND)),
        grid,
        map: (scenario.city.raster.as_ref()).map_or("", |_| MAP).into(),
        boundaries: draft.boundaries.as_ref().map_or("", |_| BOUNDARIES).into(),
        periods: (periods.map(|(period, demand)| PeriodFile {
            name: Scalar::Text(period.name.clone()),
            hours: period.hours(),
            demand: table(demand),
            on_duty: Some(on_duty(&period.on_duty, scenario)),
        }))
        .collect(),
        fleets: (scenario.fleets.iter())
            .map(|fleet| FleetFile {
                name: Scalar::Text(fleet.name.clone()),
                parameters: Default::default(),
                suits: Default::default(),
            })
            .collect(),
        rider_classes: scenario.rider_classes.iter().map(class_file).collect(),
        facts: scenario.facts.iter().map(Into::into).collect(),
        observed: observed(scenario, names.observed.as_deref().map(table)),
        constants: names.constants.as_deref().map(table),
        uncertainty: (scenario
            .uncertainty
            .iter()
            .map(|it| (it.key.clone(), Range([it.low, it.high]))))
        .collect(),
        designs: (scenario
            .designs
            .iter()
            .map(|it| (it.name.clone(), Areas::of(&it.design, scenario))))
        .collect(),
        ..ScenarioFile::default()
    };
    let mut zones = scenario.city.zones().iter();
    let needs_format_2 = zones.any(|zone| !zone.group.is_empty() || zone.street_km2.is_some())
        || !(file.periods.is_empty() && file.uncertainty.is_empty())
        || file.observed.is_some();
    let needs_format_3 = !(file.facts.is_empty() && file.demand_origin.is_empty());
    file.format = Some(if needs_format_3 {
        3
    } else {
        1 + u32::from(needs_format_2)
    });
    for Parameter {
        definition,
        value,
        owner,
        ..
    } in written(draft)
    {
        file.format = file.format.max(Some(definition.format));
        match (owner.fleet, owner.class) {
            (Some(fleet), Some(class)) => {
                let share = value
                    .number()
                    .map(|share| (scenario.class(class).name.clone(), share));
                file.fleets[fleet.index()].suits.extend(share);
            }
            (Some(fleet), None) => file.fleets[fleet.index()]
                .parameters
                .insert(definition, value),
            (None, Some(class)) => file.rider_classes[class.index()]
                .parameters
                .insert(definition, value),
            (None, None) => file.parameters.insert(definition, value),
        }
    }
    for option in &scenario.options {
        file.options
            .insert(option.name.clone(), option_file(option, scenario)?);
        file.format = file.format.max(Some(3));
    }
    for (key, value) in (scenario.fitted_with.iter()).filter(|_| names.constants.is_some()) {
        if let Ok([Parameter { definition, .. }, ..]) = scenario.parameters_named(key).as_deref() {
            file.format = file.format.max(Some(definition.format));
        }
        let value = (value.parse()).map_or_else(|_| Scalar::Text(value.clone()), Scalar::Number);
        file.fitted_with.insert(key.clone(), value);
    }
    Ok(file)
}

/// Without its parameters.
fn class_file(class: &RiderClass) -> ClassFile {
    let mut file = ClassFile {
        name: Scalar::Text(class.name.clone()),
        parameters: Default::default(),
    };
    if let Share::ByZone { column, .. } = &class.share {
        file.parameters.insert_text(&CLASS_SHARE, column);
    }
    file
}

fn option_file(option: &Proposal, scenario: &Scenario) -> Result<OptionFile> {
    let settings = option
        .settings
        .iter()
        .filter(|it| scenario.has_period_of(it));
    Ok(OptionFile {
        about: option.about.clone(),
        design: Some(DesignChoice::of(&option.design, &option.apply(scenario)?)),
        set: settings.map(ToString::to_string).collect(),
    })
}

fn grid(shape: Grid, scenario: &Scenario) -> GridFile {
    let link = scenario.city.links()[0];
    GridFile {
        rows: shape.rows as u64,
        cols: shape.columns as u64,
        length_km: link.length_km,
        time_h: link.time_h,
        capacity: link.capacity,
        trips_per_zone: significant(scenario.demand().trips_from(link.from), 12),
    }
}

fn on_duty(on_duty: &OnDuty, scenario: &Scenario) -> OnDutyFile {
    if on_duty.by_fleet.is_empty() {
        return OnDutyFile::All(on_duty.share);
    }
    OnDutyFile::ByFleet(
        scenario
            .fleets
            .iter()
            .map(|it| (it.name.clone(), on_duty.of(&it.name)))
            .collect(),
    )
}

fn observed(scenario: &Scenario, pickups: Option<TableFile>) -> Option<ObservedFile> {
    let observed = scenario.observed.clone().unwrap_or_default();
    let design = observed
        .design
        .map(|named| match scenario.designs.contains(&named) {
            true => DesignChoice::Name(named.name),
            false => DesignChoice::Areas(Areas::of(&named.design, scenario)),
        });
    let set = Vec::from_iter(scenario.today().settings.iter().map(ToString::to_string));
    (pickups.is_some() || !observed.fleets.is_empty() || design.is_some() || !set.is_empty())
        .then_some(ObservedFile {
            pickups,
            design,
            fleets: observed.fleets.into_iter().map(Scalar::Text).collect(),
            set,
        })
}
