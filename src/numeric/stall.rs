//! Notices when an iteration has stopped getting anywhere.

/// Unless said otherwise, progress is an error under this share of the least so far.
const PROGRESS: f64 = 0.9;

pub struct Stall {
    progress: f64,
    least_error: f64,
    steps: usize,
}

impl Stall {
    pub fn new() -> Self {
        Self::with_progress(PROGRESS)
    }

    pub fn with_progress(progress: f64) -> Self {
        Self {
            progress,
            least_error: f64::INFINITY,
            steps: 0,
        }
    }

    /// The steps since the last progress.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// If the error is progress, returns what share it is of the least before.
    pub fn note(&mut self, error: f64) -> Option<f64> {
        if error < self.progress * self.least_error {
            self.steps = 0;
            return Some(error / std::mem::replace(&mut self.least_error, error));
        }
        self.steps += 1;
        None
    }
}
