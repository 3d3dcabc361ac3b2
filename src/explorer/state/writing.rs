//! Writing files: a design, or results in the format that the name's ending asks for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::field::Suggestions;
use super::{App, Chart, Field, Form, charts};
use crate::explorer::case::NamedCase;
use crate::explorer::keys::View;
use crate::explorer::question::Question;
use crate::explorer::worker::Queue;
use crate::formats::write_design;
use crate::report::export::{Export, Format, Sureness, check_destination};
use crate::study::plan::Plan;
use crate::study::sensitivity::Summary;

const DESIGN_ENDINGS: [&str; 3] = ["yaml", "yml", "json"];
const ENDINGS: &str =
    ".yaml for the design itself; .html for a brief; .geojson, .csv or .svg for its results";

const CHART_ENDINGS: &str =
    ".svg or .html for this chart; .yaml for the design itself; .geojson or .csv for its results";

/// What is known of the designs that a file is to hold.
struct Contents<'a> {
    question: Question,
    /// With what it was asked.
    plan: Option<(&'a Plan, &'a Question)>,
    ranges: Option<&'a Summary>,
}

impl<'a> Contents<'a> {
    /// A brief holds what is being compared: the columns of Compare, the plan against what it was
    /// measured against, or else the design against the baseline.
    fn of(app: &'a App, named: &NamedCase, format: Format) -> Self {
        let planned = app.plan.as_ref().and_then(|it| it.question(&app.designs));
        let time = match (app.view, app.chart_in_front()) {
            (_, Some(Chart::Plan)) => app.plan.as_ref().map(|it| it.asked.time),
            (_, Some(Chart::Sweep)) => app.sweep.as_ref().map(|it| it.time),
            (View::Search, _) => app.searches.run.as_ref().map(|it| it.curve.time),
            _ => None,
        };
        let compared = app.compared().cases;
        let cases = match &planned {
            _ if format == Format::Html && app.view == View::Compare && !compared.is_empty() => {
                compared
            }
            Some(plan) if plan.cases.last().is_some_and(|it| it.case == named.case) => {
                plan.cases.clone()
            }
            _ if named.case == app.baseline.case => vec![named.clone()],
            _ => vec![app.baseline.clone(), named.clone()],
        };
        let question = Question {
            cases,
            time: time.unwrap_or(app.time),
        };
        let plan = app
            .plan
            .as_ref()
            .filter(|_| planned.as_ref() == Some(&question));
        let ranges = app.ranges.as_ref().filter(|it| it.question == question);
        Self {
            plan: plan.and_then(|it| Some((it.study.answer()?, &it.asked))),
            ranges: ranges.and_then(|it| it.summary()),
            question,
        }
    }

    fn in_words(&self) -> String {
        let more = match (self.plan, self.ranges) {
            (Some(_), Some(_)) => ", with the plan and the ranges",
            (Some(_), None) => ", with the plan; U first adds how sure it is",
            (None, Some(_)) => ", with the ranges",
            (None, None) => "",
        };
        format!(
            "A brief of {}{more}.",
            self.question.cases.iter().map(|it| &it.name).join(", ")
        )
    }
}

pub fn offer(app: &mut App) {
    let Some(named) = app.whole_on_screen() else {
        return;
    };
    let (named, chart) = (
        app.designs.distinctly_named(named),
        charts::in_front(app).map(Arc::new),
    );
    let stem = named.name.replace(|c: char| !c.is_alphanumeric(), "-");
    let file = |format: Format| match format {
        Format::Html | Format::Svg if chart.is_some() => (
            format!("chart.{}", format.ending()),
            "the chart on screen".into(),
        ),
        Format::Html => (
            "brief.html".into(),
            Contents::of(app, &named, format).in_words(),
        ),
        _ => (format!("{stem}.{}", format.ending()), format.about().into()),
    };
    let design = (format!("{stem}.yaml"), "the design, for --design".into());
    let files = Suggestions::Files([design].into_iter().chain(Format::ALL.map(file)).collect());
    let field = Field::text(
        "file",
        &format!("{stem}.yaml"),
        if chart.is_some() {
            CHART_ENDINGS
        } else {
            ENDINGS
        },
    );
    let mut form = Form::new(
        app.titled_by_time(&format!("Write {}", named.name)),
        "write",
    );
    let path = form.add(field.suggesting(files), Field::path);
    app.open_form(form, move |app, form| {
        let path = form.read(&path)?;
        match (check(form, &named, &path)?, chart.clone()) {
            (Some(Format::Html | Format::Svg), Some(chart)) => in_background(app, move || {
                chart.write(&path)?;
                Ok(format!("Wrote the chart to {}.", path.display()))
            }),
            (format, _) => write(app, &named, format, Export::to(path)),
        }
        Ok(())
    });
}

pub fn offer_brief(app: &mut App) {
    let Some(named) = app.whole_on_screen() else {
        return;
    };
    let named = app.designs.distinctly_named(named);
    let mut form = Form::new(app.titled_by_time("Write the brief"), "write");
    let about = Contents::of(app, &named, Format::Html).in_words();
    let path = form.add(
        Field::text("file", "brief.html", about).suggesting(Suggestions::Paths(&[".html"])),
        Field::path,
    );
    let [title, question] = [
        Field::optional("title", "its finding", "what the brief is called"),
        Field::optional(
            "question",
            "none",
            "what you were asked; the brief opens with it",
        ),
    ]
    .map(|field| {
        form.add(
            field,
            |it| Ok(Some(it.words()?).filter(|it| !it.is_empty())),
        )
    });
    form.recall(app.brief_form.as_ref());
    app.open_form(form, move |app, form| {
        let export = Export {
            title: form.read(&title)?,
            question: form.read(&question)?,
            ..Export::to(form.read(&path)?)
        };
        let format = check(form, &named, &export.path)?;
        app.brief_form = Some(form.clone());
        write(app, &named, format, export);
        Ok(())
    });
}

/// The format that the name asks for; `None` for the design itself.
fn check(form: &Form, named: &NamedCase, path: &Path) -> Result<Option<Format>, String> {
    let (loaded, shown) = (named.case.variant.loaded(), path.display());
    let ending = path
        .extension()
        .map(|it| it.to_string_lossy().to_lowercase());
    let format = match (Format::of(path), ending) {
        _ if path.is_dir() => return Err(format!("{shown} is a folder; add a file's name")),
        (Some(_), _) => Some(check_destination(path, loaded).map_err(|why| why.to_string())?),
        (None, Some(ending)) if !DESIGN_ENDINGS.contains(&&*ending) => {
            return Err(format!("end the name with {ENDINGS}"));
        }
        (None, _) if is_among(path, &loaded.files) => {
            return Err(format!("{shown} is part of the scenario; S saves that"));
        }
        (None, _) => None,
    };
    if path.exists() {
        form.confirm(format!("{shown} exists; Enter again replaces it"))?;
    }
    Ok(format)
}

fn write(app: &mut App, named: &NamedCase, format: Option<Format>, what: Export) {
    let case = named.case.clone();
    match format {
        Some(Format::GeoJson) if case.variant.loaded().boundaries.is_none() => {
            ask_for_boundaries(app, named.clone(), what.path)
        }
        Some(format) => export(app, named, format, what),
        None => in_background(app, move || {
            write_design(
                &what.path,
                &case.design,
                case.scenario(),
                case.variant.settings(),
            )?;
            Ok(format!("Wrote {}.", what.path.display()))
        }),
    }
}

fn ask_for_boundaries(app: &mut App, named: NamedCase, path: PathBuf) {
    let about = "This scenario has no zone boundaries: name the city's own file of them. A .csv, .svg or .html needs none.";
    let mut form = Form::new(format!("Write {}", path.display()), "write");
    let file = form.add(
        Field::text("boundaries", "", about).suggesting(Suggestions::Paths(&[])),
        Field::path,
    );
    app.open_form(form, move |app, form| {
        let file = form.read(&file)?;
        if !file.exists() {
            return Err(format!(
                "there is no file {}; Tab lists what there is",
                file.display()
            ));
        }
        if is_among(&path, std::slice::from_ref(&file)) {
            return Err(format!(
                "{} is the file to be written; Esc, and give that another name",
                file.display()
            ));
        }
        export(
            app,
            &named,
            Format::GeoJson,
            Export {
                boundaries: Some(file),
                ..Export::to(path.clone())
            },
        );
        Ok(())
    });
}

fn export(app: &mut App, named: &NamedCase, format: Format, mut export: Export) {
    let Contents {
        mut question,
        plan,
        ranges,
    } = Contents::of(app, named, format);
    let (path, is_of_plan) = (export.path.display().to_string(), plan.is_some());
    if let Some(summary) = ranges {
        export.sureness = Sureness::Known(Box::new(summary.clone()));
    }
    if let Some((plan, asked)) = plan {
        (export, question) = (export.of_plan(plan), asked.clone());
    }
    let mut study = app.jobs.study(Queue::Export, move || {
        let (setup, options) = question.options()?;
        Ok((
            setup,
            if is_of_plan {
                export
            } else {
                Export { options, ..export }
            },
        ))
    });
    app.tell(format!("Writing {path}…"));
    app.awaited.push(Box::new(move |app| {
        study.poll(drop);
        match &study.outcome {
            None => {}
            Some(Err(why)) => app.warn(format!("Not written: {why}")),
            Some(Ok(written)) => {
                let notes = written.notes.iter().map(|note| format!("\nNote: {note}."));
                let failures = written.failures.iter().map(|why| format!("\nBut {why}."));
                app.tell(format!(
                    "Wrote {path}: {}.{}",
                    written.what,
                    failures.chain(notes).join("")
                ));
            }
        }
        !study.is_running()
    }));
}

/// `write` returns what to tell the user.
pub fn in_background(
    app: &mut App,
    write: impl FnOnce() -> color_eyre::Result<String> + Send + 'static,
) {
    app.when_done(Queue::Export, write, |app, outcome| match outcome {
        Ok(what) => app.tell(what),
        Err(why) => app.warn(format!("Not written: {why}")),
    });
}

fn is_among(path: &Path, files: &[PathBuf]) -> bool {
    let path = path.canonicalize().ok();
    path.is_some() && files.iter().any(|file| file.canonicalize().ok() == path)
}
