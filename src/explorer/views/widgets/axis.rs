//! An axis whose ticks are round figures, the same number of cells apart.

use crate::report::number;

pub struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    /// The distance between ticks.
    step: f64,
    /// The first tick at or above the values, which is the last to be shown.
    last_tick: f64,
    label: fn(f64, usize) -> String,
}

impl Axis {
    /// Spans the values, with about `ticks` round ones, at least `least_step` apart.
    pub fn over(
        values: impl Iterator<Item = f64>,
        ticks: u16,
        least_step: f64,
        label: fn(f64, usize) -> String,
    ) -> Self {
        let finite = values.filter(|value| value.is_finite());
        let span = finite
            .map(|it| (it, it))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = span.unwrap_or_default();
        let margin = (least_step - (high - low)).max(0.0);
        let (low, high) = (low - margin, high + margin);
        let rough = ((high - low) / f64::from(ticks.max(2))).max(least_step);
        let unit = 10_f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * unit);
        let step = (steps.into_iter().find(|&step| step >= 0.8 * rough)).unwrap_or(10.0 * unit);
        Self {
            low,
            high,
            step,
            last_tick: (high / step).ceil() * step,
            label,
        }
    }

    /// For the logarithms of counts from 1 to `most`.
    pub fn logarithmic(most: u64) -> Self {
        Self {
            low: 0.0,
            high: (most.max(10) as f64).log10(),
            step: 1.0,
            last_tick: f64::INFINITY,
            label: |power, _| number::whole(10_f64.powf(power)),
        }
    }

    /// Widens the span until a step is a whole number of cells, and each tick is in the middle of one.
    pub(super) fn fitted(mut self, cells: u16) -> Self {
        let gaps = f64::from(cells.max(3) - 1);
        let per_step = ((gaps - 1.0) * self.step / (self.high - self.low)).floor();
        if per_step >= 1.0 {
            let per_cell = self.step / per_step;
            self.low = (self.low / per_cell + 1e-9).floor() * per_cell;
            self.high = self.low + gaps * per_cell;
        }
        self
    }

    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        let values = (0..100)
            .map(|index| ((self.low / self.step - 1e-9).ceil() + f64::from(index)) * self.step);
        let values =
            values.take_while(|&value| value <= self.high.min(self.last_tick) + 1e-9 * self.step);
        values.map(move |value| (value, (self.label)(value, decimals)))
    }

    /// The value at the middle of the cell that holds this one.
    pub(super) fn middle(&self, value: f64, cells: u16) -> f64 {
        let share = f64::from(self.cell(value, cells)) / f64::from(cells.max(2) - 1);
        self.low + share * (self.high - self.low)
    }

    pub(super) fn cell(&self, value: f64, cells: u16) -> u16 {
        let share = ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        (share * f64::from(cells.saturating_sub(1))).round() as u16
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn ticks_are_evenly_spaced_and_the_values_stay_inside() {
        for (cells, [low, high]) in
            (6..70).cartesian_product([[0.0, 41.0], [-81_537.0, 5_983.0], [55.3, 93.1]])
        {
            let axis =
                Axis::over([low, high].into_iter(), cells / 3, 1.0, number::fixed).fitted(cells);
            let places = axis.ticks().map(|(value, _)| axis.cell(value, cells));
            assert!(
                places.tuple_windows().map(|(a, b)| b - a).all_equal(),
                "{cells}"
            );
            assert!(axis.low <= low && high <= axis.high, "{cells}");
        }
    }
}
