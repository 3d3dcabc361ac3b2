//! The what-if layer: the welfare that each edit of one zone would gain, filled in while it shows.

use std::collections::HashMap;
use std::sync::Arc;

use super::{App, Layer, Urgency, next_id};
use crate::explorer::case::{Case, TimeOfDay, result_at};
use crate::explorer::keys::View;
use crate::explorer::worker::{EditEffect, Edits, Job, Queue};
use crate::report::number;
use crate::scenario::{FleetId, ZoneId};

pub struct WhatIf {
    id: u64,
    case: Case,
    time: TimeOfDay,
    fleet: FleetId,
    pub gains: HashMap<ZoneId, Gain>,
    pub solved: usize,
    /// Edits in all; known once the first has been evaluated.
    pub edits: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Gain {
    pub welfare: f64,
    pub is_estimate: bool,
}

impl Gain {
    pub fn in_words(self) -> String {
        let mark = if self.is_estimate { "~" } else { "" };
        format!("{mark}{}", number::signed(self.welfare, 0))
    }
}

impl App {
    pub(super) fn schedule_what_if(&mut self) {
        let is_showing = self.view == View::Explore && self.explore.layer == Layer::WhatIf;
        let case = self.editor.case();
        if let Some(what_if) = &self.what_if {
            let is_current = what_if.case == *case
                && (Some(what_if.fleet), what_if.time) == (self.explore.fleet, self.time);
            if is_current && (is_showing || what_if.edits == Some(what_if.solved)) {
                return;
            }
            self.what_if = None;
            self.jobs.push(Job::Stop(Queue::WhatIf));
        }
        let solved = self
            .solutions
            .get(case)
            .map(|day| result_at(day, self.time))
            .filter(|s| s.measures.converged);
        if let (true, Some(fleet), Some(solved)) = (is_showing, self.explore.fleet, solved) {
            let (id, time) = (next_id(), self.time);
            (self.jobs).push(Job::WhatIf(
                id,
                Edits {
                    case: case.clone(),
                    time,
                    solved: Arc::clone(solved),
                    fleet,
                },
            ));
            self.what_if = Some(WhatIf {
                id,
                time,
                case: case.clone(),
                fleet,
                gains: HashMap::new(),
                solved: 0,
                edits: None,
            });
        }
    }

    pub(super) fn take_edit_effect(&mut self, id: u64, found: EditEffect) -> Urgency {
        let Some(what_if) = self.what_if.as_mut().filter(|it| it.id == id) else {
            return Urgency::None;
        };
        what_if.edits = Some(found.among);
        let mut gain = Gain {
            welfare: found.welfare_gain,
            is_estimate: found.solved.is_none(),
        };
        if let Some((design, measures)) = &found.solved {
            self.seen
                .sample(&what_if.case.variant, what_if.time, design, measures);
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
