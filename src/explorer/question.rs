//! Several cases as a study takes them: one scenario, and options that each bring their own settings.

use std::sync::Arc;

use super::case::{NamedCase, TimeOfDay};
use crate::formats::{NamedOption, Setting};
use crate::scenario::Proposal;
use crate::study::{Error, Setup};

/// The others are measured against the first case.
#[derive(Clone, PartialEq)]
pub struct Question {
    pub cases: Vec<NamedCase>,
    pub time: TimeOfDay,
}

impl Question {
    /// The scenario under the settings that all cases begin with, and each case as an option of it.
    pub fn options(&self) -> Result<(Arc<Setup>, Vec<Proposal>), Error> {
        let all = Vec::from_iter(self.cases.iter().map(|it| it.case.variant.settings()));
        let shared = shared_length(&all);
        let variants = self.cases.iter().map(|it| &it.case.variant);
        let plainest = variants.min_by_key(|it| it.settings().len());
        let plainest =
            plainest.ok_or_else(|| Error::bad_input("there is no design to ask about"))?;
        let base = plainest
            .under(&plainest.settings()[..shared])?
            .setup(self.time);
        let option = |NamedCase { name, case }: &NamedCase| {
            let setup = case.variant.setup(self.time);
            let own = case.variant.settings()[shared..].iter();
            let option = Proposal {
                settings: own
                    .filter(|it| setup.scenario().has_period_of(it))
                    .cloned()
                    .collect(),
                ..Proposal::new(name, case.design.clone())
            };
            in_scenario(&base, &option).unwrap_or(option)
        };
        let options = self.cases.iter().map(option).collect();
        Ok((base, options))
    }
}

/// What a user would type for the option: its name if the scenario has it, or else all of it.
pub fn argument(base: &Arc<Setup>, option: &Proposal) -> Result<String, Error> {
    Ok(match in_scenario(base, option) {
        Some(own) => own.name,
        None => NamedOption::of(option, base.with(&option.settings)?.scenario()).to_string(),
    })
}

/// The scenario's own design or option, if this is one and unchanged.
fn in_scenario(base: &Setup, option: &Proposal) -> Option<Proposal> {
    let own = base
        .scenario()
        .proposals()
        .map(|it| it.beneath(&base.loaded.settings));
    own.chain([base.loaded.today()]).find(|it| {
        (&it.name, &it.design, &it.settings) == (&option.name, &option.design, &option.settings)
    })
}

/// How many settings all lists begin with. A scenario's settings hold over an option's, so those
/// that a later one changes again cannot be the scenario's.
fn shared_length(lists: &[&[Setting]]) -> usize {
    let first = lists.first().copied().unwrap_or_default();
    let can_be_shared = |&length: &usize| {
        let shared = &first[..length];
        let is_own = |later: &Setting| shared.iter().all(|it| !it.overlaps(later));
        lists.iter().all(|it| {
            it.strip_prefix(shared)
                .is_some_and(|rest| rest.iter().all(is_own))
        })
    };
    (1..=first.len()).rfind(can_be_shared).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setting_that_one_case_changes_again_is_not_shared() {
        let shared = |lists: [&str; 2]| {
            let lists =
                lists.map(|it| Vec::from_iter(it.split(' ').flat_map(str::parse::<Setting>)));
            shared_length(&[&lists[0], &lists[1]])
        };
        assert_eq!(shared(["a=1 b=2", "a=1 b=3"]), 1);
        assert_eq!(
            shared(["a=1 fleets.*.size=2", "a=1 fleets.*.size=2 fleets.A.size=3"]),
            1
        );
        assert_eq!(shared(["a=1 b=2", "a=1 b=2 c=3"]), 2);
        assert_eq!(shared(["", "a=1"]), 0);
    }
}
