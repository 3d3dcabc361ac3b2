//! An axis: where figures fall along it, and its evenly spaced ticks.

use crate::report::number;

const MOST_STEPS: f64 = 6.0;
/// A smaller spread than this share of the figures is rounding, and is drawn flat.
const LEAST_SPREAD: f64 = 1e-6;

pub struct Scale {
    range: [f64; 2],
    /// Where the ends of the range are drawn.
    pub ends: [f64; 2],
    ticks: Vec<(f64, String)>,
}

impl Scale {
    /// From one round figure to another. Ticks are never closer than `least_step`.
    pub fn over(figures: impl Iterator<Item = f64>, least_step: f64, ends: [f64; 2]) -> Self {
        let spans = figures.map(|it| (it, it));
        let (low, high) = spans
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let size = low.abs().max(high.abs());
        let spread = match high - low {
            spread if spread > LEAST_SPREAD * size => spread,
            _ => size.max(1.0),
        };
        let step = number::round_step((spread / MOST_STEPS).max(least_step));
        let first = (low / step + 1e-9).floor();
        let last = (high / step - 1e-9).ceil().max(first + 1.0);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let ticks = (0..=(last - first) as usize).map(|index| (first + index as f64) * step);
        Self {
            range: [first * step, last * step],
            ends,
            ticks: ticks.map(|it| (it, number::fixed(it, decimals))).collect(),
        }
    }

    /// For things that have names and no size.
    pub fn named(names: impl Iterator<Item = String>, ends: [f64; 2]) -> Self {
        let ticks = Vec::from_iter((0..).map(f64::from).zip(names));
        Self {
            range: [-0.5, ticks.len() as f64 - 0.5],
            ends,
            ticks,
        }
    }

    pub fn place(&self, figure: f64) -> f64 {
        let share = (figure - self.range[0]) / (self.range[1] - self.range[0]);
        (10.0 * (self.ends[0] + share * (self.ends[1] - self.ends[0]))).round() / 10.0
    }

    /// Each a place and its label.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        self.ticks
            .iter()
            .map(|(figure, label)| (self.place(*figure), label.clone()))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn ticks_are_round_and_even_at_any_size() {
        let labels = |figures: &[f64]| {
            let ticks = Scale::over(figures.iter().copied(), 0.0, [0.0, 100.0]).ticks();
            ticks.into_iter().map(|tick| tick.1).join(" ")
        };
        assert_eq!(labels(&[-1840.0, -20.0]), "-2,000 -1,500 -1,000 -500 0");
        assert_eq!(labels(&[1.0, 1.3]), "1.0 1.1 1.2 1.3");
        assert_eq!(
            labels(&[0.011, 0.034]),
            "0.010 0.015 0.020 0.025 0.030 0.035"
        );
        assert_eq!(labels(&[]), "0.0 0.2");
        assert_eq!(labels(&[70.0, 70.000_000_1]), "60 80");
    }
}
