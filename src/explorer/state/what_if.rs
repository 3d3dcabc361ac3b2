//! The what-if layer: the welfare that each edit of one zone would gain, filled in while it shows.

use std::collections::HashMap;
use std::sync::Arc;

use super::{App, Layer, Urgency};
use crate::explorer::case::Case;
use crate::explorer::keys::View;
use crate::explorer::worker::{Job, Lane, Prospect};
use crate::scenario::{FleetId, ZoneId};

pub struct WhatIf {
    case: Case,
    fleet: FleetId,
    pub gains: HashMap<ZoneId, Gain>,
    pub solved: usize,
    /// Edits in all; known once the first has been weighed.
    pub edits: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Gain {
    pub welfare: f64,
    pub is_estimate: bool,
}

impl App {
    pub(super) fn plan_what_if(&mut self) {
        let is_showing = self.view == View::Explore && self.explore.layer == Layer::WhatIf;
        let case = self.editor.case();
        if let Some(what_if) = &self.what_if {
            let is_current = what_if.case == *case && Some(what_if.fleet) == self.explore.fleet;
            if is_current && (is_showing || what_if.edits == Some(what_if.solved)) {
                return;
            }
            self.what_if = None;
            self.jobs.push(Job::Stop(Lane::WhatIf));
        }
        let solved = self.solutions.get(case).filter(|s| s.measures.converged);
        if let (true, Some(fleet), Some(solved)) = (is_showing, self.explore.fleet, solved) {
            (self.jobs).push(Job::WhatIf(case.clone(), Arc::clone(solved), fleet));
            self.what_if = Some(WhatIf {
                case: case.clone(),
                fleet,
                gains: HashMap::new(),
                solved: 0,
                edits: None,
            });
        }
    }

    pub(super) fn take_prospect(
        &mut self,
        case: &Case,
        fleet: FleetId,
        found: Prospect,
    ) -> Urgency {
        let is_asked = |what_if: &&mut WhatIf| what_if.case == *case && what_if.fleet == fleet;
        let Some(what_if) = self.what_if.as_mut().filter(is_asked) else {
            return Urgency::None;
        };
        what_if.edits = Some(found.among);
        let mut gain = Gain {
            welfare: found.welfare_gain,
            is_estimate: found.solved.is_none(),
        };
        if let Some((design, measures)) = &found.solved {
            self.met.glimpse(&case.world, design, measures);
            if !measures.converged {
                gain.welfare = f64::NAN;
            }
        }
        what_if.gains.insert(found.zone, gain);
        what_if.solved = what_if.gains.values().filter(|g| !g.is_estimate).count();
        Urgency::Paced
    }

    pub fn what_if_gain(&self, zone: ZoneId) -> Option<Gain> {
        let gain = self.what_if.as_ref()?.gains.get(&zone);
        gain.copied().filter(|gain| !gain.welfare.is_nan())
    }
}
