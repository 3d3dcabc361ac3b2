//! A plan as `plan --json` printed it.

use std::fs;
use std::path::Path;

use serde::Deserialize;

use crate::formats::{DesignIds, InputError, Loaded, NamedOption, Setting, decode};
use crate::report::plan::PlanSummary;
use crate::scenario::Proposal;

#[derive(Deserialize)]
pub struct SavedPlan {
    pub plan: PlanSummary,
    pub period: Option<String>,
    welfare: f64,
    settings: Vec<Setting>,
    design: DesignIds,
}

impl SavedPlan {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let bytes =
            fs::read(path).map_err(|cause| InputError::unreadable(path.display(), &cause))?;
        let mut saved: Self = serde_json::from_str(&decode(&bytes)).map_err(|cause| {
            let problem = format!("this is not a plan in JSON ({cause}); give it as a design");
            InputError::at(path.display(), problem).flagged("--design")
        })?;
        saved.plan.saved_welfare = Some(saved.welfare);
        Ok(saved)
    }

    /// The baseline, and the plan.
    pub fn options(&self, loaded: &Loaded) -> Result<Vec<Proposal>, InputError> {
        let size = Setting::new(format!("fleets.{}.size", self.plan.fleet), self.plan.size);
        let mut asked = self.settings.clone();
        asked.retain(|it| it.key() != size.key());
        let plan = NamedOption {
            name: "the plan".into(),
            settings: asked,
            design: self.design.clone(),
        };
        let mut plan = plan.resolve(loaded)?;
        let baseline = match &self.plan.baseline {
            Some(saved) => saved.resolve(loaded)?,
            None => {
                let today = loaded.under(&plan)?.today();
                Proposal {
                    settings: [&plan.settings[..], &today.settings].concat(),
                    ..today
                }
            }
        };
        plan.settings.push(size);
        Ok(vec![baseline, plan])
    }
}
