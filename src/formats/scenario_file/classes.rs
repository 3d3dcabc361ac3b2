//! The `rider_classes`, and each fleet's `suits`.

use std::sync::Arc;

use super::file::ScenarioFile;
use crate::formats::Result;
use crate::formats::message::{did_you_mean, quoted};
use crate::formats::yaml::Field;
use crate::scenario::parameters::{CLASS_SHARE, SUITS};
use crate::scenario::{OTHERS, RiderClass, Scenario, Share};

/// Columns of the zones' table by their headings, each with a share for every zone.
pub type ShareColumns = Vec<(String, Arc<[f64]>)>;

/// The shares that are not numbers, and so must be headings.
pub fn headings<'a>(root: &Field<'a>) -> Vec<Field<'a>> {
    let classes = root.filled("rider_classes");
    let shares = classes
        .iter()
        .flat_map(Field::items)
        .filter_map(|class| class.filled(CLASS_SHARE.key));
    shares
        .filter(|share| {
            share
                .text()
                .is_ok_and(|text| text.contains(char::is_alphabetic))
                && share.number().is_err()
        })
        .collect()
}

/// Gives the scenario its classes with their shares. Their other figures are parameters.
pub fn read(
    file: &ScenarioFile,
    root: &Field,
    columns: &ShareColumns,
    scenario: &mut Scenario,
) -> Result<()> {
    for field in root.filled("rider_classes").iter().flat_map(Field::items) {
        let (name, share) = (
            field.required("name", "")?,
            field.required(CLASS_SHARE.key, "")?,
        );
        let mut class = RiderClass::named(name.text()?);
        let is_called = |other: &str| other.to_lowercase() == class.name.to_lowercase();
        if is_called(OTHERS) {
            return Err(
                name.wrong("that is what the riders of no class are called; choose another name")
            );
        }
        if scenario
            .city
            .groups()
            .iter()
            .any(|group| is_called(&group.name))
        {
            return Err(
                name.wrong("a group has that name, and a limit could mean either; choose another")
            );
        }
        let text = share.text()?;
        class.share = match (
            columns.iter().find(|(heading, _)| heading == text),
            share.number(),
        ) {
            (Some((column, shares)), _) => Share::ByZone {
                column: column.clone(),
                shares: Arc::clone(shares),
            },
            (None, Ok(number)) => {
                CLASS_SHARE
                    .parse(&number.to_string())
                    .map_err(|mend| share.wrong(mend))?;
                Share::Everywhere(number)
            }
            (None, Err(_)) => {
                return Err(share.wrong(
                    "it must be a number from 0 to 1, or the heading of a column of `zones`",
                ));
            }
        };
        scenario.rider_classes.push(class);
    }
    let names = || {
        scenario
            .rider_classes
            .iter()
            .map(|class| class.name.as_str())
    };
    for fleet in &file.fleets {
        if let Some(class) = fleet
            .suits
            .keys()
            .find(|&class| names().all(|name| name != class))
        {
            let key = SUITS.key_for(Some(class), Some(&fleet.name.to_string()));
            let mend = match names().count() {
                0 => "list it under `rider_classes`".into(),
                _ => did_you_mean(class, names()),
            };
            let problem = format!(
                "in {key} there is no class of rider {}; {mend}",
                quoted(class)
            );
            return Err(root.error_at(&key, problem));
        }
    }
    Ok(())
}
