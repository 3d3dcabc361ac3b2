//! A sweep's rows, as a table, CSV or JSON.

mod data;
mod text;

use super::{Render, breach_sentence, number};
use crate::study::sweep::{SweepRow, Swept, derived_label};

impl Render for Swept {
    fn text(&self) -> String {
        text::text(self)
    }

    fn csv(&self) -> csv::Result<String> {
        data::table(self).csv(self.warning().as_slice())
    }

    fn json(&self) -> serde_json::Value {
        data::json(self)
    }
}

impl Swept {
    /// For a title.
    pub(super) fn subject(&self) -> String {
        format!(
            "{}a sweep of {}",
            if self.is_complete() { "" } else { "part of " },
            self.values.keys.join(" and ")
        )
    }

    /// The key's label and unit, if it has them.
    pub(super) fn key_in_words(&self, key: &str) -> String {
        let scenario = self.setup.scenario();
        match scenario.parameters_named(key).as_deref() {
            Ok([one]) => [one.label(scenario), one.unit(scenario)]
                .join(", ")
                .trim_end_matches([',', ' '])
                .to_owned(),
            _ => derived_label(key).unwrap_or_else(|| key.to_owned()),
        }
    }

    /// What each search has to add, and each constraint that an answer fails.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        for (index, row) in self.rows().filter(|(_, row)| row.kind.is_answer()) {
            let (point, place) = (&self.points[index], self.values.label(index));
            let nearest = row
                .stop
                .map_or("", |_| "in the design nearest to the constraints, ");
            let solved = row
                .design
                .resolve(point.setup.scenario())
                .ok()
                .zip(row.measures.as_ref());
            let breaches = (solved.iter())
                .flat_map(|(design, measures)| point.task.constraints.breaches(design, measures));
            let breaches = breaches
                .map(|it| format!("{nearest}{}", breach_sentence(&it, point.setup.scenario())));
            let all = row.caveats.iter().cloned().chain(breaches);
            remarks
                .extend(all.map(|remark| format!("at {place}, for {}: {remark}", row.kind.name())));
        }
        remarks
    }

    pub fn failure(&self) -> Option<String> {
        let failed = (self.rows())
            .filter(|(_, row)| row.kind.is_answer() && !row.meets_limits)
            .count();
        let rows = number::counted(failed, "row");
        (failed > 0).then(|| format!("{rows} did not converge or did not meet the constraints"))
    }

    /// The first row with the most welfare among the answers that meet the constraints, after its
    /// position and that of its point.
    fn best(&self) -> Option<(usize, (usize, &SweepRow))> {
        let welfare = |row: &SweepRow| {
            row.measures
                .as_ref()
                .map_or(f64::NEG_INFINITY, |it| it.welfare)
        };
        let answers = (self.rows().enumerate())
            .filter(|(_, (_, row))| row.kind.is_answer() && row.meets_limits);
        let best = answers.min_by(|(_, (_, a)), (_, (_, b))| welfare(b).total_cmp(&welfare(a)));
        best.filter(|_| self.values.are_comparable())
    }
}
