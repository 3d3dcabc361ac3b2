//! What each option changes from the first, draw by draw.

use itertools::Itertools;

use super::{Chart, Charted, Figure, Series, Style};
use crate::report::number;
use crate::report::sensitivity::basis;
use crate::study::sensitivity::{Drawn, Outcome};

impl Charted for Drawn {
    fn figure(&self) -> Figure {
        let summary = &self.summary;
        let unit = number::per_hour(&self.setup.scenario().currency);
        let chart = |what: &str, unit: &str, read: fn(&Outcome) -> f64| {
            let (first, others) = summary.designs.split_first()?;
            let series = others.iter().map(|design| {
                let changes = design
                    .outcomes
                    .iter()
                    .zip(&first.outcomes)
                    .map(|(ours, theirs)| read(ours) - read(theirs));
                let share =
                    |rank: usize| 100.0 * (rank as f64 + 0.5) / design.outcomes.len() as f64;
                let points = changes.sorted_by(f64::total_cmp).enumerate();
                Series::new(
                    &design.name,
                    Style::Line,
                    points.map(|(rank, change)| (share(rank), change)),
                )
            });
            Some(Chart {
                title: format!("Change in {what} from {}, {unit}", first.name),
                x_title: "Draws, from the option's worst to its best, %".into(),
                series: series.collect(),
                shows_zero: true,
                ..Chart::default()
            })
        };
        let charts = [
            chart("welfare", &unit, |it| it.welfare),
            chart("coverage", "points", |it| 100.0 * it.coverage.city),
        ];
        let subject = format!(
            "{} options over {}",
            self.options.len(),
            number::counted(summary.solved, "draw")
        );
        let figure = Figure::new(
            &self.setup.loaded,
            &subject,
            charts.into_iter().flatten().collect(),
        );
        figure
            .noted(basis(summary))
            .noted(self.sentences().join(" "))
            .doubting(&self.setup)
    }
}
