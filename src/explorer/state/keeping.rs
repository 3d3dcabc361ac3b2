//! Keeping and deleting designs, and pinning one as the baseline.

use super::{App, Field, Form};
use crate::explorer::case::NamedCase;
use crate::explorer::design_list::{Listed, Origin};

const LONGEST_NAME: usize = 60;

pub fn pin_baseline(app: &mut App) {
    let Some(NamedCase { name, case }) = app.whole_on_screen() else {
        return;
    };
    let name = match app.designs.name_of(&case) {
        Some(kept) => kept.into(),
        None if app.designs.get(&name).is_some() => "pinned".into(),
        None => name,
    };
    app.tell(format!(
        "Differences are now taken from this design, {name}."
    ));
    (app.baseline, app.is_pinned) = (case.named(name), true);
}

pub fn offer(app: &mut App) {
    let Some(NamedCase { name, case }) = app.whole_on_screen() else {
        return;
    };
    let mut form = Form::new("Keep this design", "keep");
    let about = "Kept designs are in Compare (3), now and at the next start.";
    let name = form.add(
        Field::text("name", &app.designs.free_name(&name), about),
        Field::words,
    );
    app.open_form(form, move |app, form| {
        let name = form.read(&name)?;
        if name.is_empty() || name.chars().count() > LONGEST_NAME {
            return Err(format!("give a name of 1 to {LONGEST_NAME} characters"));
        }
        if app.designs.get(&name).is_some() {
            return Err(format!(
                "{name} is taken; {} is free",
                app.designs.free_name(&name)
            ));
        }
        keep(app, case.clone().named(name));
        Ok(())
    });
}

/// The name must be free.
pub fn keep(app: &mut App, named: NamedCase) {
    let file = Some(app.saving.keep(named.clone(), &mut app.jobs));
    let NamedCase { name, case } = named;
    if case == *app.case() {
        app.editor.rename(&name);
    }
    app.compare.show_kept(&name);
    app.designs.add(Listed {
        name,
        origin: Origin::Kept,
        case: Ok(case),
        file,
    });
}

pub fn delete(app: &mut App, name: &str) {
    if let Some(file) = app.designs.remove(name).and_then(|entry| entry.file) {
        app.saving.delete(file, &mut app.jobs);
    }
    app.compare.hide(&Some(name.into()));
    app.tell(format!("Deleted {name}."));
}
