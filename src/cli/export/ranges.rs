//! The draws behind a brief's ranges.

use std::sync::Mutex;

use color_eyre::Result;

use crate::cli::output;
use crate::cli::search::watch::Meter;
use crate::cli::sensitivity::{DrawArgs, base_of};
use crate::equilibrium::Cancel;
use crate::report::export::Solved;
use crate::report::number;
use crate::study::sensitivity::{Alternative, Draws, Summary};

/// Enough to show a range in a brief, in a quarter of the time that `sensitivity` takes.
const USUAL_DRAWS: u32 = 50;

/// `None` where there is nothing to compare or to draw. Once cancelled, it has the draws so far.
pub fn ranges(
    designs: &[Solved],
    asked: &DrawArgs,
    seed: u64,
    cancel: &Cancel,
) -> Result<Option<Summary>> {
    let [_, .., last] = designs else {
        return Ok(None);
    };
    let loaded = last.loaded;
    let has_ranges = Draws::are_possible(&base_of(loaded));
    if !has_ranges && asked.vary.is_empty() && asked.draws.is_none() {
        return Ok(None);
    }
    let asked = DrawArgs {
        draws: asked.draws.or(Some(USUAL_DRAWS)),
        vary: asked.vary.clone(),
    };
    let draws = asked.sample(loaded, seed)?;
    let alternative = |design: &Solved| Alternative {
        name: design.name.to_owned(),
        design: design.equilibrium.design.clone(),
        settings: (design
            .loaded
            .settings
            .iter()
            .filter(|own| !loaded.settings.contains(own)))
        .cloned()
        .collect(),
    };
    let alternatives: Vec<_> = designs.iter().map(alternative).collect();
    let all = number::counted(draws.count(), "draw");
    output::note(&format!(
        "solving {all} for the brief's ranges; Ctrl-C writes it with those that are done"
    ));
    let progress = Mutex::new((0_usize, Meter::new(String::new())));
    let finished = draws.run(&alternatives, cancel, &|_| {
        if let Ok((done, meter)) = progress.lock().as_deref_mut() {
            *done += 1;
            meter.tell(|| format!("{} of {all}", number::count(*done)));
        }
    });
    Ok((!finished.is_empty()).then(|| Summary::of(&draws, &alternatives, &finished)))
}
