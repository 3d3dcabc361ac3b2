//! Zones, areas and designs in words, safe for a terminal.

use itertools::Itertools;

use super::number;
use super::text::{as_sentence, paragraph, safe, sections};
use crate::formats::Loaded;
use crate::study::Setup;

use crate::scenario::{Area, City, Design, Period, Scenario, Segment, ZoneId};

/// `41 Hyde Park`, or the id alone for a zone without a name of its own.
pub fn zone(city: &City, zone: ZoneId) -> String {
    let zone = city.zone(zone);
    if zone.name.is_empty() || zone.name == zone.id {
        safe(&zone.id).into_owned()
    } else {
        format!("{} {}", safe(&zone.id), safe(&zone.name))
    }
}

/// Ids with runs of three or more shortened: `2, 5-7, 10, 11`.
pub fn zone_ids(city: &City, zones: impl IntoIterator<Item = ZoneId>) -> String {
    ids(zones.into_iter().map(|zone| &*city.zone(zone).id))
}

/// As [`zone_ids`], for ids that are text already.
pub fn ids<'a>(ids: impl Iterator<Item = &'a str>) -> String {
    let ids: Vec<_> = ids.collect();
    let follows = |a: &&str, b: &&str| {
        a.parse::<u32>()
            .is_ok_and(|a| (a as u64 + 1).to_string() == *b)
    };
    let runs = ids.chunk_by(follows).map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.join(", "),
    });
    safe(&runs.collect::<Vec<_>>().join(", ")).into_owned()
}

/// `all 16 zones`, `zones 2, 5-7`, or `23 zones` when the list would pass `cells`.
pub fn area(city: &City, area: &Area, cells: usize) -> String {
    let ids = zone_ids(city, area.iter());
    match area.len() {
        1 => format!("zone {ids}"),
        _ if area.is_whole_city() => format!("all {}", number::counted(area.len(), "zone")),
        _ if super::text::width(&ids) <= cells => format!("zones {ids}"),
        zones => number::counted(zones, "zone"),
    }
}

/// `A: zones 2, 5-7; B: all 16 zones`, with each list held to `cells`.
pub fn design(scenario: &Scenario, design: &Design, cells: usize) -> String {
    let each = design.areas().map(|(fleet, zones)| {
        let name = safe(&scenario.fleet(fleet).name);
        format!("{name}: {}", area(&scenario.city, zones, cells))
    });
    let text = each.collect::<Vec<_>>().join("; ");
    if text.is_empty() {
        "no restricted fleet".to_owned()
    } else {
        text
    }
}

/// The period of a result that is neither a whole day nor a steady hour.
pub fn only_period(scenario: &Scenario) -> Option<&Period> {
    match &*scenario.periods {
        [only] if scenario.periods.are_named() => Some(only),
        _ => None,
    }
}

/// `period midday`, or `the mean hour of 5 periods`; nothing for a scenario without periods.
pub fn time_of_day(scenario: &Scenario) -> Option<String> {
    match scenario.periods.len() {
        1 => only_period(scenario).map(|period| format!("period {}", safe(&period.name))),
        periods => Some(format!("the mean hour of {periods} periods")),
    }
}

/// A wait that was typed in hours: `10 minutes`.
pub fn minutes(hours: f64) -> String {
    match number::plain((600.0 * hours).round() / 10.0).as_str() {
        "1" => "1 minute".to_owned(),
        minutes => format!("{minutes} minutes"),
    }
}

/// What a zone is called that has no wait to show: `over an hour` where waits are capped, and else `no taxi`.
pub fn unserved(scenario: &Scenario) -> String {
    match scenario.unserved_wait_h {
        _ if !scenario.market().caps_waits => "no taxi".to_owned(),
        1.0 => "over an hour".to_owned(),
        cap => format!("over {}", minutes(cap)),
    }
}

pub fn coverage_meaning(scenario: &Scenario) -> String {
    let target = minutes(scenario.target_wait_h);
    format!("Coverage is the share of all trips for which a taxi would come within {target}.")
}

/// A segment at the head of a row or a column.
pub fn segment_label(scenario: &Scenario, part: Segment) -> String {
    match part.group() {
        _ if part == Segment::CITY => "Whole city".to_owned(),
        None => segment(scenario, part),
        Some(_) => safe(&part.name(scenario).unwrap_or_default()).into_owned(),
    }
}

/// A segment within a sentence: `the city`, `Bronx`, or `wheelchair riders in Bronx`.
pub fn segment(scenario: &Scenario, part: Segment) -> String {
    let riders = part
        .class()
        .map(|it| format!("{} riders", scenario.class(it).name));
    let place = part.group().map(|it| scenario.city.group(it).name.clone());
    match part == Segment::CITY {
        true => "the city".to_owned(),
        false => safe(&riders.into_iter().chain(place).join(" in ")).into_owned(),
    }
}

/// `in Bronx`, or `among wheelchair riders`.
pub fn whose(scenario: &Scenario, part: Segment) -> String {
    format!(
        "{} {}",
        part.class().map_or("in", |_| "among"),
        segment(scenario, part)
    )
}

/// The head of an answer: what was asked, then the caller's warnings and all else that makes it weak.
pub fn title(setup: &Setup, subject: &str, warnings: impl IntoIterator<Item = String>) -> String {
    // The caller knows whether stale constants matter to its answer.
    let stale = setup.scenario().refit_warning();
    let own = setup
        .loaded
        .warnings()
        .into_iter()
        .filter(|it| Some(it) != stale.as_ref());
    let warnings = own
        .chain(warnings)
        .unique()
        .map(|warning| format!("WARNING: {warning}"));
    let doubts = setup.doubts().iter().map(|it| as_sentence(it)).join(" ");
    heading(
        &setup.loaded,
        subject,
        warnings.chain((!doubts.is_empty()).then(|| format!("WEAK: {doubts}"))),
    )
}

/// The scenario, the subject, the time of day and every value that was set; then the paragraphs.
pub fn heading(loaded: &Loaded, subject: &str, paragraphs: impl Iterator<Item = String>) -> String {
    let with = if loaded.settings.is_empty() {
        ""
    } else {
        ", with "
    };
    let when = time_of_day(&loaded.scenario).map_or(String::new(), |when| format!(", in {when}"));
    let title = format!(
        "{}: {subject}{when}{with}{}",
        loaded.scenario.name,
        loaded.settings.iter().join(", ")
    );
    sections(
        std::iter::once(title)
            .chain(paragraphs)
            .map(|part| paragraph(&part, 2)),
    )
}
