//! Speeds up and steadies a fixed-point iteration by mixing in its last rounds (Anderson).

use super::{Row, add_scaled, dot};

const MOST_REMEMBERED: usize = 6;
/// The most numbers kept from past rounds.
const MEMORY: usize = 16_000_000;
/// Rounds without halving the error after which the next tactic is tried.
const PATIENCE: usize = 12;

/// The share of the wanted change to take, and whether to learn from past rounds. Learning finds
/// a fixed point that repels; short plain steps get across a stretch that has none.
const TACTICS: [(f64, bool); 7] = [
    (0.7, true),
    (0.3, false),
    (0.3, true),
    (1.0, false),
    (0.1, true),
    (0.1, false),
    (0.03, false),
];

#[derive(Default)]
pub struct Anderson {
    /// The last point and the change wanted there.
    last: Option<[Row; 2]>,
    /// Differences between successive rounds in the same two.
    history: Vec<[Row; 2]>,
    tactic: usize,
    least_error: Option<f64>,
    stalled: usize,
}

impl Anderson {
    /// For when the iteration itself has changed.
    pub fn forget(&mut self) {
        (self.last, self.least_error, self.stalled) = (None, None, 0);
        self.history.clear();
    }

    /// The next point, given the present one and the change that the iteration wants there.
    pub fn next(&mut self, point: Row, change: Row) -> Row {
        self.watch_progress(dot(&change, &change).sqrt());
        let (step, learn) = TACTICS[self.tactic % TACTICS.len()];
        if let Some(mut differences) = self.last.take().filter(|_| learn) {
            add_scaled(&mut differences[0], -1.0, &point);
            add_scaled(&mut differences[1], -1.0, &change);
            self.history.insert(0, differences);
            self.history
                .truncate((MEMORY / (2 * point.len())).clamp(1, MOST_REMEMBERED));
        }
        let mut mixed = [point.clone(), change.clone()];
        let mut independent: Vec<[Row; 2]> = Vec::new();
        for differences in &self.history {
            let mut direction = differences.clone();
            for earlier in &independent {
                remove_part(&mut direction, earlier);
            }
            if dot(&direction[1], &direction[1]) > 1e-6 * dot(&differences[1], &differences[1]) {
                remove_part(&mut mixed, &direction);
                independent.push(direction);
            }
        }
        self.last = Some([point, change]);
        let [mut next, change] = mixed;
        add_scaled(&mut next, step, &change);
        next
    }

    fn watch_progress(&mut self, error: f64) {
        if self.least_error.is_none_or(|least| error < 0.5 * least) {
            (self.least_error, self.stalled) = (Some(error), 0);
            return;
        }
        self.stalled += 1;
        if self.stalled > PATIENCE * (1 + self.tactic / TACTICS.len()) {
            self.tactic += 1;
            self.forget();
        }
    }
}

/// Takes from `pair` the multiple of `direction` that leaves its change smallest.
fn remove_part(pair: &mut [Row; 2], direction: &[Row; 2]) {
    let part = dot(&pair[1], &direction[1]) / dot(&direction[1], &direction[1]);
    for (row, direction) in pair.iter_mut().zip(direction) {
        add_scaled(row, -part, direction);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_fixed_point_that_plain_iteration_flees() {
        let (mut anderson, mut point) = (Anderson::default(), Row::zeros(2));
        for _ in 0..5 {
            let mut change = Row::zeros(2);
            change[0] = (12.0 - 5.0 * point[0]) - point[0];
            change[1] = (2.0 * point[1] + point[0] - 5.0) - point[1];
            point = anderson.next(point, change);
        }
        assert!((point[0] - 2.0).abs() < 1e-9 && (point[1] - 3.0).abs() < 1e-9);
    }
}
