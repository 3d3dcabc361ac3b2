//! The fields that the forms of plans and searches share.

use super::form::Handle;
use super::{App, Field, Form};
use crate::report::{measures, names, number};
use crate::scenario::{Scenario, Segment};
use crate::search::Unit;
use crate::study::Limits;

/// There is a choice only where the city has groups.
pub fn add_unit(form: &mut Form, scenario: &Scenario, usual: Unit) -> Handle<Unit> {
    match scenario.city.groups() {
        [] => Handle::fixed(Unit::default()),
        _ => form.choice(
            "build areas by",
            Unit::ALL.map(|it| (it, it.name(), it.about())),
            &usual,
        ),
    }
}

/// Adds a field for each of [`Segment::all`], last in the form, with the limits that were last set.
pub fn add_coverage(form: &mut Form, app: &App) -> Handle<Limits> {
    let (scenario, solved) = (app.scenario(), app.subject().solved);
    let when = [
        (false, "over the day", "for all of the day's trips together"),
        (
            true,
            "in every period",
            "for each period by itself, which takes more taxis",
        ),
    ];
    let every_period = match app.case().variant.has_periods() && app.time.is_none() {
        true => form.choice("limits hold", when, &app.limits.every_period),
        false => Handle::fixed(false),
    };
    let about = format!(
        "the least per cent of these trips that get a taxi within {}",
        names::minutes(scenario.target_wait_h)
    );
    let add = |segment: Segment| {
        let blank = match solved.and_then(|it| it.measures.coverage.of(segment)) {
            Some(now) => format!(
                "no limit; now {}%",
                measures::COVERAGE.show_stored(Some(now))
            ),
            None => "no limit".into(),
        };
        let name = segment.name(scenario);
        let limit = app.limits.min_coverage.iter().find(|it| it.0 == name);
        let typed = limit
            .map(|it| number::plain(100.0 * it.1))
            .unwrap_or_default();
        let label = format!("cover {}, %", name.as_deref().unwrap_or("the city"));
        (
            name,
            form.add(
                Field::optional(label, &blank, &about).filled(&typed),
                Field::share,
            ),
        )
    };
    let shares = Vec::from_iter(Segment::all(scenario).map(add));
    Handle::new(move |form| {
        let mut limits = Limits {
            every_period: form.read(&every_period)?,
            ..Limits::default()
        };
        for (name, share) in &shares {
            limits
                .min_coverage
                .extend(form.read(share)?.map(|share| (name.clone(), share)));
        }
        Ok(limits)
    })
}
