//! Runs one value of a sweep.

use std::sync::Arc;

use crate::equilibrium::Cancel;
use crate::explorer::case::{TimeOfDay, Variant};
use crate::formats::InputError;
use crate::scenario::FleetId;
use crate::search::Task;
use crate::study::sweep::{Point, Row, Values, Work};

pub struct SweepJob {
    pub variant: Arc<Variant>,
    pub time: TimeOfDay,
    pub values: Values,
    pub count: usize,
    /// The fleets among which taxis are split or scaled.
    pub market: Vec<FleetId>,
    pub task: Task,
    pub work: Work,
}

pub struct SweptValue {
    pub variant: Arc<Variant>,
    pub rows: Vec<Row>,
}

impl SweepJob {
    /// `None` once cancelled.
    pub(super) fn run_value(
        &self,
        index: usize,
        cancel: &Cancel,
    ) -> Result<Option<SweptValue>, InputError> {
        let load = |plain: &[_]| {
            Ok::<_, InputError>((
                self.variant.changed(plain)?.scenario().clone(),
                self.market.clone(),
            ))
        };
        let variant = self.variant.changed(&self.values.settings(index, load)?)?;
        let point = Point::new(
            variant.scenario_at(self.time),
            self.task.clone(),
            self.work.clone(),
        )?;
        Ok(point
            .run(cancel, |_, _| {})?
            .map(|rows| SweptValue { variant, rows }))
    }
}
