//! Results as CSV, GeoJSON, SVG and HTML. An [`Export`] picks one by the file's ending.

mod brief;
mod command;
mod format;
mod map;
pub(super) mod markup;
mod poster;
mod saved_plan;
mod tables;

use std::path::PathBuf;
use std::sync::Arc;

pub use command::command_line;
pub use format::{Format, check_destination};
pub use saved_plan::SavedPlan;
pub use tables::TableKind;

use super::plan::PlanSummary;
use super::sentence::and;
use super::{Hours, comparison, number};
use crate::equilibrium::Cancel;
use crate::formats::{InputError, Loaded, write_atomically};
use crate::import::city::Outlines;
use crate::report::table::Table;
use crate::scenario::Proposal;
use crate::study::plan::Plan;
use crate::study::sensitivity::{DrawRequest, Draws, SensitivityRequest, Summary};
use crate::study::validate::ValidateRequest;
use crate::study::{CompareRequest, Control, Error, Resume, Setup, Solved, Study};
use brief::Contents;

/// Enough to show a range in a brief, in a quarter of the time that `sensitivity` takes.
const USUAL_DRAWS: usize = 50;
/// Of welfare: far more than a solve's own error, and far less than any change to a scenario.
const SAME_WELFARE: f64 = 1e-6;

/// What to write. A brief holds all the options; the other formats hold the last.
pub struct Export {
    pub path: PathBuf,
    /// The baseline first. By default the scenario's first design, or in a brief all that it names.
    pub options: Vec<Proposal>,
    /// The plan of which the options are the before and the after.
    pub plan: Option<PlanSummary>,
    pub sureness: Sureness,
    /// In place of the one that the file's name suggests.
    pub table: Option<TableKind>,
    /// In place of the scenario's.
    pub boundaries: Option<PathBuf>,
    /// The command that repeats the export; without one, it is made up from the rest.
    pub command: Option<String>,
    /// A brief's own title, in place of its finding.
    pub title: Option<String>,
    /// What a brief was asked.
    pub question: Option<String>,
    pub hours: Hours,
}

/// Where a brief's ranges come from.
pub enum Sureness {
    Untested,
    /// They are drawn, if the scenario or the request has anything to draw from.
    Draw(DrawRequest),
    /// Draws of the same options, in their order.
    Known(Box<Summary>),
}

/// What a user should hear of a file that was written.
pub struct Written {
    /// `the fleets of chicago, under today`.
    pub what: String,
    pub notes: Vec<String>,
    /// The solves that did not converge, of which the file warns.
    pub failures: Vec<Error>,
}

impl Export {
    pub fn to(path: PathBuf) -> Self {
        Self {
            path,
            options: Vec::new(),
            plan: None,
            sureness: Sureness::Untested,
            table: None,
            boundaries: None,
            command: None,
            title: None,
            question: None,
            hours: Hours::default(),
        }
    }

    /// It is to be run on the setup that the plan was.
    #[must_use]
    pub fn of_plan(self, plan: &Plan) -> Self {
        Self {
            options: vec![plan.baseline.option(), plan.solved.option()],
            plan: Some(plan.into()),
            ..self
        }
    }

    /// Finds what is wrong before any long work.
    pub fn check(&self, loaded: &Loaded) -> Result<Format, InputError> {
        let mut inputs = loaded.clone();
        inputs.files.extend(self.boundaries.clone());
        let format = check_destination(&self.path, &inputs)?;
        let problem = match (format, self.options.len()) {
            _ if self.table.is_some() && format != Format::Csv => {
                "a table is chosen only for a file that ends in .csv"
            }
            _ if format != Format::Html && (self.title.is_some() || self.question.is_some()) => {
                "only an .html brief has a title and a question"
            }
            (Format::Html, _) | (_, ..=1) => {
                return self.check_draws(loaded).map(|()| format);
            }
            _ if self.plan.is_some() => return Ok(format),

            _ => "only an .html report holds several designs; give one",
        };
        Err(InputError::at(self.path.display(), problem))
    }

    fn check_draws(&self, loaded: &Loaded) -> Result<(), InputError> {
        let quiet = Control::<()> {
            cancel: &Cancel::default(),
            on_progress: &|_| {},
            on_partial: &drop,
        };
        match &self.sureness {
            Sureness::Draw(asked) if asked.is_stated() => asked.sample(loaded, &quiet).map(drop),
            _ => Ok(()),
        }
    }

    fn options(&self, format: Format, loaded: &Loaded) -> Result<Vec<Proposal>, InputError> {
        match (format, self.options.last()) {
            (Format::Html, None) if loaded.scenario.proposals().count() > 1 => {
                comparison::every_option(loaded)
            }
            (_, None) => Ok(vec![loaded.proposal(None)?.0]),
            (Format::Html, Some(_)) => Ok(self.options.clone()),
            (_, Some(last)) => Ok(vec![last.clone()]),
        }
    }

    /// Once cancelled, it has the draws so far.
    fn ranges(
        &self,
        setup: &Arc<Setup>,
        solved: &[Solved],
        control: &Control<()>,
    ) -> Result<Option<Summary>, Error> {
        let asked = match &self.sureness {
            Sureness::Known(summary) => {
                let mut summary = Summary::clone(summary);
                (summary.designs.iter_mut().zip(solved))
                    .for_each(|(it, named)| it.name.clone_from(&named.name));
                return Ok(Some(summary));
            }
            Sureness::Draw(asked) if solved.len() < 2 && asked.is_stated() => {
                let problem = "draws are for an .html brief of a plan, or of two designs or more";
                return Err(InputError::at(self.path.display(), problem).into());
            }
            Sureness::Draw(asked)
                if solved.len() > 1
                    && (asked.is_stated() || Draws::are_possible(&setup.loaded)) =>
            {
                asked
            }
            _ => return Ok(None),
        };
        let count = asked.count.unwrap_or(USUAL_DRAWS);
        let all = number::counted(count, "draw");
        control.note(&format!(
            "solving {all} for the brief's ranges; Ctrl-C writes it with those that are done"
        ));
        let request = SensitivityRequest {
            options: solved.iter().map(Solved::option).collect(),
            draws: DrawRequest {
                count: Some(count),
                ..asked.clone()
            },
            resume: Resume::default(),
        };
        let drawn = request.run(setup, control.of_step())?;
        Ok((!drawn.finished.is_empty()).then_some(drawn.summary))
    }

    fn check_saved_plan(&self, planned: &Solved) -> Result<(), Error> {
        let now = planned.equilibrium.measures.welfare;
        match self.plan.as_ref().and_then(|plan| plan.saved_welfare) {
            Some(then) if (now - then).abs() > SAME_WELFARE * then.abs() => {
                let [now, then] = [now, then].map(|welfare| number::fixed(welfare, 1));
                Err(Error::bad_input(format!(
                    "the plan was made for another scenario, period or settings (welfare was {then}, and is now {now}); make it again"
                )))
            }
            _ => Ok(()),
        }
    }
}

impl Study for Export {
    type Partial = ();
    type Answer = Written;

    fn run(&self, setup: &Arc<Setup>, control: Control<()>) -> Result<Written, Error> {
        let format = self.check(&setup.loaded)?;
        let options = self.options(format, &setup.loaded)?;
        let abouts = options.iter().map(|it| it.about.clone()).collect();
        // An interrupted plan is written too, so only the draws may be cut short.
        let unstoppable = Control {
            cancel: &Cancel::default(),
            ..control.of_step()
        };
        let mut solved = CompareRequest { options }.run(setup, unstoppable)?;
        solved
            .iter_mut()
            .filter(|it| it.name.is_empty())
            .for_each(|it| it.name = "the design".into());
        let last = &solved[solved.len() - 1];
        self.check_saved_plan(last)?;
        let ranges = self.ranges(setup, &solved, &control)?;

        let mut notes = Vec::new();
        let boundaries = self
            .boundaries
            .as_ref()
            .or(last.loaded().boundaries.as_ref());
        let outlines = (boundaries.filter(|_| format != Format::Csv))
            .map(|path| Outlines::read(path, &last.scenario().city, &mut notes))
            .transpose()?;
        if matches!(format, Format::Csv | Format::GeoJson) {
            last.check()
                .map_err(|error| error.at("no table is written"))?;
        }
        let (what, text) = match format {
            Format::Csv => {
                let table = self
                    .table
                    .unwrap_or_else(|| TableKind::named_in(&self.path));
                table.check(last.scenario())?;
                (format!("the {}", table.name()), tables::csv(table, last))
            }
            Format::GeoJson => {
                let outlines = outlines.ok_or_else(|| no_boundaries(last.loaded()))?;
                ("the zones".into(), Ok(tables::geojson(last, &outlines)))
            }
            Format::Svg => ("maps".into(), poster::svg(last, outlines.as_ref())),
            Format::Html => {
                let plan = self.plan.as_ref();
                control.working(|| "setting the model beside the facts".into());
                let facts = facts(setup)?;
                let contents = Contents {
                    doubts: setup.doubts(),
                    facts,
                    designs: &solved,
                    plan,
                    limits: plan
                        .map(|it| it.constraints(last.scenario()))
                        .unwrap_or_default(),
                    ranges: ranges.as_ref(),
                    outlines: outlines.as_ref(),
                    title: stated(&self.title),
                    question: stated(&self.question),
                    hours: self.hours,
                    abouts,
                    command: (self.command.clone()).unwrap_or_else(|| {
                        command::repeating(self, &setup.loaded, &solved, ranges.as_ref())
                    }),
                };
                ("a brief".into(), brief::html(&contents))
            }
        };
        (text.and_then(|text| write_atomically(&self.path, text.as_bytes())))
            .map_err(|cause| Error::io(format!("write {}", self.path.display()), cause))?;
        let names = solved.iter().map(|it| it.name.clone()).collect();
        Ok(Written {
            what: format!("{what} of {}, under {}", last.scenario().name, and(names)),
            notes,
            failures: solved.iter().filter_map(|it| it.check().err()).collect(),
        })
    }
}

/// Each table of facts with its notes. The checks of realism that fail are among the doubts.
fn facts(setup: &Arc<Setup>) -> Result<Vec<(Table, Vec<String>)>, Error> {
    if setup.scenario().facts.is_empty() {
        return Ok(Vec::new());
    }
    let mut validation = ValidateRequest.answer(setup)?;
    validation.checks.clear();
    Ok(validation.parts())
}

fn stated(text: &Option<String>) -> Option<&str> {
    text.as_deref().map(str::trim).filter(|it| !it.is_empty())
}

fn no_boundaries(loaded: &Loaded) -> InputError {
    let problem = format!(
        "scenario {} has no zone boundaries. Export a .csv table and join it to your own layer by `id`, \
         or .svg or .html, which need none; or give the city's GeoJSON or shapefile",
        loaded.scenario.name
    );
    InputError::new(problem).flagged("--boundaries FILE")
}
