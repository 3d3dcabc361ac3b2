//! The model beside the facts, and beside what is usual.

use crate::report::number;
use crate::report::table::{Cell, Table, Tone};
use crate::scenario::Claim;
use crate::study::validate::{Measured, Validation};

/// Those that constrain the parameters.
pub fn known(validation: &Validation) -> Table {
    against_ranges(
        validation.facts.iter().filter(|it| it.holds().is_some()),
        "Known fact",
        "Known",
        "FAILS",
    )
}

pub fn checks(validation: &Validation) -> Table {
    against_ranges(&validation.checks, "Realism check", "Usual", "UNUSUAL")
}

fn against_ranges<'a>(
    all: impl IntoIterator<Item = &'a Measured>,
    heading: &str,
    range: &str,
    failure: &str,
) -> Table {
    Table::of(all, |row, it| {
        row.words(heading, &*it.fact.name)
            .figure("Model", figure(it.value().unwrap_or(f64::NAN)));
        row.figure(range, claim(it.fact.claim));
        row.words(
            "",
            match it.holds() {
                Some(true) => Cell::from("holds").toned(Tone::Met),
                _ => Cell::from(failure).toned(Tone::Short),
            },
        );
    })
}

/// Those that no fit uses.
pub fn tests(validation: &Validation) -> Table {
    Table::of(
        validation.facts.iter().filter(|it| it.holds().is_none()),
        |row, it| {
            row.words("Test", &*it.fact.name)
                .figure("Model", figure(it.value().unwrap_or(f64::NAN)));
            row.figure("Observed", claim(it.fact.claim));
            let error = it
                .error()
                .map(|error| format!("{}%", number::signed(100.0 * error, 0)));
            row.figure("Error", error.unwrap_or(number::MISSING.into()));
        },
    )
}

/// With three digits or more, whatever the measure.
pub fn figure(value: f64) -> Cell {
    Cell::figure(value, |value| match value.abs() {
        100.0.. => number::whole(value),
        10.0.. => number::fixed(value, 1),
        0.1.. => number::fixed(value, 2),
        _ => number::fixed(value, 3),
    })
}

pub fn claim(claim: Claim) -> Cell {
    let typed = |value| Cell::figure(value, number::plain);
    match claim {
        Claim::Between(low, high) => Cell::range([low, high].map(typed)),
        Claim::Observed(value) => typed(value),
    }
}
