//! Limits on coverage. The forms of plans and searches share them, and the tables mark them.

use super::{App, Field, Form};
use crate::report::sentence::covered_place;
use crate::report::{measures, number};
use crate::scenario::{City, GroupId};
use crate::search::{Constraints, CoverageLimit};

const WHEN: &str = "limits hold";

/// The city, and then each group.
fn places(city: &City) -> impl Iterator<Item = Option<GroupId>> + use<> {
    std::iter::once(None).chain(city.group_ids().map(Some))
}

pub fn limit_label(city: &City, place: Option<GroupId>) -> String {
    format!("cover {}, %", covered_place(city, place))
}

impl App {
    /// Filled in with the limits that were last set.
    pub(super) fn limit_fields(&self) -> Vec<Field> {
        let (scenario, solved) = (self.scenario(), self.subject().solved);
        let minutes = number::plain((6e3 * scenario.target_wait_h).round() / 100.0);
        let about = format!(
            "the least per cent of trips from there that get a taxi within {minutes} minutes"
        );
        let field = |place| {
            let blank = match solved.and_then(|it| it.measures.coverage.of(place)) {
                Some(now) => format!(
                    "no limit; now {}%",
                    measures::COVERAGE.show_stored(Some(now))
                ),
                None => "no limit".into(),
            };
            let limit = self
                .limits
                .min_coverage
                .iter()
                .find(|it| it.segment.group() == place);
            let typed = limit
                .map(|it| number::plain(100.0 * it.share))
                .unwrap_or_default();
            Field::optional(limit_label(&scenario.city, place), &blank, &about).filled(&typed)
        };
        let options = [
            ("over the day", "for all of the day's trips together"),
            (
                "in every period",
                "for each period by itself, which takes more taxis",
            ),
        ];
        let when = (self.has_periods() && self.time.is_none())
            .then(|| Field::choice(WHEN, options, self.limits.every_period.into()));
        when.into_iter()
            .chain(places(&scenario.city).map(field))
            .collect()
    }

    pub(super) fn limits_in(&self, form: &Form) -> Result<Constraints, String> {
        let city = &self.scenario().city;
        let mut limits = Constraints {
            every_period: form.chosen(WHEN) == 1,
            ..Constraints::default()
        };
        for group in places(city) {
            let share = form.share(&limit_label(city, group))?;
            limits.min_coverage.extend(share.map(|share| CoverageLimit {
                segment: group.into(),
                share,
            }));
        }
        Ok(limits)
    }
}
