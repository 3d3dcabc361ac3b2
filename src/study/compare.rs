//! Options of one scenario, each solved under its own settings.

use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::{Control, Error, Setup, Solved, Study};
use crate::scenario::message::counted;
use crate::scenario::{InputError, Proposal};

/// One option is a plain solve.
pub struct CompareRequest {
    pub options: Vec<Proposal>,
}

impl Study for CompareRequest {
    type Partial = ();
    /// In the order given.
    type Answer = Vec<Solved>;

    fn run(&self, setup: &Arc<Setup>, control: Control<()>) -> Result<Vec<Solved>, Error> {
        let options = ready_to_compare(setup, &self.options)?;
        control.working(|| format!("solving {}", counted(options.len(), "design")));
        let solved = options
            .par_iter()
            .map(|option| setup.solve(option, control.cancel));
        let solved: Vec<_> = solved.collect::<Result<_, _>>()?;
        control.check()?;
        let solved = solved.into_iter().flatten().collect_vec();
        let warnings = solved.iter().flat_map(|each| each.loaded().warnings());
        warnings.unique().for_each(|warning| control.warn(&warning));
        Ok(solved)
    }
}

/// Checks that the options can stand side by side and be solved. Among several, one without a name
/// or with another's is called after its place: `design 2`.
pub(super) fn ready_to_compare(
    setup: &Arc<Setup>,
    options: &[Proposal],
) -> Result<Vec<Proposal>, Error> {
    let names = options.iter().map(|option| &option.name).counts();
    let mut ready = options.to_vec();
    for (index, option) in ready.iter_mut().enumerate() {
        if options.len() > 1 && (option.name.is_empty() || names[&option.name] > 1) {
            option.name = format!("design {}", index + 1);
        }
    }
    let mut first = None;
    for option in &ready {
        let own = setup
            .with(&option.settings)
            .map_err(|it| InputError::at(&option.name, it))?;
        own.check_memory(Some(&option.design))?;
        if !first
            .get_or_insert(Arc::clone(&own))
            .scenario()
            .has_zones_of(own.scenario())
        {
            return Err(Error::bad_input(format!(
                "{} and {} differ in their zones, groups or periods, so they cannot be compared",
                ready[0].name, option.name
            )));
        }
    }
    Ok(ready)
}
