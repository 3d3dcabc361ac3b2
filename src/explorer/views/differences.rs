//! Measures and their differences, as every panel sets them.

use ratatui::text::{Line, Span};

use super::widgets::{Column, cell_line};
use crate::equilibrium::{Measures, ZoneResult};
use crate::explorer::theme::Theme;
use crate::report::measures::{self, Measure};
use crate::report::{names, number, tables, waits};
use crate::scenario::Scenario;
use crate::search::Objective;

/// A difference, coloured by whether it is for the better. Empty without a baseline.
pub fn change(
    theme: Theme,
    measure: &Measure,
    now: &Measures,
    before: Option<&Measures>,
) -> Span<'static> {
    let line = before.map(|before| cell_line(theme, &measure.between(now, before)));
    line.and_then(|mut it| it.spans.pop()).unwrap_or_default()
}

/// The measure's name and unit, with the short name where the long one has no room.
pub fn label(theme: Theme, measure: &Measure, scenario: &Scenario, room: u16) -> Line<'static> {
    let (name, unit) = (
        measure.label_in(scenario),
        format!(" {}", measure.unit(&scenario.currency)),
    );
    let has_room = name.chars().count() + unit.chars().count() <= room.into();
    Line::from(vec![
        if has_room {
            name
        } else {
            short(measure, scenario)
        }
        .into(),
        Span::styled(unit, theme.faint()),
    ])
}

/// Where waits are capped, a zone at the cap still has some taxis.
pub fn short(measure: &Measure, scenario: &Scenario) -> String {
    match *measure == measures::ZONES_WITHOUT_TAXIS && scenario.market().caps_waits {
        true => format!("zones {}", names::unserved(scenario)),
        false => measure.short.into(),
    }
}

/// Short waits have a decimal.
pub fn zone_wait(theme: Theme, scenario: &Scenario, zone: &ZoneResult) -> Span<'static> {
    match zone.mean_wait_h {
        _ if waits::is_unserved(scenario, zone) => {
            Span::styled(tables::zones::wait(scenario, zone).text(), theme.warning())
        }
        Some(hours) => format!(
            "{} min",
            number::fixed(60.0 * hours, usize::from(hours < 0.165))
        )
        .into(),
        None => number::MISSING.into(),
    }
}

/// The columns of a design's welfare. Its level means nothing in the street market, which leaves it out.
pub fn welfare_columns(scenario: &Scenario) -> [Column; 2] {
    let has_level = !scenario.market().leads_with_coverage;
    [
        Column::figure("welfare", 8).only_if(has_level),
        Column::figure(if has_level { "change" } else { "welfare" }, 7),
    ]
}

/// What a table of designs shows beside welfare, the most telling for the objective first.
pub fn beside_welfare(objective: Objective) -> [Measure; 3] {
    use measures::{COVERAGE, WAIT_GAP, ZONES_WITHOUT_TAXIS};
    match objective {
        Objective::Equity => [ZONES_WITHOUT_TAXIS, WAIT_GAP, COVERAGE],
        _ => [COVERAGE, ZONES_WITHOUT_TAXIS, WAIT_GAP],
    }
}

/// The column of one of [`beside_welfare`].
pub fn column(measure: &Measure, scenario: &Scenario) -> Column {
    Column::figure(
        format!("{} {}", short(measure, scenario), measure.unit(""))
            .replace("/pair", "")
            .trim_end(),
        5,
    )
}

/// The one measure that a chart of these designs shows for an objective. Equity counts the zones
/// with no taxi first, so the wait gap tells only among designs that leave the same number.
pub fn charted<'a>(objective: Objective, mut all: impl Iterator<Item = &'a Measures>) -> Measure {
    let first = all.next().map(|it| it.zones_without_taxis);
    match objective {
        Objective::Welfare => measures::WELFARE,
        Objective::Coverage => measures::COVERAGE,
        Objective::Equity if all.all(|it| Some(it.zones_without_taxis) == first) => {
            measures::WAIT_GAP
        }
        Objective::Equity => measures::ZONES_WITHOUT_TAXIS,
    }
}

/// The least distance between two ticks of a measure's axis.
pub fn least_step(measure: &Measure) -> f64 {
    match measure {
        it if *it == measures::WAIT_GAP => 0.01,
        it if *it == measures::COVERAGE => 0.1,
        _ => 1.0,
    }
}
