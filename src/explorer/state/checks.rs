//! What the scenario's answers are worth: its doubts, found unasked, and `validate`.

use std::sync::Arc;

use crate::explorer::case::Variant;
use crate::explorer::worker::{Jobs, Pending, Queue, Running, Urgency};
use crate::study::validate::ValidateRequest;

#[derive(Default)]
pub struct Checks {
    /// The parameters that the rest is for.
    variant: Option<Arc<Variant>>,
    finding: Option<Pending<Vec<String>>>,
    /// Those of earlier parameters stay until the new ones are found, so the screen holds still.
    doubts: Vec<String>,
    validation: Option<Running<ValidateRequest>>,
}

impl Checks {
    pub fn doubts(&self) -> &[String] {
        &self.doubts
    }

    pub fn validation(&self) -> Option<&Running<ValidateRequest>> {
        self.validation.as_ref()
    }

    pub(super) fn need(&mut self, variant: &Arc<Variant>, in_full: bool, jobs: &mut Jobs) {
        let setup = variant.setup(None);
        if self.variant.replace(Arc::clone(variant)).as_ref() != Some(variant) {
            let setup = Arc::clone(&setup);
            self.finding = Some(jobs.start(Queue::Checks, move |_| setup.doubts().to_vec()));
            self.validation = None;
        }
        if in_full && self.validation.is_none() {
            self.validation = Some(jobs.study(Queue::Checks, || Ok((setup, ValidateRequest))));
        }
    }

    pub(super) fn poll(&mut self) -> Urgency {
        let found = self.finding.as_ref().and_then(Pending::take);
        let urgency = found
            .map(|doubts| self.doubts = doubts)
            .map(|()| Urgency::Paced);
        urgency
            .max(self.validation.as_mut().map(|it| it.poll(drop)))
            .unwrap_or(Urgency::None)
    }
}
