//! Evaluates every edit of one zone: all by a quick estimate, then each by the fixed procedure.

use std::sync::Arc;

use rayon::prelude::*;

use crate::equilibrium::{Cancel, Equilibrium, Measures};
use crate::explorer::case::{Case, TimeOfDay};
use crate::explorer::edit;
use crate::scenario::{Design, FleetId, ZoneId};

/// What adding or removing one zone would do.
#[derive(Clone)]
pub struct EditEffect {
    pub zone: ZoneId,
    pub welfare_gain: f64,
    /// `None` for an estimate.
    pub solved: Option<(Design, Measures)>,
    /// How many edits are being evaluated.
    pub among: usize,
}

/// The edits of one fleet's area in a solved case.
pub struct Edits {
    pub case: Case,
    pub time: TimeOfDay,
    pub solved: Arc<Equilibrium>,
    pub fleet: FleetId,
}

pub(super) fn evaluate(asked: &Edits, cancel: &Cancel, found: &(dyn Fn(EditEffect) + Sync)) {
    let (case, base, fleet) = (&asked.case, &*asked.solved, asked.fleet);
    let (solver, city) = (case.variant.solver(asked.time), &case.scenario().city);
    let edits: Vec<(ZoneId, Design)> = (city.zone_ids())
        .take_while(|_| !cancel.is_cancelled())
        .filter_map(|zone| Some((zone, edit::toggled(&case.design, fleet, zone, city)?)))
        .collect();
    let report = |zone, welfare_gain, solved| {
        found(EditEffect {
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
}
