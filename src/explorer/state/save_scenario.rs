//! Saving the scenario as it has been changed, with the user's designs.

use std::path::Path;

use color_eyre::eyre::ensure;

use super::field::Suggestions;
use super::{App, Field, Form, writing};
use crate::explorer::case::NamedCase;
use crate::explorer::design_list::Origin;
use crate::formats::{DesignIds, Destination, ScenarioDraft};
use crate::scenario::{NamedDesign, Proposal};

pub fn offer(app: &mut App) {
    if let Some(fault) = app.draft_in_words() {
        return app.warn(fault);
    }
    let folder = format!(
        "{}-changed",
        app.scenario()
            .name
            .replace(|c: char| !c.is_alphanumeric(), "-")
    );
    let about = "It gets the fleets and parameters of Explore, that design, and those that you kept, each with its own parameters.";
    let mut form = Form::new("Save the scenario", "save");
    let folder = form.add(
        Field::text("folder", &folder, about).suggesting(Suggestions::SCENARIOS),
        Field::path,
    );
    app.open_form(form, move |app, form| {
        let folder = form.read(&folder)?;
        if folder.is_file() {
            return Err(format!(
                "{} is a file; a scenario is saved as a folder",
                folder.display()
            ));
        }
        if folder
            .read_dir()
            .is_ok_and(|mut files| files.next().is_some())
        {
            form.confirm(format!(
                "{} is not empty; Enter again replaces any scenario in it",
                folder.display()
            ))?;
        }
        let edited = app.designs.distinctly_named(app.editor.current().clone());
        let kept = app.designs.entries().iter();
        let kept = kept.filter(|it| {
            matches!(it.origin, Origin::Kept | Origin::Opened) && it.name != edited.name
        });
        let kept = Vec::from_iter(kept.filter_map(|it| app.designs.named(&it.name)));
        writing::in_background(app, move || save(&folder, &edited, &kept));
        Ok(())
    });
}

/// The edited design becomes the default. A kept design with other parameters becomes an option.
fn save(folder: &Path, edited: &NamedCase, kept: &[NamedCase]) -> color_eyre::Result<String> {
    let (variant, all) = (&edited.case.variant, || std::iter::once(edited).chain(kept));
    let destination = Destination::claim(folder, true)?;
    let mut draft = ScenarioDraft::copy_of(variant.loaded())?;
    let (mut designs, mut options) = (Vec::new(), Vec::new());
    for NamedCase { name, case } in all() {
        ensure!(
            case.variant.table_settings().eq(variant.table_settings()),
            "{name} was made with other tables than the design in Explore, and a scenario has one set; write it with w, and delete it"
        );
        let mut option = Proposal::of_settings(&variant.scenario().settings_to(case.scenario())?);
        let design = DesignIds::of(&case.design, case.scenario())
            .resolve(&option.apply(variant.scenario())?)?;
        if option.settings.is_empty() {
            designs.push(NamedDesign {
                name: name.clone(),
                design,
            });
        } else {
            (option.name, option.design) = (name.clone(), design);
            options.push(option);
        }
    }
    let (scenario, is_free) = (&mut draft.scenario, |name: &str| {
        all().all(|it| it.name != name)
    });
    scenario.designs.retain(|it| is_free(&it.name));
    scenario.options.retain(|it| is_free(&it.name));
    scenario.designs.splice(..0, designs);
    scenario.options.extend(options);
    destination.write(&draft)?;
    Ok(format!(
        "Saved the scenario; `taxiscope {}` opens it.",
        folder.display()
    ))
}
