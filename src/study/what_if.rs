//! What each edit of one zone would gain: all by a quick estimate, then each by a full solve.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Control, Error, Setup, Study};
use crate::equilibrium::{Equilibrium, Measures};
use crate::scenario::{Design, FleetId, ZoneId};

/// The edits of one fleet's area in a design that has been solved.
pub struct WhatIfRequest {
    pub solved: Arc<Equilibrium>,
    pub fleet: FleetId,
}

/// What adding or removing one zone would do.
pub struct EditEffect {
    pub zone: ZoneId,
    pub welfare_gain: f64,
    /// `None` for an estimate.
    pub solved: Option<(Design, Measures)>,
    /// How many edits there are.
    pub among: usize,
}

impl Study for WhatIfRequest {
    type Partial = EditEffect;
    type Answer = ();

    fn run(&self, setup: &Arc<Setup>, control: Control<EditEffect>) -> Result<(), Error> {
        let (base, cancel) = (&*self.solved, control.cancel);
        let (solver, city) = (setup.solver(), &setup.scenario().city);
        let edits: Vec<(ZoneId, Design)> = (city.zone_ids())
            .take_while(|_| !cancel.is_cancelled())
            .filter_map(|zone| Some((zone, base.design.toggled(self.fleet, zone, city)?)))
            .collect();
        let report = |zone, welfare_gain, solved| {
            (control.on_partial)(EditEffect {
                zone,
                welfare_gain,
                solved,
                among: edits.len(),
            });
        };

        let estimator = solver.estimator_from(base);
        let mut ranked: Vec<_> = (edits.par_iter())
            .filter(|_| !cancel.is_cancelled())
            .map(|(zone, design)| {
                let estimate = estimator.estimate(design);
                let gain = estimate.welfare - base.measures.welfare;
                if estimate.converged {
                    report(*zone, gain, None);
                }
                (gain, *zone, design)
            })
            .collect();

        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.iter().par_bridge().for_each(|&(_, zone, design)| {
            if !cancel.is_cancelled()
                && let Some(Equilibrium { measures, .. }) = solver.solve_unless(design, cancel)
            {
                let gain = measures.welfare - base.measures.welfare;
                report(zone, gain, Some((design.clone(), measures)));
            }
        });
        control.check()
    }
}
