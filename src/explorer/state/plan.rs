//! A plan: its form, and the sizes that it tries as they come in.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{App, Chart, Field, Form, limits, moved};
use crate::explorer::case::{Case, NamedCase};
use crate::explorer::design_list::DesignList;
use crate::explorer::keys::View;
use crate::explorer::layout::SideTable;
use crate::explorer::question::{Question, argument};
use crate::explorer::worker::{Queue, Running, Urgency};
use crate::formats::Setting;
use crate::scenario::{FleetId, Segment};
use crate::search::{Constraints, Task, Trial, Unit};
use crate::study::plan::{PlanProgress, PlanRequest};
use crate::study::sensitivity::Draws;
use crate::study::{ErrorKind, SearchSpec};

pub struct PlanRun {
    /// What the plan is measured against, and then the case that it changes.
    pub asked: Question,
    pub fleet: FleetId,
    pub limits: Constraints,
    pub study: Running<PlanRequest>,
    /// The best area at each size: those tried so far, and at the end those of the curve.
    pub sizes: BTreeMap<u32, Arc<Trial>>,
    pub progress: Option<PlanProgress>,
    /// The size on the map; until the plan has ended, the one on trial.
    pub picked: Option<u32>,
    form: Form,
}

impl PlanRun {
    pub fn baseline(&self) -> &NamedCase {
        &self.asked.cases[0]
    }

    pub fn start(&self) -> &Case {
        &self.asked.cases[1].case
    }

    /// The design at the picked size, under the setting of that size.
    pub fn picked_case(&self) -> Option<NamedCase> {
        self.case_at(self.picked?)
    }

    /// The baseline and the answer, under the names that they have or would be kept by.
    pub(super) fn question(&self, designs: &DesignList) -> Option<Question> {
        let both = [
            self.baseline().clone(),
            self.case_at(self.study.answer()?.size)?,
        ];
        let mut cases = Vec::from(both.map(|it| designs.distinctly_named(it)));
        cases.dedup_by(|a, b| a.case == b.case);
        Some(Question {
            cases,
            time: self.asked.time,
        })
    }

    fn case_at(&self, size: u32) -> Option<NamedCase> {
        let name = if size == self.study.answer()?.size {
            "plan".into()
        } else {
            format!("plan-at-{size}")
        };
        let key = format!(
            "fleets.{}.size",
            self.start().scenario().fleet(self.fleet).name
        );
        let variant = self.start().variant.with(&[Setting::new(key, size)]).ok()?;
        Some(Case::new(&variant, self.sizes.get(&size)?.design.clone()).named(name))
    }

    pub(super) fn move_pick(&mut self, rows: isize) {
        let sizes: Vec<u32> = self.sizes.keys().copied().collect();
        let now = sizes.iter().position(|&size| Some(size) == self.picked);
        self.picked = sizes
            .get(moved(now.unwrap_or(0), rows, sizes.len()))
            .copied();
    }

    fn poll(&mut self) -> Urgency {
        let urgency = self.study.poll(|progress| {
            if let Some(leader) = progress.leader.as_ref().filter(|it| it.measures.converged) {
                self.sizes.insert(progress.size, Arc::clone(leader));
                self.picked = Some(progress.size);
            }
            self.progress = Some(progress);
        });
        if let (Urgency::Now, Some(plan)) = (urgency, self.study.answer()) {
            // A plan that was stopped has no curve, and keeps the sizes that it tried.
            if !plan.interrupted {
                self.sizes = plan
                    .curve
                    .iter()
                    .map(|it| (it.size, Arc::clone(&it.trial)))
                    .collect();
            }
            let (design, measures) = (plan.after().design.clone(), plan.after().measures.clone());
            self.sizes.insert(
                plan.size,
                plan.task.trial(&plan.scenario().city, design, measures),
            );
            self.picked = Some(plan.size);
        }
        urgency
    }
}

pub fn poll(app: &mut App) -> Urgency {
    let Some(run) = &mut app.plan else {
        return Urgency::None;
    };
    let urgency = run.poll();
    let objection = run
        .study
        .refusal()
        .filter(|it| it.kind() == ErrorKind::BadInput);
    match objection.map(|why| (run.form.clone(), why.clone())) {
        _ if urgency != Urgency::Now => {}
        Some((form, why)) => app.object(&form, why),
        None if app.chart_in_front() == Some(Chart::Plan) => {}
        None => app.tell("The plan has finished; it is under Plan in Trade-off (4)."),
    }
    urgency
}

/// While a plan is running on screen there is no design to act on; the user is told so.
pub fn is_awaited(app: &mut App) -> bool {
    let is_running = app.plan.as_ref().is_some_and(|it| it.study.is_running());
    let waits = is_running && app.chart_in_front() == Some(Chart::Plan);
    if waits {
        app.warn("The plan is still running: wait for it, or x stops it.");
    }
    waits
}

pub fn open_form(app: &mut App) {
    let scenario = app.scenario();
    let mut form = Form::new(
        app.titled_by_time("Plan: how many taxis, in which area?"),
        "plan",
    );
    let fleets = scenario
        .fleet_ids()
        .zip(&scenario.fleets)
        .map(|(id, fleet)| match fleet.rule.is_restricted() {
            true => (
                id,
                &fleet.name,
                "the plan finds its fewest taxis and their area",
            ),
            false => (
                id,
                &fleet.name,
                "it may work anywhere, so the plan finds only its size",
            ),
        });
    let fleet = form.choice(
        "fleet",
        fleets,
        &app.explore.fleet.unwrap_or(FleetId::new(0)),
    );
    let by = limits::add_unit(&mut form, scenario, Unit::Group);
    let curves = [
        (
            true,
            "with the curve",
            "also finds the best coverage at a dozen other sizes",
        ),
        (false, "the answer alone", "quicker"),
    ];
    let curve = form.choice("find", curves, &true);
    let confidence = (!scenario.uncertainty.is_empty()).then(|| {
        let about = format!(
            "the limits must hold in this per cent of {} draws of what is uncertain; slow",
            Draws::USUAL
        );
        form.add(
            Field::optional("confidence, %", "at the scenario's own values", about),
            Field::share,
        )
    });
    form.recall(app.plan.as_ref().map(|it| &it.form));
    let limits = limits::add_coverage(&mut form, app);
    form.row = form.fields.len() - Segment::all(scenario).count() + first_segment(app).index();

    app.open_form(form, move |app, form| {
        let fleet = form.read(&fleet)?;
        let request = PlanRequest {
            fleet: Some(
                app.scenario()
                    .fleets
                    .get(fleet.index())
                    .ok_or("that fleet has gone")?
                    .name
                    .clone(),
            ),
            search: SearchSpec {
                limits: form.read(&limits)?,
                how: Task {
                    by: form.read(&by)?,
                    ..Task::default()
                },
                ..SearchSpec::default()
            },
            curve: form.read(&curve)?,
            confidence: confidence.as_ref().map_or(Ok(None), |it| form.read(it))?,
            ..PlanRequest::default()
        };
        start(app, form, fleet, request)
    });
}

/// Where the form opens: on a limit that is set, or else on the worst served part of the city.
fn first_segment(app: &App) -> Segment {
    let coverage = |it: Segment| Some((it, app.subject().solved?.measures.coverage.of(it)?));
    let worst = Segment::parts(app.scenario())
        .filter(|it| it.class() == app.class())
        .filter_map(coverage)
        .min_by(|a, b| a.1.total_cmp(&b.1));
    let limited = app
        .coverage_limits()
        .min_coverage
        .first()
        .map(|it| it.segment);
    limited.or(worst.map(|it| it.0)).unwrap_or(Segment::CITY)
}

fn start(
    app: &mut App,
    form: &Form,
    fleet: FleetId,
    mut request: PlanRequest,
) -> Result<(), String> {
    let mut from = app.editor.current().clone();
    if !from.case.is_whole() {
        from.case.design = from.case.design.without(fleet);
    }
    (from.case.design.check(app.scenario())).map_err(|fault| format!("in Explore, {fault}"))?;
    let against = if app.is_pinned {
        &app.baseline
    } else {
        &app.today
    };
    let asked = Question {
        cases: vec![against.clone(), from],
        time: app.time,
    };
    app.limits = request.search.limits.clone();
    let question = asked.clone();
    let study = app.jobs.study(Queue::Plan, move || {
        let (setup, options) = question.options()?;
        request.against = Some(argument(&setup, &options[0])?);
        request.search.start = Some(argument(&setup, &options[1])?);
        Ok((setup, request))
    });
    app.plan = Some(PlanRun {
        asked,
        fleet,
        limits: app.coverage_limits(),
        study,
        sizes: BTreeMap::new(),
        progress: None,
        picked: None,
        form: form.clone(),
    });
    (app.view, app.trade_off.chart) = (View::TradeOff, Chart::Plan);
    if SideTable::all_of(app.scenario()).contains(&SideTable::Groups) {
        app.explore.side_table = SideTable::Groups;
    }
    Ok(())
}
