//! The best design of a search, at each step that changed it.

use std::sync::Arc;

use crate::equilibrium::Measures;
use crate::explorer::case::{TimeOfDay, Variant};
use crate::search::Event;

const MOST_POINTS: usize = 512;

pub struct Curve {
    pub label: String,
    pub variant: Arc<Variant>,
    pub time: TimeOfDay,
    pub points: Vec<CurvePoint>,
    /// Designs tried in all.
    pub evaluations: u64,
}

#[derive(Clone)]
pub struct CurvePoint {
    pub step: u64,
    pub evaluations: u64,
    /// The restricted fleets that the design places.
    pub fleets: usize,
    pub measures: Measures,
}

impl Curve {
    pub(super) fn new(label: String, variant: &Arc<Variant>, time: TimeOfDay) -> Self {
        Self {
            label,
            variant: Arc::clone(variant),
            time,
            points: Vec::new(),
            evaluations: 0,
        }
    }

    /// The points up to a step, since the last fleet was brought in. Another fleet adds taxis and
    /// their cost, so designs without it are no measure for designs with it.
    pub fn until(&self, step: u64) -> &[CurvePoint] {
        let points = &self.points[..self.points.partition_point(|it| it.step <= step)];
        let last_run = points.chunk_by(|a, b| a.fleets == b.fleets).next_back();
        last_run.unwrap_or_default()
    }

    pub(super) fn extend(&mut self, event: &Event) {
        self.evaluations = event.evaluations;
        let best = event.best.as_ref();
        let Some(best) = best.filter(|it| event.is_new_best && it.measures.converged) else {
            return;
        };
        if self.points.len() == MOST_POINTS {
            self.points = self.points.drain(..).step_by(2).collect();
        }
        self.points.push(CurvePoint {
            step: event.number,
            evaluations: event.evaluations,
            fleets: best.design.areas().count(),
            measures: best.measures.clone(),
        });
    }
}
