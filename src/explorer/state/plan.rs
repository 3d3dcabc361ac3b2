//! A plan: its form, and the sizes that it tries as they come in.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::dialog::Purpose;
use super::limits::limit_label;
use super::{App, Chart, Field, Form, Urgency, moved, next_id};
use crate::explorer::case::{Case, NamedCase, TimeOfDay, Variant};
use crate::explorer::keys::View;
use crate::explorer::layout::SideTable;
use crate::explorer::worker::{Job, PlanJob, Planned, Queue};
use crate::scenario::FleetId;
use crate::search::{Task, Trial, Unit};
use crate::study::plan::{Progress, Request};
use crate::study::sensitivity::Draws;

const CONFIDENCE: &str = "confidence, %";

pub struct PlanRun {
    id: u64,
    pub variant: Arc<Variant>,
    pub time: TimeOfDay,
    pub request: Request,
    /// The best area at each size: those tried so far, and at the end those of the curve.
    pub sizes: BTreeMap<u32, Arc<Trial>>,
    pub progress: Option<Progress>,
    pub outcome: Option<Result<Planned, String>>,
    /// The size on the map; until the plan has ended, the one on trial.
    pub picked: Option<u32>,
}

impl PlanRun {
    pub fn is_running(&self) -> bool {
        self.outcome.is_none()
    }

    pub fn planned(&self) -> Option<&Planned> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    /// The design at the picked size, under the setting of that size.
    pub fn picked_case(&self) -> Option<NamedCase> {
        let (planned, size) = (self.planned()?, self.picked?);
        let name = if size == planned.plan.size {
            "plan".into()
        } else {
            format!("plan-at-{size}")
        };
        Some(planned.cases.get(&size)?.clone().named(name))
    }

    /// The answer.
    pub fn case(&self) -> Option<&Case> {
        let planned = self.planned()?;
        planned.cases.get(&planned.plan.size)
    }

    pub(super) fn move_pick(&mut self, rows: isize) {
        let sizes: Vec<u32> = self.sizes.keys().copied().collect();
        let now = sizes.iter().position(|&size| Some(size) == self.picked);
        self.picked = sizes
            .get(moved(now.unwrap_or(0), rows, sizes.len()))
            .copied();
    }
}

impl App {
    /// The market without the plan's fleet, and then the plan, under the names that they have or
    /// would be kept by; and their time of day.
    pub(super) fn plan_designs(&self) -> Option<(Vec<NamedCase>, TimeOfDay)> {
        let run = self.plan.as_ref()?;
        let without = format!(
            "without-{}",
            run.variant.scenario().fleet(run.request.fleet).name
        );
        let named = |(case, wanted): (&Case, &str)| {
            let name = self
                .designs
                .name_of(case)
                .map_or_else(|| self.designs.free_name(wanted), String::from);
            case.clone().named(name)
        };
        let mut designs = Vec::from(
            [
                (run.planned()?.cases.get(&0)?, &*without),
                (run.case()?, "plan"),
            ]
            .map(named),
        );
        designs.dedup_by(|a, b| a.case == b.case);
        Some((designs, run.time))
    }

    /// While a plan is running on screen there is no design to act on; the user is told so.
    pub(super) fn waits_for_plan(&mut self) -> bool {
        let is_on_screen = (self.view, self.trade_off.chart) == (View::TradeOff, Chart::Plan);
        let waits = is_on_screen && self.plan.as_ref().is_some_and(PlanRun::is_running);
        if waits {
            self.warn("The plan is still running: wait for it, or x stops it.");
        }
        waits
    }

    pub(super) fn set_up_plan(&mut self) {
        let (scenario, city) = (self.scenario(), &self.scenario().city);
        let fleets = scenario
            .fleets
            .iter()
            .map(|fleet| match fleet.rule.is_restricted() {
                true => (
                    &fleet.name,
                    "the plan finds its fewest taxis and their area",
                ),
                false => (
                    &fleet.name,
                    "it may work anywhere, so the plan finds only its size",
                ),
            });
        let curve = [
            (
                "with the curve",
                "also finds the best coverage at a dozen other sizes",
            ),
            ("the answer alone", "quicker"),
        ];
        let mut fields = vec![Field::choice(
            "fleet",
            fleets,
            self.explore.fleet.map_or(0, FleetId::index),
        )];
        fields.extend(self.unit_field(Unit::Group));
        fields.push(Field::choice("find", curve, 0));
        if !scenario.uncertainty.is_empty() {
            let about = format!(
                "the limits must hold in this per cent of {} draws of what is uncertain; slow",
                Draws::USUAL
            );
            fields.push(Field::optional(
                CONFIDENCE,
                "at the scenario's own values",
                about,
            ));
        }
        let title = self.titled_by_time("Plan: how many taxis, in which area?");
        let mut form = Form::new(title, "plan", fields).recalling(self.plan_form.as_ref());
        form.fields.extend(self.limit_fields());
        let limited = self
            .limits
            .min_coverage
            .first()
            .map(|limit| limit.segment.group());
        let label = limit_label(city, limited.unwrap_or(city.group_of(self.explore.cursor)));
        form.row = form
            .fields
            .iter()
            .position(|it| it.label == label)
            .unwrap_or(0);
        self.open_form(Purpose::Plan, form);
    }

    pub(super) fn start_plan_from(&mut self, form: &Form) -> Result<(), String> {
        let fleet = self.scenario().fleet_named(form.entry("fleet"));
        let fleet = fleet.ok_or("that fleet is no longer in the scenario")?;
        let task = Task {
            constraints: self.limits_in(form)?,
            by: super::search_form::unit_in(form),
            start: self.whole_design(Some(fleet))?,
            ..Task::default()
        };
        let request = Request {
            curve: form.chosen("find") == 0,
            ..Request::new(fleet, task)
        };
        let (variant, time) = (Arc::clone(&self.case().variant), self.time);
        request
            .check(&variant.scenario_at(time))
            .map_err(|error| error.to_string())?;
        let job = PlanJob {
            variant: Arc::clone(&variant),
            time,
            request: request.clone(),
            confidence: form.share(CONFIDENCE)?,
        };
        let id = next_id();
        self.jobs.push(Job::Plan(id, Box::new(job)));
        self.limits = request.task.constraints.clone();
        self.plan_form = Some(form.clone());
        self.plan = Some(PlanRun {
            id,
            variant,
            time,
            request,
            sizes: BTreeMap::new(),
            progress: None,
            outcome: None,
            picked: None,
        });
        (self.view, self.trade_off.chart) = (View::TradeOff, Chart::Plan);
        if !self.scenario().city.groups().is_empty() {
            self.explore.side_table = SideTable::Groups;
        }
        Ok(())
    }

    /// It ends with the fewest taxis so far, if any size has done.
    pub(super) fn stop_plan(&mut self) {
        if let Some(run) = self.plan.as_mut().filter(|run| run.is_running()) {
            run.outcome = Some(Err("the plan was stopped".into()));
            self.jobs.push(Job::Stop(Queue::Plan));
        }
    }

    pub(super) fn take_plan_progress(&mut self, id: u64, progress: Progress) -> Urgency {
        let Some(run) = self.plan.as_mut().filter(|run| run.id == id) else {
            return Urgency::None;
        };
        if let Some(leader) = progress.leader.as_ref().filter(|it| it.measures.converged) {
            run.sizes.insert(progress.size, Arc::clone(leader));
            run.picked = Some(progress.size);
        }
        run.progress = Some(progress);
        Urgency::Paced
    }

    pub(super) fn take_plan(&mut self, id: u64, outcome: Result<Planned, String>) -> Urgency {
        let Some(run) = self.plan.as_mut().filter(|run| run.id == id) else {
            return Urgency::None;
        };
        if let Ok(Planned { plan, .. }) = &outcome {
            run.sizes = plan
                .curve
                .iter()
                .map(|it| (it.size, Arc::clone(&it.trial)))
                .collect();
            let (design, measures) = (plan.after.design.clone(), plan.after.measures.clone());
            run.sizes.insert(
                plan.size,
                plan.task.trial(&plan.scenario.city, design, measures),
            );
            run.picked = Some(plan.size);
        }
        run.outcome = Some(outcome);
        if (self.view, self.trade_off.chart) != (View::TradeOff, Chart::Plan) {
            self.tell("The plan has finished; it is under Plan in Trade-off (4).");
        }
        Urgency::Now
    }
}
