//! Sets up the draws that say how sure a comparison is.

use std::sync::Arc;

use crate::explorer::case::{NamedCase, TimeOfDay};
use crate::formats::Setting;
use crate::scenario::parameters::Role;
use crate::study::sensitivity::{Alternative, Draws};

pub struct RangeJob {
    pub draws: Draws,
    pub alternatives: Vec<Alternative>,
}

impl RangeJob {
    /// The draws are of the scenario with the most fleets, in which each design has its own policy.
    pub fn new(designs: &[NamedCase], time: TimeOfDay, count: usize) -> Result<Arc<Self>, String> {
        let fullest = designs
            .iter()
            .rev()
            .max_by_key(|it| it.case.scenario().fleets.len());
        let fullest = fullest.ok_or("there is no design to compare")?;
        let base = fullest.case.variant.scenario_at(time);
        let shared = base.parameters();
        let alternative = |named: &NamedCase| {
            let (name, own) = (named.name.clone(), named.case.variant.scenario_at(time));
            let mut settings = Vec::new();
            for parameter in own.parameters() {
                match shared.iter().find(|it| it.key == parameter.key) {
                    Some(same) if same.value == parameter.value => {}
                    Some(_) if parameter.definition.role == Role::Policy => {
                        settings.push(Setting::new(parameter.key, parameter.value));
                    }
                    _ => {
                        let (other, key) = (&fullest.name, parameter.key);
                        return Err(format!(
                            "{name} and {other} differ in {key}, which is not policy, so they cannot share the draws"
                        ));
                    }
                }
            }
            let lacking = base
                .fleets
                .iter()
                .filter(|it| own.fleet_named(&it.name).is_none());
            settings.extend(lacking.map(|it| Setting::new(format!("fleets.{}.size", it.name), 0)));
            let mut design = crate::scenario::Design::default();
            for (fleet, area) in named.case.design.areas() {
                let fleet = base
                    .fleet_named(&own.fleet(fleet).name)
                    .ok_or("the designs have different fleets")?;
                design = design.with_area(fleet, area.clone());
            }
            Ok(Alternative {
                name,
                design,
                settings,
            })
        };
        let alternatives = designs
            .iter()
            .map(alternative)
            .collect::<Result<_, String>>()?;
        let draws = Draws::new(fullest.case.variant.base_at(time), Vec::new(), count, 0)
            .map_err(|error| error.to_string())?;
        Ok(Arc::new(Self {
            draws,
            alternatives,
        }))
    }
}
