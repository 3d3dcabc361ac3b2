//! Speeds up and steadies a fixed-point iteration by mixing in its last rounds (Anderson).

use super::{Padded, Stall, add_scaled, dot};

const MOST_REMEMBERED: usize = 6;
/// The most numbers kept from past rounds.
const MEMORY: usize = 16_000_000;
/// Rounds without halving the error after which the next tactic is tried.
const PATIENCE: usize = 12;

const PROGRESS: f64 = 0.5;

/// Learning finds a fixed point that repels; short plain steps get across a stretch that has none.
struct Tactic {
    name: &'static str,
    /// The share of the wanted change to take.
    step: f64,
    learns: bool,
}

#[rustfmt::skip]
const TACTICS: [Tactic; 7] = [
    Tactic { name: "mixing", step: 0.7, learns: true },
    Tactic { name: "mixing: short plain steps", step: 0.3, learns: false },
    Tactic { name: "mixing: short steps", step: 0.3, learns: true },
    Tactic { name: "mixing: full plain steps", step: 1.0, learns: false },
    Tactic { name: "mixing: very short steps", step: 0.1, learns: true },
    Tactic { name: "mixing: very short plain steps", step: 0.1, learns: false },
    Tactic { name: "mixing: tiny plain steps", step: 0.03, learns: false },
];

pub struct Anderson {
    /// The last point and the change wanted there.
    last: Option<[Padded; 2]>,
    /// Differences between successive rounds in the same two.
    history: Vec<[Padded; 2]>,
    tactic: usize,
    stall: Stall,
}

impl Default for Anderson {
    fn default() -> Self {
        Self {
            last: None,
            history: Vec::new(),
            tactic: 0,
            stall: Stall::with_progress(PROGRESS),
        }
    }
}

impl Anderson {
    /// For when the iteration itself has changed.
    pub fn forget(&mut self) {
        *self = Self {
            tactic: self.tactic,
            ..Self::default()
        };
    }

    /// The name of the tactic in use.
    pub fn tactic(&self) -> &'static str {
        TACTICS[self.tactic % TACTICS.len()].name
    }

    /// The next point, given the present one and the change that the iteration wants there.
    pub fn next(&mut self, point: Padded, change: Padded) -> Padded {
        self.watch_progress(dot(&change, &change).sqrt());
        let Tactic { step, learns, .. } = TACTICS[self.tactic % TACTICS.len()];
        if let Some(mut differences) = self.last.take().filter(|_| learns) {
            add_scaled(&mut differences[0], -1.0, &point);
            add_scaled(&mut differences[1], -1.0, &change);
            self.history.insert(0, differences);
            self.history
                .truncate((MEMORY / (2 * point.len())).clamp(1, MOST_REMEMBERED));
        }
        let mut next = point.clone();
        add_scaled(&mut next, step, &change);
        for ([points, changes], weight) in self.history.iter().zip(self.weights(&change)) {
            add_scaled(&mut next, -weight, points);
            add_scaled(&mut next, -weight * step, changes);
        }
        self.last = Some([point, change]);
        next
    }

    /// In place of [`Self::next`], for points too large to keep: the share of the change to take.
    pub fn plain_step(&mut self, error: f64) -> f64 {
        self.watch_progress(error);
        0.6_f64.powi((self.tactic % TACTICS.len()) as i32)
    }

    /// The mix of past differences that explains most of `change`. One that adds next to nothing
    /// to the newer ones gets no weight.
    fn weights(&self, change: &[f64]) -> Vec<f64> {
        let count = self.history.len();
        let changes = || self.history.iter().map(|[_, changes]| &changes[..]);
        let equation = |row: &[f64]| {
            changes()
                .chain([change])
                .map(|other| dot(row, other))
                .collect()
        };
        let mut equations: Vec<Vec<f64>> = changes().map(equation).collect();
        let sizes: Vec<f64> = (0..count).map(|row| equations[row][row]).collect();
        let mut used = vec![false; count];
        for pivot in 0..count {
            let leading = equations[pivot].clone();
            used[pivot] = leading[pivot] > 1e-6 * sizes[pivot];
            for row in (0..count).filter(|&row| used[pivot] && row != pivot) {
                let part = equations[row][pivot] / leading[pivot];
                add_scaled(&mut equations[row], -part, &leading);
            }
        }
        let weight = |row: usize| {
            if used[row] {
                equations[row][count] / equations[row][row]
            } else {
                0.0
            }
        };
        (0..count).map(weight).collect()
    }

    fn watch_progress(&mut self, error: f64) {
        self.stall.note(error);
        if self.stall.steps() > PATIENCE * (1 + self.tactic / TACTICS.len()) {
            self.tactic += 1;
            self.forget();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_fixed_point_that_plain_iteration_flees() {
        let (mut anderson, mut point) = (Anderson::default(), Padded::zeros(2));
        for _ in 0..5 {
            let mut change = Padded::zeros(2);
            change[0] = (12.0 - 5.0 * point[0]) - point[0];
            change[1] = (2.0 * point[1] + point[0] - 5.0) - point[1];
            point = anderson.next(point, change);
        }
        assert!((point[0] - 2.0).abs() < 1e-9 && (point[1] - 3.0).abs() < 1e-9);
    }
}
