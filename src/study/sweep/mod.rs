//! A search or a solve at each value of a parameter.

mod derived;
mod point;
mod row;
mod values;
mod variable;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub use derived::derived_label;
pub use point::{Point, Work};
pub use row::{Kind, SweepRow};
pub use values::{Values, Vary};
pub use variable::Variable;

use super::batch::{self, Batch};
use super::calibrate::can_be_refitted;
use super::checkpoint::Fingerprint;
use super::{Control, Error, Resume, SearchSpec, Setup, Solved, Study};
use crate::equilibrium::Cancel;
use crate::scenario::message::listed;
use crate::scenario::parameters::Setting;
use crate::search::Task;

pub struct SweepRequest {
    /// Keys that move together, and any that are crossed with them.
    pub vary: Vec<Vary>,
    pub work: Work,
    /// Its start is the design that [`Work::Solve`] solves, and its limits judge that too.
    pub search: SearchSpec,
    /// Fits the zone constants again wherever a value changes behaviour.
    pub refit: bool,
    pub resume: Resume,
}

/// The values of a sweep that have finished.
#[derive(Clone)]
pub struct Swept {
    pub setup: Arc<Setup>,
    pub values: Arc<Values>,
    pub points: Arc<[Point]>,
    /// In order, each with the position of its point.
    pub done: Vec<(usize, Vec<SweepRow>)>,
    refit: bool,
}

impl Study for SweepRequest {
    type Partial = Swept;
    type Answer = Swept;

    fn run(&self, setup: &Arc<Setup>, control: Control<Swept>) -> Result<Swept, Error> {
        let values = Values::new(&self.vary)?;
        if self.refit && !can_be_refitted(setup.scenario()) {
            return Err(Error::bad_input(
                "a refit needs a scenario in the street market that has observed pick-ups",
            ));
        }
        // Every value is checked before the first is searched.
        let points = (0..values.points.len()).map(|index| {
            let point = self.point(setup, &values, index);
            point.map_err(|error| error.at(format!("at {}", values.label(index))))
        });
        let none_yet = Swept {
            setup: Arc::clone(setup),
            points: points.collect::<Result<_, _>>()?,
            values: Arc::new(values),
            done: Vec::new(),
            refit: self.refit,
        };
        none_yet.warning().iter().for_each(|it| control.warn(it));
        batch::complete(&none_yet, &self.resume, &control)
    }
}

impl SweepRequest {
    fn point(&self, base: &Arc<Setup>, values: &Values, index: usize) -> Result<Point, Error> {
        let under = |settings: &[Setting]| -> Result<(Arc<Setup>, Task), Error> {
            let setup = base.with(settings)?;
            let mut task = self.search.task(&setup.loaded)?;
            if self.work == Work::Solve {
                task.fleets
                    .retain(|&fleet| task.start.area(fleet).is_some());
            }
            Ok((setup, task))
        };
        let settings = values.settings(index, |plain| {
            let (setup, task) = under(plain)?;
            Ok::<_, Error>((
                setup.scenario().clone(),
                task.fleets_in_market(setup.scenario()),
            ))
        })?;
        let (setup, task) = under(&settings)?;
        Point::new(setup, settings, task, self.work)
    }
}

impl Swept {
    pub fn is_complete(&self) -> bool {
        self.done.len() == self.points.len()
    }

    /// Each row, with the position of its point.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &SweepRow)> {
        (self.done.iter()).flat_map(|(point, rows)| rows.iter().map(|row| (*point, row)))
    }

    /// The whole result of a row, of which a sweep keeps only the measures.
    pub fn in_full(&self, point: usize, row: &SweepRow) -> Result<Solved, Error> {
        let place = format!("at {}", self.values.label(point));
        let setup = self.points[point].setup_for(self.refit, &Cancel::default());
        let setup = setup.map_err(|error| error.at(&place))?;
        if row.stop.is_some() && row.measures.is_none() {
            return Err(Error::no_answer("no solve converged").at(place));
        }
        let equilibrium = setup.solver().solve(&row.design.resolve(setup.scenario())?);
        Ok(Solved::plain(&setup, Arc::new(equilibrium)))
    }

    /// Where a value makes the zone constants stale.
    pub fn warning(&self) -> Option<String> {
        let mut by_key = BTreeMap::<_, BTreeSet<_>>::new();
        for (now, then) in self
            .points
            .iter()
            .flat_map(|it| it.setup.scenario().changed_since_fit())
        {
            by_key
                .entry((now.key, then))
                .or_default()
                .insert(now.value.to_string());
        }
        let each = (by_key.iter())
            .map(|((key, then), now)| format!("{key} from {then} to {}", listed(now)));
        (!self.refit && !by_key.is_empty()).then(|| {
            format!(
                "at some values behaviour has changed since the zone constants were fitted ({}), so they no longer give the observed pick-ups; have the sweep refit them, or calibrate again",
                listed(each)
            )
        })
    }
}

impl Batch for Swept {
    type Part = Vec<SweepRow>;
    type Answer = Self;
    const NOUN: &str = "value";

    fn parts(&self) -> usize {
        self.points.len()
    }

    fn runs_side_by_side(&self) -> bool {
        self.points.iter().all(|point| point.work == Work::Solve)
    }

    fn label(&self, point: usize) -> String {
        self.values.label(point)
    }

    fn fingerprints(&self) -> impl Iterator<Item = Fingerprint> {
        self.points.iter().map(|point| {
            Fingerprint::of_scenario(point.setup.scenario()).and(&(
                &point.task,
                point.work,
                self.refit,
            ))
        })
    }

    fn run(&self, index: usize, control: &Control<Self>) -> Result<Option<Vec<SweepRow>>, Error> {
        let place = format!("value {} of {}", index + 1, self.parts());
        let rows = self.points[index].run(self.refit, &place, control)?;
        Ok((!control.cancel.is_cancelled()).then_some(rows))
    }

    fn with_parts(&self, done: Vec<(usize, Vec<SweepRow>)>) -> Self {
        Self {
            done,
            ..self.clone()
        }
    }
}
