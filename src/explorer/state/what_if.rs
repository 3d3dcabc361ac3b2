//! The what-if layer: the welfare that each edit of one zone would gain, filled in while it shows.

use std::collections::HashMap;
use std::sync::Arc;

use super::seen::SeenDesigns;
use super::{App, Layer};
use crate::explorer::case::{Case, TimeOfDay, result_at};
use crate::explorer::keys::View;
use crate::explorer::worker::{Queue, Running, Urgency};
use crate::report::number;
use crate::scenario::{FleetId, ZoneId};
use crate::study::what_if::WhatIfRequest;

pub struct WhatIf {
    of: (Case, TimeOfDay, Option<FleetId>),
    study: Running<WhatIfRequest>,
    gains: HashMap<ZoneId, Gain>,
    /// Edits in all; known once the first has been evaluated.
    edits: Option<usize>,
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

impl WhatIf {
    pub fn gain(&self, zone: ZoneId) -> Option<Gain> {
        self.gains
            .get(&zone)
            .copied()
            .filter(|gain| !gain.welfare.is_nan())
    }

    /// `None` once every edit is solved.
    pub fn progress(&self) -> Option<String> {
        let solved = self.gains.values().filter(|it| !it.is_estimate).count();
        self.study
            .is_running()
            .then(|| match (self.edits, self.gains.len()) {
                (None, _) => "estimating…".into(),
                (Some(edits), known) if solved == 0 && known < edits => {
                    format!("estimating {known} of {edits}")
                }
                (Some(edits), _) => format!("~ estimate; {solved} of {edits} solved"),
            })
    }

    pub(super) fn poll(&mut self, seen: &mut SeenDesigns) -> Urgency {
        let (case, time, _) = &self.of;
        self.study.poll(|effect| {
            let mut gain = Gain {
                welfare: effect.welfare_gain,
                is_estimate: effect.solved.is_none(),
            };
            if let Some((design, measures)) = &effect.solved {
                seen.sample(&case.variant, *time, design, measures);
                if !measures.converged {
                    gain.welfare = f64::NAN;
                }
            }
            self.edits = Some(effect.among);
            self.gains.insert(effect.zone, gain);
        })
    }
}

/// Starts the layer's work when it comes on screen, and drops what is no longer of use.
pub fn schedule(app: &mut App) {
    let is_showing = app.view == View::Explore && app.explore.layer == Layer::WhatIf;
    let of = (app.case().clone(), app.time, app.explore.fleet);
    app.what_if
        .take_if(|it| it.of != of || (!is_showing && it.study.is_running()));
    let solved = app.solutions.get(&of.0).map(|day| result_at(day, app.time));
    if is_showing
        && app.what_if.is_none()
        && let (Some(fleet), Some(solved)) = (of.2, solved.filter(|it| it.measures.converged))
    {
        let asked = (
            of.0.variant.setup(app.time),
            WhatIfRequest {
                solved: Arc::clone(solved),
                fleet,
            },
        );
        let study = app.jobs.study(Queue::WhatIf, || Ok(asked));
        app.what_if = Some(WhatIf {
            of,
            study,
            gains: HashMap::new(),
            edits: None,
        });
    }
}
