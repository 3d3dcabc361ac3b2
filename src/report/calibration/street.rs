//! What `calibrate` prints for the street market.

use serde_json::{Value, json};

use crate::equilibrium::pickup_shares;
use crate::formats::message::listed;
use crate::report::table::Table;
use crate::report::text::{paragraph, truncate};
use crate::report::{names, number};
use crate::scenario::ZoneId;
use crate::study::calibrate::street::{PeriodFit, Placement, StreetFit};

const ZONES_SHOWN: usize = 8;
const NAME_CELLS: usize = 30;

/// Completes a title that starts with the scenario's name.
pub fn subject(fit: &StreetFit) -> String {
    let what = if fit.is_new {
        "zone constants fitted to"
    } else {
        "the model against"
    };
    let settings = fit
        .scenario
        .observed
        .iter()
        .flat_map(|observed| &observed.settings);
    let then: String = settings.map(|setting| format!(" and {setting}")).collect();
    let counted = fit.scenario.observed.iter().flat_map(|it| &it.fleets);
    let whose = Some(listed(counted))
        .filter(|it| !it.is_empty())
        .map(|it| format!(" of {it}"))
        .unwrap_or_default();
    format!(
        "{what} the pick-ups{whose} observed under design {}{then}",
        fit.design
    )
}

/// The report, below a title that the caller gives.
pub fn text(fit: &StreetFit) -> String {
    let sections = [
        Some(scores(fit)),
        Some(paragraph(&verdict(fit), 0)),
        bounds(fit),
        largest_constants(fit),
    ];
    Vec::from_iter(sections.into_iter().flatten()).join("\n\n")
}

fn scores(fit: &StreetFit) -> String {
    let ours = if fit.is_new { "Fitted" } else { "Model" };
    let mut shares = Table::with_figures(
        "Pick-ups in the wrong zone",
        [ours, "No constants", "Spread like demand"],
    );
    let standing = match (fit.is_new, fit.scenario.market().cruises) {
        (false, _) => "",
        (true, false) => "Taxis standing",
        (true, true) => "Taxis vacant",
    };
    let mut totals = Table::with_figures(
        "Pick-ups an hour",
        [ours, "No constants", "Observed", standing],
    );
    let show = |placement: &Placement, figure: String| match placement.converged {
        true => figure,
        false => "not converged".to_owned(),
    };
    for period in &fit.periods {
        let label = match period.name.as_str() {
            "" => "  all zones".to_owned(),
            name => format!("  {}", truncate(name, 24, "..")),
        };
        let solves = [&period.with_constants, &period.without_constants];
        let [with, without] = solves.map(|it| show(it, number::share(it.misplaced)));
        shares.row([
            label.clone(),
            with,
            without,
            number::share(period.like_demand),
        ]);
        let [with, without] = solves.map(|it| show(it, number::whole(it.pickups.iter().sum())));
        totals.row([
            label,
            with,
            without,
            number::whole(period.observed.iter().sum()),
            (period.standing_share).map_or(String::new(), |share| number::percent(share, 1.0)),
        ]);
    }
    format!("{shares}\n\n{totals}")
}

/// What the fit is worth.
pub fn verdict(fit: &StreetFit) -> String {
    let mut text = String::from(
        "Zone constants can match any pick-ups, so a close fit is no evidence that the model is right.",
    );
    if fit
        .periods
        .iter()
        .all(|period| period.without_constants.converged)
    {
        let ours = fit.over_the_day(|period| period.without_constants.misplaced);
        let plain = fit.over_the_day(|period| period.like_demand);
        text += &format!(
            " Without them it puts {} of pick-ups in the wrong zone, and so does {} spreading them like total demand ({}).",
            number::percent(ours, 1.0),
            super::standing(ours, plain),
            number::percent(plain, 1.0)
        );
    }
    text
}

fn bounds(fit: &StreetFit) -> Option<String> {
    let city = &fit.scenario.city;
    let mut lines = Vec::new();
    for period in &fit.periods {
        let shift = |&(zone, used): &(ZoneId, f64)| used - period.observed[zone.index()];
        for (verb, sign) in [("raised", 1.0), ("lowered", -1.0)] {
            let mut zones = Vec::from_iter(
                period
                    .bounded
                    .iter()
                    .filter(|zone| sign * shift(zone) > 0.0),
            );
            zones.sort_by(|a, b| shift(b).abs().total_cmp(&shift(a).abs()));
            let moved = zones.iter().map(|zone| shift(zone).abs()).sum::<f64>();
            let when = if period.name.is_empty() {
                String::new()
            } else {
                format!("{}: ", period.name)
            };
            lines.extend((!zones.is_empty()).then(|| {
                format!(
                    "- {when}{verb} by {} an hour in all, in {}",
                    number::fixed(moved, number::decimals_to_show(moved, 1)),
                    listed(zones.iter().map(|&&(zone, _)| names::zone(city, zone)))
                )
            }));
        }
    }
    let [least, most] = pickup_shares(fit.scenario.market()).map(number::typed_share);
    let heading = format!(
        "The pick-ups fitted are held between {least} and {most} of the trips that a taxi may carry from the zone, so the observed ones were"
    );
    let lines = Vec::from_iter(lines.iter().map(|line| paragraph(line, 2)));
    (!lines.is_empty()).then(|| format!("{}\n{}", paragraph(&heading, 0), lines.join("\n")))
}

fn largest_constants(fit: &StreetFit) -> Option<String> {
    let largest = fit.largest_constants();
    let (scenario, has_drivers) = (&fit.scenario, !fit.scenario.market().cruises);
    let table = Table::of(largest.iter().take(ZONES_SHOWN), |row, &(zone, period)| {
        let constants = period.constants[zone.index()];
        row.words(
            "Largest constants",
            truncate(&names::zone(&scenario.city, zone), NAME_CELLS, ".."),
        );
        if scenario.periods.are_named() {
            row.figure("Period", truncate(&period.name, 16, ".."));
        }
        row.figure("Rider", number::signed(constants.rider, 1));
        if has_drivers {
            row.figure("Driver", number::signed(constants.driver, 1));
        }
        row.figure(
            "Pick-ups/h",
            number::fixed(period.observed[zone.index()], 2),
        );
    });
    let drivers = if has_drivers {
        ", and drivers come more readily where theirs is"
    } else {
        ""
    };
    let about = format!(
        "The model is weakest in these zones. A constant is money a ride: riders take fewer taxis than the model explains where theirs is positive{drivers}."
    );
    (!largest.is_empty()).then(|| format!("{table}\n{}", paragraph(&about, 0)))
}

pub fn json(fit: &StreetFit) -> Value {
    let city = &fit.scenario.city;
    let largest = fit.largest_constants().into_iter().take(ZONES_SHOWN).map(|(zone, period)| {
        let constants = period.constants[zone.index()];
        json!({"id": city.zone(zone).id, "period": name(period), "rider": constants.rider, "driver": constants.driver})
    });
    json!({
        "scenario": fit.scenario.name,
        "market": fit.scenario.market.name(),
        "design": fit.design,
        "warnings": fit.scenario.refit_warning().as_slice(),
        "fitted": fit.is_new,
        "converged": fit.converged(),
        "before": {"misplaced": fit.over_the_day(|period| period.without_constants.misplaced)},
        "after": {"misplaced": fit.over_the_day(|period| period.with_constants.misplaced)},
        "spread_like_demand": {"misplaced": fit.over_the_day(|period| period.like_demand)},
        "largest_constants": Value::from_iter(largest),
        "periods": Value::from_iter(fit.periods.iter().map(|period| period_json(fit, period))),
    })
}

fn name(period: &PeriodFit) -> Option<&str> {
    Some(period.name.as_str()).filter(|name| !name.is_empty())
}

fn period_json(fit: &StreetFit, period: &PeriodFit) -> Value {
    let placement = |it: &Placement| json!({"misplaced": it.misplaced, "pickups": it.pickups.iter().sum::<f64>(), "converged": it.converged});
    let zone = |zone: ZoneId| {
        let index = zone.index();
        let bounded = period.bounded.iter().find(|(bounded, _)| *bounded == zone);
        json!({
            "id": fit.scenario.city.zone(zone).id,
            "observed": period.observed[index],
            "held_at": bounded.map(|(_, used)| used),
            "before": period.without_constants.pickups[index],
            "after": period.with_constants.pickups[index],
            "rider": period.constants[index].rider,
            "driver": period.constants[index].driver,
        })
    };
    json!({
        "name": name(period),
        "observed_per_hour": period.observed.iter().sum::<f64>(),
        "standing_share": period.standing_share,
        "misplaced_within_bounds": period.misplaced_within_bounds,
        "before": placement(&period.without_constants),
        "after": placement(&period.with_constants),
        "spread_like_demand": {"misplaced": period.like_demand},
        "zones": Value::from_iter(fit.scenario.city.zone_ids().map(zone)),
    })
}
