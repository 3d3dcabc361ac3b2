//! One climb: from the best of some openings, by small moves, to a design that none improves.
//!
//! Moves are judged by estimates. Now and then the design is solved in full, which corrects the
//! climb, gives the estimates a nearer base, and lets the design count as a result.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Ground;
use super::aim::Aim;
use super::moves::{self, Move};
use crate::equilibrium::Estimator;
use crate::scenario::Design;
use crate::search::lab::{Job, Lab, fingerprint};
use crate::search::{Action, Trial};

/// Moves that are judged at once. More would waste estimates on a design that is about to change.
const BATCH: usize = 3;
/// A design that looks like the best so far is solved after this many estimates.
const ESTIMATES_PER_SOLVE: usize = 24;
/// Before the best design is let rest, so many of its nearest misses are solved in full.
const DOUBTED: usize = 6;
/// A climb ends when full solves have belied its estimates this often.
const SETBACKS: usize = 3;

/// A design solved in full, with the means to estimate those near it.
#[derive(Clone)]
pub struct Foothold {
    pub trial: Arc<Trial>,
    pub screen: Arc<Estimator>,
}

/// What the climb does when it runs out of moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    /// Goes on to a thorough pass, if the design is good enough to deserve one.
    Thorough,
    Swaps,
    Doubts,
    End,
}

pub struct Proposal {
    pub job: Job,
    pub action: Action,
    pub made_by: Option<Move>,
}

pub struct Climb {
    pub aim: Aim,
    /// What the climb must beat to deserve a thorough pass.
    bar: Option<Arc<Trial>>,
    /// The design that was shaken; the first moves lie near what changed.
    parent: Design,
    /// The batch under way.
    pub proposals: VecDeque<Proposal>,
    /// The design that the batch changes; `None` during the openings.
    anchor: Option<Arc<Trial>>,
    /// The best of the batch so far, or else the anchor.
    pub current: Option<Arc<Trial>>,
    base: Option<Foothold>,
    /// The best design that the climb has solved in full.
    pub peak: Option<Foothold>,
    queue: VecDeque<Move>,
    /// The moves that helped in this batch, and those that have failed since the anchor moved.
    helped: Vec<Move>,
    failed: Vec<(Move, Arc<Trial>)>,
    next: Next,
    estimates_since_solve: usize,
    setbacks: usize,
}

impl Climb {
    /// Without a base the openings are solved in full.
    pub fn new(aim: Aim, openings: Vec<Design>, action: Action, base: Option<Foothold>) -> Self {
        let proposal = |design| Proposal {
            job: Job::new(design, base.as_ref().map(|base| base.screen.clone())),
            action,
            made_by: None,
        };
        let shaken = base.as_ref().filter(|_| action == Action::Shake);
        Self {
            aim,
            bar: None,
            parent: shaken
                .map(|base| base.trial.design.clone())
                .unwrap_or_default(),
            proposals: openings.into_iter().map(proposal).collect(),
            anchor: None,
            current: None,
            base,
            peak: None,
            queue: VecDeque::new(),
            helped: Vec::new(),
            failed: Vec::new(),
            next: Next::Thorough,
            estimates_since_solve: 0,
            setbacks: 0,
        }
    }

    pub fn with_bar(self, bar: &Arc<Trial>) -> Self {
        Self {
            bar: Some(bar.clone()),
            ..self
        }
    }

    pub fn is_opening(&self) -> bool {
        self.anchor.is_none()
    }

    /// Takes in a proposal's result; `screen` comes with a full solve.
    pub fn weigh(
        &mut self,
        proposal: &Proposal,
        trial: &Arc<Trial>,
        screen: Option<Arc<Estimator>>,
        lab: &Lab,
    ) {
        let improves =
            |on: Option<&Arc<Trial>>| on.is_none_or(|on| self.aim.prefers(trial, on, lab.task()));
        let is_kept = proposal.action == Action::Confirm || improves(self.current.as_ref());
        let helps = improves(self.anchor.as_ref());
        let is_peak = improves(self.peak.as_ref().map(|peak| &peak.trial));
        self.estimates_since_solve += 1;
        match proposal.made_by {
            Some(made_by) if helps => self.helped.push(made_by),
            Some(made_by) => self.failed.push((made_by, trial.clone())),
            None => {}
        }
        if is_kept {
            self.current = Some(trial.clone());
        }
        if proposal.action == Action::Confirm {
            self.estimates_since_solve = 0;
            self.setbacks += usize::from(!is_peak);
        }
        let foothold = screen.map(|screen| Foothold {
            trial: trial.clone(),
            screen,
        });
        if foothold.is_some() && is_peak {
            self.peak.clone_from(&foothold);
        }
        if foothold.is_some() && is_kept {
            self.base = foothold;
        }
    }

    /// Proposes the next batch, or nothing if the climb is over.
    pub fn propose(&mut self, ground: &mut Ground, lab: &Lab) {
        let Some(current) = self
            .current
            .clone()
            .filter(|current| current.measures.converged)
        else {
            return;
        };
        self.follow(&current, ground);
        let is_known = self.aim.least_welfare.is_none()
            && ground
                .summits
                .contains(&(self.aim.objective, fingerprint(&current.design)));
        if is_known || self.setbacks == SETBACKS {
            return;
        }
        if self.is_due_a_solve(&current, ground, lab) {
            return self.solve(current.design.clone(), Action::Confirm);
        }
        loop {
            self.draw_moves(&current.design, ground);
            if !self.proposals.is_empty() || !self.refill(&current, ground, lab) {
                return;
            }
        }
    }

    /// After the design has changed, the moves near the change are worth another try.
    fn follow(&mut self, current: &Arc<Trial>, ground: &mut Ground) {
        let anchor = self.anchor.replace(current.clone());
        let before = anchor
            .as_ref()
            .map_or(&self.parent, |anchor| &anchor.design);
        if *before == current.design {
            return;
        }
        let is_undoing =
            |made: &Move| made.apply(&ground.terrains, &current.design).as_ref() == Some(before);
        let mut again = moves::near_change(
            &ground.terrains,
            before,
            &current.design,
            &mut ground.random,
        );
        self.helped.retain(|made| !is_undoing(made));
        again.retain(|made| {
            !self.queue.contains(made) && !self.helped.contains(made) && !is_undoing(made)
        });
        self.queue.extend(again);
        for made in self.helped.drain(..) {
            self.queue.push_front(made);
        }
        self.failed.clear();
        self.next = Next::Thorough;
    }

    fn is_due_a_solve(&self, current: &Trial, ground: &Ground, lab: &Lab) -> bool {
        let Some(base) = self.base.as_ref().filter(|_| current.estimated) else {
            return false;
        };
        let changed =
            |terrain| moves::changed_seats(terrain, &base.trial.design, &current.design).len();
        let drift: usize = ground.terrains.iter().map(changed).sum();
        let is_far = drift > ground.terrains[0].seats().len() / 4 + 4;
        let would_count = lab.would_improve(current);
        self.estimates_since_solve >= ESTIMATES_PER_SOLVE && (is_far || would_count)
    }

    fn draw_moves(&mut self, design: &Design, ground: &Ground) {
        while self.proposals.len() < BATCH
            && let Some(made) = self.queue.pop_front()
        {
            let is_new =
                |moved: &Design| self.failed.iter().all(|(_, tried)| tried.design != *moved);
            if let Some(moved) = made.apply(&ground.terrains, design).filter(is_new) {
                let screen = self.base.as_ref().map(|base| base.screen.clone());
                self.proposals.push_back(Proposal {
                    job: Job::new(moved, screen),
                    action: Action::Move,
                    made_by: Some(made),
                });
            }
        }
    }

    /// Finds more to try once the moves have run out; false if the queue has nothing new.
    fn refill(&mut self, current: &Arc<Trial>, ground: &mut Ground, lab: &Lab) -> bool {
        let (aim, task) = (self.aim, lab.task());
        let deserves = self
            .bar
            .as_ref()
            .is_none_or(|bar| aim.prefers(current, bar, task));
        let is_solved = self
            .base
            .as_ref()
            .is_some_and(|base| base.trial.design == current.design);
        if !is_solved && (deserves || lab.would_improve(current)) {
            self.solve(current.design.clone(), Action::Confirm);
            return false;
        }
        self.failed
            .sort_by(|a, b| aim.score(&a.1, task).best_first(&aim.score(&b.1, task)));
        match self.next {
            _ if !deserves => return false,
            Next::Thorough => {
                self.queue.extend(moves::thorough(
                    &ground.terrains,
                    &current.design,
                    &mut ground.random,
                ));
                self.next = Next::Swaps;
            }
            Next::Swaps => {
                let failed: Vec<_> = self.failed.iter().map(|(made, _)| *made).collect();
                self.queue
                    .extend(moves::swaps(&ground.terrains, &current.design, &failed));
                self.next = Next::Doubts;
            }
            Next::Doubts => {
                let is_best = lab
                    .best
                    .as_ref()
                    .is_none_or(|(best, _)| !aim.prefers(best, current, task));
                let misses = self
                    .failed
                    .iter()
                    .filter(|(_, trial)| is_best && trial.estimated);
                for design in
                    Vec::from_iter(misses.take(DOUBTED).map(|(_, trial)| trial.design.clone()))
                {
                    self.solve(design, Action::Move);
                }
                self.next = Next::End;
                return self.proposals.is_empty();
            }
            Next::End => {
                ground
                    .summits
                    .insert((aim.objective, fingerprint(&current.design)));
                return false;
            }
        }
        true
    }

    fn solve(&mut self, design: Design, action: Action) {
        self.proposals.push_back(Proposal {
            job: Job::new(design, None),
            action,
            made_by: None,
        });
    }
}
