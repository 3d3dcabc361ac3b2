//! "How sure?": the compared designs solved at draws of the uncertain parameters.

use std::sync::Arc;

use super::{App, Chart, Page, Urgency, next_id};
use crate::explorer::case::{NamedCase, TimeOfDay};
use crate::explorer::keys::View;
use crate::explorer::worker::{Job, Queue, RangeJob};
use crate::study::sensitivity::{Draw, Draws, Summary};

pub struct Ranges {
    id: u64,
    designs: Vec<NamedCase>,
    time: TimeOfDay,
    pub job: Arc<RangeJob>,
    pub finished: Vec<Draw>,
    pub summary: Summary,
    is_stopped: bool,
}

impl Ranges {
    pub fn is_running(&self) -> bool {
        !self.is_stopped && !self.summary.is_complete()
    }
}

impl App {
    /// The ranges, if they are those of these designs at this time of day.
    pub fn ranges_of(&self, designs: &[NamedCase], time: TimeOfDay) -> Option<&Ranges> {
        self.ranges
            .as_ref()
            .filter(|it| it.time == time && it.designs == designs)
    }

    /// Starts the draws, or stops those that are running and on screen.
    pub(super) fn ask_how_sure(&mut self) {
        if self.waits_for_plan() {
            return;
        }
        let was_in_front = (self.view, self.compare.page) == (View::Compare, Page::Ranges);
        if (self.view, self.trade_off.chart) == (View::TradeOff, Chart::Plan) {
            self.compare_plan();
        }
        self.show(View::Compare);
        self.compare.page = Page::Ranges;
        let designs = self.compared();
        match self
            .ranges_of(&designs, self.time)
            .map(|it| (it.is_running(), it.summary.is_complete()))
        {
            Some((true, _)) if was_in_front => {
                self.ranges.iter_mut().for_each(|it| it.is_stopped = true);
                self.jobs.push(Job::Stop(Queue::Ranges));
            }
            Some((true, _) | (_, true)) => {}
            _ if designs.len() < 2 => self.warn("That takes two designs; space shows another."),
            _ if designs[0].case.scenario().uncertainty.is_empty() => {}
            _ => self.start_draws(designs),
        }
    }

    pub(super) fn take_draw(&mut self, id: u64, draw: Draw) -> Urgency {
        let Some(ranges) = self.ranges.as_mut().filter(|it| it.id == id) else {
            return Urgency::None;
        };
        ranges.finished.push(draw);
        ranges.summary = Summary::of(
            &ranges.job.draws,
            &ranges.job.alternatives,
            &ranges.finished,
        );
        Urgency::Paced
    }

    fn start_draws(&mut self, designs: Vec<NamedCase>) {
        let job = match RangeJob::new(&designs, self.time, Draws::USUAL) {
            Ok(job) => job,
            Err(why) => return self.warn(format!("No ranges: {why}.")),
        };
        let id = next_id();
        self.jobs.push(Job::Ranges(id, Arc::clone(&job)));
        self.ranges = Some(Ranges {
            id,
            designs,
            time: self.time,
            summary: Summary::of(&job.draws, &job.alternatives, []),
            job,
            finished: Vec::new(),
            is_stopped: false,
        });
    }

    /// Sets the plan beside the market without its fleet, keeping either that has no name yet.
    fn compare_plan(&mut self) {
        let Some((designs, time)) = self.plan_designs() else {
            return;
        };
        for named in &designs {
            if self.designs.name_of(&named.case).is_none() {
                self.keep_as(&named.case, &named.name);
            }
        }
        self.compare
            .show_only(designs.iter().map(|it| Some(it.name.clone())).collect());
        self.point_in_compare(&designs[designs.len() - 1].name);
        self.view = View::Compare;
        self.baseline = designs[0].clone();
        self.time = time;
    }
}
