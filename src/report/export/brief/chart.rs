//! A chart of lines, in the units of its SVG.

use crate::report::number;

pub const WIDTH: f64 = 440.0;
pub const HEIGHT: f64 = 270.0;
/// The plot within the chart.
pub const LEFT: f64 = 58.0;
pub const RIGHT: f64 = WIDTH - 20.0;
pub const TOP: f64 = 22.0;
pub const BOTTOM: f64 = HEIGHT - 44.0;
const MOST_STEPS: f64 = 5.0;
const COLOURS: [&str; 4] = ["#2a639b", "#a8135c", "#00755a", "#9a6200"];

pub struct Chart {
    pub title: String,
    pub x_title: String,
    /// Each a place and its label.
    pub x_ticks: Vec<(f64, String)>,
    pub y_ticks: Vec<(f64, String)>,
    pub lines: Vec<Line>,
    /// An upright line with a label.
    pub marker: (f64, String),
}

pub struct Line {
    pub name: String,
    pub colour: &'static str,
    pub points: Vec<(f64, f64)>,
    /// The height of a level to which the line is held.
    pub level: Option<f64>,
}

/// A line in the units of its figures.
pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
    pub level: Option<f64>,
}

impl Chart {
    pub fn new(title: String, x_title: String, series: Vec<Series>, marker: (f64, String)) -> Self {
        let points = || series.iter().flat_map(|series| &series.points);
        let levels = series.iter().filter_map(|series| series.level);
        let x = Scale::new(
            points().map(|point| point.0).chain([marker.0]),
            [LEFT, RIGHT],
        );
        let y = Scale::new(points().map(|point| point.1).chain(levels), [BOTTOM, TOP]);
        let lines = series
            .into_iter()
            .zip(COLOURS.into_iter().cycle())
            .map(|(series, colour)| Line {
                name: series.name,
                colour,
                points: (series
                    .points
                    .iter()
                    .map(|point| (x.place(point.0), y.place(point.1))))
                .collect(),
                level: series.level.map(|level| y.place(level)),
            });
        Self {
            title,
            x_title,
            lines: lines.collect(),
            x_ticks: x.ticks(),
            y_ticks: y.ticks(),
            marker: (x.place(marker.0), marker.1),
        }
    }
}

/// From one round figure to another, taking in zero.
struct Scale {
    step: f64,
    /// In steps.
    low: i64,
    high: i64,
    ends: [f64; 2],
}

impl Scale {
    fn new(figures: impl Iterator<Item = f64>, ends: [f64; 2]) -> Self {
        let widen = |(low, high): (f64, f64), figure: f64| (low.min(figure), high.max(figure));
        let (low, high) = figures
            .filter(|figure| figure.is_finite())
            .fold((0.0, 0.0), widen);
        let least = (high - low).max(MOST_STEPS) / MOST_STEPS;
        let tens = 10_f64.powf(least.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|times| times * tens);
        let step = steps
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or(10.0 * tens);
        let low = (low / step).floor() as i64;
        Self {
            step,
            low,
            high: ((high / step).ceil() as i64).max(low + 1),
            ends,
        }
    }

    fn place(&self, figure: f64) -> f64 {
        let share = (figure / self.step - self.low as f64) / (self.high - self.low) as f64;
        (10.0 * (self.ends[0] + share * (self.ends[1] - self.ends[0]))).round() / 10.0
    }

    fn ticks(&self) -> Vec<(f64, String)> {
        let figures = (self.low..=self.high).map(|steps| steps as f64 * self.step);
        figures
            .map(|figure| (self.place(figure), number::whole(figure)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_runs_between_round_figures_and_holds_zero() {
        let labels = |figures: &[f64]| {
            let ticks = Scale::new(figures.iter().copied(), [0.0, 100.0]).ticks();
            Vec::from_iter(ticks.into_iter().map(|tick| tick.1)).join(" ")
        };
        assert_eq!(labels(&[-1840.0, -20.0]), "-2,000 -1,500 -1,000 -500 0");
        assert_eq!(labels(&[31.0, 64.0]), "0 20 40 60 80");
        assert_eq!(labels(&[0.0]), "0 1");
    }
}
