//! Writing files: a design, results in the format that the name's ending asks for, or the scenario.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::dialog::Purpose;
use super::field::Suggestions;
use super::suggestions::path_in;
use super::{App, Chart, Field, Form};
use crate::explorer::case::NamedCase;
use crate::explorer::design_list::Origin;
use crate::explorer::keys::View;
use crate::explorer::worker::{ExportJob, FileJob, Job, Results};
use crate::report::export::{Format, check_destination};

const DESIGN_ENDINGS: [&str; 3] = ["yaml", "yml", "json"];
const ENDINGS: &str =
    ".yaml for the design itself; .html for a brief; .geojson, .csv or .svg for its results";

impl App {
    pub(super) fn offer_to_write(&mut self, is_brief: bool) {
        let Some(NamedCase { name, case }) = self.whole_on_screen() else {
            return;
        };
        let name = self
            .designs
            .name_of(&case)
            .map_or_else(|| self.designs.free_name(&name), String::from);
        let stem = name.replace(|c: char| !c.is_alphanumeric(), "-");
        let named = case.named(name);
        let brief = self.results(&named, PathBuf::new(), Format::Html);
        let in_brief = format!(
            "A brief of {}{}.",
            Vec::from_iter(brief.designs.iter().map(|it| &*it.name)).join(", "),
            match (&brief.plan, &brief.ranges) {
                (Some(_), Some(_)) => ", with the plan and the ranges",
                (Some(_), None) => ", with the plan; U first adds how sure it is",
                (None, Some(_)) => ", with the ranges",
                (None, None) => "",
            },
        );
        let file = |format: Format| match format {
            Format::Html => ("brief.html".into(), in_brief.clone()),
            _ => (format!("{stem}.{}", format.ending()), format.about().into()),
        };
        let design = (format!("{stem}.yaml"), "the design, for --design".into());
        let files =
            Suggestions::Values([design].into_iter().chain(Format::ALL.map(file)).collect());
        let (title, field) = match is_brief {
            true => (
                "Write the brief".into(),
                Field::text("file", "brief.html", &in_brief),
            ),
            false => (
                format!("Write {}", named.name),
                Field::text("file", &format!("{stem}.yaml"), ENDINGS),
            ),
        };
        let form = Form::new(
            self.titled_by_time(&title),
            "write",
            vec![field.suggesting(files)],
        );
        self.open_form(Purpose::Write(named, None), form);
    }

    pub(super) fn write(
        &mut self,
        named: &NamedCase,
        typed: &str,
        warned: &mut Option<PathBuf>,
    ) -> Result<(), String> {
        let path = path_in(typed)?;
        if path.is_dir() {
            return Err(format!("{typed} is a folder; add a file's name"));
        }
        let ending = path
            .extension()
            .map(|it| it.to_string_lossy().to_lowercase());
        let job = match (Format::of(&path), ending) {
            (Some(format), _) => {
                check_destination(&path, &named.case.variant.loaded)
                    .map_err(|error| error.to_string())?;
                Job::Export(ExportJob::Results(self.results(
                    named,
                    path.clone(),
                    format,
                )))
            }
            (None, Some(ending)) if !DESIGN_ENDINGS.contains(&&*ending) => {
                return Err(format!("end the name with {ENDINGS}"));
            }
            (None, _) if is_among(&path, &named.case.variant.loaded.files) => {
                return Err(format!("{typed} is part of the scenario; S saves that"));
            }
            (None, _) => Job::Files(FileJob::WriteDesign(path.clone(), named.case.clone())),
        };
        confirm(
            path.exists(),
            &path,
            warned,
            format!("{typed} exists; Enter again replaces it"),
        )?;
        if Format::of(&path) == Some(Format::GeoJson)
            && named.case.variant.loaded.boundaries.is_none()
        {
            self.ask_for_boundaries(named, path);
        } else {
            self.tell(format!("Writing {typed}…"));
            self.jobs.push(job);
        }
        Ok(())
    }

    fn ask_for_boundaries(&mut self, named: &NamedCase, path: PathBuf) {
        let about = "This scenario has no zone boundaries: name the city's own file of them. \
                     A .csv, .svg or .html needs none.";
        let field = Field::text("boundaries", "", about).suggesting(Suggestions::Paths(&[]));
        let form = Form::new(format!("Write {}", path.display()), "write", vec![field]);
        self.open_form(Purpose::Boundaries(named.clone(), path), form);
    }

    pub(super) fn write_with_boundaries(
        &mut self,
        named: &NamedCase,
        path: &Path,
        typed: &str,
    ) -> Result<(), String> {
        let boundaries = path_in(typed)?;
        if !boundaries.exists() {
            return Err(format!("there is no file {typed}; Tab lists what there is"));
        }
        if is_among(path, std::slice::from_ref(&boundaries)) {
            return Err(format!(
                "{typed} is the file to be written; Esc, and give that another name"
            ));
        }
        self.tell(format!("Writing {}…", path.display()));
        self.jobs.push(Job::Export(ExportJob::Results(Results {
            boundaries: Some(boundaries),
            ..self.results(named, path.into(), Format::GeoJson)
        })));
        Ok(())
    }

    pub(super) fn offer_to_save_scenario(&mut self) {
        if let Some(fault) = self.draft_in_words() {
            return self.warn(fault);
        }
        let folder = format!(
            "{}-changed",
            self.scenario()
                .name
                .replace(|c: char| !c.is_alphanumeric(), "-")
        );
        let about =
            "It gets the fleets and parameters of Explore, that design, and those that you kept.";
        let field = Field::text("folder", &folder, about).suggesting(Suggestions::SCENARIOS);
        self.open_form(
            Purpose::SaveScenario(None),
            Form::new("Save the scenario", "save", vec![field]),
        );
    }

    pub(super) fn save_scenario(
        &mut self,
        typed: &str,
        warned: &mut Option<PathBuf>,
    ) -> Result<(), String> {
        let (folder, case) = (path_in(typed)?, self.case());
        if folder.is_file() {
            return Err(format!(
                "{typed} is a file; a scenario is saved as a folder"
            ));
        }
        let is_used = folder
            .read_dir()
            .is_ok_and(|mut files| files.next().is_some());
        confirm(
            is_used,
            &folder,
            warned,
            format!("{typed} is not empty; Enter again replaces any scenario in it"),
        )?;
        let name = self.designs.name_of(case).map_or_else(
            || self.designs.free_name(&self.editor.current().name),
            String::from,
        );
        let kept = self
            .designs
            .entries()
            .iter()
            .filter(|it| it.origin == Origin::Kept && it.name != name);
        let kept = kept.filter_map(|it| {
            Some(
                it.case
                    .as_ref()
                    .ok()?
                    .carried_to(&case.variant, str::to_owned)
                    .named(&it.name),
            )
        });
        let designs = std::iter::once(case.clone().named(&name))
            .chain(kept)
            .collect();
        self.jobs
            .push(Job::Export(ExportJob::Scenario(folder, designs)));
        Ok(())
    }

    /// A brief holds what is being compared: the columns of Compare, the plan against the market
    /// without it, or else the design against the baseline.
    fn results(&self, named: &NamedCase, path: PathBuf, format: Format) -> Results {
        let is_plan = self
            .plan
            .as_ref()
            .is_some_and(|run| run.case() == Some(&named.case));
        let plan = self.plan_designs();
        let time = match (self.view, self.trade_off.chart) {
            (View::TradeOff, Chart::Plan) => self.plan.as_ref().map(|run| run.time),
            (View::TradeOff, Chart::Sweep) => self.sweep.as_ref().map(|sweep| sweep.time),
            (View::Search, _) => self.searches.run.as_ref().map(|run| run.curve.time),
            _ => None,
        };
        let time = time.unwrap_or(self.time);
        let designs = match &plan {
            _ if format == Format::Html
                && self.view == View::Compare
                && !self.compared().is_empty() =>
            {
                self.compared()
            }
            Some((designs, _)) if is_plan => designs.clone(),
            _ if named.case == self.baseline.case => vec![named.clone()],
            _ => vec![self.baseline.clone(), named.clone()],
        };
        let is_of_plan = plan.is_some_and(|it| it == (designs.clone(), time));
        let planned = self
            .plan
            .as_ref()
            .and_then(|run| run.planned())
            .filter(|_| is_of_plan);
        let ranges = self
            .ranges_of(&designs, time)
            .filter(|it| it.summary.solved > 0);
        Results {
            path,
            time,
            plan: planned.map(|it| Arc::clone(&it.plan)),
            ranges: ranges.map(|it| (Arc::clone(&it.job), it.finished.clone())),
            designs,
            boundaries: None,
        }
    }
}

/// Refuses once where something would be replaced.
fn confirm(
    replaces: bool,
    path: &Path,
    warned: &mut Option<PathBuf>,
    warning: String,
) -> Result<(), String> {
    match replaces && warned.replace(path.into()).as_deref() != Some(path) {
        true => Err(warning),
        false => Ok(()),
    }
}

fn is_among(path: &Path, files: &[PathBuf]) -> bool {
    let path = path.canonicalize().ok();
    path.is_some() && files.iter().any(|file| file.canonicalize().ok() == path)
}
