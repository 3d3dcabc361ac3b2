//! "How sure?": the compared designs solved at draws of the uncertain parameters.

use super::{App, Chart, Page, keeping, plan};
use crate::explorer::keys::View;
use crate::explorer::question::Question;
use crate::explorer::worker::{Jobs, Queue, Running, Urgency};
use crate::study::Resume;
use crate::study::sensitivity::{DrawRequest, Drawn, SensitivityRequest, Summary};

pub struct Ranges {
    pub question: Question,
    pub study: Running<SensitivityRequest>,
    /// The draws that have finished.
    pub drawn: Option<Drawn>,
}

impl Ranges {
    fn start(question: Question, jobs: &mut Jobs) -> Self {
        let asked = question.clone();
        let study = jobs.study(Queue::Ranges, move || {
            let (setup, options) = asked.options()?;
            Ok((
                setup,
                SensitivityRequest {
                    options,
                    draws: DrawRequest::default(),
                    resume: Resume::default(),
                },
            ))
        });
        Self {
            question,
            study,
            drawn: None,
        }
    }

    /// `None` until a draw is solved.
    pub fn summary(&self) -> Option<&Summary> {
        self.drawn
            .as_ref()
            .map(|it| &it.summary)
            .filter(|it| it.solved > 0)
    }

    pub(super) fn poll(&mut self) -> Urgency {
        self.study.poll(|drawn| self.drawn = Some(drawn))
    }
}

/// Starts the draws, or stops those that are running and on screen.
pub fn ask(app: &mut App) {
    if plan::is_awaited(app) {
        return;
    }
    let was_in_front = (app.view, app.compare.page) == (View::Compare, Page::Ranges);
    if app.chart_in_front() == Some(Chart::Plan) {
        compare_plan(app);
    }
    app.show(View::Compare);
    app.compare.page = Page::Ranges;
    let question = app.compared();
    match app
        .ranges
        .as_ref()
        .filter(|it| it.question == question)
        .map(|it| &it.study)
    {
        Some(study) if study.is_running() && was_in_front => study.stop(),
        Some(study) if !study.is_stopped() => {}
        _ if question.cases.len() < 2 => app.warn("That takes two designs; space shows another."),
        _ if app.scenario().uncertainty.is_empty() => {}
        _ => app.ranges = Some(Ranges::start(question, &mut app.jobs)),
    }
}

/// Sets the plan beside what it is measured against, keeping either that has no name yet.
fn compare_plan(app: &mut App) {
    let Some(mut question) = app.plan.as_ref().and_then(|it| it.question(&app.designs)) else {
        return;
    };
    for named in &mut question.cases {
        *named = app.designs.distinctly_named(named.clone());
        if app.designs.get(&named.name).is_none() {
            keeping::keep(app, named.clone());
        }
    }
    app.compare.show_only(&question.cases, &app.designs);
    (app.view, app.time) = (View::Compare, question.time);
}
